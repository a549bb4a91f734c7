// What a key means as a person wrote it: perhaps flat, as "editor.fontSize", or in another case.
import { isSafeKey, type Keys } from '../../shared/paths.ts';
import { type Field, type GroupField, RESERVED_KEYS, type SettingField } from '../schema/fields.ts';
import { respell } from '../schema/key-match.ts';
import { schemaAt, typeOf } from '../schema/zod-shape.ts';

export interface Meaning {
  /** The deepest field that the key names. */
  readonly field: Field;
  /** What is left of the key: an entry of a setting, or what the group does not know. */
  readonly rest: Keys;
}

export function meaningOf(group: GroupField, written: string, isFlat = false): Meaning {
  if (group.isRoot && RESERVED_KEYS.has(written)) return { field: group, rest: [written] };
  const whole = childOf(group, written);
  if (whole) return { field: whole, rest: [] };
  const [first = '', ...rest] = written.split('.');
  const child = rest.length > 0 ? childOf(group, first) : undefined;
  // In its home, "clock.pro" is another plugin than "clock".
  if (child?.children && (isFlat || !child.isRoot)) return meaningOf(child, rest.join('.'), true);
  if (child && !child.children && takesEntries(child)) return { field: child, rest: entryKeys(child, rest) };
  if (group.isExtensible && !isFlat) return { field: group, rest: [written] };
  if (child || !group.catchAll || !isSafeKey(written)) return { field: group, rest: [first, ...rest] };
  const entries = isFlat && rest.length > 0 && isSafeKey(first) && takesEntries(group.catchAll(first));
  return entries
    ? { field: group.catchAll(first), rest: entryKeys(group.catchAll(first), rest) }
    : { field: group.catchAll(written), rest: [] };
}

/** The group or setting that keys lead to or into, as they were written. */
export function follow(root: GroupField, written: Keys): Field | undefined {
  const { field, rest } = reach(root, written);
  return rest.length === 0 ? field : undefined;
}

/** Whether keys, as they were written, lead into the part of a plugin that is not loaded. */
export function isUnclaimed(root: GroupField, written: Keys): boolean {
  const { field, rest } = reach(root, written);
  return rest.length > 0 && field.children !== undefined && field.isExtensible;
}

/** With a `rest`, the group that does not know it. */
function reach(root: GroupField, written: Keys): Meaning {
  let field: Field = root;
  for (const key of written) {
    if (!field.children) break;
    const meaning = meaningOf(field, key);
    if (meaning.field.children && meaning.rest.length > 0) return meaning;
    field = meaning.field;
  }
  return { field, rest: [] };
}

function childOf(group: GroupField, key: string): Field | undefined {
  // Plugins come and go, and go by their exact names.
  const names = (): string[] =>
    [...group.children].filter(([, child]) => !child.children || !child.isRoot).map(([name]) => name);
  return group.children.get(key) ?? group.children.get(respell(key, group, names) as string);
}

function holdsKeys(type: string | undefined): boolean {
  return type === 'record' || type === 'object';
}

function takesEntries(field: SettingField): boolean {
  return holdsKeys(typeOf(field.schema));
}

/** In a record of plain values, all that is left is one key, dots included. */
function entryKeys({ schema }: SettingField, rest: Keys): Keys {
  return typeOf(schema) === 'record' && !holdsKeys(typeOf(schemaAt(schema, ['']))) ? [rest.join('.')] : rest;
}
