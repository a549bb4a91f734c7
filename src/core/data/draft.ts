import { isIndex, type Keys } from '../../shared/paths.ts';
import { type Fields, getIn, isPlainObject } from '../../shared/values.ts';

/** Edits a copy of a file's data. Each object on the way is copied once, however many edits pass through it. */
export class Draft {
  /** The data that it was given, until the first edit. */
  data: Fields;
  readonly #copies: Set<unknown> | undefined;

  /** With `inPlace`, it edits `data` itself. */
  constructor(data: Fields, inPlace = false) {
    this.data = data;
    this.#copies = inPlace ? undefined : new Set();
  }

  put(keys: Keys, value: unknown): void {
    setOwn(this.#holderOf(keys), keys.at(-1) as string, value);
  }

  /** Removes a key, and then the objects that this leaves empty, but not the first `keep` of them. */
  remove(keys: Keys, keep = 0): void {
    if (getIn(this.data, keys) === undefined) return;
    const above = keys.slice(0, -1);
    const holder = this.#holderOf(keys);
    if (Array.isArray(holder)) holder.splice(Number(keys.at(-1)), 1);
    else delete holder[keys.at(-1) as string];
    if (above.length > keep && isEmpty(holder)) this.remove(above, keep);
  }

  /** Whatever stands on the way and cannot hold the next key gives way to an object. */
  #holderOf(keys: Keys): Fields {
    if (this.#copies?.has(this.data) === false) {
      this.data = { ...this.data };
      this.#copies.add(this.data);
    }
    let holder = this.data;
    for (const [index, key] of keys.slice(0, -1).entries()) {
      const found = getIn(holder, [key]);
      const next = keys[index + 1] as string;
      const fits = Array.isArray(found) ? isIndex(next) && Number(next) <= found.length : isPlainObject(found);
      const isOwn = fits && (this.#copies?.has(found) ?? true);
      const inner = isOwn ? found : !fits ? {} : Array.isArray(found) ? [...found] : { ...(found as Fields) };
      this.#copies?.add(inner);
      setOwn(holder, key, inner);
      holder = inner as Fields;
    }
    return holder;
  }
}

/** Plain assignment would take "__proto__" for the prototype. */
function setOwn(holder: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') holder[key] = value;
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}

function isEmpty(object: Fields): boolean {
  for (const _ in object) return false;
  return true;
}
