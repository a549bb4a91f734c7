// The one reader of settings from outside: the user's file, the other layers, overrides and imports.
import { type Keys, quote, toPath } from '../../shared/paths.ts';
import { type Fields, freeze, isPlainObject, withIn } from '../../shared/values.ts';
import type { Finding } from '../problems.ts';
import { decode, type Remark, reasonOf } from '../schema/decode.ts';
import { type Field, type GroupField, RESERVED_KEYS, type SettingField } from '../schema/fields.ts';
import { closest, respell } from '../schema/key-match.ts';
import { shapeOf, unwrap, type Validation } from '../schema/zod-shape.ts';

/** So that a file of junk cannot flood the log and the pages. */
export const MAX_FINDINGS = 100;

export interface Origin {
  /** Undefined for overrides. */
  readonly file?: string;
  readonly maxFindings?: number;
  /** Where the key at `written` stands in the text. */
  place?(written: Keys): { line: number; column: number } | undefined;
  /** What a flat key into a setting, as in "zoomBySite.example.com", is laid over. The default is the default value. */
  base?(field: SettingField): unknown;
}

export interface Reading {
  readonly values: Map<SettingField, unknown>;
  readonly findings: Finding[];
  /** For fields not written just once in their plain form: the keys under which they are. The last one counts. */
  readonly spellings: Map<Field, Keys[]>;
  /** Settings that flat keys reach into, with those keys. */
  readonly flatEntries: Map<SettingField, Keys[]>;
  /** Fields under which the file holds more than was read, so that replacing them would drop something. */
  readonly partlyRead: Set<Field>;
  /** Settings whose whole value was not used. */
  readonly rejected: Set<SettingField>;
  /** How many values and keys were understood though not in their stored form. */
  respelled: number;
}

export function readValues(root: GroupField, data: Fields, origin: Origin): Reading {
  const reading: Reading = {
    values: new Map(),
    findings: [],
    spellings: new Map(),
    flatEntries: new Map(),
    partlyRead: new Set(),
    rejected: new Set(),
    respelled: 0,
  };
  const source = origin.file?.split(/[\\/]/).at(-1) ?? 'the overrides';
  const written = new Map<Field, Keys[]>();
  const raws = new Map<SettingField, unknown>();
  let unlisted = 0;

  function report(at: Keys, describe: () => Omit<Finding, 'file'>): void {
    if (reading.findings.length >= (origin.maxFindings ?? MAX_FINDINGS)) unlisted++;
    else reading.findings.push({ ...describe(), file: origin.file, ...origin.place?.(at) });
  }

  function reject(field: Field, inner: Keys, at: Keys, reason: string): void {
    const keys = [...field.keys, ...inner];
    const message = `${quote(keys)} in ${source} was not used: ${reason}. Correct it there, or set it again.`;
    report(at, () => ({ code: 'invalid-value', message, path: toPath(keys), field }));
  }

  function unknownKey(
    keys: Keys,
    at: Keys,
    within: SettingField | undefined,
    suggest: () => [Keys, Field] | undefined,
  ): void {
    report(at, () => {
      const [meant, field] = suggest() ?? [];
      const advice = meant ? `Did you mean ${quote(meant)}?` : 'Remove it if nothing needs it.';
      const message = `${quote(keys)} in ${source} is not a setting, and has no effect. ${advice}`;
      // An unknown key may be a main-only setting of another version.
      const mainOnly = !within && (!field || field.access === 'main-only');
      return { code: 'unknown-key', message, path: toPath(keys), field: within, mainOnly };
    });
  }

  function visit(group: GroupField, object: Fields, above: Keys): void {
    for (const [key, raw] of Object.entries(object)) {
      if (group === root && RESERVED_KEYS.has(key)) continue;
      const at = [...above, key];
      const [field, rest] = resolve(group, key);
      if (rest.length > 0 && (field.children || !takesEntries(field))) {
        unknownKey([...group.keys, ...key.split('.')], at, undefined, () =>
          field.children ? suggestIn(field, rest) : undefined,
        );
      } else if (!field.children && rest.length > 0) {
        const base = raws.has(field) ? raws.get(field) : (origin.base?.(field) ?? field.defaultValue);
        raws.set(field, withIn(base, entryKeys(field, rest), raw));
        reading.respelled++;
        reading.flatEntries.set(field, [...(reading.flatEntries.get(field) ?? []), at]);
      } else {
        written.set(field, [...(written.get(field) ?? []), at]);
        if (!field.children) raws.set(field, raw);
        else if (isPlainObject(raw)) visit(field, raw, at);
        else {
          reading.partlyRead.add(field);
          reject(field, [], at, 'Expected an object');
        }
      }
    }
  }

  function readSetting(field: SettingField, raw: unknown): void {
    const at = (written.get(field) ?? reading.flatEntries.get(field))?.at(-1) as Keys;
    const remarks: Remark[] = [];
    const result = decodeFrozen(field, raw, remarks);
    if (!result.ok) {
      reading.rejected.add(field);
      reject(field, [], at, reasonOf(result));
      return;
    }
    if (result.value !== undefined) reading.values.set(field, result.value);
    for (const remark of remarks) {
      if (remark.kind === 'respelled') {
        reading.respelled++;
        continue;
      }
      reading.partlyRead.add(field);
      const keys = [...field.keys, ...remark.at];
      if (remark.kind === 'rejected') reject(field, remark.at, [...at, ...remark.at], remark.reason);
      else {
        unknownKey(keys, [...at, ...remark.at], field, () => {
          const meant = remark.suggest();
          return meant === undefined ? undefined : [[...keys.slice(0, -1), meant], field];
        });
      }
    }
  }

  visit(root, data, []);
  for (const [field, raw] of raws) readSetting(field, raw);
  for (const [field, places] of written) {
    const last = places.at(-1) as Keys;
    if (places.length === 1 && field.keys.every((key, index) => key === last[index])) continue;
    reading.spellings.set(field, places);
    reading.respelled++;
    // A later override is meant to beat an earlier one.
    if (places.length === 1 || field.children || !origin.file) continue;
    const message = `${quote(field.keys)} is in ${source} more than once, and the last counts. Remove the others.`;
    report(last, () => ({ code: 'duplicate-key', message, path: toPath(field.keys), field }));
  }
  if (unlisted > 0) {
    const message = `More keys or values in ${source} were not used than are listed. Mend the listed ones to see the rest.`;
    reading.findings.push({ code: 'invalid-value', message, file: origin.file, mainOnly: true });
  }
  return reading;
}

function decodeFrozen(field: SettingField, raw: unknown, remarks: Remark[]): Validation {
  try {
    const result =
      raw === undefined
        ? ({ ok: false, reason: 'No value was given', at: [] } as const)
        : decode(field.schema, raw, remarks);
    return result.ok ? { ok: true, value: freeze(result.value, undefined, field.keys) } : result;
  } catch {
    return { ok: false, reason: 'It is nested too deeply, or is not plain data', at: [] };
  }
}

/** Follows a key as it was written, perhaps flat or in another case. Returns how far it led and what is left of it. */
export function resolve(group: GroupField, written: string): [field: Field, rest: Keys] {
  const childOf = (parent: GroupField, key: string): Field | undefined =>
    parent.children.get(key) ?? parent.children.get(respell(key, parent, () => parent.children.keys()) as string);
  const whole = childOf(group, written);
  if (whole) return [whole, []];
  const [first = '', ...rest] = written.split('.');
  const child = rest.length > 0 ? childOf(group, first) : undefined;
  if (!child) return [group, [first, ...rest]];
  return child.children ? resolve(child, rest.join('.')) : [child, rest];
}

function takesEntries(field: SettingField): boolean {
  return ['record', 'object'].includes(shapeOf(unwrap(field.schema)).type);
}

/** In a record of plain values, all that is left is one key, dots included. */
function entryKeys(field: SettingField, rest: Keys): Keys {
  const shape = shapeOf(unwrap(field.schema));
  const nested = shape.type !== 'record' || ['record', 'object'].includes(shapeOf(unwrap(shape.valueType)).type);
  return nested ? rest : [rest.join('.')];
}

/** A near miss in the same group, or else the same name one group down. */
function suggestIn(group: GroupField, [key = '']: Keys): [Keys, Field] | undefined {
  const near = group.children.get(closest(key, group.children.keys()) as string);
  const moved = () => [...group.children.values()].map((child) => child.children?.get(key)).find(Boolean);
  const field = near ?? moved();
  return field && [field.keys, field];
}
