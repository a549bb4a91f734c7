// Reads one setting's value from outside, guided by its schema. A bad entry in a list or record costs that entry only.
import type { $ZodType } from 'zod/v4/core';
import type { Keys } from '../../shared/paths.ts';
import { fromTagged, tagOf } from '../../shared/tagged.ts';
import { type Fields, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import type { SettingField } from './fields.ts';
import { closest, respell } from './key-match.ts';
import { toPlainJson } from './plain-json.ts';
import { exactReading, looseReading } from './scalars.ts';
import { catchallOf, partsOf, type Shape, shapeOf, unwrap, type Validation, validate, wrappings } from './zod-shape.ts';

/** Something that the reader had to forgive, at keys inside the value. */
export type Remark = { at: Keys; raw?: unknown; holder?: unknown } & (
  | { kind: 'respelled'; meant?: string }
  | { kind: 'rejected'; reason: string }
  | { kind: 'unknown'; suggest(): string | undefined }
  // The schema's own `.catch()` took its place, so it is no problem, but it was not understood either.
  | { kind: 'caught' }
);

interface Context {
  readonly at: Keys;
  /** Undefined asks for an exact reading, which forgives nothing. */
  readonly remarks: Remark[] | undefined;
  /** The default's part at this place, which stands in for what is required but missing or bad. */
  readonly fallback?: unknown;
  /** Whether it is one layer of a merged record, which is checked beside the default's entries. */
  readonly isLayer?: boolean;
}

const NOT_EXACT: Validation = { ok: false, reason: 'It is not in the stored form', at: [] };
const CONTAINERS = new Set(['object', 'record', 'array', 'tuple', 'set', 'map', 'intersection']);
const PLAIN_TYPES = new Set(['string', 'number', 'boolean', 'enum']);

export function decode(field: SettingField, raw: unknown, remarks: Remark[] = []): Validation {
  const { schema, defaultValue, merged } = field;
  const context = { at: [], remarks, fallback: defaultValue, isLayer: merged };
  const result = read(schema, raw, context);
  if (!merged || !result.ok) return result;
  if (!isPlainObject(result.value)) return { ok: false, reason: 'Expected an object', at: [] };
  // A layer of a merged record holds its own entries only, without those that were filled in.
  const written = typeof raw === 'string' ? parseJson(raw) : untag(raw);
  const bad = new Set(remarks.flatMap(({ kind, at }) => (kind === 'rejected' && at.length === 1 ? at : [])));
  const keys = Object.keys(written ?? {}).filter((key) => !bad.has(key));
  return { ok: true, value: ownEntries(field, keys, result.value) };
}

/** Of a merged record's checked value, the entries that were given under `keys`, which the schema may have tidied. */
export function ownEntries({ schema }: SettingField, keys: readonly string[], checked: unknown): Fields {
  const [keySchema] = partsOf(unwrap(schema)) as [$ZodType];
  const tidied = keys.map((key) => {
    const result = validate(keySchema, key);
    return result.ok ? String(result.value) : key;
  });
  return Object.fromEntries(
    tidied.map((key) => [key, getIn(checked, [key])]).filter(([, entry]) => entry !== undefined),
  );
}

function read(schema: $ZodType, raw: unknown, context: Context): Validation {
  const result = readAsWritten(schema, raw, context);
  const catcher = result.ok && result.value !== raw && catchOf(schema);
  if (catcher && !read(catcher.innerType, raw, { ...context, remarks: [] }).ok) {
    context.remarks?.push({ kind: 'caught', at: context.at, raw });
  }
  return result;
}

function readAsWritten(schema: $ZodType, raw: unknown, context: Context): Validation {
  const core = unwrap(schema);
  const shape = shapeOf(core);
  if (raw === null || raw === undefined) return validate(schema, raw);
  const untagged = isPlainObject(raw) && tagOf(raw) ? untag(raw) : raw;
  if (untagged !== raw) {
    const result = validate(schema, untagged);
    if (result.ok) return result;
  }

  if (shape.type === 'any' || shape.type === 'unknown') return validate(schema, untag(raw));
  const result =
    shape.type === 'union'
      ? readUnion(schema, shape.options, raw, context)
      : CONTAINERS.has(shape.type)
        ? readContainer(schema, shape, raw, context)
        : readScalar(schema, core, raw, context);
  if (result.ok || !context.remarks || typeof raw !== 'string' || raw.trim().toLowerCase() !== 'null') return result;
  const asNull = validate(schema, null);
  return asNull.ok ? asNull : result;
}

function readScalar(schema: $ZodType, core: $ZodType, raw: unknown, { at, remarks }: Context): Validation {
  const exact = validate(schema, exactReading(core, raw));
  // With `.catch()` the outer schema accepts anything, so it cannot say whether the exact reading was right.
  const fits = exact.ok && (exact.value === raw || validate(core, exactReading(core, raw)).ok);
  const meant = fits || !remarks ? undefined : looseReading(core, raw);
  if (meant === undefined) return exact;
  const loose = validate(schema, meant);
  if (loose.ok) remarks?.push({ kind: 'respelled', at });
  return loose;
}

function readUnion(schema: $ZodType, options: readonly $ZodType[], raw: unknown, context: Context): Validation {
  const fitting = (option: $ZodType, remarks: Remark[] | undefined): Validation => {
    // Only a record's keys can be filled in: an object's would let it pass for another option.
    const fallback = shapeOf(unwrap(option)).type === 'record' ? context.fallback : undefined;
    const result = read(option, raw, { at: context.at, remarks, fallback });
    return result.ok ? validate(schema, result.value) : result;
  };
  const native = validate(schema, raw);
  if (native.ok && native.value === raw && typeof raw !== 'object') return native;
  for (const option of options) {
    const exact = fitting(option, undefined);
    if (exact.ok) return exact;
  }
  if (!context.remarks) return NOT_EXACT;

  // The option that loses least wins. Two that lose alike and disagree make the value ambiguous.
  const readings = options.flatMap((option) => {
    const remarks: Remark[] = [];
    const result = fitting(option, remarks);
    return result.ok
      ? [{ result, remarks, losses: remarks.filter((remark) => remark.kind !== 'respelled').length }]
      : [];
  });
  const [best, ...others] = readings.sort((one, other) => one.losses - other.losses);
  if (!best) return native;
  if (others.some(({ result, losses }) => losses === best.losses && !isEqual(result.value, best.result.value))) {
    return native.ok ? native : { ok: false, reason: 'It can be read in more than one way', at: [] };
  }
  for (const remark of best.remarks) context.remarks.push(remark);
  return best.result;
}

function readContainer(schema: $ZodType, shape: Shape, given: unknown, context: Context): Validation {
  // A command line or an INI file can only give a list or an object as JSON text.
  const raw = typeof given === 'string' && context.remarks ? parseJson(given) : given;
  // zod alone is many times faster on a long list, and of plain items it leaves nothing out.
  const isPlainList = shape.type === 'array' && PLAIN_TYPES.has(shapeOf(shape.element).type);
  const whole = isPlainList && !catchOf(schema) ? validate(schema, raw) : NOT_EXACT;
  if (whole.ok) return whole;

  const remarks = context.remarks && [];
  const fallback = remarks && isPlainObject(raw) ? (context.fallback ?? ownDefault(schema)) : undefined;
  const parts = new Parts(raw, { at: context.at, remarks, fallback });
  const value = assemble(shape, raw, parts);
  if (parts.failure) return parts.failure;
  const isLayer = context.isLayer && isPlainObject(value) && isPlainObject(fallback);
  let result = validate(schema, isLayer ? { ...fallback, ...value } : value);
  if (!result.ok && isPlainObject(value) && isPlainObject(fallback)) {
    const missing = requiredKeys(shape).filter((key) => !Object.hasOwn(value, key) && Object.hasOwn(fallback, key));
    const filled = validate(schema, { ...value, ...Object.fromEntries(missing.map((key) => [key, fallback[key]])) });
    if (filled.ok) result = filled;
  }
  if (result.ok) for (const remark of remarks ?? []) context.remarks?.push(remark);
  return result;
}

function catchOf(schema: $ZodType): (Shape & { type: 'catch' }) | undefined {
  return wrappings(schema)
    .map(shapeOf)
    .find((shape) => shape.type === 'catch');
}

function ownDefault(schema: $ZodType): unknown {
  return wrappings(schema)
    .map(shapeOf)
    .find((shape) => 'defaultValue' in shape)?.defaultValue;
}

function requiredKeys(shape: Shape): string[] {
  if (shape.type === 'record') return [...(shape.keyType._zod.values ?? [])].map(String);
  return shape.type === 'object' ? Object.keys(shape.shape).filter((key) => !shape.shape[key]?._zod.optin) : [];
}

function assemble(shape: Shape, raw: unknown, parts: Parts): unknown {
  const items = Array.isArray(raw) ? raw : raw instanceof Set || raw instanceof Map ? [...raw] : undefined;
  if (shape.type === 'array' && items) return items.flatMap((item, index) => parts.read(shape.element, item, index));
  if (shape.type === 'set' && items)
    return new Set(items.flatMap((item, index) => parts.read(shape.valueType, item, index)));
  if (shape.type === 'tuple' && items) {
    return items.map((item, index) => {
      const schema = shape.items[index] ?? shape.rest;
      return schema ? parts.read(schema, item, index, true)[0] : item;
    });
  }
  if (shape.type === 'map' && (items || isPlainObject(raw))) {
    const pairs = (items ?? Object.entries(raw as Fields)).flatMap((pair, index): [unknown, unknown][] => {
      if (!Array.isArray(pair) || pair.length !== 2) return parts.reject(index, pair, 'Expected a key and a value');
      const place = items ? index : (pair[0] as string);
      return parts
        .read(shape.keyType, pair[0], place)
        .flatMap((key) => parts.read(shape.valueType, pair[1], place).map((value): [unknown, unknown] => [key, value]));
    });
    return new Map(pairs);
  }
  if (shape.type === 'intersection') {
    const sides = [shape.left, shape.right].map((side) => read(side, raw, { at: [], remarks: [] }));
    const values = sides.map((side) => (side.ok ? side.value : raw));
    const value = values.every(isPlainObject) ? Object.assign({}, ...values) : values[0];
    if (!isEqual(toPlainJson(value), raw)) parts.noteLoss();
    return value;
  }
  if (!isPlainObject(raw)) return raw;
  if (shape.type === 'object') return assembleObject(shape, raw, parts);
  if (shape.type !== 'record') return raw;
  const entries = Object.entries(raw).flatMap(([key, item]) => {
    // JSON keys are text, also where the record's are numbers.
    const fits = key !== '__proto__' && [key, Number(key)].some((form) => validate(shape.keyType, form).ok);
    if (!fits && shape.mode !== 'loose') return parts.reject(key, item, 'The key is not allowed');
    return (fits ? parts.read(shape.valueType, item, key) : [item]).map((value) => [key, value]);
  });
  return Object.fromEntries(entries);
}

function assembleObject(definition: Shape & { type: 'object' }, raw: Fields, parts: Parts): Fields {
  const { shape } = definition;
  const extra = catchallOf(definition);
  const object: Fields = {};
  const isLiteral = (key: string): number => Number(Object.hasOwn(shape, key) && Boolean(shape[key]?._zod.values));
  // Literals first: they rule out the wrong options of a union before any depth is read.
  for (const written of Object.keys(raw).sort((one, other) => isLiteral(other) - isLiteral(one))) {
    const respelled =
      Object.hasOwn(shape, written) || extra ? undefined : respell(written, shape, () => Object.keys(shape));
    const key = respelled !== undefined && !Object.hasOwn(raw, respelled) ? respelled : written;
    const schema = Object.hasOwn(shape, key) ? shape[key] : key === '__proto__' ? undefined : extra;
    if (!schema)
      parts.note({
        kind: 'unknown',
        at: parts.at(written),
        raw: raw[written],
        suggest: () => closest(written, Object.keys(shape)),
      });
    else {
      if (key !== written) parts.note({ kind: 'respelled', at: parts.at(written), meant: key });
      const required = schema !== extra && schema._zod.optin === undefined;
      for (const value of parts.read(schema, raw[written], written, required)) object[key] = value;
    }
    if (parts.failure) break;
  }
  return object;
}

/** Reads the parts of one container, and keeps track of what they cost it. */
class Parts {
  failure: Validation | undefined;
  readonly #holder: unknown;
  readonly #context: Context;

  constructor(holder: unknown, context: Context) {
    this.#holder = holder;
    this.#context = context;
  }

  at(key: string | number): Keys {
    return [...this.#context.at, String(key)];
  }

  /** The part's value in a list of one, or an empty list when it is dropped. */
  read(schema: $ZodType, raw: unknown, key: string | number, required = false): unknown[] {
    if (this.failure) return [];
    const fallback = getIn(this.#context.fallback, [String(key)]);
    const result = read(schema, raw, { at: this.at(key), remarks: this.#context.remarks, fallback });
    if (result.ok) return [result.value];
    if (required && fallback === undefined) this.failure = { ...result, at: [key, ...result.at] };
    return this.reject(key, raw, reasonOf(result));
  }

  reject(key: string | number, raw: unknown, reason: string): never[] {
    this.note({ kind: 'rejected', at: this.at(key), raw, reason });
    return [];
  }

  note(remark: Remark): void {
    if (this.#context.remarks) this.#context.remarks.push({ ...remark, holder: this.#holder });
    else this.failure ??= NOT_EXACT;
  }

  /** For a container of which some part may have been left out, though it is not known which. */
  noteLoss(): void {
    this.#context.remarks?.push({ kind: 'caught', at: this.#context.at, raw: this.#holder });
  }
}

export function reasonOf({ reason, at }: Validation & { ok: false }): string {
  return at.length > 0 ? `${reason} (at ${JSON.stringify(at.map(String).join('.'))})` : reason;
}

function untag(raw: unknown): unknown {
  try {
    return fromTagged(raw);
  } catch {
    return raw;
  }
}

function parseJson(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
