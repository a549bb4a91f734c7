// Brings the changes that were made to one JSON of the settings into another that has gone its own way meanwhile.
import type { Keys } from '../../shared/paths.ts';
import { type Fields, getIn, isEqual } from '../../shared/values.ts';
import { readValues } from '../data/read-values.ts';
import { View } from '../data/view.ts';
import { emptyLike, type Guide, merge } from '../merge/merge.ts';
import { decode, type Remark } from '../schema/decode.ts';
import { encode } from '../schema/encode.ts';
import { fieldAlong, type GroupField, type SettingField } from '../schema/fields.ts';
import { spellingIn } from '../schema/key-match.ts';
import { toPlainJson } from '../schema/plain-json.ts';
import { defaultsAt, typeAt } from '../schema/zod-shape.ts';

/** A setting, or a key that the schema does not know, whose JSON has changed. Undefined stands for none. */
export interface Difference {
  readonly keys: Keys;
  readonly before: unknown;
  readonly after: unknown;
}

/**
 * `target` with a setting's change in it, and the value that this gives. Undefined when the two do not go together.
 * Where a side has no JSON, it has the value `under`.
 */
export function mergeStored(
  field: SettingField,
  { before, after }: Omit<Difference, 'keys'>,
  target: unknown,
  under: unknown,
  guide: Guide,
): { json: unknown; value: unknown } | undefined {
  const base = field.merged ? {} : under === undefined ? undefined : encode(field, under);
  if (after === undefined ? !field.merged : typeof after !== 'object') return undefined;
  const json = merge(before ?? base, after ?? base, target ?? base, {
    ...guide,
    typeAt: (keys) => typeAt(field.schema, keys),
    defaultsAt: (keys) => (toPlainJson(defaultsAt(field.schema, keys)) ?? undefined) as Fields | undefined,
    spell: (object, key, at) => (typeAt(field.schema, at) === 'object' && spellingIn(object, key)) || key,
  });
  const losses = (side: unknown): number => {
    const remarks: Remark[] = [];
    decode(field, side, remarks);
    return remarks.filter(({ kind }) => kind === 'rejected').length;
  };
  const result = decode(field, json);
  return result.ok && losses(json) <= losses(after) + losses(target) ? { json, value: result.value } : undefined;
}

/** Both are at the version of `root`. */
export function differences(root: GroupField, before: Fields, after: Fields): Difference[] {
  const [old, changed] = [new View(root, before), new View(root, after)];
  const places = new Map<string, Keys>();
  for (const { stored, unread } of [before, after].map((data) => readValues(root, data, {}))) {
    const all = [...stored.keys(), ...unread.filter(({ keys }) => !old.knows(keys))];
    for (const { keys } of all) places.set(JSON.stringify(keys), keys);
  }
  return [...places.values()]
    .map((keys) => ({ keys, before: old.get(keys), after: changed.get(keys) }))
    .filter((one) => !isEqual(one.before, one.after, true));
}

/** Doing it twice is as doing it once, so a crash before it is noted as done costs nothing. */
export function carry(root: GroupField, changes: readonly Difference[], data: Fields): Fields {
  const view = new View(root, data);
  for (const change of changes) {
    const { keys, before, after } = change;
    const [field, target] = [fieldAlong(root, keys), view.get(keys)];
    if (!field.children) {
      view.set(keys, mergeStored(field, change, target, field.defaultValue, ONCE)?.json ?? after);
      continue;
    }
    // Only its plugin could migrate a part, so parts of two versions are not mixed.
    const versions = [before, after, target].flatMap((part) => getIn(part, ['$version']) ?? []);
    if (!field.isExtensible || new Set(versions).size <= 1)
      view.set(keys, merge(before ?? emptyLike(after), after, target, ONCE));
  }
  return view.data;
}

/** Takes the changes out of data that has them by chance, so that they show against it. */
export function withoutChanges(root: GroupField, changes: readonly Difference[], data: Fields): Fields {
  const view = new View(root, data);
  for (const { keys, before, after } of changes) if (isEqual(view.get(keys), after)) view.set(keys, before);
  return view.data;
}

const ONCE: Guide = { insertsOnce: true };
