// What a migration works on.
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Keys, startsWith, toKeys } from '../../shared/paths.ts';
import { freeze, getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
import { combine, findOccurrences, findOccurrencesInAnyCase, isWhole, type Occurrence } from '../data/occurrences.ts';
import { fieldAlong, type GroupField } from '../schema/fields.ts';
import { copyJson, toPlainJson } from '../schema/plain-json.ts';

/** The user's values as the file holds them: JSON, not yet validated, and without defaults. */
export interface StoredValues {
  /** Without a path, the whole document. */
  get(): Record<string, unknown>;
  get(path: SettingPath): unknown;
  set(path: SettingPath, value: unknown): void;
  has(path: SettingPath): boolean;
  delete(path: SettingPath): void;
  /** Moves a value. Does nothing when there is none at `from`. */
  rename(from: SettingPath, to: SettingPath): void;
  /** Replaces the whole document. */
  replace(values: object): void;
}

/** Lets `step` change `data` in place, or replace it. `warn` is told of calls that were written for electron-store. */
export function runOnStoredValues<Result>(
  data: PlainObject,
  root: GroupField,
  step: (stored: StoredValues) => Result,
  warn: (predicate: string) => void,
): { data: PlainObject; result: Result } {
  let document = new MigratingData(root, data);
  const current = (): MigratingData => document.withChangesInPlace();

  const stored: StoredValues & { store: unknown } = {
    get(path: SettingPath = [], fallback?: unknown, list?: unknown) {
      // With a third argument the caller is `paths.map(stored.get)`.
      if (fallback !== undefined && !list)
        warn('calls get(key, fallback), but the fallback is ignored. Write stored.get(key) ?? fallback.');
      return current().get(toKeys(path)) as PlainObject;
    },
    set(path, value) {
      const keys = toKeys(path);
      if (keys.length === 0) stored.replace(value === undefined ? {} : (value as object));
      else current().set(keys, value === undefined ? undefined : toPlainJson(freeze(value, undefined, keys)));
    },
    has: (path) => stored.get(toKeys(path)) !== undefined,
    delete: (path) => stored.set(path, undefined),
    rename(from, to) {
      const value = copyJson(stored.get(toKeys(from)));
      if (value === undefined) return;
      stored.delete(from);
      stored.set(to, value);
    },
    replace(values) {
      current();
      if (!isPlainObject(values))
        throw new SettingsError('invalid-value', 'The whole document must be a plain object.');
      document = new MigratingData(root, toPlainJson(freeze(values)) as PlainObject);
    },
    get store() {
      warn('reads stored.store, which only electron-store has. Call stored.get() for the whole document.');
      return undefined;
    },
    set store(_values) {
      warn('assigns to stored.store, which changes nothing here. Call stored.replace(values).');
    },
  };
  const result = step(stored);
  return { data: current().data, result };
}

/** A file's data while one migration runs on it. Its keys may be of any earlier schema, and in any spelling. */
class MigratingData {
  readonly data: PlainObject;
  readonly #root: GroupField;
  readonly #copy: CopyOnWrite;
  /** By path: keys in another case that a read has found. They may be other keys, so a write touches them only then. */
  readonly #foundInOtherCase = new Map<string, Occurrence[]>();
  /** What `set` removed as another spelling of today's key. It may be the old key, which the step has yet to read. */
  #displaced: { written: Keys; value: unknown }[] = [];
  /** By path: objects that `get` put together from several keys. A step may change those in place, as any other. */
  readonly #assembled = new Map<string, { keys: Keys; value: unknown; asReturned: unknown }>();

  constructor(root: GroupField, data: PlainObject) {
    this.data = data;
    this.#root = root;
    this.#copy = new CopyOnWrite(data, true);
  }

  get(keys: Keys): unknown {
    if (keys.length === 0) return this.data;
    const exact = findOccurrences(this.#root, this.data, keys);
    const occurrences = exact.length > 0 ? exact : findOccurrencesInAnyCase(this.#root, this.data, keys);
    if (occurrences.length === 0) return this.#displacedAt(keys);
    if (exact.length === 0) this.#foundInOtherCase.set(idOf(keys), occurrences);

    const { value } = combine(occurrences, fieldAlong(this.#root, keys).children === undefined);
    const isAssembled = occurrences.every((occurrence) => occurrence.value !== value);
    if (isAssembled) this.#assembled.set(idOf(keys), { keys, value, asReturned: copyJson(value) });
    return value;
  }

  /** Writes the path as it is asked for, and removes its other spellings. Undefined removes it. */
  set(keys: Keys, json: unknown): void {
    const found = this.#foundInOtherCase.get(idOf(keys)) ?? [];
    const occurrences = [...found, ...findOccurrences(this.#root, this.data, keys)];
    this.#foundInOtherCase.delete(idOf(keys));
    for (const [id, object] of this.#assembled) if (startsWith(object.keys, keys)) this.#assembled.delete(id);

    if (json === undefined) {
      for (const { written } of occurrences) this.#copy.remove(written, written.length);
      this.#displaced = this.#displaced.filter(({ written }) => !startsWith(written, keys));
      return;
    }
    const isAsAsked = ({ written }: Occurrence): boolean => written.join('.') === keys.join('.');
    const kept = occurrences.findLast(isAsAsked);
    for (const occurrence of occurrences.filter((one) => one !== kept)) {
      const { written } = occurrence;
      if (isWhole(occurrence) && !isAsAsked(occurrence))
        this.#displaced.push({ written, value: getIn(this.data, written) });
      this.#copy.remove(written);
    }
    this.#copy.put(kept?.written ?? keys, json);
  }

  /** Writes back the assembled objects that the step has changed. */
  withChangesInPlace(): this {
    const changed = [...this.#assembled.values()].filter(({ value, asReturned }) => !isEqual(value, asReturned, true));
    for (const { keys, value } of changed) {
      this.set(keys, toPlainJson(freeze(value, undefined, keys)));
      this.#assembled.set(idOf(keys), { keys, value, asReturned: copyJson(value) });
    }
    return this;
  }

  #displacedAt(keys: Keys): unknown {
    const displaced = this.#displaced.findLast(({ written }) => startsWith(keys, written));
    return displaced && getIn(displaced.value, keys.slice(displaced.written.length));
  }
}

function idOf(keys: Keys): string {
  return JSON.stringify(keys);
}
