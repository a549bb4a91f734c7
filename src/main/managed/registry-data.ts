// Turns a Registry key into the data that a file would hold. The Registry has no lists, no signs and no case, so the
// schema decides those. The rest, such as a DWORD for a boolean or JSON text for a list, is the reader's.
import type { $ZodType } from 'zod/v4/core';
import { meaningOf } from '../../core/data/spelling.ts';
import type { Finding } from '../../core/problems.ts';
import type { Field, GroupField } from '../../core/schema/fields.ts';
import { fold } from '../../core/schema/key-match.ts';
import { schemaAt } from '../../core/schema/parts.ts';
import { validate } from '../../core/schema/validate.ts';
import { partsOf, shapeOf, typeOf, unwrap } from '../../core/schema/zod-shape.ts';
import { type Keys, toPath } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import type { ProvidedData } from '../layers/provider.ts';
import type { KeyContent, RegistryValue } from './registry.ts';

/** A value or subkey, and what the schema expects of it. */
interface Cursor {
  readonly keys: Keys;
  /** Its path in the Registry. */
  readonly written: string;
  /** The group that it is, or the setting that it is or lies in. */
  readonly field?: Field | undefined;
  readonly schema?: $ZodType | undefined;
}

type Entry = RegistryValue | KeyContent;

const LISTS = new Set<unknown>(['array', 'set', 'tuple']);
const NUMBERED = /^\d+$/;

/** The key's data, with a `review` that has each finding name the Registry value that it is about. */
export function readRegistryData(content: KeyContent, file: string, root: GroupField): ProvidedData {
  const registryPaths = new Map<string, string>();
  const remarks: Finding[] = [];
  const idOf = (keys: Keys): string => fold(keys.join('.'));

  function remark(code: Finding['code'], { keys, field }: Cursor, message: string): void {
    remarks.push({ code, message, path: toPath(keys), file, field, mainOnly: !field });
  }

  function convert(entry: Entry, at: Cursor): unknown {
    registryPaths.set(idOf(at.keys), at.written);
    if (!isKey(entry)) return typed(entry, at.field?.children ? undefined : at.schema);
    const entries = entriesOf(entry, at);
    const names = entries.map(([name]) => name);
    if (!at.field?.children && isList(at.schema, names)) return toList(entries, at);
    const pairs = entries.map(([name, inner]) => {
      const key = inAnyCase(name, at);
      return [key, convert(inner, below(at, key, name))];
    });
    return Object.fromEntries(pairs);
  }

  function toList(entries: [string, Entry][], at: Cursor): unknown[] {
    for (const [name] of entries) {
      if (NUMBERED.test(name)) continue;
      const message = `${at.written}\\${name} is in a list, and was not used. Name the items 1, 2, 3 and so on.`;
      remark('invalid-value', at, message);
    }
    return entries
      .filter(([name]) => NUMBERED.test(name))
      .sort(([one], [other]) => Number(one) - Number(other))
      .map(([name, item], index) => convert(item, below(at, String(index), name)));
  }

  function entriesOf({ values, subkeys }: KeyContent, at: Cursor): [string, Entry][] {
    const entries = new Map<string, [string, Entry]>();
    for (const [name, value] of values) {
      // Policy tools leave instructions such as "**delvals." behind, and some give a key an empty default value.
      if (!name.startsWith('**') && (name || value !== '')) entries.set(name.toLowerCase(), [name, value]);
    }
    for (const [name, { content }] of subkeys) {
      if (!content) continue;
      if (!entries.has(name.toLowerCase())) entries.set(name.toLowerCase(), [name, content]);
      else if (content.values.size + content.subkeys.size > 0) {
        const message = `${at.written}\\${name} is both a value and a subkey, and the value counts. Remove one.`;
        remark('duplicate-key', below(at, inAnyCase(name, at), name), message);
      }
    }
    return [...entries.values()];
  }

  function withRegistryPath(finding: Finding): Finding {
    const keys = typeof finding.path === 'string' ? finding.path.split('.') : (finding.path ?? []);
    const written = keys.map((_, end) => registryPaths.get(idOf(keys.slice(0, end + 1)))).findLast(Boolean);
    return written ? { ...finding, message: `${finding.message} It is at ${written}.` } : finding;
  }

  const data = convert(content, { keys: [], written: file, field: root }) as PlainObject;
  return { data, findings: remarks, review: (findings) => findings.map(withRegistryPath) };
}

function isKey(entry: Entry): entry is KeyContent {
  return typeof entry === 'object' && 'subkeys' in entry;
}

function below({ keys, written, field, schema }: Cursor, key: string, name: string): Cursor {
  const base = { keys: [...keys, key], written: `${written}\\${name || '(Default)'}` };
  if (!field?.children) return { ...base, field, schema: schemaBelow(schema, key) };
  const meant = meaningOf(field, key);
  if (meant.field.children) return meant.rest.length > 0 ? base : { ...base, field: meant.field };
  return { ...base, field: meant.field, schema: meant.rest.reduce(schemaBelow, meant.field.schema) };
}

function schemaBelow(schema: $ZodType | undefined, key: string): $ZodType | undefined {
  for (const option of optionsOf(schema)) {
    const shape = shapeOf(option);
    if (shape.type === 'set' || shape.type === 'map') return shape.valueType;
    const inner = shape.type === 'tuple' ? (shape.items[Number(key)] ?? shape.rest) : schemaAt(option, [key]);
    if (inner) return inner;
  }
  return undefined;
}

/** The schema without its wrappers, or each side of a union or an intersection. */
function optionsOf(schema: $ZodType | undefined): $ZodType[] {
  const type = typeOf(schema);
  if (!schema) return [];
  return type === 'union' || type === 'intersection' ? partsOf(unwrap(schema)).flatMap(optionsOf) : [unwrap(schema)];
}

function knownNames({ field, schema }: Cursor): string[] {
  if (field?.children) return [...field.children.keys(), ...(field.isRoot ? ['$version'] : [])];
  return optionsOf(schema)
    .map(shapeOf)
    .flatMap((shape) => {
      if (shape.type === 'object') return Object.keys(shape.shape);
      return shape.type === 'record' || shape.type === 'map' ? [...(shape.keyType._zod.values ?? [])].map(String) : [];
    });
}

/** The reader matches most names so itself, but not a plugin's, a record's, or those beside a `.catchall()`. */
function inAnyCase(name: string, at: Cursor): string {
  const matches = knownNames(at).filter((known) => known.toLowerCase() === name.toLowerCase());
  return matches.includes(name) ? name : (matches[0] ?? name);
}

/** Where the schema leaves it open, a subkey is a list if its names are 1, 2, 3 and so on. */
function isList(schema: $ZodType | undefined, names: readonly string[]): boolean {
  const types = optionsOf(schema).map(typeOf);
  if (types.some((type) => LISTS.has(type))) {
    return !types.some((type) => type === 'object' || type === 'record') || names.every((name) => NUMBERED.test(name));
  }
  const numbers = new Set(names);
  return types.every(isOpen) && names.length > 0 && names.every((_, index) => numbers.has(String(index + 1)));
}

function isOpen(type: string | undefined): boolean {
  return type === 'any' || type === 'unknown';
}

function typed(value: RegistryValue, schema: $ZodType | undefined): unknown {
  const types = optionsOf(schema).map(typeOf);
  if (typeof value === 'number' || typeof value === 'bigint') return toNumber(value, schema);
  if (typeof value === 'string') {
    // Where text would do too, the reader does not look for JSON in it.
    const json = fromJson(value);
    const isAmbiguous = json !== value && takes(schema, value) && takes(schema, json);
    return isAmbiguous || types.some(isOpen) ? json : value;
  }
  const takesLines = !schema || types.some((type) => LISTS.has(type) || isOpen(type));
  return Array.isArray(value) && !takesLines ? value.join('\n') : value;
}

function takes(schema: $ZodType | undefined, value: unknown): boolean {
  return optionsOf(schema).some((option) => validate(option, value).ok);
}

/** Unsigned, as regedit shows it, unless the schema takes only the signed reading. */
function toNumber(value: number | bigint, schema: $ZodType | undefined): number | string {
  const readings = [BigInt(value), BigInt.asIntN(typeof value === 'number' ? 32 : 64, BigInt(value))];
  const fits = (whole: bigint): boolean => takes(schema, whole) || takes(schema, Number(whole));
  const whole = readings.find(fits) ?? BigInt(value);
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : String(whole);
}

function fromJson(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
