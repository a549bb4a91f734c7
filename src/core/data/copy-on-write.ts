import { isIndex, type Keys } from '../../shared/paths.ts';
import { getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';

/** Changes nested data without touching the original. Each object on the way is copied once, however many changes pass through it. */
export class CopyOnWrite {
  /** The data that it was given, until the first change. */
  data: PlainObject;
  /** The objects that are its own to change. Undefined when all are. */
  readonly #copies: Set<unknown> | undefined;
  /** Keys that each object had when it was last listed. See `#isEmpty`. */
  #listedKeys: Map<PlainObject, string[]> | undefined;

  /** With `inPlace`, it changes `data` itself. */
  constructor(data: PlainObject, inPlace = false) {
    this.data = data;
    this.#copies = inPlace ? undefined : new Set();
  }

  put(keys: Keys, value: unknown): void {
    setOwn(this.#parentOf(keys), keys.at(-1) as string, value);
  }

  /** Removes a key, and then the objects that this leaves empty, but not the first `keep` of them. */
  remove(keys: Keys, keep = 0): void {
    if (getIn(this.data, keys) === undefined) return;
    const parent = this.#parentOf(keys);
    if (Array.isArray(parent)) parent.splice(Number(keys.at(-1)), 1);
    else delete parent[keys.at(-1) as string];
    if (keys.length - 1 > keep && this.#isEmpty(parent)) this.remove(keys.slice(0, -1), keep);
  }

  /** The container of the last key, ready to be changed. What cannot hold the next key is replaced by an object. */
  #parentOf(keys: Keys): PlainObject {
    this.data = this.#own(this.data);
    let parent = this.data;
    for (const [index, key] of keys.slice(0, -1).entries()) {
      const found = getIn(parent, [key]);
      const next = keys[index + 1] as string;
      const canHold = Array.isArray(found) ? isIndex(next) && Number(next) <= found.length : isPlainObject(found);
      const child = this.#own(canHold ? (found as PlainObject) : {});
      setOwn(parent, key, child);
      parent = child;
    }
    return parent;
  }

  #own(container: PlainObject): PlainObject {
    if (!this.#copies || this.#copies.has(container)) return container;
    const copy = (Array.isArray(container) ? [...container] : { ...container }) as PlainObject;
    this.#copies.add(copy);
    return copy;
  }

  /** Listing an object's keys after each removal would take quadratic time, so one list serves while any of it is left. */
  #isEmpty(object: PlainObject): boolean {
    this.#listedKeys ??= new Map();
    let keys = this.#listedKeys.get(object) ?? [];
    while (keys.length > 0 && !Object.hasOwn(object, keys.at(-1) as string)) keys.pop();
    if (keys.length === 0) keys = Object.keys(object);
    this.#listedKeys.set(object, keys);
    return keys.length === 0;
  }
}

/** Plain assignment would take "__proto__" for the prototype. */
function setOwn(object: PlainObject, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
