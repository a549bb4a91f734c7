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

/** Also matches an object that was changed: by a text that no other item has, or by its place and likeness. */
export function matchAlike(origin: readonly unknown[], items: readonly unknown[]): number[] {
  const found = matchEqual(origin, items);
  if (!found.includes(NEW)) return found;
  const taken = new Set(found);
  const take = (index: number, old: number): void => {
    found[index] = old;
    taken.add(old);
  };

  const [oldOwners, newOwners] = [ownersOfTexts(origin), ownersOfTexts(items)];
  for (const [text, index] of newOwners) {
    const old = oldOwners.get(text) ?? NEW;
    const isFree = index !== NEW && old !== NEW && found[index] === NEW && !taken.has(old);
    if (isFree && likeness(origin[old], items[index]) > 0) take(index, old);
  }

  let next = 0;
  for (const [index, item] of items.entries()) {
    let [best, bestScore] = [found[index] as number, 0];
    const end = best === NEW ? Math.min(origin.length, next + LOOK_AHEAD) : 0;
    for (let old = next; old < end && !taken.has(old); old++) {
      const score = likeness(origin[old], item, old === index && origin.length === items.length);
      if (score > bestScore) [best, bestScore] = [old, score];
    }
    if (best === NEW) continue;
    take(index, best);
    next = best + 1;
  }
  return found;
}

/** Adds to `found` each text or number that stands where one has gone, in a list that is as long as it was. */
export function withPlainInPlace(found: number[], origin: readonly unknown[], items: readonly unknown[]): number[] {
  if (origin.length !== items.length) return found;
  const taken = new Set(found);
  const isPlain = (index: number): boolean => typeof origin[index] !== 'object' && typeof items[index] !== 'object';
  return found.map((old, index) => (old === NEW && !taken.has(index) && isPlain(index) ? index : old));
}

/** For each key and its text, the one item that has it, or NEW if several do. */
function ownersOfTexts(items: readonly unknown[]): Map<string, number> {
  const owners = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    for (const entry of isPlainObject(item) ? Object.entries(item) : []) {
      const text = typeof entry[1] === 'string' && entry[1] && JSON.stringify(entry);
      if (text) owners.set(text, owners.has(text) ? NEW : index);
    }
  }
  return owners;
}

export function contentOf(value: unknown): string {
  return JSON.stringify(toTagged(value), (_key, part: unknown) =>
    isPlainObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part,
  );
}

/** Zero unless half of the values are kept. Where there are texts to go by, switches and numbers say too little. */
function likeness(old: unknown, item: unknown, inSamePlace = false): number {
  if (![old, item].every(isPlainObject) && ![old, item].every(Array.isArray)) return 0;
  const shared = Object.keys(old as object).filter((key) => getIn(item, [key]) !== undefined);
  const texts = shared.filter((key) =>
    [old, item].every((side) => typeof getIn(side, [key]) === 'string' && getIn(side, [key])),
  );
  const telling = texts.length > 1 ? texts : shared;
  const kept = telling.filter((key) => isEqual(getIn(old, [key]), getIn(item, [key]))).length;
  if (inSamePlace && shared.length <= 1) return kept + 0.5;
  return kept * 2 >= telling.length ? kept + Number(inSamePlace && kept > 0) / 2 : 0;
}
