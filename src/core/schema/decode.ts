// Turns a setting's stored JSON into its value, guided by its schema.
import type { $ZodType } from 'zod/v4/core';
import { fromTagged, tagOf } from '../../shared/tagged.ts';
import { getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { CONTAINER_TYPES, readContainer } from './decode-container.ts';
import { type Context, type NumberText, parseJsonText, type Remark, reasonOf } from './decode-context.ts';
import { readScalar } from './decode-scalar.ts';
import { readUnion } from './decode-union.ts';
import type { SettingField } from './fields.ts';
import { parse, type Validation, validate } from './validate.ts';
import { partsOf, shapeOf, unwrap, wrappings } from './zod-shape.ts';

export { type NumberText, type Remark, reasonOf };

/** What encoding and decoding need to know of a setting. */
export type StoredField = Pick<SettingField, 'schema' | 'strictSchema' | 'defaultValue' | 'merged'>;

/**
 * A bad item or entry costs only itself. That, and all else that was forgiven, is added to `remarks`.
 * Without `numberText`, a number is rejected where text belongs, since its digits are not known: 1.10 parses as 1.1.
 */
export function decode(field: StoredField, raw: unknown, remarks: Remark[] = [], numberText?: NumberText): Validation {
  const { schema, defaultValue: fallback, merged } = field;
  if (needsNoDecoding(field, raw)) return { ok: true, value: raw };
  const result = read(schema, raw, { at: [], remarks, isExact: false, numberText, fallback, isMergedLayer: merged });
  if (!merged || !result.ok) return result;
  if (!isPlainObject(result.value)) return { ok: false, reason: 'Expected an object', at: [] };

  // A layer of a merged record holds its own entries only, without those that the default filled in.
  const stored = typeof raw === 'string' ? parseJsonText(raw) : untag(raw);
  const rejected = new Set(remarks.flatMap(({ kind, at }) => (kind === 'rejected' && at.length === 1 ? at : [])));
  const keys = Object.keys(stored ?? {}).filter((key) => !rejected.has(key));
  return { ok: true, value: ownEntries(field, keys, result.value) };
}

/** Whether `raw` is a scalar that is valid just as it is stored, as most settings are. */
export function needsNoDecoding({ strictSchema, merged }: StoredField, raw: unknown): boolean {
  if (typeof raw === 'object' || merged) return false;
  const result = parse(strictSchema, raw);
  return result.ok && result.value === raw;
}

/** Picks from a merged record's validated value the entries given under `keys`, which the schema may have tidied. */
export function ownEntries({ schema }: StoredField, keys: readonly string[], validated: unknown): PlainObject {
  const [keySchema] = partsOf(unwrap(schema)) as [$ZodType];
  const entries: [string, unknown][] = [];
  for (const given of keys) {
    const tidied = validate(keySchema, given);
    const key = tidied.ok ? String(tidied.value) : given;
    const entry = getIn(validated, [key]);
    if (entry !== undefined) entries.push([key, entry]);
  }
  return Object.fromEntries(entries);
}

function read(schema: $ZodType, raw: unknown, context: Context): Validation {
  const result = readByType(schema, raw, context);
  if (result.ok || context.isExact) return result;

  if (typeof raw === 'string' && raw.trim().toLowerCase() === 'null') {
    const asNull = validate(schema, null);
    if (asNull.ok && asNull.value === null) return asNull;
  }
  return applyCatch(schema, raw, context) ?? result;
}

function readByType(schema: $ZodType, raw: unknown, context: Context): Validation {
  if (raw === undefined) return validate(schema, raw);
  if (isPlainObject(raw) && tagOf(raw)) {
    const untagged = validate(schema, untag(raw));
    if (untagged.ok || context.isExact) return untagged;
  }
  const core = unwrap(schema);
  const shape = shapeOf(core);
  if (shape.type === 'any' || shape.type === 'unknown') return validate(schema, untag(raw));
  if (shape.type === 'union') return readUnion(schema, shape.options, raw, context, read);
  if (raw !== null && CONTAINER_TYPES.has(shape.type)) return readContainer(schema, raw, context, read);
  return readScalar(schema, core, raw, context);
}

/** What the schema's own `.catch()` gives for JSON that could not be read, if it has one. */
function applyCatch(schema: $ZodType, raw: unknown, context: Context): Validation | undefined {
  const wrapper = wrappings(schema)
    .map(shapeOf)
    .find((shape) => shape.type === 'catch');
  // Where zod would accept the JSON, as it does null for `z.coerce.number()`, the `.catch()` would not run.
  if (!wrapper || parse(wrapper.innerType, raw).ok) return undefined;
  const caught = parse(schema, raw);
  if (!caught.ok) return undefined;
  context.remarks.push({ kind: 'caught', at: context.at, raw });
  return caught;
}

function untag(raw: unknown): unknown {
  try {
    return fromTagged(raw);
  } catch {
    return raw;
  }
}
