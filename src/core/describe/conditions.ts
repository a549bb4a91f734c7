// Reads `.meta({ when })` and `.meta({ enabledWhen })`.
import type { Condition } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import { isPlainObject, MAX_DEPTH } from '../../shared/values.ts';
import { fieldAlong, type GroupField } from '../schema/fields.ts';

/** Gives the keys that a page reads for a `path`, or undefined if the condition may not name it. */
type Resolve = (keys: Keys) => Keys | undefined;

/** The condition on a setting or group. It may name any setting that pages can read. */
export function conditionOnSettings(given: unknown, root: GroupField): Condition | 'invalid' | undefined {
  if (given === undefined) return undefined;
  const resolve: Resolve = (keys) => {
    const target = fieldAlong(root, keys);
    return target.children || target.access === 'main-only' ? undefined : [...root.keys, ...keys];
  };
  return parse(given, resolve, 0) ?? 'invalid';
}

/** The condition on a field of an object. It may name the other fields of that object. */
export function conditionOnFields(given: unknown, fields: object): Condition | undefined {
  return parse(given, (keys) => (Object.hasOwn(fields, keys[0] ?? '') ? keys : undefined), 0);
}

/** Undefined if any part is malformed, since the rest alone would mean something else. */
function parse(given: unknown, resolve: Resolve, depth: number): Condition | undefined {
  if (!isPlainObject(given) || depth > MAX_DEPTH) return undefined;
  const [form, ...otherForms] = ['is', 'any', 'all', 'not'].filter((name) => name in given);
  if (form === undefined || otherForms.length > 0) return undefined;

  if (form === 'is') {
    const path = typeof given.path === 'string' ? given.path.split('.') : given.path;
    const keys = Array.isArray(path) ? resolve(path.map(String)) : undefined;
    return keys && { path: keys, is: [given.is].flat() };
  }
  if (form === 'not') {
    const not = parse(given.not, resolve, depth + 1);
    return not && { not };
  }
  const list = given[form];
  if (!Array.isArray(list) || list.length === 0) return undefined;
  const parts = list.map((part) => parse(part, resolve, depth + 1));
  if (!parts.every((part) => part !== undefined)) return undefined;
  return form === 'any' ? { any: parts } : { all: parts };
}
