// Follows the items of lists through a draft's edits. A draft commits a list whole, so main would otherwise take an item
// whose id was edited for a new one, and drop what the file holds for it beyond the schema.
import type { EditedItem } from '../../shared/edits.ts';
import { matchItems, NEW } from '../../shared/list-items.ts';
import { type Keys, startsWith } from '../../shared/paths.ts';
import { getIn, isEqual } from '../../shared/values.ts';

/** The keys in `now` of what `keys` led to in `seen`. Undefined if an item on the way has gone. */
export function followItems(seen: unknown, now: unknown, keys: Keys): Keys | undefined {
  const [first, ...rest] = keys;
  if (first === undefined || seen === now) return keys;
  const index = Array.isArray(seen) ? matchItems(Array.isArray(now) ? now : [], seen)[Number(first)] : undefined;
  if (index === NEW) return undefined;
  const key = String(index ?? first);
  const deeper = followItems(getIn(seen, [first]), getIn(now, [key]), rest);
  return deeper && [key, ...deeper];
}

/** Adds the saved items that `keys` go into in `value`. One that the draft has added has nothing to keep. */
export function withItemsAlong(items: readonly EditedItem[], saved: unknown, value: unknown, keys: Keys): EditedItem[] {
  const result = [...items];
  let outer: EditedItem = [[], []];
  for (const depth of keys.keys()) {
    if (!Array.isArray(getIn(value, keys.slice(0, depth)))) continue;
    const now = keys.slice(0, depth + 1);
    const known = result.find(([, after]) => isEqual(after, now));
    if (known) {
      outer = known;
      continue;
    }
    const [outerBefore, outerNow] = outer;
    const inner = followItems(getIn(value, outerNow), getIn(saved, outerBefore), now.slice(outerNow.length));
    const before: Keys | undefined = inner && [...outerBefore, ...inner];
    // A new item may have taken the id that an edited one had.
    if (!before || result.some(([other]) => isEqual(other, before))) break;
    outer = [before, now];
    result.push(outer);
  }
  return result;
}

/** Where the items are once an edit at `keys` has made `next` of `value`. Those that it has removed are left out. */
export function movedByEdit(items: readonly EditedItem[], value: unknown, next: unknown, keys: Keys): EditedItem[] {
  return items.flatMap((item): EditedItem[] => {
    const [before, after] = item;
    if (!startsWith(after, keys)) return [item];
    const inner = followItems(getIn(value, keys), getIn(next, keys), after.slice(keys.length));
    return inner ? [[before, [...keys, ...inner]]] : [];
  });
}
