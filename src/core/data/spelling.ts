// What a key means as a person wrote it: perhaps flat, as "editor.fontSize", or in another case.
import type { $ZodType } from 'zod/v4/core';
import { isSafeKey, type Keys } from '../../shared/paths.ts';
import { type Field, fieldAlong, type GroupField, RESERVED_KEYS } from '../schema/fields.ts';
import { respell } from '../schema/key-match.ts';
import { fixedKeysOf, schemaOfPart } from '../schema/parts.ts';
import { typeOf } from '../schema/zod-shape.ts';

export interface Meaning {
  /** The deepest field that the key names. */
  readonly field: Field;
  /** What is left of the key: a path inside a setting's value, or what a group does not know. */
  readonly rest: Keys;
}

/** The meaning of a key that is written in the object of `group`. */
export function meaningOf(group: GroupField, written: string): Meaning {
  return meaningIn(group, written, false);
}

/** `isTail` says that `written` is the end of a longer flat key. */
function meaningIn(group: GroupField, written: string, isTail: boolean): Meaning {
  if (group.isRoot && RESERVED_KEYS.has(written)) return { field: group, rest: [written] };
  const named = childOf(group, written);
  if (named) return { field: named, rest: [] };

  const [first = '', ...rest] = written.split('.');
  const child = rest.length > 0 ? childOf(group, first) : undefined;
  if (child?.children) return meaningIn(child, rest.join('.'), true);
  if (child && hasKeys(child.schema)) return { field: child, rest: keysInside(child.schema, rest) };
  // The name of a namespace may hold dots: "clock.pro" is another one than "clock".
  if (group.isExtensible && !isTail) return { field: group, rest: [written] };
  if (child || !group.catchAll || !isSafeKey(written)) return { field: group, rest: [first, ...rest] };

  const outer = isTail && rest.length > 0 && isSafeKey(first) ? group.catchAll(first) : undefined;
  if (outer && hasKeys(outer.schema)) return { field: outer, rest: keysInside(outer.schema, rest) };
  return { field: group.catchAll(written), rest: [] };
}

/** The meaning of keys as they are written, one inside the other. It stops at a setting, or at a key that is not known. */
export function meaningAlong(root: GroupField, written: Keys): Meaning {
  let field: Field = root;
  for (const key of written) {
    if (!field.children) break;
    const meaning = meaningOf(field, key);
    if (isUnknown(meaning)) return meaning;
    field = meaning.field;
  }
  return { field, rest: [] };
}

export function isUnknown({ field, rest }: Meaning): boolean {
  return field.children !== undefined && rest.length > 0;
}

/** Whether the schema has the path, as a group, a setting or a part of one. */
export function isKnownPath(root: GroupField, keys: Keys): boolean {
  const field = fieldAlong(root, keys);
  return !field.children || field.keys.length === root.keys.length + keys.length;
}

/** Whether keys, as they are written, lead to or into a setting. */
export function leadsToSetting(root: GroupField, written: Keys): boolean {
  return meaningAlong(root, written).field.children === undefined;
}

function childOf(group: GroupField, key: string): Field | undefined {
  const { children } = group;
  return children.get(key) ?? children.get(respell(key, children, () => children.keys()) as string);
}

function hasKeys(schema: $ZodType | undefined): boolean {
  const type = typeOf(schema);
  return type === 'record' || type === 'object';
}

/** The keys that the end of a flat key names inside a value. In a record of plain values it is one key, dots included. */
function keysInside(schema: $ZodType | undefined, segments: Keys): Keys {
  const [first, ...rest] = segments;
  if (first === undefined) return [];
  if (typeOf(schema) === 'record' && !hasKeys(schemaOfPart(schema, first))) return [segments.join('.')];
  const known = fixedKeysOf(schema);
  const key =
    !known || Object.hasOwn(known, first) ? first : (respell(first, known, () => Object.keys(known)) ?? first);
  return [key, ...keysInside(schemaOfPart(schema, key), rest)];
}
