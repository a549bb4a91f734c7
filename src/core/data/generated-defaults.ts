// A default such as `() => randomUUID()` gives another value at each reading. Writing it into the data pins it.
import { matchItems } from '../../shared/list-items.ts';
import { getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { GroupField, SettingField } from '../schema/fields.ts';
import { CopyOnWrite } from './copy-on-write.ts';
import type { Reading } from './read-values.ts';
import { SettingsData } from './settings-data.ts';

/** Pins the generated defaults inside the values of one namespace, such as the id of an item that was typed by hand. */
export class GeneratedDefaults {
  readonly #root: GroupField;
  /** The JSON as the file had it at the last reading, and with its defaults filled in. */
  readonly #previous = new Map<SettingField, { typed: unknown; filled: unknown }>();

  constructor(root: GroupField) {
    this.#root = root;
  }

  /** `data` with the defaults that its reading has generated. A part that was given one before gets the same again. */
  fillIn(data: PlainObject, { generated, stored }: Reading): PlainObject {
    const result = new SettingsData(this.#root, data);
    for (const [field, parts] of generated) {
      const typed = stored.get(field);
      const previous = this.#previous.get(field);
      const copy = new CopyOnWrite({
        json: previous ? withSameDefaults(previous.typed, previous.filled, typed) : typed,
      });
      for (const { keys, json } of parts) {
        const path = ['json', ...keys.slice(field.keys.length)];
        const isMissing = isPlainObject(getIn(copy.data, path.slice(0, -1))) && getIn(copy.data, path) === undefined;
        if (isMissing) copy.put(path, json);
      }
      this.#previous.set(field, { typed, filled: copy.data.json });
      result.set(field.keys.slice(this.#root.keys.length), copy.data.json);
    }
    return result.data;
  }
}

/** `typed` with each key that `oldFilled` has beyond `oldTyped`, in the same entry or item. */
function withSameDefaults(oldTyped: unknown, oldFilled: unknown, typed: unknown): unknown {
  if (Array.isArray(oldTyped) && Array.isArray(oldFilled) && Array.isArray(typed)) {
    // Without the schema's id field, since that may be the very key that the items lack.
    return matchItems(oldTyped, typed).map((old, index) =>
      withSameDefaults(oldTyped[old], oldFilled[old], typed[index]),
    );
  }
  if (!isPlainObject(oldTyped) || !isPlainObject(oldFilled) || !isPlainObject(typed)) return typed;
  const defaults = Object.entries(oldFilled).filter(
    ([key]) => !Object.hasOwn(oldTyped, key) && !Object.hasOwn(typed, key),
  );
  const own = Object.entries(typed).map(([key, part]) => [
    key,
    withSameDefaults(getIn(oldTyped, [key]), getIn(oldFilled, [key]), part),
  ]);
  return Object.fromEntries([...own, ...defaults]);
}
