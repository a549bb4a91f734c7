// The one way in which a change reaches a value that it was not made on: the file's own JSON, what a hand edit or
// another window has made of it meanwhile, or the user's value under an override.
import type { Keys } from '../../shared/paths.ts';
import { type Fields, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { contentOf, type Matcher, matchAlike, NEW, withPlainInPlace } from './match.ts';

/** How the target relates to the value that the change was made on. */
export interface Guide {
  /** The schema's type at keys inside the value, since a tuple or a Map's JSON looks like any list. */
  typeAt?(keys: Keys): string | undefined;
  /** What the schema fills into a new object there, which is no part of the change that made it. */
  defaultsAt?(keys: Keys): Fields | undefined;
  /** The length of the shortest path that was written. In a list above that, each item has stayed in its place. */
  readonly depth?: number;
  /** Finds the items of a list in the target's. The default is `matchAlike`. */
  readonly match?: Matcher;
  /** The key under which one of the target's objects has `key`. */
  spell?(target: Fields, key: string, at: Keys): string;
  /** Whether what the target has there is not what it seems, so that an edit cannot go inside it. */
  isUnread?(target: Fields, key: string): boolean;
  /** Of an object or item that the target lacks, brings over only what was changed. The default is all of it. */
  readonly changesOnly?: boolean;
  /** Lets a changed item go that the target has removed. */
  readonly letsGo?: boolean;
  /** Where the change has put an item in at one end and dropped one at the other, keeps the list as short. */
  readonly keepsLength?: boolean;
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
export function merge(before: unknown, after: unknown, target: unknown, guide: Guide = {}, at: Keys = []): unknown {
  if (isEqual(before, after, true)) return target;
  if (isEqual(before, target, true)) return after;
  // Two sides that each began a list or record both began with an empty one, and an object with its defaults.
  const isObject = isPlainObject(after) && guide.typeAt?.(at) !== 'record';
  const begun = before ?? (isObject ? onlyKeysOf(after, guide.defaultsAt?.(at)) : emptyLike(after));
  const all = [begun, after, target ?? (guide.changesOnly ? emptyLike(before) : undefined)];
  if (all.every(isPlainObject)) return mergeObjects(all, guide, at);
  const lists = (): unknown[][] => all.map((side) => [...(side as Iterable<unknown>)]);
  if (all.every((side) => side instanceof Set)) return new Set(mergeLists(lists(), guide, at));
  if (all.every((side) => side instanceof Map)) return new Map(mergePairs(lists(), guide, at) as []);
  if (all.every(Array.isArray)) {
    const type = guide.typeAt?.(at);
    if (type !== 'tuple') return (type === 'map' ? mergePairs : mergeLists)(all, guide, at);
    if (all.every(({ length }) => length === all[0]?.length)) return mergeTuples(all, guide, at);
  }
  if (target !== undefined && !isEqual(after, target)) guide.onClash?.();
  return after;
}

/** A default that an object leaves out was not removed from it. */
function onlyKeysOf(object: Fields, defaults: Fields | undefined): Fields | undefined {
  return defaults && Object.fromEntries(Object.entries(defaults).filter(([key]) => Object.hasOwn(object, key)));
}

export function emptyLike(value: unknown): unknown {
  if (value instanceof Set) return new Set();
  if (value instanceof Map) return new Map();
  return Array.isArray(value) ? [] : isPlainObject(value) ? {} : undefined;
}

/** A Map's pairs are known by their keys, as a record's entries are. */
function mergePairs(sides: unknown[][], guide: Guide, at: Keys): unknown[] {
  const isPair = (pair: unknown): pair is unknown[] => Array.isArray(pair) && pair.length === 2;
  const idOf = (pair: unknown): string => (isPair(pair) ? `key ${contentOf(pair[0])}` : `junk ${contentOf(pair)}`);
  const pairs = new Map(sides.flat().map((pair) => [idOf(pair), pair]));
  const records = sides.map((side) =>
    Object.fromEntries(side.map((pair) => [idOf(pair), isPair(pair) ? pair[1] : pair])),
  );
  return Object.entries(mergeObjects(records, guide, at)).map(([id, value]) => {
    const pair = pairs.get(id);
    return isPair(pair) ? [pair[0], value] : pair;
  });
}

/** A tuple's items are known by their places. */
function mergeTuples(sides: unknown[][], guide: Guide, at: Keys): unknown[] {
  const records = sides.map((side) => Object.fromEntries(side.entries()));
  return Object.values(mergeObjects(records, guide, at));
}

function mergeObjects([before = {}, after = {}, target = {}]: Fields[], guide: Guide, at: Keys): Fields {
  const spell = (key: string): string => guide.spell?.(target, key, at) ?? key;
  const values = new Map(Object.entries(target));
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [old, changed, written] = [getIn(before, [key]), getIn(after, [key]), spell(key)];
    if (isEqual(old, changed, true)) continue;
    values.set(
      written,
      merge(old, changed, guide.isUnread?.(target, written) ? undefined : values.get(written), guide, [...at, key]),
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

function mergeLists([before = [], after = [], target = []]: unknown[][], guide: Guide, at: Keys): unknown[] {
  const isByIndex = before.length === after.length && at.length < (guide.depth ?? 0);
  const ourIds = isByIndex ? [...after.keys()] : matchAlike(before, after);
  const matched = (guide.match ?? matchAlike)(before, target);
  const theirIds = isByIndex && !guide.match ? withPlainInPlace(matched, before, target) : matched;
  const byId = (ids: number[], items: unknown[]): Map<number, unknown> =>
    new Map(ids.map((id, index) => [id, items[index]]));
  const [ourItems, theirItems] = [byId(ourIds, after), byId(theirIds, target)];

  const values = new Map<number, unknown>();
  for (const [id, old] of before.entries()) {
    const [ours, theirs] = [ourItems.get(id), theirItems.get(id)];
    if (!ourItems.has(id)) {
      if (theirItems.has(id) && !isEqual(old, theirs)) guide.onClash?.();
    } else if (theirItems.has(id)) values.set(id, merge(old, ours, theirs, guide, [...at, String(id)]));
    else if (!guide.changesOnly && !guide.letsGo && !isEqual(old, ours)) {
      values.set(id, ours);
      guide.onClash?.();
    }
  }

  // An item that is gone still marks its place for those inserted beside it.
  const partsOf = (ids: number[], items: unknown[]): Part[] =>
    ids.map((id, index) => (id === NEW ? { id: undefined, value: items[index] } : { id, value: values.get(id) }));
  const theirs = partsOf(theirIds, target);
  const gained = new Set(guide.insertsOnce ? target.filter((_, index) => theirIds[index] === NEW).map(contentOf) : []);
  const ours = partsOf(ourIds, after).filter(
    ({ id, value }) => id !== undefined || gained.size === 0 || !gained.has(contentOf(value)),
  );
  const isReordered = ourIds.filter((id) => id !== NEW).some((id, index, ids) => id < (ids[index - 1] ?? 0));
  const items = (isReordered ? weave(ours, theirs) : weave(theirs, ours))
    .filter(({ id }) => id === undefined || values.has(id as number))
    .map(({ value }) => value);
  const limit = guide.keepsLength && before.length === after.length && Math.max(after.length, target.length);
  if (limit && ourIds[0] === NEW && !ourItems.has(before.length - 1)) return items.slice(0, limit);
  return limit && ourIds.at(-1) === NEW && !ourItems.has(0) ? items.slice(-limit) : items;
}

/** `order`, with each part that only `others` has put in: last if it was last, and else after the part it followed. */
function weave(order: readonly Part[], others: readonly Part[]): Part[] {
  const placed = new Set(order.map(({ id }) => id));
  placed.delete(undefined);
  const following = new Map<Part['id'], Part[]>();
  const lastOld = others.findLastIndex(({ id }) => placed.has(id));
  // With nothing in common, only the old parts that `others` has can show that something went before them.
  const lastGone = others.findLastIndex(({ id }) => typeof id === 'number');
  const end = lastOld < 0 ? Math.max(0, lastGone) : lastOld + 1;
  let anchor: Part['id'];
  for (const part of others.slice(0, end)) {
    if (placed.has(part.id)) anchor = part.id;
    else if (!following.get(anchor)?.push(part)) following.set(anchor, [part]);
  }
  const middle = order.flatMap((part) => [part, ...((part.id !== undefined && following.get(part.id)) || [])]);
  return [...(following.get(undefined) ?? []), ...middle, ...others.slice(end)];
}
