// Keeps a page's write from landing on another item than the one that the page saw at that index.
import { errorAt, type Keys, startsWith } from '../../shared/paths.ts';
import { getIn, isEqual, withIn } from '../../shared/values.ts';
import { matchAlike, NEW } from '../edits/match.ts';
import type { Commit, ModelSetting } from '../model/model.ts';
import { pastTheEnd } from '../model/refusals.ts';
import { schemaAt, validate } from '../schema/zod-shape.ts';

/** Enough for a page that lags half a second behind an item that changes with every frame. */
const VERSIONS_KEPT = 32;

/** Items have no ids. One stays itself while it is only written to by its index, so its earlier values are kept. */
export class ListItems {
  /** By the item's keys inside the setting: what it has been, or what a page has shown it as. */
  readonly #versions = new WeakMap<ModelSetting, Map<string, unknown[]>>();

  follow({ previous, writes }: Commit): void {
    const written = new Map(writes.map(({ setting, paths }) => [setting, paths]));
    for (const [setting, before] of previous) {
      const paths = written.get(setting) ?? [];
      const byIndex = paths.flatMap((inner) => itemsAlong(before, inner));
      const staysItself = (keys: Keys): boolean => {
        // A write of the list itself, or of what holds it, may have shifted it. So may one of whole items, as in a swap.
        if (paths.some((inner) => inner.length < keys.length && startsWith(keys, inner))) return false;
        const own = paths.filter((inner) => startsWith(inner, keys));
        return own.some((inner) => inner.length === keys.length)
          ? isSuccessor(before, setting.value, keys)
          : own.length > 0;
      };
      const versions = this.#versions.get(setting);
      for (const id of versions?.keys() ?? []) {
        const keys: Keys = JSON.parse(id);
        if (getIn(setting.value, keys) !== getIn(before, keys) && !staysItself(keys)) versions?.delete(id);
      }
      for (const keys of byIndex.filter(staysItself)) this.#remember(setting, keys, getIn(before, keys));
    }
  }

  /** `seen` is the item of the first list along `inner`, as the page had it when it chose to write `value`. */
  assertSame(setting: ModelSetting, inner: Keys, value: unknown, seen: unknown): void {
    const items = itemsAlong(setting.value, inner);
    const [first = []] = items;
    const seenAt = (keys: Keys): unknown => getIn(seen, keys.slice(first.length));
    const isSame = (keys: Keys): boolean => {
      const known = [getIn(setting.value, keys), ...(this.#versions.get(setting)?.get(JSON.stringify(keys)) ?? [])];
      const isKnown = (item: unknown): boolean => known.some((version) => isEqual(version, item));
      if (isKnown(seenAt(keys))) return true;
      // An item that the page has just added is not yet as the schema has tidied it.
      const schema = schemaAt(setting.field.schema, keys);
      const tidied = schema && seen !== undefined ? validate(schema, seenAt(keys)) : undefined;
      return tidied?.ok === true && isKnown(tidied.value);
    };
    if (items.length === 0 ? seen !== undefined : !items.every(isSame)) {
      const keys = [...setting.keys, ...inner];
      if (seen === undefined) throw pastTheEnd(keys);
      const advice = 'was not written, as its list has changed meanwhile. Find the item again.';
      throw errorAt('list-changed', keys, advice, 'The list has changed meanwhile. Try again.');
    }
    // The page's next write starts from this one, whether it is accepted as it is or not.
    for (const keys of items) this.#remember(setting, keys, withIn(seenAt(keys), inner.slice(keys.length), value));
  }

  #remember(setting: ModelSetting, keys: Keys, version: unknown): void {
    const versions = this.#versions.get(setting) ?? new Map<string, unknown[]>();
    const id = JSON.stringify(keys);
    this.#versions.set(setting, versions.set(id, [version, ...(versions.get(id) ?? []).slice(0, VERSIONS_KEPT)]));
  }
}

/** Whether the item at `keys` is a new form of the one that was there. */
function isSuccessor(before: unknown, after: unknown, keys: Keys): boolean {
  const [old, items] = [before, after].map((value) => getIn(value, keys.slice(0, -1)));
  const index = Number(keys.at(-1));
  const origin = Array.isArray(old) && Array.isArray(items) ? matchAlike(old, items)[index] : undefined;
  return origin === index || (origin === NEW && typeof getIn(after, keys) !== 'object');
}

/** The keys of each item that `inner` goes into, outermost first. */
function itemsAlong(value: unknown, inner: Keys): Keys[] {
  return inner.flatMap((_, depth) =>
    Array.isArray(getIn(value, inner.slice(0, depth))) ? [inner.slice(0, depth + 1)] : [],
  );
}
