// What a single value may mean under a schema. Only readings that leave no doubt are offered.
import type { $ZodType } from 'zod/v4/core';
import { shapeOf } from './zod-shape.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DATE =
  /^(\d{4}|[+-]\d{6})[-/](\d\d?)[-/](\d\d?)(?:[T ]\s*(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const BOOLEANS = new Map<string, boolean>([
  ...['true', 'yes', 'on', '1'].map((word): [string, boolean] => [word, true]),
  ...['false', 'no', 'off', '0'].map((word): [string, boolean] => [word, false]),
]);

/** The value that `raw` stands for in a file that the library wrote. */
export function exactReading(schema: $ZodType, raw: unknown): unknown {
  if (typeof raw !== 'string') return raw;
  const shape = shapeOf(schema);
  if (shape.type === 'date') return new Date(raw).toJSON() === raw ? new Date(raw) : raw;
  if (shape.type === 'bigint') return /^-?\d+$/.test(raw) ? BigInt(raw) : raw;
  if (shape.type === 'literal')
    return shape.values.find((value) => typeof value === 'bigint' && `${value}` === raw) ?? raw;
  return raw;
}

/** What a person who typed `raw` meant, or undefined. */
export function looseReading(schema: $ZodType, raw: unknown): unknown {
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
      if (typeof raw !== 'string') return undefined;
      return ('format' in shape && /^date/.test(String(shape.format)) && toIso(text)) || text;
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
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : zone && 'Z';
  return `${date}T${hour.padStart(2, '0')}:${minute}${second}${offset}`;
}
