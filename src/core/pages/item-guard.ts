// Keeps a page's write from landing on another item than the one that the page saw at that index.

import { innerKeys } from '../../shared/edits.ts';
import { idFieldOf, matchItems, NEW } from '../../shared/list-items.ts';
import { errorAt, type Keys } from '../../shared/paths.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { freeze, getIn, isEqual, withIn } from '../../shared/values.ts';
import type { Commit } from '../model/model.ts';
import type { ModelSetting } from '../model/nodes.ts';
import { noSuchItemError } from '../model/permissions.ts';
import { schemaAlong, schemaAt, typeAt } from '../schema/parts.ts';
import { validate } from '../schema/validate.ts';
import { idFieldsOf } from '../schema/zod-shape.ts';
import { ItemHistory } from './item-history.ts';

/** An item stays itself while it is only written to by its path, so a page may still show any value that it has had since. */
export class ItemGuard {
  /** By the item's keys inside the setting: what it has been, or what a page has shown it as. */
  readonly #histories = new WeakMap<ModelSetting, Map<string, ItemHistory>>();

  /** Notes the earlier values of the items that a commit has written by path, and forgets those of items that it has moved. */
  follow({ previous, assigned }: Commit): void {
    const written = new Map(
      assigned.map(({ setting, edits }) => [setting, edits.map((edit) => innerKeys(setting, edit))]),
    );
    for (const [setting, before] of previous) {
      const paths = written.get(setting) ?? [];
      const named = new Set(paths.map(idOf));
      const entered = new Map(paths.flatMap((inner) => itemsAlong(before, inner)).map((keys) => [idOf(keys), keys]));
      const replaced = [...entered.keys()].filter((id) => named.has(id));
      const staysItself = (keys: Keys): boolean => {
        // A write of the list itself, or of what holds it, may have shifted it. So may one of several whole items.
        if (keys.some((_, length) => named.has(idOf(keys.slice(0, length))))) return false;
        if (!named.has(idOf(keys))) return entered.has(idOf(keys));
        return replaced.length === 1 && isSameItem(setting, before, keys);
      };
      const histories = this.#histories.get(setting);
      for (const id of histories?.keys() ?? []) {
        const keys: Keys = JSON.parse(id);
        if (getIn(setting.value, keys) !== getIn(before, keys) && !staysItself(keys)) histories?.delete(id);
      }
      for (const keys of entered.values()) if (staysItself(keys)) this.#remember(setting, keys, getIn(before, keys));
    }
  }

  /** `seen` is the item of the first list along `inner`, as the page had it when it chose to write `value`. */
  assertSameItem(setting: ModelSetting, inner: Keys, value: unknown, seen: unknown): void {
    const items = itemsAlong(setting.value, inner);
    const [first = []] = items;
    const seenAt = (keys: Keys): unknown => getIn(seen, keys.slice(first.length));
    const isSame = (keys: Keys): boolean => {
      const history = this.#histories.get(setting)?.get(idOf(keys));
      const isKnown = (item: unknown): boolean =>
        isEqual(item, getIn(setting.value, keys)) || history?.has(freeze(item)) === true;
      // A tuple's items cannot shift.
      if (isKnown(seenAt(keys)) || typeAt(setting.field.schema, keys.slice(0, -1)) === 'tuple') return true;
      // An item that the page has just added is not yet as the schema has tidied it.
      const schema = schemaAt(setting.field.schema, keys);
      const tidied = schema && seen !== undefined ? validate(schema, seenAt(keys)) : undefined;
      return tidied?.ok === true && isKnown(tidied.value);
    };
    if (items.length === 0 ? seen !== undefined : !items.every(isSame)) {
      const keys = [...setting.keys, ...inner];
      if (seen === undefined) throw noSuchItemError(keys);
      const advice = 'was not written, as its list has changed meanwhile. Find the item again.';
      throw errorAt('list-changed', keys, advice, USER_MESSAGES.listChanged);
    }
    // The page's next write starts from this one, whether it is accepted as it is or not.
    for (const keys of items) this.#remember(setting, keys, withIn(seenAt(keys), inner.slice(keys.length), value));
  }

  #remember(setting: ModelSetting, keys: Keys, item: unknown): void {
    const histories = this.#histories.get(setting) ?? new Map<string, ItemHistory>();
    const id = idOf(keys);
    const history = histories.get(id) ?? new ItemHistory();
    history.add(freeze(item));
    this.#histories.set(setting, histories.set(id, history));
  }
}

/** Whether the item that was just set at `keys` is a new form of the one that was there, and not another in its place. */
function isSameItem({ value: after, field }: ModelSetting, before: unknown, keys: Keys): boolean {
  const [old, items] = [before, after].map((value) => getIn(value, keys.slice(0, -1)));
  const [index, item] = [Number(keys.at(-1)), getIn(after, keys)];
  if (!Array.isArray(old) || !Array.isArray(items)) return false;
  // Either half of a swap by two writes meets a copy. Numbers and switches are equal too often to tell.
  const isCopy = (other: unknown, at: number): boolean =>
    at !== index && (isEqual(other, item) || isEqual(other, old[index]));
  if (typeof item !== 'number' && typeof item !== 'boolean' && old.some(isCopy)) return false;
  const list = schemaAlong(field.schema, keys.slice(0, -1));
  const idFields = list && idFieldsOf(list);
  const origin = matchItems(old, items, idFields)[index];
  // An item with no id can only be known by its path.
  return origin === index || (origin === NEW && idFieldOf(item, idFields) === undefined);
}

/** The keys of each item that `inner` goes into, outermost first. */
function itemsAlong(value: unknown, inner: Keys): Keys[] {
  return inner.flatMap((_, depth) =>
    Array.isArray(getIn(value, inner.slice(0, depth))) ? [inner.slice(0, depth + 1)] : [],
  );
}

function idOf(keys: Keys): string {
  return JSON.stringify(keys);
}
