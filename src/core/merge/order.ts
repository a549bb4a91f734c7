// Decides the order of a merged list or object.
import { append } from '../../shared/values.ts';

/** An item of a list, or an entry of an object. A new item has no `id`. */
export interface Member {
  /** An entry's key, or the index that an item had in the base. */
  readonly id: string | number | undefined;
  readonly value: unknown;
}

/**
 * `leading` in its own order, with each member that only `other` has. Such a member goes after the one that it follows
 * in `other`, or to the end if it stands at the end there.
 */
export function interleave(leading: readonly Member[], other: readonly Member[]): Member[] {
  const leadingIds = new Set(leading.map(({ id }) => id));
  leadingIds.delete(undefined);

  const lastShared = other.findLastIndex(({ id }) => leadingIds.has(id));
  // With no member in common, only an item from the base can show that others were put before it.
  const lastFromBase = other.findLastIndex(({ id }) => typeof id === 'number');
  const tailStart = lastShared >= 0 ? lastShared + 1 : Math.max(0, lastFromBase);

  // By the id of the shared member that they follow. Those under `undefined` go first.
  const followers = new Map<Member['id'], Member[]>();
  let previousId: Member['id'];
  for (const member of other.slice(0, tailStart)) {
    if (leadingIds.has(member.id)) previousId = member.id;
    else append(followers, previousId, member);
  }
  const withFollowers = (member: Member): Member[] =>
    member.id === undefined ? [member] : [member, ...(followers.get(member.id) ?? [])];
  return [...(followers.get(undefined) ?? []), ...leading.flatMap(withFollowers), ...other.slice(tailStart)];
}

/** The keys of `ours` and `theirs` together: in our order if we have reordered those of `base`, and else in theirs. */
export function mergeKeyOrder(base: readonly string[], ours: readonly string[], theirs: readonly string[]): string[] {
  const indexInBase = new Map(base.map((key, index) => [key, index]));
  const isReordered = !isAscending(ours.flatMap((key) => indexInBase.get(key) ?? []));
  const toMembers = (keys: readonly string[]): Member[] => keys.map((key) => ({ id: key, value: key }));
  const [leading, other] = isReordered ? [ours, theirs] : [theirs, ours];
  return interleave(toMembers(leading), toMembers(other)).map(({ value }) => value as string);
}

export function isAscending(indexes: readonly number[]): boolean {
  return indexes.every((index, at) => at === 0 || index > (indexes[at - 1] as number));
}
