// What the user has set, and putting it back after a reset.
import { type Keys, toPath } from '../../shared/paths.ts';
import type { Inspection } from '../../shared/types.ts';
import { isEqual } from '../../shared/values.ts';
import { type Context, exists } from './context.ts';
import type { SettingItem } from './outline.ts';

/** The user's own values in a setting: itself, or some entries of a merged record. */
function usersOwn({ settings }: Context, { keys, merged, readOnly }: SettingItem): [Keys, Inspection<unknown>][] {
  const places = merged ? Object.keys(settings.get(keys) ?? {}).map((key) => [...keys, key]) : [keys];
  const inspected = places.map((place): [Keys, Inspection<unknown>] => [place, settings.inspect(place)]);
  return readOnly ? [] : inspected.filter(([, { source }]) => source === 'user');
}

/** A stored value may equal its default, as all do in a file that electron-store wrote. */
export function isChanged(context: Context, item: SettingItem): boolean {
  return usersOwn(context, item).some(([, { value, defaultValue }]) => !isEqual(value, defaultValue));
}

/** Notes the user's values. Returns what sets them again, if there are any, but for those that were set anew since. */
export function remember(context: Context, items: readonly SettingItem[]): (() => Promise<void>) | undefined {
  const { settings } = context;
  const noted = items.flatMap((item) => usersOwn(context, item).map(([keys, { value }]) => ({ item, keys, value })));
  if (noted.length === 0) return undefined;
  return async () => {
    const wanted = noted.filter(
      ({ item, keys }) => exists(context, item.keys) && !/user|policy/.test(settings.inspect(keys).source),
    );
    // Together where a batch can name them, since values may only fit beside each other.
    const dotted = wanted.filter(({ keys }) => typeof toPath(keys) === 'string');
    const batch = Object.fromEntries(dotted.map(({ keys, value }) => [keys.join('.'), value]));
    const rest = await settings.set(batch).then(
      () => wanted.filter((one) => !dotted.includes(one)),
      () => wanted,
    );
    const refusal = await writeEach(
      rest.map(
        ({ keys, value }) =>
          () =>
            settings.set(keys, value),
      ),
    );
    if (refusal) throw refusal;
  };
}

/** A refinement across settings may refuse one write until another is done, so those are tried again. */
export async function writeEach(writes: readonly (() => Promise<void>)[]): Promise<Error | undefined> {
  const results = await Promise.allSettled(writes.map((write) => write()));
  const refused = writes.filter((_, index) => results[index]?.status === 'rejected');
  if (refused.length < writes.length) return writeEach(refused);
  return (results[0] as PromiseRejectedResult | undefined)?.reason;
}
