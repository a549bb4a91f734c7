import { mapFields } from '../../shared/tagged.ts';
import { isPlainObject } from '../../shared/values.ts';

/** A value as the file shows it: a Date as ISO text, a bigint as digits, a Set as a list, a Map as a list of pairs. */
export function toPlainJson(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) return null;
  if (typeof value !== 'object') return value;
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return Array.from(value, toPlainJson);
  return isPlainObject(value) ? mapFields(value, toPlainJson) : value;
}

/** Not `structuredClone`, which Jest's jsdom lacks. */
export function copyJson<T>(json: T): T {
  if (Array.isArray(json)) return json.map(copyJson) as T;
  return isPlainObject(json) ? (mapFields(json, copyJson) as T) : json;
}
