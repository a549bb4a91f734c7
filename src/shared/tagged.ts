// Lossless JSON for any setting's value: what JSON lacks is wrapped, as in { "$date": "2026-03-04T00:00:00.000Z" }.
import { isPlainObject, type PlainObject } from './values.ts';

const READERS: Record<string, (content: never) => unknown> = {
  $date: (text: string) => new Date(text),
  $bigint: BigInt,
  $number: Number,
  $undefined: () => undefined,
  $set: (items: unknown[]) => new Set(items),
  $map: (pairs: [unknown, unknown][]) => new Map(pairs),
  $object: Object.fromEntries,
};

/** The tag of an object that looks like a wrapper. */
export function tagOf(value: PlainObject): string | undefined {
  const [key, second] = Object.keys(value);
  return second === undefined && key && Object.hasOwn(READERS, key) ? key : undefined;
}

export function mapFields(value: PlainObject, map: (item: unknown) => unknown): PlainObject {
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, map(item)]));
}

export function toTagged(value: unknown): unknown {
  if (value === undefined) return { $undefined: 0 };
  if (typeof value === 'bigint') return { $bigint: `${value}` };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: `${value}` };
  if (Array.isArray(value)) return value.map(toTagged);
  if (value instanceof Date) return { $date: value.toJSON() ?? '' };
  if (value instanceof Set) return { $set: toTagged([...value]) };
  if (value instanceof Map) return { $map: toTagged([...value]) };
  if (!isPlainObject(value)) return value;
  return tagOf(value) ? { $object: toTagged(Object.entries(value)) } : mapFields(value, toTagged);
}

export function fromTagged(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(fromTagged);
  if (!isPlainObject(json)) return json;
  const tag = tagOf(json);
  return tag ? READERS[tag]?.(fromTagged(json[tag]) as never) : mapFields(json, fromTagged);
}
