import { errorAt, isIndex, type Keys } from './paths.ts';

export const MAX_DEPTH = 64;

export type PlainObject = Record<string, unknown>;

export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || !value) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function getIn(value: unknown, keys: Keys): unknown {
  for (const key of keys) {
    const isThere = Array.isArray(value) ? isIndex(key) : isPlainObject(value) && Object.hasOwn(value, key);
    value = isThere ? (value as PlainObject)[key] : undefined;
  }
  return value;
}

/** A copy of `value` with `inner` at `keys`. A list never grows by it. */
export function withIn(value: unknown, [key, ...rest]: Keys, inner: unknown): unknown {
  if (key === undefined) return inner;
  const part = withIn(getIn(value, [key]), rest, inner);
  if (Array.isArray(value) && isIndex(key)) return value.map((item, index) => (index === +key ? part : item));
  return { ...(isPlainObject(value) && value), [key]: part };
}

/** The item of the first list that `keys` go into. */
export function itemAlong(value: unknown, [key, ...rest]: Keys): unknown {
  return key === undefined
    ? undefined
    : Array.isArray(value)
      ? getIn(value, [key])
      : itemAlong(getIn(value, [key]), rest);
}

/**
 * A deeply read-only copy of `value`, in which every part that equals its place in `previous` is that very part.
 * So the result is `previous` itself when nothing differs, not even the order of keys. Throws for what is not data.
 */
export function freeze(value: unknown, previous?: unknown, keys: Keys = [], depth: number = keys.length): unknown {
  if (value === previous || (Object(value) !== value && typeof value !== 'symbol')) return value;
  if (depth >= MAX_DEPTH) throw errorAt('too-large', keys, `is nested over ${MAX_DEPTH} deep. Flatten it.`);

  if (Array.isArray(value)) {
    const old = Array.isArray(previous) ? previous : undefined;
    const copy = [...value].map((item, index) => freeze(item, old?.[index], keys, depth + 1));
    return old && isSameList(copy, old) ? old : Object.freeze(copy);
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
  const copy: PlainObject = {};
  for (const [key, item] of Object.entries(value))
    if (item !== undefined) copy[key] = freeze(item, old?.[key], keys, depth + 1);
  const same =
    old && isSameList(Object.keys(copy), Object.keys(old)) && isSameList(Object.values(copy), Object.values(old));
  return same ? old : Object.freeze(copy);
}

function isSameList(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((item, index) => item === other[index]);
}

/** Whether two values say the same. Only with `inOrder` does the order of keys count. */
export function isEqual(one: unknown, other: unknown, inOrder = false): boolean {
  if (one === other || Object.is(one, other)) return true;
  if (typeof one !== 'object' || typeof other !== 'object') return false;
  if (Array.isArray(one) && Array.isArray(other)) {
    return one.length === other.length && one.every((item, index) => isEqual(item, other[index], inOrder));
  }
  if (one instanceof Date) return other instanceof Date && Object.is(+one, +other);
  if ((one instanceof Set && other instanceof Set) || (one instanceof Map && other instanceof Map)) {
    return isEqual([...one], [...other], inOrder);
  }
  if (!isPlainObject(one) || !isPlainObject(other)) return false;
  const [keys, otherKeys] = [one, other].map((side) => Object.keys(side).filter((key) => side[key] !== undefined)) as [
    string[],
    string[],
  ];
  return (
    keys.length === otherKeys.length &&
    keys.every(
      (key, index) =>
        (inOrder ? key === otherKeys[index] : Object.hasOwn(other, key)) && isEqual(one[key], other[key], inOrder),
    )
  );
}

export function isDeeperThan(json: unknown, limit: number): boolean {
  if (typeof json !== 'object' || json === null) return false;
  return limit <= 0 || (Array.isArray(json) ? json : Object.values(json)).some((item) => isDeeperThan(item, limit - 1));
}

/** `Object.freeze` does not reach the contents of a Date, Map or Set, so their mutators are shadowed. */
function lock(value: object): object {
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(value))) {
    if (/^(set|add|delete|clear|getOrInsert)/.test(name))
      Object.defineProperty(value, name, {
        value() {
          throw new TypeError('Settings are read-only. Set a copy.');
        },
      });
  }
  return Object.freeze(value);
}

/** Adds `item` to the list that `lists` has under `key`, and starts that list if there is none. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Whether a value is an object, a list, a Map or a Set. */
export function hasParts(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Date);
}
