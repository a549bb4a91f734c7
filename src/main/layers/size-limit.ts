// Refuses a write that would make the file too large to be read again.
import { SettingsError } from '../../shared/errors.ts';
import { type Keys, toPath } from '../../shared/paths.ts';
import { isDeeperThan, isPlainObject, MAX_DEPTH, type PlainObject } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { MAX_FILE_BYTES } from '../storage/content.ts';

const BYTES_PER_CHARACTER = 12; // A \u escape in UTF-16.
const BYTES_PER_LEVEL = 96; // Two lines' indentation, thrice over for tagged values.
const BYTES_PER_VALUE = 128;

/** A quick upper bound on a value's bytes in the file. Infinite for one deep enough to need a closer look. */
export function maxBytesOf(keys: Keys, value: unknown): number {
  let bytes = maxBytesOfValue(value, keys.length);
  for (const key of keys) bytes += maxBytesOfValue(key, keys.length);
  return bytes;
}

function maxBytesOfValue(value: unknown, depth: number): number {
  let bytes = BYTES_PER_VALUE + BYTES_PER_LEVEL * depth;
  if (typeof value === 'string' || typeof value === 'bigint') return bytes + BYTES_PER_CHARACTER * String(value).length;
  if (typeof value !== 'object' || value === null) return bytes;
  if (depth > MAX_DEPTH / 4) return Infinity;
  const parts = isPlainObject(value)
    ? Object.entries(value).flat()
    : Symbol.iterator in value
      ? (value as Iterable<unknown>)
      : [];
  for (const part of parts) bytes += maxBytesOfValue(part, depth + 1);
  return bytes;
}

/** The exact check, which writes the whole text. Returns its size. `keys` is the path that an error names. */
export function assertFileFits(document: Document, data: PlainObject, keys: Keys): number {
  const refusal = (predicate: string): SettingsError =>
    new SettingsError('too-large', `The settings file would ${predicate}`, toPath(keys), 'This is too large to save.');
  if (isDeeperThan(data, MAX_DEPTH)) throw refusal(`be nested over ${MAX_DEPTH} deep. Flatten the value.`);
  const size = document.with(data).toBytes().length;
  if (size > MAX_FILE_BYTES) throw refusal('grow past 32 MiB. Keep large data in a file of its own.');
  return size;
}
