// Tells which entry of a changed list is which. Entries have no ids, so it goes by their content. No DOM here.
import { pack } from '../../../shared/protocol.ts';
import { isEqual, isPlainObject } from '../../../shared/values.ts';

/** Beyond this many changed entries the list is a new one, and not worth comparing each with each. */
const MAX_COMPARED = 100;

/** For each of `before`, its position in `after`, or -1 if it is gone. */
export function align(before: readonly unknown[], after: readonly unknown[]): number[] {
  const found = before.map(() => -1);
  const taken = new Set<number>();
  const pair = (from: number, to: number): void => {
    found[from] = to;
    taken.add(to);
  };

  // The ends go first, which keeps equal entries apart.
  let start = 0;
  let [end, newEnd] = [before.length, after.length];
  for (; start < Math.min(end, newEnd) && isSame(before[start], after[start]); start++) pair(start, start);
  while (start < Math.min(end, newEnd) && isSame(before[end - 1], after[newEnd - 1])) pair(--end, --newEnd);
  const byContent = new Map<string, number[]>();
  for (let to = newEnd - 1; to >= start; to--) {
    const content = pack(after[to]);
    (byContent.get(content) ?? byContent.set(content, []).get(content))?.push(to);
  }
  for (let from = start; from < end; from++) {
    const to = byContent.get(pack(before[from]))?.pop();
    if (to !== undefined) pair(from, to);
  }

  const lost = [...found.keys()].filter((from) => found[from] === -1);
  const free = [...after.keys()].filter((to) => !taken.has(to));
  if (Math.max(lost.length, free.length) > MAX_COMPARED) return found;
  // An object that is mostly the same was edited, wherever it is.
  const alike = lost.flatMap((from) => free.map((to) => ({ from, to, share: likeness(before[from], after[to]) ?? 0 })));
  for (const { from, to, share } of alike.sort((one, other) => other.share - one.share)) {
    if (share > 0.5 && found[from] === -1 && !taken.has(to)) pair(from, to);
  }
  // So was an entry whose place another has taken, between the same neighbours.
  for (const from of lost) {
    const previous = from === 0 ? -1 : (found[from - 1] as number);
    if (found[from] !== -1 || (from > 0 && previous < 0)) continue;
    const to = previous + 1;
    let [gone, come] = [0, 0];
    while (found[from + gone] === -1) gone++;
    while (to + come < after.length && !taken.has(to + come)) come++;
    if (gone === come && (likeness(before[from], after[to]) ?? 1) >= 0.5) pair(from, to);
  }
  return found;
}

function isSame(one: unknown, other: unknown): boolean {
  return one === other || (typeof one === 'object' && isEqual(one, other));
}

/** The share of an object's fields that the other has too. Switches say little, and one field alone says nothing. */
function likeness(one: unknown, other: unknown): number | undefined {
  if (!isPlainObject(one) || !isPlainObject(other)) return undefined;
  const keys = Object.keys(one).filter((key) => typeof one[key] !== 'boolean' && one[key] !== undefined);
  const share = keys.filter((key) => isSame(one[key], other[key])).length / keys.length;
  return keys.length > 1 || share === 1 ? share : undefined;
}
