import type { Keys } from '../../shared/paths.ts';
import { isPlainObject, MAX_DEPTH } from '../../shared/values.ts';

const BYTES_PER_CHARACTER = 12; // A \u escape in UTF-16.
const BYTES_PER_LEVEL = 96; // Two lines' indentation, thrice over for tagged values.
const BYTES_PER_VALUE = 128;

/** A quick upper bound on a value's bytes in the file. Infinite for one deep enough to need a closer look. */
export function weigh(keys: Keys, value: unknown): number {
  let weight = weighValue(value, keys.length);
  for (const key of keys) weight += weighValue(key, keys.length);
  return weight;
}

function weighValue(value: unknown, depth: number): number {
  let weight = BYTES_PER_VALUE + BYTES_PER_LEVEL * depth;
  if (typeof value === 'string' || typeof value === 'bigint')
    return weight + BYTES_PER_CHARACTER * String(value).length;
  if (typeof value !== 'object' || value === null) return weight;
  if (depth > MAX_DEPTH / 4) return Infinity;
  const parts = isPlainObject(value)
    ? Object.entries(value).flat()
    : Symbol.iterator in value
      ? (value as Iterable<unknown>)
      : [];
  for (const part of parts) weight += weighValue(part, depth + 1);
  return weight;
}
