// The one way in which a change reaches a value that it was not made on: the file's own JSON, what a hand edit or
// another window has made of it meanwhile, or the user's value under an override.
import { type Fields, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { type Matcher, matchAlike, NEW } from './match.ts';

/** How the target relates to the value that the change was made on. */
export interface Guide {
  /** Finds the items of a list in the target's. The default is `matchAlike`. */
  readonly match?: Matcher;
  /** The key under which one of the target's objects has `key`. */
  spell?(target: Fields, key: string): string;
  /** Whether what the target has there is not what it seems, so that an edit cannot go inside it. */
  isUnread?(target: Fields, key: string): boolean;
  /** Of an object or item that the target lacks, brings over only what was changed. The default is all of it. */
  readonly changesOnly?: boolean;
  /** Leaves out an inserted item that the target has gained too. */
  readonly insertsOnce?: boolean;
  /** Told when an edit does not find the value that it expects. The edit wins. */
  onClash?(): void;
}

/** An item of a list, or an entry of an object. Those that the value had before the change have an `id`. */
interface Part {
  readonly id: string | number | undefined;
  readonly key?: string;
  readonly value: unknown;
}

/** `target` with the edits that turn `before` into `after`: values set and removed, items inserted, a new order. */
export function merge(before: unknown, after: unknown, target: unknown, guide: Guide = {}): unknown {
  if (isEqual(before, after, true)) return target;
  if (isEqual(before, target, true)) return after;
  const all = [before, after, target ?? (guide.changesOnly ? emptyLike(before) : undefined)];
  if (all.every(isPlainObject)) return mergeObjects(...(all as [Fields, Fields, Fields]), guide);
  if (all.every(Array.isArray)) return mergeLists(...(all as [[], [], []]), guide);
  for (const Kind of [Set, Map] as (new (
    items: unknown,
  ) => Iterable<unknown>)[]) {
    if (!all.every((side) => side instanceof Kind)) continue;
    return new Kind(mergeLists(...(all.map((side) => [...side]) as [[], [], []]), guide));
  }
  if (target !== undefined && !isEqual(after, target)) guide.onClash?.();
  return after;
}

export function emptyLike(value: unknown): unknown {
  if (value instanceof Set) return new Set();
  if (value instanceof Map) return new Map();
  return Array.isArray(value) ? [] : isPlainObject(value) ? {} : undefined;
}

function mergeObjects(before: Fields, after: Fields, target: Fields, guide: Guide): Fields {
  const spell = (key: string): string => guide.spell?.(target, key) ?? key;
  const values = new Map(Object.entries(target));
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [old, changed, written] = [getIn(before, [key]), getIn(after, [key]), spell(key)];
    if (isEqual(old, changed, true)) continue;
    values.set(
      written,
      merge(old, changed, guide.isUnread?.(target, written) ? undefined : values.get(written), guide),
    );
  }

  const partsOf = (keys: string[]): Part[] =>
    keys.filter((key) => values.get(key) !== undefined).map((key) => ({ id: key, key, value: values.get(key) }));
  const kept = (object: Fields, other: Fields): string[] =>
    Object.keys(object).filter((key) => Object.hasOwn(other, key));
  const [ours, theirs] = [partsOf(Object.keys(after).map(spell)), partsOf(Object.keys(target))];
  const isReordered = !isEqual(kept(before, after), kept(after, before));
  const parts = isReordered ? weave(ours, theirs) : weave(theirs, ours);
  return Object.fromEntries(parts.map(({ key, value }) => [key, value]));
}

function mergeLists(before: unknown[], after: unknown[], target: unknown[], guide: Guide): unknown[] {
  // To mistake a new item of the target's for an old one would spoil it. Of our own, the result is right either way.
  const [ourIds, theirIds] = [matchAlike(before, after, true), (guide.match ?? matchAlike)(before, target)];
  const byId = (ids: number[], items: unknown[]): Map<number, unknown> => new Map(ids.map((id, at) => [id, items[at]]));
  const [ourItems, theirItems] = [byId(ourIds, after), byId(theirIds, target)];

  const values = new Map<number, unknown>();
  for (const [id, old] of before.entries()) {
    const [ours, theirs] = [ourItems.get(id), theirItems.get(id)];
    if (!ourItems.has(id)) {
      if (theirItems.has(id) && !isEqual(old, theirs)) guide.onClash?.();
    } else if (theirItems.has(id)) values.set(id, merge(old, ours, theirs, guide));
    else if (!guide.changesOnly && !isEqual(old, ours)) values.set(id, ours);
  }

  // An item that is gone still marks its place for those inserted beside it.
  const partsOf = (ids: number[], items: unknown[]): Part[] =>
    ids.map((id, at) => (id === NEW ? { id: undefined, value: items[at] } : { id, value: values.get(id) }));
  const theirs = partsOf(theirIds, target);
  const isThere = (item: unknown): boolean => theirs.some(({ id, value }) => id === undefined && isEqual(value, item));
  const ours = partsOf(ourIds, after).filter(
    ({ id, value }) => id !== undefined || !guide.insertsOnce || !isThere(value),
  );
  const isReordered = ourIds.filter((id) => id !== NEW).some((id, at, ids) => id < (ids[at - 1] ?? 0));
  return (isReordered ? weave(ours, theirs) : weave(theirs, ours))
    .filter(({ id }) => id === undefined || values.has(id as number))
    .map(({ value }) => value);
}

/** `order`, with each part that only `others` has put in: last if it was last, and else after the part it followed. */
function weave(order: readonly Part[], others: readonly Part[]): Part[] {
  const placed = new Set(order.map(({ id }) => id));
  placed.delete(undefined);
  const following = new Map<Part['id'], Part[]>();
  const lastOld = others.findLastIndex(({ id }) => placed.has(id));
  // With nothing in common, only the old parts that `others` has can show that something went before them.
  const end =
    lastOld < 0
      ? Math.max(
          0,
          others.findLastIndex(({ id }) => typeof id === 'number'),
        )
      : lastOld + 1;
  let anchor: Part['id'];
  for (const part of others.slice(0, end)) {
    if (placed.has(part.id)) anchor = part.id;
    else if (!following.get(anchor)?.push(part)) following.set(anchor, [part]);
  }
  const middle = order.flatMap((part) => [part, ...((part.id !== undefined && following.get(part.id)) || [])]);
  return [...(following.get(undefined) ?? []), ...middle, ...others.slice(end)];
}
