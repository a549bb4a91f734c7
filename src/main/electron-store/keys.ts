// Reads, sets and deletes a key such as "window.width" in plain data, by electron-store's rules.
import { isPlainObject, type PlainObject } from '../../shared/values.ts';

/** The parts of a key. A number is an index of an array. A key that may not be used has no parts. */
export type Parts = readonly (string | number)[];

/** The top-level key under which electron-store records which migrations have run. */
export const RECORD_KEY = '__internal__';

const FORBIDDEN_PARTS = new Set<unknown>(['__proto__', 'prototype', 'constructor']);
const HAS_ESCAPE_OR_BRACKET = /[\\[]/;
/** A larger number is a name, so that one key cannot make a huge array. */
const MAX_INDEX = 1_000_000;

/** `"whole"` is `accessPropertiesByDotNotation: false`. The numbers are versions of electron-store. */
export type KeySyntax = 'whole' | 8 | 12;

/** Splits a key. `data` is where it will be looked up, if it will. */
export function parseKey(key: unknown, syntax: KeySyntax, data?: PlainObject): Parts {
  if (typeof key !== 'string') throw new TypeError(`Expected \`key\` to be of type \`string\`, got ${typeof key}`);
  if (syntax === 'whole') return [key];
  if (syntax === 8) return splitAtDots(key);
  // Version 8 took backslashes and brackets literally. What it stored under a key such as "C:\\notes" must still be found.
  if (data && HAS_ESCAPE_OR_BRACKET.test(key) && getAt(data, splitAtDots(key)) !== undefined) return splitAtDots(key);
  return withoutForbidden(splitPath(key));
}

/** Version 8's syntax, in which only a dot can be escaped. */
function splitAtDots(key: string): Parts {
  return withoutForbidden(key.split(/(?<!\\)\./).map((part) => part.replaceAll('\\.', '.')));
}

/** Version 12's syntax: names between dots, each with any number of `[index]`. A backslash escapes any character. */
function splitPath(key: string): Parts {
  if (!HAS_ESCAPE_OR_BRACKET.test(key)) return key.split('.').map(toPart);
  const segment = /(?<name>(?:\\.|\\$|\[\]|[^.[\\])*)(?<indexes>(?:\[\d+\])*)(?<dot>\.|$)/sy;
  const parts: string[] = [];
  for (;;) {
    const { name, indexes = '', dot } = segment.exec(key)?.groups ?? {};
    if (name === undefined) throw new TypeError(`The key \`${key}\` is not a key a value can be written to.`);
    const isLeadingIndex = parts.length === 0 && name === '' && indexes !== '';
    if (!isLeadingIndex) parts.push(name.replace(/\\(.)/gs, '$1'));
    parts.push(...(indexes.match(/\d+/g) ?? []));
    if (!dot) return parts.map(toPart);
  }
}

function toPart(text: string): string | number {
  return isIndex(text) ? Number(text) : text;
}

function withoutForbidden(parts: Parts): Parts {
  return parts.some((part) => FORBIDDEN_PARTS.has(part)) ? [] : parts;
}

function isIndex(part: string | number): boolean {
  return /^(0|[1-9]\d*)$/.test(String(part)) && Number(part) <= MAX_INDEX;
}

/** Whether `value` is an object or array whose keys JSON writes. A `Date` is not. */
export function isContainer(value: unknown): value is PlainObject {
  return typeof value === 'object' && value !== null && typeof (value as PlainObject).toJSON !== 'function';
}

function childOf(parent: unknown, part: string | number): unknown {
  const isThere = isContainer(parent) && Object.prototype.propertyIsEnumerable.call(parent, part);
  return isThere ? parent[part] : undefined;
}

export function getAt(data: PlainObject, parts: Parts): unknown {
  return parts.length > 0 ? parts.reduce(childOf, data) : undefined;
}

/** Whether `setAt` would only add to `data`, and replace no value on its way. */
export function canAddAt(data: PlainObject, parts: Parts): boolean {
  let value: unknown = data;
  for (const part of parts) {
    if (!isContainer(value) || !fitsIn(value, part)) return false;
    value = childOf(value, part);
    if (value === undefined) return true;
  }
  return true;
}

/** Changes `data`. Missing objects and arrays on the way are created. `key` is for the error message. */
export function setAt(data: PlainObject, parts: Parts, value: unknown, key = parts.join('.')): void {
  let parent = data;
  for (const [index, part] of parts.entries()) {
    if (!fitsIn(parent, part))
      throw new TypeError(`The key \`${key}\` only holds the elements of an array, so \`${part}\` cannot be set on it`);
    if (index === parts.length - 1) {
      define(parent, part, value);
      return;
    }
    const child = childOf(parent, part);
    if (typeof child !== 'object' || child === null)
      define(parent, part, typeof parts[index + 1] === 'number' ? [] : {});
    else if (!isContainer(child))
      throw new TypeError(
        `The key \`${key}\` cannot be set, since the value the store holds for it cannot be written through.`,
      );
    parent = parent[part] as PlainObject;
  }
}

/** Changes `data`. An array closes the gap for a part that is a number. For a string it does not, as in version 8. */
export function deleteAt(data: PlainObject, parts: Parts): void {
  const last = parts.at(-1);
  const parent = parts.slice(0, -1).reduce<unknown>(childOf, data);
  if (last === undefined || childOf(parent, last) === undefined) return;
  if (Array.isArray(parent) && typeof last === 'number') parent.splice(last, 1);
  else delete (parent as PlainObject)[last];
}

function fitsIn(parent: object, part: string | number): boolean {
  return !Array.isArray(parent) || isIndex(part);
}

/** An assignment to "__proto__" would change the prototype and store nothing. */
function define(parent: PlainObject, key: string | number, value: unknown): void {
  if (key !== '__proto__') parent[key] = value;
  else Object.defineProperty(parent, key, { value, writable: true, enumerable: true, configurable: true });
}

/** A deep copy. An instance of the app's own class, which only its `deserialize` can give, is not copied. */
export function copy<Value>(value: Value, copies?: Map<unknown, unknown>): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date || value instanceof Map || value instanceof Set) return structuredClone(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  const known = copies ?? new Map<unknown, unknown>();
  if (known.has(value)) return known.get(value) as Value;
  // A spread is faster than adding each key, and keeps an own "__proto__" as a plain key.
  const result = (Array.isArray(value) ? value.slice() : { ...value }) as PlainObject;
  known.set(value, result);
  for (const key of Object.keys(result)) if (typeof result[key] === 'object') result[key] = copy(result[key], known);
  return result as Value;
}
