// Tells which item of a changed list is which item of the list before. Main and pages use the same rule:
// an unchanged item is itself, a changed one is known by its id, and any other item is new.
import { toTagged } from './tagged.ts';
import { append, getIn, isEqual, isPlainObject } from './values.ts';

/** Stands in place of an index for an item that was not in the list before. */
export const NEW = -1;

/**
 * For each item of `after`, its index in `before`, or `NEW`.
 * `idFields` comes from the list's schema. Without it, each item's own fields say which is its id.
 */
export function matchItems(
  before: readonly unknown[],
  after: readonly unknown[],
  idFields?: readonly string[],
): number[] {
  const matches = matchUnchanged(before, after);
  if (!matches.includes(NEW)) return matches;
  const taken = new Set(matches);
  const oldIndexes = indexByUniqueId(before, idFields);
  for (const [id, index] of indexByUniqueId(after, idFields)) {
    const oldIndex = oldIndexes.get(id);
    if (oldIndex !== undefined && matches[index] === NEW && !taken.has(oldIndex)) matches[index] = oldIndex;
  }
  return matches;
}

/** As `matchItems`, but an item that has changed in any way is new. */
export function matchUnchanged(before: readonly unknown[], after: readonly unknown[]): number[] {
  const matches = after.map(() => NEW);
  // The two ends go first, which is quick, and keeps equal items in their order.
  let start = 0;
  let oldEnd = before.length;
  let end = after.length;
  for (; start < Math.min(oldEnd, end) && isEqual(before[start], after[start]); start++) matches[start] = start;
  while (start < Math.min(oldEnd, end) && isEqual(before[oldEnd - 1], after[end - 1])) matches[--end] = --oldEnd;
  if (start === end || start === oldEnd) return matches;

  const byContent = new Map<string, number[]>();
  for (let index = oldEnd - 1; index >= start; index--) append(byContent, contentOf(before[index]), index);
  for (let index = start; index < end; index++) matches[index] = byContent.get(contentOf(after[index]))?.pop() ?? NEW;
  return matches;
}

/** The field that holds an item's id. Undefined for an item that has none, such as a text or a number. */
export function idFieldOf(item: unknown, idFields?: readonly string[]): string | undefined {
  if (!isPlainObject(item)) return undefined;
  if (idFields) return idFields.find((field) => getIn(item, [field]) !== undefined);
  return item.id === undefined ? Object.keys(item).find((field) => typeof item[field] === 'string') : 'id';
}

/** A text that is the same for equal values, whatever the order of their keys. */
export function contentOf(value: unknown): string {
  return JSON.stringify(toTagged(value), (_key, part: unknown) =>
    isPlainObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part,
  );
}

/** An id that two items share tells nothing, so it is left out. */
function indexByUniqueId(items: readonly unknown[], idFields: readonly string[] | undefined): Map<string, number> {
  const indexesById = new Map<string, number[]>();
  for (const [index, item] of items.entries()) {
    const field = idFieldOf(item, idFields);
    if (field !== undefined) append(indexesById, contentOf([field, getIn(item, [field])]), index);
  }
  const unique = [...indexesById].filter(([, indexes]) => indexes.length === 1);
  return new Map(unique.map(([id, [index]]) => [id, index as number]));
}
