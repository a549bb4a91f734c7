// A file's data by the paths that it means, however they are spelt. Reading, migrating and saving all go through it.
import type { Keys } from '../../shared/paths.ts';
import { type Fields, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { encode } from '../schema/encode.ts';
import { type Field, fieldAlong, type GroupField, type SettingField } from '../schema/fields.ts';
import { fold } from '../schema/key-match.ts';
import { Draft } from './draft.ts';
import { meaningOf } from './spelling.ts';

/** One place where the file says something about a path. */
export interface Spot {
  readonly written: Keys;
  /** For a flat key that goes on below the path, the keys that it adds. */
  readonly inner: Keys;
  readonly value: unknown;
  /** Today's schema does not know the key, and it is only spelt like the one asked for. */
  readonly isGuess?: boolean;
}

/** A key that is not simply a name in today's schema. */
interface OddKey {
  readonly written: string;
  readonly meant: Keys;
  /** Undefined when the schema does not know it. */
  readonly field: Field | undefined;
}

interface Index {
  readonly position: Map<string, number>;
  /** By the folded form of what they mean, and of each start of that. */
  readonly odd: Map<string, [key: OddKey, length: number][]>;
}

export class View {
  readonly #root: GroupField;
  readonly #draft: Draft;
  readonly #indexes = new WeakMap<Fields, Index>();

  /** Edits go to a copy that shares what they do not touch or, with `inPlace`, to `data` itself. */
  constructor(root: GroupField, data: Fields, inPlace = false) {
    this.#root = root;
    this.#draft = new Draft(data, inPlace);
  }

  get data(): Fields {
    return this.#draft.data;
  }

  /** Whether today's schema has the path, as a group, a setting or a part of one. */
  knows(keys: Keys): boolean {
    const field = fieldAlong(this.#root, keys);
    return !field.children || field.keys.length === keys.length;
  }

  /** In the order of the file. */
  find(keys: Keys): Spot[] {
    const spots = this.#search(this.data, this.#root, [], keys, this.knows(keys));
    return spots.some((spot) => !spot.isGuess) ? spots.filter((spot) => !spot.isGuess) : spots;
  }

  get(keys: Keys): unknown {
    return combine(this.find(keys), !fieldAlong(this.#root, keys).children).value;
  }

  /** Writes in the file's own spelling. `undefined` removes, with the objects that this leaves empty. */
  set(keys: Keys, json: unknown): void {
    const spots = this.find(keys).filter((spot) => !spot.isGuess);
    if (spots.some(({ inner }) => inner.length > 0) && isPlainObject(json) && this.#setFlat(keys, json, spots)) return;
    const left = spots.some(({ inner }) => inner.length > 0) ? this.find(keys).filter((spot) => !spot.isGuess) : spots;
    const place = json === undefined ? undefined : this.#placeOf(keys, left);
    if (place) this.#draft.put(place, json);
    for (const { written, inner } of left) if (!place || inner.length > 0) this.#draft.remove(written);
  }

  /** Leaves each entry that has a flat key there. Returns whether the file then gives `json`, order and all. */
  #setFlat(keys: Keys, json: Fields, spots: readonly Spot[]): boolean {
    const field = fieldAlong(this.#root, keys);
    const hasWhole = spots.some(({ inner }) => inner.length === 0);
    const givesJson = (): boolean => {
      const now = this.find(keys);
      const base = field.children ? undefined : baseUnder(field, now);
      return isEqual(combine(now, !field.children, base).value, json, true);
    };
    const rest = new Draft(json);
    for (const { written, inner } of spots.filter((spot) => spot.inner.length > 0)) {
      const entry = getIn(json, inner);
      if (entry === undefined) this.#draft.remove(written);
      else this.#draft.put(written, entry);
      rest.remove(inner);
    }
    if (!hasWhole && givesJson()) return true;
    if (hasWhole) this.#draft.put(this.#placeOf(keys, spots), rest.data);
    return hasWhole && givesJson();
  }

  /** By the keys as they are written. */
  put(written: Keys, json: unknown): void {
    this.#draft.put(written, json);
  }

  /** By the keys as they are written. The first `keep` objects on the way stay, even if empty. */
  remove(written: Keys, keep: number): void {
    this.#draft.remove(written, keep);
  }

  #placeOf(keys: Keys, spots: readonly Spot[] = this.find(keys)): Keys {
    const own = spots.findLast(({ inner, isGuess }) => inner.length === 0 && !isGuess);
    return own?.written ?? [...this.#placeOf(keys.slice(0, -1)), ...keys.slice(-1)];
  }

  #search(value: unknown, field: Field | undefined, above: Keys, keys: Keys, isKnown: boolean): Spot[] {
    if (keys.length === 0) return [{ written: above, inner: [], value }];
    const found = new Map<string, Spot[]>();
    const enter = (key: string, next: Field | undefined, used: number, isGuess = false): void => {
      const spots = this.#search(getIn(value, [key]), next, [...above, key], keys.slice(used), isKnown);
      found.set(key, isGuess ? spots.map((spot) => ({ ...spot, isGuess })) : spots);
    };
    // "font.size" is no part of a setting "font" that has no entries, but a key that the schema does not know.
    const takesKey = (known: Field | undefined): boolean =>
      known !== undefined || !field?.children || fieldAlong(field, keys).children !== undefined;
    const index = isPlainObject(value) && (!field || field.children) ? this.#indexOf(value, field) : undefined;

    for (let used = 1; used <= keys.length; used++) {
      const asked = keys.slice(0, used).join('.');
      if (getIn(value, [asked]) !== undefined) {
        const meant = field?.children ? oddKey(field, asked) : undefined;
        enter(asked, meant ? (meant.meant.join('.') === asked ? meant.field : undefined) : field, used);
      }
      for (const [{ written, meant, field: next }, length] of index?.odd.get(fold(asked)) ?? []) {
        const isGuess = meant.slice(0, length).join('.') !== asked;
        if (found.has(written) || getIn(value, [written]) === undefined || (isGuess && (isKnown || next))) continue;
        if (length === meant.length) enter(written, next, used, isGuess);
        else if (used === keys.length && (isKnown ? takesKey(next) : mayBeFlat(field, keys, getIn(value, [asked])))) {
          const spot = { written: [...above, written], inner: meant.slice(length), value: getIn(value, [written]) };
          found.set(written, [{ ...spot, isGuess }]);
        }
      }
    }
    const position = (key: string): number => index?.position.get(key) ?? Number.MAX_SAFE_INTEGER;
    return [...found].sort(([one], [other]) => position(one) - position(other)).flatMap(([, spots]) => spots);
  }

  /** Made once for each object. Keys that edits add later are spelt plainly, and need none. */
  #indexOf(holder: Fields, group: GroupField | undefined): Index {
    let index = this.#indexes.get(holder);
    if (index) return index;
    index = { position: new Map(), odd: new Map() };
    this.#indexes.set(holder, index);
    const keys = Object.keys(holder);
    if (group && keys.every((key) => group.children.has(key) || key === '$version')) return index;
    for (const written of keys) {
      index.position.set(written, index.position.size);
      if (group?.children.has(written)) continue;
      const key = group ? oddKey(group, written) : { written, meant: written.split('.'), field: undefined };
      for (let length = 1; length <= key.meant.length; length++) {
        const start = fold(key.meant.slice(0, length).join('.'));
        if (!index.odd.get(start)?.push([key, length])) index.odd.set(start, [[key, length]]);
      }
    }
    return index;
  }
}

function oddKey(group: GroupField, written: string): OddKey {
  const { field, rest } = meaningOf(group, written);
  const meant = [...field.keys.slice(group.keys.length), ...rest];
  return { written, meant, field: field.children && rest.length > 0 ? undefined : field };
}

/** Without a schema to ask, whether "a.b" is b inside a, and not a key of its own as "shop.com.au" is. */
function mayBeFlat(holder: Field | undefined, keys: Keys, beside: unknown): boolean {
  if (keys.at(-1)?.includes('.') || (holder?.children && holder.isExtensible)) return false;
  return beside === undefined || (holder !== undefined && isPlainObject(beside));
}

/** What flat keys into a setting are laid over. Of a merged record, only the entries that they go inside. */
export function baseUnder(field: SettingField, spots: readonly Spot[], value: unknown = field.defaultValue): unknown {
  if (value === undefined) return undefined;
  const json = encode(field, value);
  const entered = new Set(spots.flatMap(({ inner }) => (inner.length > 1 ? inner.slice(0, 1) : [])));
  return field.merged ? Object.fromEntries(Object.entries(json as Fields).filter(([key]) => entered.has(key))) : json;
}

/** The one value that `spots` give, and those of them, or of their parts, that a later one overrules. */
export function combine(
  spots: readonly Spot[],
  isSetting: boolean,
  base?: unknown,
): { value: unknown; overruled: Spot[] } {
  const wholes = spots.filter((spot) => spot.inner.length === 0);
  const last = wholes.at(-1);
  const overruled = wholes.slice(0, -1);
  const whole = isSetting ? last?.value : wholes.map((spot) => spot.value).reduce(overlay, undefined);
  if (wholes.length === spots.length) return { value: whole, overruled };

  const draft = new Draft({ value: last ? whole : base });
  if (last && !isPlainObject(whole)) overruled.push(last);
  const lastAt = last ? spots.indexOf(last) : -1;
  for (const [at, spot] of spots.entries()) {
    if (spot.inner.length === 0) continue;
    const rival = getIn(draft.data, ['value', ...spot.inner]);
    if (at < lastAt && getIn(whole, spot.inner) !== undefined) overruled.push(spot);
    else {
      if (rival !== undefined && rival !== getIn(base, spot.inner)) overruled.push({ ...spot, value: rival });
      draft.put(['value', ...spot.inner], spot.value);
    }
  }
  return { value: draft.data.value, overruled };
}

function overlay(under: unknown, over: unknown): unknown {
  if (!isPlainObject(under) || !isPlainObject(over)) return over;
  const entries = Object.entries(over).map(([key, value]) => [key, overlay(getIn(under, [key]), value)]);
  return { ...under, ...Object.fromEntries(entries) };
}
