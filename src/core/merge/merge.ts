// A three-way merge of values or of their JSON. It knows nothing of files or pages: callers decide what a conflict costs.
import type { $ZodType } from 'zod/v4/core';
import { contentOf, matchItems, NEW } from '../../shared/list-items.ts';
import type { Keys } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { spellingIn } from '../schema/key-match.ts';
import { defaultsAt, fixedKeysOf, schemaOfPart } from '../schema/parts.ts';
import { toPlainJson } from '../schema/plain-json.ts';
import { idFieldsOf, typeOf } from '../schema/zod-shape.ts';
import { interleave, isAscending, type Member, mergeKeyOrder } from './order.ts';

/** What the three values cannot tell about themselves. */
export interface Structure {
  /** Names the id of a list's items, and tells a tuple or a Map's JSON from a list. */
  readonly schema?: $ZodType | undefined;
  /** Our side was written by paths of at least this many keys, so it has moved no item of a list on those paths. */
  readonly pathDepth?: number | undefined;
}

/** A part that both sides have touched. Our side is in the result. */
export interface Conflict {
  /**
   * - `both-changed`: their change is lost.
   * - `item-restored`, `entry-restored`: they removed what we changed.
   * - `item-added-twice`: both added an equal item, and the result has the two.
   */
  readonly kind: 'both-changed' | 'item-restored' | 'entry-restored' | 'item-added-twice';
  /** Where our side has the part. For one that we removed, where the base had it. */
  readonly keys: Keys;
  readonly base: unknown;
  readonly ours: unknown;
}

export interface MergeResult {
  readonly value: unknown;
  readonly conflicts: readonly Conflict[];
}

/** Applies to `theirs` the changes that turned `base` into `ours`. Undefined stands for no value. */
export function merge(base: unknown, ours: unknown, theirs: unknown, structure: Structure = {}): MergeResult {
  const conflicts: Conflict[] = [];
  const { schema, pathDepth = 0 } = structure;
  return { value: mergeValues(base, ours, theirs, { keys: [], schema, pathDepth, conflicts }), conflicts };
}

/** Whether the result goes against something that they did, so that their side is worth a backup. */
export function overrulesTheirs({ kind }: Conflict): boolean {
  return kind === 'both-changed' || kind === 'item-restored';
}

/** How far the merge has descended into the value. */
interface Cursor {
  readonly keys: Keys;
  readonly schema: $ZodType | undefined;
  readonly pathDepth: number;
  readonly conflicts: Conflict[];
}

function enter(at: Cursor, key: string | number): Cursor {
  return { ...at, keys: [...at.keys, String(key)], schema: schemaOfPart(at.schema, String(key)) };
}

function mergeValues(base: unknown, ours: unknown, theirs: unknown, at: Cursor): unknown {
  if (isEqual(base, ours, true)) return theirs;
  if (isEqual(base, theirs, true)) return ours;
  const merged = mergeParts(base ?? startOf(ours, at.schema), ours, theirs, at);
  if (merged !== undefined) return merged;
  if (ours !== theirs && !isEqual(ours, theirs)) {
    at.conflicts.push({ kind: theirs === undefined ? 'entry-restored' : 'both-changed', keys: at.keys, base, ours });
  }
  return ours;
}

/** Undefined unless all three are containers of one kind. */
function mergeParts(base: unknown, ours: unknown, theirs: unknown, at: Cursor): unknown {
  if (isPlainObject(base) && isPlainObject(ours) && isPlainObject(theirs)) return mergeObjects(base, ours, theirs, at);
  if (base instanceof Set && ours instanceof Set && theirs instanceof Set) {
    return new Set(mergeLists([...base], [...ours], [...theirs], at));
  }
  if (base instanceof Map && ours instanceof Map && theirs instanceof Map) {
    return new Map(mergePairs([...base], [...ours], [...theirs], at) as [unknown, unknown][]);
  }
  if (!Array.isArray(base) || !Array.isArray(ours) || !Array.isArray(theirs)) return undefined;
  const type = typeOf(at.schema);
  if (type === 'map') return mergePairs(base, ours, theirs, at);
  if (type !== 'tuple') return mergeLists(base, ours, theirs, at);
  if (base.length !== ours.length || base.length !== theirs.length) return undefined;
  return base.map((item, index) => mergeValues(item, ours[index], theirs[index], enter(at, index)));
}

/** The base of a value that both sides have created: empty, but for the defaults that the schema has filled in. */
function startOf(created: unknown, schema: $ZodType | undefined): unknown {
  if (!isPlainObject(created) || typeOf(schema) === 'record') return emptyLike(created);
  const defaults = schema && defaultsAt(schema, []);
  if (!defaults) return undefined;
  return toPlainJson(Object.fromEntries(Object.entries(defaults).filter(([key]) => Object.hasOwn(created, key))));
}

/** An empty container of the same kind, or undefined for what is none. */
export function emptyLike(value: unknown): unknown {
  if (value instanceof Set) return new Set();
  if (value instanceof Map) return new Map();
  if (Array.isArray(value)) return [];
  return isPlainObject(value) ? {} : undefined;
}

function mergeObjects(base: PlainObject, ours: PlainObject, theirs: PlainObject, at: Cursor): PlainObject {
  // A hand edit may have changed the case of a key.
  const mayBeRespelled = fixedKeysOf(at.schema) !== undefined;
  const theirKey = (key: string): string => (mayBeRespelled ? (spellingIn(theirs, key) ?? key) : key);

  const values = new Map(Object.entries(theirs));
  for (const key of Object.keys({ ...base, ...ours })) {
    const [oldValue, newValue] = [getIn(base, [key]), getIn(ours, [key])];
    if (isEqual(oldValue, newValue, true)) continue;
    values.set(theirKey(key), mergeValues(oldValue, newValue, values.get(theirKey(key)), enter(at, key)));
  }
  const keysOf = (side: PlainObject): string[] => Object.keys(side).map(theirKey);
  const isKept = (key: string): boolean => values.get(key) !== undefined;
  const order = mergeKeyOrder(keysOf(base), keysOf(ours).filter(isKept), Object.keys(theirs).filter(isKept));
  return Object.fromEntries(order.map((key) => [key, values.get(key)]));
}

/** A Map's pairs are known by their keys, as an object's entries are. */
function mergePairs(base: unknown[], ours: unknown[], theirs: unknown[], at: Cursor): unknown[] {
  const isPair = (item: unknown): item is [unknown, unknown] => Array.isArray(item) && item.length === 2;
  const idOf = (item: unknown): string => (isPair(item) ? `key ${contentOf(item[0])}` : `junk ${contentOf(item)}`);
  const toObject = (items: unknown[]): PlainObject =>
    Object.fromEntries(items.map((item) => [idOf(item), isPair(item) ? item[1] : item]));

  const itemsById = new Map([...theirs, ...ours].map((item) => [idOf(item), item]));
  return Object.entries(mergeObjects(toObject(base), toObject(ours), toObject(theirs), at)).map(([id, value]) => {
    const item = itemsById.get(id);
    return isPair(item) ? [item[0], value] : item;
  });
}

/** An item's id here is its index in `base`. */
function mergeLists(base: unknown[], ours: unknown[], theirs: unknown[], at: Cursor): unknown[] {
  const idFields = at.schema && idFieldsOf(at.schema);
  const isByPath = at.keys.length < at.pathDepth && base.length === ours.length;
  const ourIds = isByPath ? [...ours.keys()] : matchItems(base, ours, idFields);
  const theirIds = matchItems(base, theirs, idFields);
  if (isByPath) matchScalarsByIndex(base, theirs, theirIds);

  const ourIndexes = new Map(ourIds.map((id, index) => [id, index]));
  const theirItems = new Map(theirIds.map((id, index) => [id, theirs[index]]));
  const report = (kind: Conflict['kind'], index: number, old: unknown, item: unknown): void => {
    at.conflicts.push({ kind, keys: [...at.keys, String(index)], base: old, ours: item });
  };

  const survivors = new Map<Member['id'], unknown>();
  for (const [id, old] of base.entries()) {
    const index = ourIndexes.get(id);
    if (index === undefined) {
      if (theirItems.has(id) && !isEqual(old, theirItems.get(id))) report('both-changed', id, old, undefined);
    } else if (theirItems.has(id)) {
      survivors.set(id, mergeValues(old, ours[index], theirItems.get(id), enter(at, index)));
    } else if (!isEqual(old, ours[index])) {
      survivors.set(id, ours[index]);
      report('item-restored', index, old, ours[index]);
    }
  }

  const addedByThem = new Set(theirs.filter((_, index) => theirIds[index] === NEW).map(contentOf));
  for (const [index, item] of addedByThem.size > 0 ? ours.entries() : []) {
    if (ourIds[index] === NEW && addedByThem.has(contentOf(item))) report('item-added-twice', index, undefined, item);
  }

  // Removed items take part in the ordering, since they mark where the items that were added beside them belong.
  const toMembers = (ids: number[], items: unknown[]): Member[] =>
    ids.map((id, index) => (id === NEW ? { id: undefined, value: items[index] } : { id, value: survivors.get(id) }));
  const [ourMembers, theirMembers] = [toMembers(ourIds, ours), toMembers(theirIds, theirs)];
  const isReordered = !isAscending(ourIds.filter((id) => id !== NEW));
  const members = isReordered ? interleave(ourMembers, theirMembers) : interleave(theirMembers, ourMembers);
  return members.filter(({ id }) => id === undefined || survivors.has(id)).map(({ value }) => value);
}

/** A text or a number has no id. Where we wrote one by its index, the one that they put at that index is its rival. */
function matchScalarsByIndex(base: unknown[], theirs: unknown[], theirIds: number[]): void {
  if (base.length !== theirs.length) return;
  const taken = new Set(theirIds);
  for (const [index, id] of theirIds.entries()) {
    const areScalars = typeof base[index] !== 'object' && typeof theirs[index] !== 'object';
    if (id === NEW && !taken.has(index) && areScalars) theirIds[index] = index;
  }
}
