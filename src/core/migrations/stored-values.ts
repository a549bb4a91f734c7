// What a migration works on.
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { type Keys, startsWith, toKeys } from '../../shared/paths.ts';
import { type Fields, freeze, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { type Spot, View } from '../data/view.ts';
import type { GroupField } from '../schema/fields.ts';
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

/** Lets `step` change `data` in place. Returns what it returns, and the data, which it may have replaced. */
export function editStored<T>(data: Fields, root: GroupField, step: (stored: StoredValues) => T): [T, Fields] {
  let view = new View(root, data, true);
  /** A key that is only spelt alike may be another one, so it is written to only where a read has found it. */
  const guessed = new Map<string, Keys[]>();
  /** What `set` took for an odd spelling of today's key may be the old key, which the step has yet to read. */
  const displaced: [written: Keys, value: unknown][] = [];
  /** Objects that `get` put together from several keys. A step may change those in place, as any other. */
  const assembled = new Map<string, [keys: Keys, value: unknown, asGiven: unknown]>();

  function spotsOf(keys: Keys): Pick<Spot, 'written' | 'inner'>[] {
    const read = (guessed.get(JSON.stringify(keys)) ?? []).map((written) => ({ written, inner: [] }));
    return [...read, ...view.find(keys).filter((spot) => !spot.isGuess)];
  }

  function get(keys: Keys): unknown {
    if (keys.length === 0) return data;
    const spots = view.find(keys);
    const [first] = spots;
    if (!first) return displacedAt(keys);
    if (first.isGuess)
      guessed.set(
        JSON.stringify(keys),
        spots.map((spot) => spot.written),
      );
    const value = view.get(keys);
    if (!spots.some((spot) => spot.value === value))
      assembled.set(JSON.stringify(keys), [keys, value, copyJson(value)]);
    return value;
  }

  function displacedAt(keys: Keys): unknown {
    const [written, value] = displaced.findLast(([place]) => startsWith(keys, place)) ?? [];
    return written && getIn(value, keys.slice(written.length));
  }

  function set(keys: Keys, value: unknown): void {
    const json = value === undefined ? undefined : toPlainJson(freeze(value, undefined, keys));
    if (keys.length === 0) {
      replace(json ?? {});
      return;
    }
    const spots = spotsOf(keys);
    const isAsAsked = (written: Keys): boolean => written.join('.') === keys.join('.');
    const place =
      json === undefined ? undefined : (spots.findLast(({ written }) => isAsAsked(written))?.written ?? keys);
    for (const { written, inner } of spots) {
      if (written === place) continue;
      if (place && inner.length === 0 && !isAsAsked(written)) displaced.push([written, getIn(data, written)]);
      view.remove(written, place ? 0 : written.length);
    }
    guessed.delete(JSON.stringify(keys));
    for (const [id, [at, object]] of assembled) if (object !== value && startsWith(at, keys)) assembled.delete(id);
    if (place) view.put(place, json);
    else if (displacedAt(keys) !== undefined) displaced.push([keys, undefined]);
  }

  function replace(json: unknown): void {
    if (!isPlainObject(json)) throw new SettingsError('invalid-value', 'The whole document must be a plain object.');
    data = json;
    view = new View(root, data, true);
    guessed.clear();
    assembled.clear();
    displaced.length = 0;
  }

  /** Runs a call once the changes made to assembled objects are in the data. */
  function caughtUp<Result>(call: () => Result): Result {
    const changed = [...assembled.values()].filter(([, value, asGiven]) => !isEqual(value, asGiven, true));
    for (const entry of changed) {
      entry[2] = copyJson(entry[1]);
      set(entry[0], entry[1]);
    }
    return call();
  }

  const stored: StoredValues = {
    get: (path: SettingPath = []) => caughtUp(() => get(toKeys(path))) as Fields,
    set: (path, value) => caughtUp(() => set(toKeys(path), value)),
    has: (path) => stored.get(toKeys(path)) !== undefined,
    delete: (path) => stored.set(path, undefined),
    rename(from, to) {
      const value = stored.get(toKeys(from));
      if (value === undefined) return;
      const moved = copyJson(value);
      stored.delete(from);
      stored.set(to, moved);
    },
    replace: (values) => caughtUp(() => replace(isPlainObject(values) && toPlainJson(freeze(values)))),
  };
  const result = step(stored);
  return caughtUp(() => [result, data]);
}
