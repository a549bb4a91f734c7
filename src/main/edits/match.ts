// Which item of a changed list is which item of the list before. Items have no ids, so their content must tell.
import { toTagged } from '../../shared/tagged.ts';
import { getIn, isEqual, isPlainObject } from '../../shared/values.ts';

/** For each of `items`, its index in `origin`, or NEW. */
export type Matcher = (origin: readonly unknown[], items: readonly unknown[]) => number[];

export const NEW = -1;

/** How far to look for an item's old self, so that a long list costs no more than its length. */
const LOOK_AHEAD = 16;

/** Matches equal items only, wherever they have moved. */
export function matchEqual(origin: readonly unknown[], items: readonly unknown[]): number[] {
  const found = items.map(() => NEW);
  let [start, originEnd, end] = [0, origin.length, items.length];
  for (; start < Math.min(originEnd, end) && isEqual(origin[start], items[start]); start++) found[start] = start;
  while (start < Math.min(originEnd, end) && isEqual(origin[originEnd - 1], items[end - 1])) found[--end] = --originEnd;

  const byContent = new Map<string, number[]>();
  for (let index = originEnd - 1; index >= start; index--) {
    const content = contentOf(origin[index]);
    if (!byContent.get(content)?.push(index)) byContent.set(content, [index]);
  }
  for (let index = start; index < end; index++) found[index] = byContent.get(contentOf(items[index]))?.pop() ?? NEW;
  return found;
}

/**
 * Also matches an object that was changed where it stood: between the same neighbours, and with half its values kept.
 * With `isEager`, one value is enough for an object that has kept its index.
 */
export function matchAlike(origin: readonly unknown[], items: readonly unknown[], isEager = false): number[] {
  const found = matchEqual(origin, items);
  const taken = new Set(found);
  let next = 0;
  for (const [index, item] of items.entries()) {
    let best = 0;
    const isNew = found[index] === NEW;
    for (let old = next; isNew && old < Math.min(origin.length, next + LOOK_AHEAD) && !taken.has(old); old++) {
      const score = likeness(origin[old], item, old === index && origin.length === items.length, isEager);
      if (score <= best) continue;
      best = score;
      found[index] = old;
    }
    if (found[index] === NEW) continue;
    taken.add(found[index] as number);
    next = (found[index] as number) + 1;
  }
  return found;
}

function contentOf(value: unknown): string {
  return JSON.stringify(toTagged(value), (_key, part: unknown) =>
    isPlainObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part,
  );
}

/** Zero for two different things. */
function likeness(old: unknown, item: unknown, inSamePlace: boolean, isEager: boolean): number {
  if (Array.isArray(old) && Array.isArray(item)) return Number(inSamePlace);
  if (!isPlainObject(old) || !isPlainObject(item)) return 0;
  const shared = Object.keys(old).filter((key) => Object.hasOwn(item, key));
  const kept = shared.filter((key) => isEqual(old[key], getIn(item, [key]))).length;
  if (inSamePlace && ((isEager && kept > 0) || shared.length <= 1)) return kept + 0.5;
  return kept * 2 >= shared.length ? kept : 0;
}
