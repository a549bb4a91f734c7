// Reads `.meta({ when })` and `.meta({ enabledWhen })`.
import type { Condition } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import { isPlainObject, MAX_DEPTH } from '../../shared/values.ts';
import { fieldAlong, type GroupField } from '../schema/fields.ts';
import { isAppFunction } from './app-function.ts';
import type { AppState } from './app-state.ts';

/** An empty `any` never holds. */
export const NEVER: Condition = { any: [] };

interface Reader {
  /** Gives the keys that a page reads for a `path`, or undefined if the condition may not name it. */
  resolve(keys: Keys): Keys | undefined;
  readonly appState: AppState | undefined;
}

/** A boolean, where the app's functions have already decided it. */
type Parsed = Condition | boolean;

/** The condition on a setting or group. It may name any setting that pages can read. */
export function conditionOnSettings(
  given: unknown,
  root: GroupField,
  appState?: AppState,
): Condition | 'invalid' | undefined {
  function resolve(keys: Keys): Keys | undefined {
    const target = fieldAlong(root, keys);
    return target.children || target.access === 'main-only' ? undefined : [...root.keys, ...keys];
  }
  return readCondition(given, { resolve, appState });
}

/** The condition on a field of an object. It may name the other fields of that object. */
export function conditionOnFields(
  given: unknown,
  fields: object,
  appState?: AppState,
): Condition | 'invalid' | undefined {
  const resolve = (keys: Keys): Keys | undefined => (Object.hasOwn(fields, keys[0] ?? '') ? keys : undefined);
  return readCondition(given, { resolve, appState });
}

function readCondition(given: unknown, reader: Reader): Condition | 'invalid' | undefined {
  const parsed = given === undefined || parse(given, reader, 0);
  if (parsed === undefined) return 'invalid';
  if (parsed === true) return undefined;
  return parsed === false ? NEVER : parsed;
}

/** Undefined if any part is malformed or has failed, since the rest alone would mean something else. */
function parse(given: unknown, reader: Reader, depth: number): Parsed | undefined {
  if (isAppFunction(given)) {
    const result = reader.appState?.result(given);
    return result && Boolean(result.value);
  }
  if (!isPlainObject(given) || depth > MAX_DEPTH) return undefined;
  const [form, ...otherForms] = ['is', 'any', 'all', 'not'].filter((name) => name in given);
  if (form === undefined || otherForms.length > 0) return undefined;

  if (form === 'is') {
    const path = typeof given.path === 'string' ? given.path.split('.') : given.path;
    const keys = Array.isArray(path) ? reader.resolve(path.map(String)) : undefined;
    return keys && { path: keys, is: [given.is].flat() };
  }
  if (form === 'not') {
    const not = parse(given.not, reader, depth + 1);
    return typeof not === 'boolean' ? !not : not && { not };
  }
  const list = given[form];
  if (!Array.isArray(list) || list.length === 0) return undefined;
  const parts = list.map((part) => parse(part, reader, depth + 1));
  if (parts.includes(undefined)) return undefined;
  return form === 'any' ? anyOf(parts) : allOf(parts);
}

function anyOf(parts: readonly (Parsed | undefined)[]): Parsed {
  const any = parts.filter((part) => typeof part === 'object');
  return parts.includes(true) || (any.length > 0 && { any });
}

function allOf(parts: readonly (Parsed | undefined)[]): Parsed {
  const all = parts.filter((part) => typeof part === 'object');
  return !parts.includes(false) && (all.length === 0 || { all });
}
