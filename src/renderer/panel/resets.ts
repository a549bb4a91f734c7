// What the user has set, and putting it back after a reset.
import { toPath } from '../../shared/paths.ts';
import { settingExists } from '../forms/connection.ts';
import { isChanged, userValues } from '../forms/status.ts';
import type { Context } from './context.ts';
import type { SettingItem } from './outline.ts';

/** The value of a read-only setting is the app's, even in the user's file. */
export function isChangedByUser({ settings }: Context, { keys, readOnly }: SettingItem): boolean {
  return !readOnly && settingExists(settings, keys) && isChanged(settings, keys);
}

/** Notes the user's values. Returns what sets them again, if there are any, but for those that were set anew since. */
export function rememberValues(
  { settings }: Context,
  items: readonly SettingItem[],
): (() => Promise<void>) | undefined {
  const noted = items
    .filter((item) => !item.readOnly)
    .flatMap((item) => userValues(settings, item.keys).map(([keys, value]) => ({ item, keys, value })));
  if (noted.length === 0) return undefined;
  return async () => {
    const wanted = noted.filter(
      ({ item, keys }) => settingExists(settings, item.keys) && !/user|policy/.test(settings.inspect(keys).source),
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
