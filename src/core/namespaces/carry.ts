// Carries what the user changed in one file over to another, which has gone its own way meanwhile.
import type { $ZodType } from 'zod/v4/core';
import { matchItems } from '../../shared/list-items.ts';
import type { Keys } from '../../shared/paths.ts';
import { getIn, hasParts, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
import { type Delta, mergeDelta } from '../data/delta.ts';
import { readValues } from '../data/read-values.ts';
import { SettingsData } from '../data/settings-data.ts';
import { isKnownPath } from '../data/spelling.ts';
import { mergeGivingWay } from '../merge/give-way.ts';
import { type Conflict, emptyLike } from '../merge/merge.ts';
import { alignGeneratedValues, replaceTexts } from '../migrations/generated-values.ts';
import { encode } from '../schema/encode.ts';
import { type Field, fieldAlong, type GroupField, type SettingField } from '../schema/fields.ts';
import { schemaOfPart } from '../schema/parts.ts';
import { idFieldsOf, typeOf } from '../schema/zod-shape.ts';
import { migrateNamespace } from './load.ts';
import { findNamespaceData, type Namespace, namespacePathsIn, withNamespaceData } from './namespace.ts';

export interface Comparison {
  /** The earlier state, at the namespace's version. */
  readonly before: PlainObject;
  readonly deltas: readonly Delta[];
  /** Returns what gives a delta the generated ids of `data`, which has been through the same migrations at another time. */
  adapterTo(data: PlainObject): (delta: Delta) => Delta;
}

/** What differs between two states of a namespace's data, at its present version. Undefined if one cannot be migrated. */
export function compareStates(namespace: Namespace, start: PlainObject, end: PlainObject): Comparison | undefined {
  // A migration cannot run on a delta, so both states are migrated whole. A second run on `start` shows which values
  // the migrations generate. It comes last, so that a clock that moves between the first two runs shows in it.
  const [before, after, again] = [start, end, start].map((data) => {
    const migrated = migrateNamespace(namespace, data, undefined);
    return migrated.refusal ? undefined : migrated.data;
  });
  if (!before || !after || !again) return undefined;
  const { root } = namespace;
  const runs = { before, again };
  const { aligned } = alignGeneratedValues(runs, after, end, root.schema);

  const paths = new Map(
    [before, aligned].flatMap((data) => pathsIn(root, data)).map((keys) => [JSON.stringify(keys), keys]),
  );
  const deltas = [...paths.values()]
    .map((keys) => ({ keys, before: jsonAt(root, before, keys), after: jsonAt(root, aligned, keys) }))
    .filter((delta) => !isEqual(delta.before, delta.after, true));

  function adapterTo(data: PlainObject): (delta: Delta) => Delta {
    const { sameIds } = alignGeneratedValues(runs, data, end, root.schema);
    const ids = new Map([...sameIds].map(([theirs, ours]) => [ours, theirs]));
    return (delta) => ({ ...delta, before: replaceTexts(delta.before, ids), after: replaceTexts(delta.after, ids) });
  }
  return { before, deltas, adapterTo };
}

export interface Carried {
  readonly data: PlainObject;
  /** The paths at which something that `data` had was overwritten. */
  readonly overwritten: readonly Keys[];
  /** The lists and records that could not hold the changes of both sides. */
  readonly unmerged: readonly Keys[];
}

/** `data` with the deltas in it. Doing this twice is as doing it once, so a crash before it is noted as done costs nothing. */
export function carry(root: GroupField, deltas: readonly Delta[], data: PlainObject): Carried {
  const carried = { data, overwritten: [] as Keys[], unmerged: [] as Keys[] };
  for (const delta of deltas) {
    const { keys, before, after } = delta;
    const theirs = jsonAt(root, carried.data, keys);
    const merged = delta.replaces ? undefined : mergeCarried(fieldAlong(root, keys), delta, theirs);
    const haveTheyChanged = theirs !== undefined && !isEqual(theirs, before) && !isEqual(theirs, after);
    const losesTheirs = merged ? merged.conflicts.some(({ kind }) => kind === 'both-changed') : haveTheyChanged;
    if (losesTheirs) carried.overwritten.push(keys);
    if (losesTheirs && !merged && hasParts(after) && hasParts(theirs)) carried.unmerged.push(keys);
    carried.data = withJsonAt(root, carried.data, keys, merged ? merged.json : after);
  }
  return carried;
}

/** Takes the deltas out of data that has them already, so that they show as changes against it. */
export function withoutDeltas(root: GroupField, deltas: readonly Delta[], data: PlainObject): PlainObject {
  const undo = (result: PlainObject, { keys, before, after }: Delta): PlainObject =>
    isEqual(jsonAt(root, result, keys), after) ? withJsonAt(root, result, keys, before) : result;
  return deltas.reduce(undo, data);
}

/** Of another version's data: the values that this version can use, and the data of other namespaces. */
export function usableData(root: GroupField, data: PlainObject): PlainObject {
  const copy = new CopyOnWrite({});
  for (const [field, value] of readValues(root, data).values) {
    copy.put(field.keys.slice(root.keys.length), encode(field, value));
  }
  for (const keys of namespacePathsIn(root, data)) copy.put(keys, findNamespaceData(root, data, keys).json);
  return copy.data;
}

/** Whether `keys` name the data of another namespace, in one of the extensible groups of `root`. */
export function isNamespacePath(root: GroupField, keys: Keys): boolean {
  const field = fieldAlong(root, keys);
  return field.children !== undefined && field.isExtensible && keys.length > field.keys.length;
}

function mergeCarried(field: Field, delta: Delta, theirs: unknown): ReturnType<typeof mergeDelta> {
  const isAddedTwice = ({ kind }: Conflict): boolean => kind === 'item-added-twice';
  if (!field.children) {
    const before = delta.before === undefined ? assumedBase(field, delta.after) : delta.before;
    return mergeDelta(field, { ...delta, before }, theirs, field.defaultValue, isAddedTwice);
  }
  const base = delta.before ?? emptyLike(delta.after);
  const { value, conflicts } = mergeGivingWay(isAddedTwice, base, delta.after, theirs);
  return { json: value, conflicts };
}

/**
 * The base for a change that began from a default which was not recorded. That default may have lacked parts of today's,
 * so a missing part does not count as removed.
 */
function assumedBase(field: SettingField, after: unknown): unknown {
  if (field.defaultValue === undefined || after === undefined) return undefined;
  return sharedParts(encode(field, field.defaultValue), after, field.schema);
}

/** `json` without the entries and items that `other` lacks. */
function sharedParts(json: unknown, other: unknown, schema: $ZodType | undefined): unknown {
  // What one option of a union lacks of another is no newer default: it does not belong there.
  if (typeOf(schema) === 'union') return json;
  if (Array.isArray(json) && Array.isArray(other) && typeOf(schema) !== 'tuple') {
    const matched = new Set(matchItems(json, other, schema && idFieldsOf(schema)));
    return json.filter((_, index) => matched.has(index));
  }
  if (!isPlainObject(json) || !isPlainObject(other)) return json;
  const keys = Object.keys(json).filter((key) => Object.hasOwn(other, key));
  return Object.fromEntries(
    keys.map((key) => [key, sharedParts(json[key], getIn(other, [key]), schemaOfPart(schema, key))]),
  );
}

/** Of each setting, unknown key and other namespace in the data. */
function pathsIn(root: GroupField, data: PlainObject): Keys[] {
  const { stored, unread } = readValues(root, data);
  const own = ({ keys }: { keys: Keys }): Keys => keys.slice(root.keys.length);
  const isUnknownKey = (keys: Keys): boolean => !isKnownPath(root, keys);
  return [...[...stored.keys()].map(own), ...unread.map(own).filter(isUnknownKey), ...namespacePathsIn(root, data)];
}

function jsonAt(root: GroupField, data: PlainObject, keys: Keys): unknown {
  return isNamespacePath(root, keys)
    ? findNamespaceData(root, data, keys).json
    : new SettingsData(root, data).get(keys);
}

function withJsonAt(root: GroupField, data: PlainObject, keys: Keys, json: unknown): PlainObject {
  if (isNamespacePath(root, keys)) return withNamespaceData(root, data, keys, json);
  const result = new SettingsData(root, data);
  result.set(keys, json);
  return result.data;
}
