import type { Keys } from '../../../shared/paths.ts';
import { type Fields, getIn, isPlainObject } from '../../../shared/values.ts';

/** Edits a copy of a file's data. Each object on the way is copied once, however many edits pass through it. */
export class Draft {
  readonly data: Fields;
  readonly #copies = new Set<unknown>();

  constructor(data: Fields) {
    this.data = { ...data };
  }

  put(keys: Keys, value: unknown): void {
    setOwn(this.#own(keys.slice(0, -1)), keys.at(-1) as string, value);
  }

  /** Removes a key, and then the objects that this leaves empty, but not the first `keep` of them. */
  remove(keys: Keys, keep = 0): void {
    if (getIn(this.data, keys) === undefined) return;
    const above = keys.slice(0, -1);
    const holder = this.#own(above);
    delete holder[keys.at(-1) as string];
    if (above.length > keep && isEmpty(holder)) this.remove(above, keep);
  }

  #own(keys: Keys): Fields {
    let holder = this.data;
    for (const key of keys) {
      let inner = getIn(holder, [key]);
      if (!this.#copies.has(inner)) {
        inner = isPlainObject(inner) ? { ...inner } : {};
        this.#copies.add(inner);
        setOwn(holder, key, inner);
      }
      holder = inner as Fields;
    }
    return holder;
  }
}

/** Plain assignment would take "__proto__" for the prototype. */
export function setOwn(holder: Fields, key: string, value: unknown): void {
  if (key !== '__proto__') holder[key] = value;
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}

function isEmpty(object: Fields): boolean {
  for (const _ in object) return false;
  return true;
}
