// Brings a setting's new value into the JSON that the file has for it. All that the change does not touch stays as it
// was written: unknown keys, invalid entries, loose spellings.
import type { $ZodType } from 'zod/v4/core';
import { type Edit, type EditedItem, innerKeys, pathDepthOf, replacesTarget } from '../../shared/edits.ts';
import { matchItems, matchUnchanged, NEW } from '../../shared/list-items.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { interleave, isAscending, type Member, mergeKeyOrder } from '../merge/order.ts';
import { decode } from '../schema/decode.ts';
import { encode } from '../schema/encode.ts';
import type { SettingField } from '../schema/fields.ts';
import { schemaOfPart } from '../schema/parts.ts';
import { idFieldsOf, typeOf } from '../schema/zod-shape.ts';
import { CopyOnWrite } from './copy-on-write.ts';
import { JsonLayout } from './json-layout.ts';

/** A setting's JSON in the file, and the value that it is read as. */
export interface StoredValue {
  readonly json: unknown;
  readonly value: unknown;
}

/** Differs from every value, so that what a caller has set is written whole, even if it was in effect already. */
const REPLACED = Symbol('replaced');

/** The JSON for `value`, which `edits` have made of the stored value. */
export function patchJson(field: SettingField, stored: StoredValue, value: unknown, edits: readonly Edit[]): unknown {
  const after = encode(field, value);
  if (stored.json === undefined || stored.value === undefined) return after;
  const before = new CopyOnWrite({ json: encode(field, stored.value) });
  if (isEqual(stored.json, before.data.json, true)) return after;

  for (const edit of edits.filter(replacesTarget)) before.put(['json', ...innerKeys(field, edit)], REPLACED);
  const at: Cursor = {
    layout: new JsonLayout(field, stored.json),
    schema: field.schema,
    depthLeft: pathDepthOf(field, edits),
    editedItems: edits.flatMap(({ editedItems = [] }) => editedItems),
  };
  const json = patch(stored.json, before.data.json, after, at);
  // What was left in may clash with the change, as when it is one item too many.
  const readBack = decode(field, json);
  return readBack.ok && isEqual(readBack.value, value) ? json : after;
}

interface Cursor {
  readonly layout: JsonLayout;
  readonly schema: $ZodType | undefined;
  /** While this is above zero, the edits' paths go on below, and so have moved no item of a list here. */
  readonly depthLeft: number;
  /** Those at or below the cursor, with keys that start there. */
  readonly editedItems: readonly EditedItem[];
}

function enter({ layout, schema, depthLeft, editedItems }: Cursor, key: string): Cursor {
  const below = editedItems
    .filter(([, after]) => after[0] === key)
    .map(([before, after]): EditedItem => [before.slice(1), after.slice(1)]);
  return { layout, schema: schemaOfPart(schema, key), depthLeft: depthLeft - 1, editedItems: below };
}

/** `before` and `after` are JSON as the library writes it. `json` is `before` as the file has it. */
function patch(json: unknown, before: unknown, after: unknown, at: Cursor): unknown {
  if (isEqual(before, after, true)) return json;
  if (isPlainObject(json) && isPlainObject(before) && isPlainObject(after)) return patchObject(json, before, after, at);
  if (Array.isArray(json) && Array.isArray(before) && Array.isArray(after)) return patchList(json, before, after, at);
  return after;
}

function patchObject(json: PlainObject, before: PlainObject, after: PlainObject, at: Cursor): PlainObject {
  const writtenKey = (key: string): string => at.layout.writtenKey(json, key);
  const values = new Map(Object.entries(json));
  for (const key of Object.keys({ ...before, ...after })) {
    const [oldPart, newPart, written] = [getIn(before, [key]), getIn(after, [key]), writtenKey(key)];
    if (isEqual(oldPart, newPart, true)) continue;
    const storedPart = at.layout.isRefused(json, written) ? undefined : values.get(written);
    values.set(written, patch(storedPart, oldPart, newPart, enter(at, key)));
  }
  const isKept = (key: string): boolean => values.get(key) !== undefined;
  const [oldKeys, newKeys] = [Object.keys(before).map(writtenKey), Object.keys(after).map(writtenKey)];
  const order = mergeKeyOrder(oldKeys, newKeys.filter(isKept), Object.keys(json).filter(isKept));
  return Object.fromEntries(order.map((key) => [key, values.get(key)]));
}

/** An item's id here is its index in `json`. */
function patchList(json: unknown[], before: unknown[], after: unknown[], at: Cursor): unknown[] {
  const readable = at.layout.readableIndexes(json);
  // The two differ in length only when a Set has dropped what it was given twice.
  const idsBefore = readable.length === before.length ? readable : matchItems(json, before);
  const isMap = typeOf(at.schema) === 'map';

  const items = matchOldItems(before, after, at).map((oldIndex, index): Member => {
    const id = idsBefore[oldIndex] ?? NEW;
    if (id === NEW) return { id: undefined, value: after[index] };
    const [stored, old, item] = [json[id], before[oldIndex], after[index]];
    if (!isMap) return { id, value: patch(stored, old, item, enter(at, String(index))) };
    const [storedValue, oldValue, newValue] = [stored, old, item].map((pair) => getIn(pair, ['1']));
    return { id, value: [getIn(stored, ['0']), patch(storedValue, oldValue, newValue, enter(at, ''))] };
  });

  // The items that could not be read stay beside their neighbours.
  const wasRead = new Set(idsBefore);
  const written = json.map((value, index): Member => ({ id: wasRead.has(index) ? index : undefined, value }));
  const patched = new Map(items.map(({ id, value }) => [id, value]));
  const isReordered = !isAscending(items.flatMap(({ id }) => (id as number | undefined) ?? []));
  return (isReordered ? interleave(items, written) : interleave(written, items))
    .filter(({ id }) => id === undefined || patched.has(id))
    .map(({ id, value }) => (id === undefined ? value : patched.get(id)));
}

/** For each item of `after`, its index in `before`, or `NEW`. */
function matchOldItems(before: unknown[], after: unknown[], { schema, depthLeft, editedItems }: Cursor): number[] {
  const type = typeOf(schema);
  if (before.length === after.length && (depthLeft > 0 || type === 'tuple')) return [...after.keys()];
  const keyOf = (pair: unknown): unknown => getIn(pair, ['0']);
  if (type === 'map') return matchUnchanged(before.map(keyOf), after.map(keyOf));
  const known = new Map(
    editedItems.filter(([, keys]) => keys.length === 1).map(([from, to]) => [Number(to[0]), Number(from[0])]),
  );
  const taken = new Set(known.values());
  return matchItems(before, after, schema && idFieldsOf(schema)).map(
    (oldIndex, index) => known.get(index) ?? (taken.has(oldIndex) ? NEW : oldIndex),
  );
}
