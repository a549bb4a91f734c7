// Decodes a single value. Another form than the stored one, such as "14" for 14, is accepted where it leaves no doubt.
import type { $ZodType } from 'zod/v4/core';
import type { Context } from './decode-context.ts';
import { type Validation, validate } from './validate.ts';
import { isCoerced, shapeOf } from './zod-shape.ts';

const TEXT_TYPES = new Set(['string', 'template_literal']);
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DATE =
  /^(\d{4}|[+-]\d{6})[-/](\d\d?)[-/](\d\d?)(?:[T ]\s*(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const BOOLEANS = new Map<string, boolean>([
  ['true', true],
  ['yes', true],
  ['on', true],
  ['1', true],
  ['false', false],
  ['no', false],
  ['off', false],
  ['0', false],
]);

/** `core` is `schema` without its wrappers. */
export function readScalar(schema: $ZodType, core: $ZodType, raw: unknown, context: Context): Validation {
  const given = exactReading(core, raw);
  const exact = validate(schema, given);
  if (exact.ok && isCoerced(core)) return checkCoercion(schema, core, given, exact, context);
  if (exact.ok || context.isExact || raw === null) return exact;

  const digits = readDigits(schema, core, raw, context);
  if (digits) return digits;
  const meant = looseReading(core, raw);
  return meant === undefined ? exact : respelled(validate(schema, meant), context);
}

/** `z.coerce` converts as JavaScript does, to which "false" is true and null is 0. Only sound conversions pass here. */
function checkCoercion(
  schema: $ZodType,
  core: $ZodType,
  raw: unknown,
  coerced: Validation & { ok: true },
  context: Context,
): Validation {
  const { type } = shapeOf(core);
  const hasType = raw instanceof Date ? type === 'date' : typeof raw === type;
  if (hasType || coerced.value === raw) return coerced;
  const refusal: Validation = { ok: false, reason: `Expected ${type === 'string' ? 'text' : `a ${type}`}`, at: [] };
  if (context.isExact || typeof raw === 'object') return refusal;

  if (type === 'boolean') {
    const meant = looseReading(core, raw);
    return meant === undefined ? refusal : respelled(validate(schema, meant), context);
  }
  if (type === 'string') return readDigits(schema, core, raw, context) ?? respelled(coerced, context);
  const isBlank = typeof raw === 'string' && raw.trim() === '';
  return isBlank || typeof raw === 'boolean' ? refusal : respelled(coerced, context);
}

function respelled(result: Validation, { at, remarks }: Context): Validation {
  if (result.ok) remarks.push({ kind: 'respelled', at });
  return result;
}

/** Where text belongs, reads a number as the digits that the file has for it. Undefined if those are not known. */
function readDigits(schema: $ZodType, core: $ZodType, raw: unknown, context: Context): Validation | undefined {
  if (typeof raw !== 'number' || !TEXT_TYPES.has(shapeOf(core).type)) return undefined;
  const text = context.numberText?.(context.at);
  // A migration may have put another number there since the file was parsed.
  if (text === undefined || Number(text) !== raw) return undefined;
  const result = validate(schema, text);
  if (result.ok) context.remarks.push({ kind: 'digits', at: context.at, text });
  return result;
}

/** The value that `raw` stands for in a file that the library wrote. */
function exactReading(schema: $ZodType, raw: unknown): unknown {
  if (typeof raw !== 'string') return raw;
  const shape = shapeOf(schema);
  if (shape.type === 'date') return new Date(raw).toJSON() === raw ? new Date(raw) : raw;
  if (shape.type === 'bigint') return /^-?\d+$/.test(raw) ? BigInt(raw) : raw;
  if (shape.type === 'literal' && !shape.values.includes(raw)) {
    return shape.values.find((value) => typeof value === 'bigint' && `${value}` === raw) ?? raw;
  }
  return raw;
}

/** What a person who typed `raw` meant, or undefined. */
function looseReading(schema: $ZodType, raw: unknown): unknown {
  if (typeof raw === 'object') return undefined;
  const shape = shapeOf(schema);
  const text = String(raw).trim();
  switch (shape.type) {
    case 'number':
      return NUMBER.test(text) ? Number(text) : undefined;
    case 'bigint':
      // A larger JSON number has already lost digits.
      return /^[+-]?\d+$/.test(text) && (typeof raw === 'string' || Number.isSafeInteger(raw))
        ? BigInt(text)
        : undefined;
    case 'boolean':
      return BOOLEANS.get(text.toLowerCase());
    case 'date': {
      const iso = toIso(text);
      return iso && new Date(iso);
    }
    case 'string':
    case 'template_literal':
      if (typeof raw !== 'string') return undefined;
      return 'format' in shape && String(shape.format).startsWith('date') ? (toIso(text) ?? text) : text;
    case 'enum':
    case 'literal':
    case 'null': {
      const matches = [...(schema._zod.values ?? [])].filter(
        (value) => String(value).toLowerCase() === text.toLowerCase(),
      );
      return matches.length === 1 ? matches[0] : undefined;
    }
    default:
      return undefined;
  }
}

/** Year-first dates only: "03/04/2026" is March to some and April to others. */
function toIso(text: string): string | undefined {
  const [, year, month = '', day = '', hour, minute, second = ':00', zone = ''] = DATE.exec(text) ?? [];
  const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  // JavaScript would roll 30 February over into March.
  if (!year || !new Date(date).toJSON()?.startsWith(date)) return undefined;
  if (hour === undefined) return date;
  return `${date}T${hour.padStart(2, '0')}:${minute}${second}${toIsoOffset(zone)}`;
}

function toIsoOffset(zone: string): string {
  if (zone === '') return '';
  if (!/^[+-]/.test(zone)) return 'Z';
  return `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
}
