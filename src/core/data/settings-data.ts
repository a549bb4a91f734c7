import type { Keys } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { fieldAlong, type GroupField } from '../schema/fields.ts';
import { CopyOnWrite } from './copy-on-write.ts';
import { baseForFlatKeys, combine, findOccurrences, isWhole, type Occurrence } from './occurrences.ts';
import { isUnknown, meaningOf } from './spelling.ts';

/** Gets and sets JSON in a file's data by path, however the file spells that path. It changes a copy of the data. */
export class SettingsData {
  readonly #root: GroupField;
  readonly #original: PlainObject;
  readonly #copy: CopyOnWrite;
  #isFlat: boolean | undefined;

  /** Paths start at `root`. */
  constructor(root: GroupField, data: PlainObject) {
    this.#root = root;
    this.#original = data;
    this.#copy = new CopyOnWrite(data);
  }

  get data(): PlainObject {
    return this.#copy.data;
  }

  get(keys: Keys): unknown {
    const isSetting = fieldAlong(this.#root, keys).children === undefined;
    return combine(this.#find(keys), isSetting).value;
  }

  /** Writes in the file's own spelling. `undefined` removes the path, and the objects that this leaves empty. */
  set(keys: Keys, json: unknown): void {
    let occurrences = this.#find(keys);
    if (isPlainObject(json) && !occurrences.every(isWhole)) {
      if (this.#setAcrossFlatKeys(keys, json, occurrences)) return;
      occurrences = this.#find(keys);
    }
    if (json !== undefined) this.#copy.put(this.#keysToWrite(keys, occurrences), json);
    for (const occurrence of occurrences) {
      if (json === undefined || !isWhole(occurrence)) this.#copy.remove(occurrence.written);
    }
  }

  #find(keys: Keys): Occurrence[] {
    return findOccurrences(this.#root, this.data, keys);
  }

  /** Leaves each part of `json` that has a flat key under that key. Returns whether the data then gives `json` exactly. */
  #setAcrossFlatKeys(keys: Keys, json: PlainObject, occurrences: readonly Occurrence[]): boolean {
    const remainder = new CopyOnWrite(json);
    for (const { written, inner } of occurrences.filter((occurrence) => !isWhole(occurrence))) {
      const part = getIn(json, inner);
      if (part === undefined) this.#copy.remove(written);
      else this.#copy.put(written, part);
      remainder.remove(inner);
    }
    if (occurrences.some(isWhole)) this.#copy.put(this.#keysToWrite(keys, occurrences), remainder.data);

    const [field, now] = [fieldAlong(this.#root, keys), this.#find(keys)];
    const base = field.children ? undefined : baseForFlatKeys(field, now);
    return isEqual(combine(now, !field.children, base).value, json, true);
  }

  /** Where the data has the path already, or else where a new key belongs. */
  #keysToWrite(keys: Keys, occurrences: readonly Occurrence[]): Keys {
    const existing = occurrences.findLast(isWhole);
    if (existing) return existing.written;
    if (this.#belongsFlat(keys)) return [keys.join('.')];
    const parent = keys.slice(0, -1);
    return [...this.#keysToWrite(parent, this.#find(parent)), ...keys.slice(-1)];
  }

  /** In a file whose settings are all written flat, a new one is too, unless that key would be read as another. */
  #belongsFlat(keys: Keys): boolean {
    if (keys.length < 2) return false;
    this.#isFlat ??= isWrittenFlat(this.#root, this.#original);
    if (!this.#isFlat) return false;
    const { field, rest } = meaningOf(this.#root, keys.join('.'));
    return !field.children && rest.length === 0 && isEqual(field.keys.slice(this.#root.keys.length), keys);
  }
}

/** Whether the data has a flat key, and no group as an object. An extensible group is an object in any file. */
function isWrittenFlat(root: GroupField, data: PlainObject): boolean {
  const meanings = Object.keys(data)
    .map((key) => meaningOf(root, key))
    .filter((meaning) => !isUnknown(meaning));
  return (
    meanings.some(({ field }) => field.keys.length > root.keys.length + 1) &&
    meanings.every(({ field }) => !field.children || field.isExtensible)
  );
}
