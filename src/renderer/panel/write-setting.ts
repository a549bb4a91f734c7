// Turns the updates of a row into one write. No DOM here.
import type { Keys } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, withIn } from '../../shared/values.ts';
import type { Context } from './context.ts';
import { isSingle } from './editors/editor.ts';
import type { SettingItem } from './outline.ts';
import { applyUpdate, type Update } from './updates.ts';

/**
 * A card's fields are written by the path of its item. If the whole list were written, an item whose id was edited would
 * be a new item to main, and would lose the keys that it has outside the schema.
 */
export async function writeSetting(
  settings: Context['settings'],
  { keys, control }: SettingItem,
  updates: readonly Update[],
): Promise<void> {
  const applyAll = (value: unknown): unknown => updates.reduce(applyUpdate, value);
  // Only a value with parts has more in it than the user edited, which another window may be changing.
  if (isSingle(control)) return settings.set(keys, applyAll(undefined));

  const current = settings.get(keys);
  const items = updates.map((update) => itemAround(current, update(current).keys));
  const [first = []] = items;
  if (items.every((item) => isEqual(item, first))) {
    return settings.update([...keys, ...first], (latest) => getIn(applyAll(withIn(current, first, latest)), first));
  }
  const fitsInBatch =
    items.every((item) => item.length > 0) && ![keys, ...items].flat().some((key) => key.includes('.'));
  if (!fitsInBatch) return settings.update(keys, applyAll);
  const next = applyAll(current);
  return settings.set(Object.fromEntries(items.map((item) => [[...keys, ...item].join('.'), getIn(next, item)])));
}

/** The start of `keys` that leads to the innermost object that is an item of a list. Empty if there is none. */
function itemAround(value: unknown, keys: Keys): Keys {
  for (let length = keys.length; length > 0; length--) {
    const item = keys.slice(0, length);
    if (Array.isArray(getIn(value, item.slice(0, -1))) && isPlainObject(getIn(value, item))) return item;
  }
  return [];
}
