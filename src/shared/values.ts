import { errorAt, type Keys } from './paths.ts';

export const MAX_DEPTH = 64;

export type Fields = Record<string, unknown>;

export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function getIn(value: unknown, keys: Keys): unknown {
  for (const key of keys) value = isPlainObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value;
}

/** A copy of `value` with `inner` at `keys`. */
export function withIn(value: unknown, keys: Keys, inner: unknown): unknown {
  const key = keys[0];
  if (key === undefined) return inner;
  return { ...(isPlainObject(value) && value), [key]: withIn(getIn(value, [key]), keys.slice(1), inner) };
}

/**
 * A deeply read-only copy of `value`, in which every part that equals its place in `previous` is that very part.
 * So the result is `previous` itself when nothing differs. Throws for what is not data, naming `keys`.
 */
export function freeze(value: unknown, previous?: unknown, keys: Keys = [], depth: number = keys.length): unknown {
  if (typeof value !== 'function' && typeof value !== 'symbol' && (typeof value !== 'object' || !value)) return value;
  if (depth >= MAX_DEPTH) throw errorAt('too-large', keys, `is nested over ${MAX_DEPTH} deep. Flatten it.`);
  const inner = (item: unknown, old: unknown): unknown => freeze(item, old, keys, depth + 1);

  if (Array.isArray(value)) {
    const old = Array.isArray(previous) ? previous : undefined;
    const copy = Array.from(value, (item, index) => inner(item, old?.[index]));
    return old?.length === copy.length && copy.every((item, index) => item === old[index]) ? old : Object.freeze(copy);
  }
  if (value instanceof Date) return previous instanceof Date && +previous === +value ? previous : lock(new Date(value));
  if (value instanceof Map || value instanceof Set) {
    const Kind = value instanceof Map ? Map : Set;
    const old = previous instanceof Kind && [...previous];
    const items = freeze([...value], old, keys, depth);
    return items === old ? previous : lock(new (Kind as new (items: unknown) => object)(items));
  }
  if (!isPlainObject(value) || Object.hasOwn(value, '__proto__')) {
    throw errorAt('invalid-value', keys, 'cannot be stored. Use plain data, Date, Map, Set or bigint.');
  }
  const old = isPlainObject(previous) ? previous : undefined;
  const copy: Fields = {};
  const names = Object.keys(value).filter((key) => value[key] !== undefined);
  for (const key of names) copy[key] = inner(value[key], old?.[key]);
  const same = old && Object.keys(old).length === names.length && names.every((key) => copy[key] === old[key]);
  return same ? old : Object.freeze(copy);
}

export function isEqual(one: unknown, other: unknown): boolean {
  return freeze(one, other) === other;
}

export function isDeeperThan(json: unknown, limit: number): boolean {
  if (typeof json !== 'object' || json === null) return false;
  return limit <= 0 || (Array.isArray(json) ? json : Object.values(json)).some((item) => isDeeperThan(item, limit - 1));
}

/** `Object.freeze` does not reach the contents of a Date, Map or Set, so their mutators are shadowed. */
function lock(value: object): object {
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(value))) {
    if (/^(set|add|delete|clear|getOrInsert)/.test(name)) Object.defineProperty(value, name, { value: refuse });
  }
  return Object.freeze(value);
}

function refuse(): never {
  throw new TypeError('Settings are read-only. Set a changed copy.');
}
