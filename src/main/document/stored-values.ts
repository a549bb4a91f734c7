// What a migration works on.

import type { SettingPath } from '../../shared/errors.ts';
import { type Keys, toKeys } from '../../shared/paths.ts';
import { type Fields, freeze, getIn, isPlainObject } from '../../shared/values.ts';
import { fieldAlong, type GroupField } from '../schema/fields.ts';
import { fold } from '../schema/key-match.ts';
import { toPlainJson } from '../schema/plain-json.ts';

/** The user's values as the file holds them: JSON, not yet validated, and without defaults. */
export interface StoredValues {
  get(path: SettingPath): unknown;
  set(path: SettingPath, value: unknown): void;
  has(path: SettingPath): boolean;
  delete(path: SettingPath): void;
  /** Moves a value. Does nothing when there is none at `from`. */
  rename(from: SettingPath, to: SettingPath): void;
}

type Slot = [holder: Fields, key: string];

/** Every place where `keys` is written, nested or flat as in "editor.fontSize". The last one counts. */
function slotsOf(holder: unknown, keys: Keys): Slot[] {
  if (!isPlainObject(holder)) return [];
  const spellings = keys.map((_, index) => keys.slice(0, index + 1).join('.'));
  const present = spellings.filter((key) => Object.hasOwn(holder, key));
  if (present.length > 1)
    present.sort((one, other) => Object.keys(holder).indexOf(one) - Object.keys(holder).indexOf(other));
  return present.flatMap((key): Slot[] => {
    const rest = keys.slice(spellings.indexOf(key) + 1);
    return rest.length > 0 ? slotsOf(holder[key], rest) : [[holder, key]];
  });
}

/** Moves flat keys below `keys`, such as "editor.fontSize" below "editor", into the object that they mean. */
function gather(data: Fields, keys: Keys): void {
  for (let depth = 0; depth < keys.length; depth++) {
    const holder = getIn(data, keys.slice(0, depth));
    if (!isPlainObject(holder)) return;
    const prefix = `${keys.slice(depth).join('.')}.`;
    for (const key of Object.keys(holder)) {
      if (!key.startsWith(prefix) || key.includes('__proto__')) continue;
      put(holder, [...keys.slice(depth), ...key.slice(prefix.length).split('.')], holder[key]);
      delete holder[key];
    }
  }
}

/**
 * The release before read "FontSize" as `fontSize`, so a migration that asks for one must find the other. A key that is
 * right as it stands in today's schema, or lies inside a setting's value, is not taken for another.
 */
function correctSpelling(data: Fields, keys: Keys, root: GroupField): void {
  for (let depth = 0; depth < keys.length; depth++) {
    const above = keys.slice(0, depth);
    const holder = getIn(data, above);
    if (!isPlainObject(holder)) return;
    for (const written of Object.keys(holder)) {
      const parts = written.split('.');
      const meant = parts.map((part, index) => keys[depth + index] ?? part).join('.');
      if (Object.hasOwn(holder, meant) || fold(meant) !== fold(written)) continue;
      const field = fieldAlong(root, [...above, ...parts]);
      if (!field.children || field.keys.length === depth + parts.length) continue;
      holder[meant] = holder[written];
      delete holder[written];
    }
  }
}

function put(data: Fields, keys: Keys, value: unknown): void {
  let holder = data;
  for (const key of keys.slice(0, -1)) {
    if (!isPlainObject(getIn(holder, [key]))) holder[key] = {};
    holder = holder[key] as Fields;
  }
  holder[keys.at(-1) as string] = value;
}

export function storedValues(data: Fields, root: GroupField): StoredValues {
  const find = (path: SettingPath): Slot[] => {
    gather(data, toKeys(path));
    return slotsOf(data, toKeys(path));
  };
  const stored: StoredValues = {
    get(path) {
      correctSpelling(data, toKeys(path), root);
      const slot = find(path).at(-1);
      return slot?.[0][slot[1]];
    },
    set(path, value) {
      if (value === undefined) return stored.delete(path);
      const json = toPlainJson(freeze(value, undefined, toKeys(path)));
      const slot = find(path).at(-1);
      if (slot) slot[0][slot[1]] = json;
      else put(data, toKeys(path), json);
    },
    has: (path) => stored.get(path) !== undefined,
    delete(path) {
      for (const [holder, key] of find(path)) delete holder[key];
    },
    rename(from, to) {
      if (!stored.has(from)) return;
      const value = stored.get(from);
      stored.delete(from);
      stored.set(to, value);
    },
  };
  return stored;
}
