// Decodes lists, objects and records part by part, so that a bad part costs only itself.
import type { $ZodType } from 'zod/v4/core';
import type { Keys } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { type Context, NOT_EXACT, parseJsonText, type Read, type Remark, reasonOf } from './decode-context.ts';
import { declaredDefault, generatedDefault } from './defaults.ts';
import { closest, respell } from './key-match.ts';
import { toPlainJson } from './plain-json.ts';
import { type Validation, validate } from './validate.ts';
import { catchallOf, isCoerced, SCALAR_TYPES, type Shape, shapeOf, unwrap } from './zod-shape.ts';

export const CONTAINER_TYPES: ReadonlySet<string> = new Set([
  'object',
  'record',
  'array',
  'tuple',
  'set',
  'map',
  'intersection',
]);

type ShapeOf<Type> = Shape & { type: Type };

export function readContainer(schema: $ZodType, given: unknown, context: Context, read: Read): Validation {
  const shape = shapeOf(unwrap(schema));
  const raw = typeof given === 'string' && !context.isExact ? parseJsonText(given) : given;
  if (isListOfScalars(shape)) {
    // zod alone is many times faster on a long list.
    const whole = validate(schema, raw);
    if (whole.ok) return whole;
  }

  const canFallBack = !context.isExact && isPlainObject(raw);
  const fallback = canFallBack ? (context.fallback ?? declaredDefault(schema)) : undefined;
  const parts = new Parts(raw, { ...context, fallback, isMergedLayer: false }, read);
  const value = assemble(shape, raw, parts);
  if (parts.failure) return parts.failure;

  const result =
    isPlainObject(value) && isPlainObject(fallback)
      ? validateWithFallback(schema, context.isMergedLayer ? { ...fallback, ...value } : value, fallback)
      : validate(schema, value);
  if (result.ok) for (const remark of parts.remarks) context.remarks.push(remark);
  return result;
}

function isListOfScalars(shape: Shape): boolean {
  return shape.type === 'array' && SCALAR_TYPES.has(shapeOf(shape.element).type) && !isCoerced(shape.element);
}

/** Validates an object or a record. If that fails, the required keys that it lacks are taken from `fallback`. */
function validateWithFallback(schema: $ZodType, value: PlainObject, fallback: PlainObject): Validation {
  const result = validate(schema, value);
  if (result.ok) return result;
  const filled = { ...value };
  for (const key of requiredKeys(shapeOf(unwrap(schema)))) {
    if (!Object.hasOwn(value, key) && Object.hasOwn(fallback, key)) filled[key] = fallback[key];
  }
  const retried = validate(schema, filled);
  return retried.ok ? retried : result;
}

function requiredKeys(shape: Shape): string[] {
  if (shape.type === 'record') return [...(shape.keyType._zod.values ?? [])].map(String);
  if (shape.type !== 'object') return [];
  return Object.entries(shape.shape).flatMap(([key, part]) => (isRequired(part) ? [key] : []));
}

function isRequired(schema: $ZodType): boolean {
  return schema._zod.optin === undefined;
}

/** Builds the container from its decoded parts. JSON of another kind is returned as it is, for zod to refuse. */
function assemble(shape: Shape, raw: unknown, parts: Parts): unknown {
  if (shape.type === 'intersection') return assembleIntersection(shape, raw, parts);
  if (isPlainObject(raw)) {
    if (shape.type === 'object') return assembleObject(shape, raw, parts);
    if (shape.type === 'record') return assembleRecord(shape, raw, parts);
    if (shape.type === 'map') return assembleMap(shape, Object.entries(raw), Object.keys(raw), parts);
  } else if (Array.isArray(raw) || raw instanceof Set || raw instanceof Map) {
    const items: unknown[] = [...raw];
    if (shape.type === 'array') return assembleList(shape.element, items, parts);
    if (shape.type === 'set') return new Set(assembleList(shape.valueType, items, parts));
    if (shape.type === 'tuple') return assembleTuple(shape, items, parts);
    if (shape.type === 'map') return assembleMap(shape, items, [...items.keys()], parts);
  }
  return raw;
}

function assembleList(itemSchema: $ZodType, items: readonly unknown[], parts: Parts): unknown[] {
  const list: unknown[] = [];
  for (const [index, item] of items.entries()) {
    const result = parts.read(itemSchema, item, index);
    if (result.ok) list.push(result.value);
  }
  return list;
}

function assembleTuple(shape: ShapeOf<'tuple'>, items: readonly unknown[], parts: Parts): unknown[] {
  return items.map((item, index) => {
    const schema = shape.items[index] ?? shape.rest;
    if (!schema) return item;
    const result = parts.readRequired(schema, item, index);
    return result.ok ? result.value : undefined;
  });
}

/** A Map is stored as a list of pairs, or typed by hand as an object. `keys` says where each pair is in the JSON. */
function assembleMap(
  shape: ShapeOf<'map'>,
  pairs: readonly unknown[],
  keys: readonly (string | number)[],
  parts: Parts,
): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  for (const [index, at] of keys.entries()) {
    const pair = pairs[index];
    if (!Array.isArray(pair) || pair.length !== 2) {
      parts.reject(at, pair, 'Expected a key and a value');
      continue;
    }
    const isInList = typeof at === 'number';
    const key = parts.read(shape.keyType, pair[0], at, isInList ? ['0'] : []);
    if (!key.ok) continue;
    const value = parts.read(shape.valueType, pair[1], at, isInList ? ['1'] : []);
    if (!value.ok) continue;
    parts.noteEntry(key.value, at, pair);
    map.set(key.value, value.value);
  }
  return map;
}

function assembleRecord(shape: ShapeOf<'record'>, raw: PlainObject, parts: Parts): PlainObject {
  const entries: [string, unknown][] = [];
  for (const [key, entry] of Object.entries(raw)) {
    // JSON keys are text, also where the record's are numbers.
    const asText = validate(shape.keyType, key);
    const tidied = asText.ok ? asText : validate(shape.keyType, Number(key));
    if (tidied.ok && key !== '__proto__') {
      const result = parts.read(shape.valueType, entry, key);
      if (!result.ok) continue;
      parts.noteEntry(String(tidied.value), key, entry);
      entries.push([key, result.value]);
    } else if (shape.mode === 'loose') entries.push([key, entry]);
    else parts.reject(key, entry, 'The key is not allowed');
  }
  return Object.fromEntries(entries);
}

function assembleObject(objectShape: ShapeOf<'object'>, raw: PlainObject, parts: Parts): PlainObject {
  const named = objectShape.shape;
  const catchall = catchallOf(objectShape);
  const object: PlainObject = {};
  const writtenAs = new Map<string, string>();

  function keyMeantBy(written: string): string {
    if (Object.hasOwn(named, written) || catchall) return written;
    const meant = respell(written, named, () => Object.keys(named));
    return meant === undefined || Object.hasOwn(raw, meant) ? written : meant;
  }

  for (const written of literalsFirst(Object.keys(raw), named)) {
    const key = keyMeantBy(written);
    const isNamed = Object.hasOwn(named, key);
    const schema = isNamed ? named[key] : catchall;
    if (!schema || key === '__proto__') {
      const suggest = (): string | undefined => closest(written, Object.keys(named));
      parts.forgive({ kind: 'unknown', at: parts.keysOf(written), raw: raw[written], suggest });
    } else {
      if (key !== written) {
        writtenAs.set(key, written);
        parts.forgive({ kind: 'respelled', at: parts.keysOf(written), meant: key });
      }
      const result =
        isNamed && isRequired(schema)
          ? parts.readRequired(schema, raw[written], written)
          : parts.read(schema, raw[written], written);
      if (result.ok) object[key] = result.value;
    }
    if (parts.failure) return object;
  }

  for (const [key, schema] of Object.entries(named)) {
    const value = Object.hasOwn(object, key) ? undefined : generatedDefault(schema);
    if (value === undefined) continue;
    object[key] = value;
    parts.note({ kind: 'generated', at: parts.keysOf(writtenAs.get(key) ?? key), value: toPlainJson(value) });
  }
  return object;
}

/** A literal rules out the wrong options of a union before anything deep is read. */
function literalsFirst(keys: readonly string[], named: Readonly<Record<string, $ZodType>>): string[] {
  const isLiteral = (key: string): boolean => Object.hasOwn(named, key) && named[key]?._zod.values !== undefined;
  return [...keys.filter(isLiteral), ...keys.filter((key) => !isLiteral(key))];
}

function assembleIntersection(shape: ShapeOf<'intersection'>, raw: unknown, parts: Parts): unknown {
  const value = joinSides(parts.readSide(shape.left), parts.readSide(shape.right));
  // Each side takes the other's keys for unknown ones, so only the whole shows whether something was left out.
  if (!isEqual(toPlainJson(value), raw)) parts.noteUnusedJson();
  return value;
}

function joinSides(left: unknown, right: unknown): unknown {
  if (!isPlainObject(left) || !isPlainObject(right)) return left;
  const joined = Object.entries(right).map(([key, part]) => [
    key,
    Object.hasOwn(left, key) && isPlainObject(left[key]) ? joinSides(left[key], part) : part,
  ]);
  return { ...left, ...Object.fromEntries(joined) };
}

/** Decodes the parts of one container, and collects the remarks on them. */
class Parts {
  /** Set when the container as a whole cannot be used. */
  failure: Validation | undefined;
  readonly remarks: Remark[] = [];
  readonly #holder: unknown;
  readonly #context: Context;
  readonly #read: Read;
  #entriesByKey: Map<unknown, [at: string | number, raw: unknown]> | undefined;

  constructor(holder: unknown, context: Context, read: Read) {
    this.#holder = holder;
    this.#context = context;
    this.#read = read;
  }

  keysOf(key: string | number): Keys {
    return [...this.#context.at, String(key)];
  }

  /** Decodes the part at `key`, or at `inner` inside it. If that fails, the part at `key` is noted as rejected. */
  read(schema: $ZodType, raw: unknown, key: string | number, inner: Keys = []): Validation {
    if (this.failure) return this.failure;
    const { isExact, numberText } = this.#context;
    const at = [...this.#context.at, String(key), ...inner];
    const fallback = this.#fallbackAt(key);
    const result = this.#read(schema, raw, { at, remarks: this.remarks, isExact, numberText, fallback });
    if (!result.ok) this.reject(key, raw, reasonOf(result));
    return result;
  }

  /** A bad required part fails the whole container, unless the default has a part to stand in for it. */
  readRequired(schema: $ZodType, raw: unknown, key: string | number): Validation {
    if (this.failure) return this.failure;
    const result = this.read(schema, raw, key);
    if (!result.ok && this.#fallbackAt(key) === undefined) this.failure = { ...result, at: [key, ...result.at] };
    return result;
  }

  /** Decodes the whole container as one side of an intersection. */
  readSide(schema: $ZodType): unknown {
    const { at, numberText } = this.#context;
    const remarks: Remark[] = [];
    const result = this.#read(schema, this.#holder, { at, remarks, isExact: false, numberText, fallback: undefined });
    for (const remark of remarks) {
      if (remark.kind === 'generated' || remark.kind === 'digits') this.remarks.push(remark);
      else if (remark.kind !== 'unknown' && this.#context.isExact) this.failure ??= NOT_EXACT;
    }
    return result.ok ? result.value : this.#holder;
  }

  reject(key: string | number, raw: unknown, reason: string): void {
    this.forgive({ kind: 'rejected', at: this.keysOf(key), raw, reason });
  }

  /** Notes something that an exact reading does not accept. */
  forgive(remark: Remark): void {
    if (this.#context.isExact) this.failure ??= NOT_EXACT;
    else this.note(remark);
  }

  note(remark: Remark): void {
    this.remarks.push({ ...remark, holder: this.#holder });
  }

  /** Notes the entry at `at` of a record or a Map. If the schema gave an earlier one the same `key`, that is not used. */
  noteEntry(key: unknown, at: string | number, raw: unknown): void {
    this.#entriesByKey ??= new Map();
    const earlier = this.#entriesByKey.get(key);
    // Noted under whichever of the two is not spelt as `key`, since an import skips the path of what was not used.
    if (earlier) this.note({ kind: 'caught', at: this.keysOf(earlier[0] === key ? at : earlier[0]), raw: earlier[1] });
    this.#entriesByKey.set(key, [at, raw]);
  }

  /** Notes that the value may lack some part of the container's JSON, though it is not known which. */
  noteUnusedJson(): void {
    if (!this.#context.isExact) this.remarks.push({ kind: 'caught', at: this.#context.at, raw: this.#holder });
  }

  #fallbackAt(key: string | number): unknown {
    return getIn(this.#context.fallback, [String(key)]);
  }
}
