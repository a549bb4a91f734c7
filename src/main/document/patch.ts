// Brings a change of a setting's value into the JSON that the file has for it, so that all else stays as written.
import type { Keys } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, itemAlong, withIn } from '../../shared/values.ts';
import { matchAlike, NEW } from '../edits/match.ts';
import { type Guide, merge } from '../edits/merge.ts';
import { decode, type Remark } from '../schema/decode.ts';
import { encode } from '../schema/encode.ts';
import type { SettingField } from '../schema/fields.ts';
import { toPlainJson } from '../schema/plain-json.ts';

/** A setting's JSON in the file, and the value that it is read as. */
export interface Stored {
  readonly json: unknown;
  readonly value: unknown;
}

/** Paths inside a value, and what each was set to. */
export type Sets = readonly (readonly [inner: Keys, value: unknown])[];

/** Differs from every value, so that what was set is written whole, even when it was in effect already. */
const REPLACED = Symbol('replaced');

/** The JSON for `value`. Undefined when the file has nothing there to keep, or nothing of it can be kept. */
export function patch(field: SettingField, stored: Stored, value: unknown, sets: Sets): unknown {
  if (stored.value === undefined) return undefined;
  const plain = encode(field, stored.value);
  if (isEqual(stored.json, plain, true)) return undefined;
  const before = sets.reduce((json: unknown, [inner]) => withIn(json, inner, REPLACED), plain);
  const json = merge(before, encode(field, value), stored.json, guideTo(field, stored.json));
  const back = decode(field, json);
  return back.ok && isEqual(back.value, value) ? json : undefined;
}

/** When a `set` reaches into a part that could not be read and so mends it: the JSON and the value with that part. */
export function mend(field: SettingField, stored: Stored, sets: Sets): Stored | undefined {
  const lacks = (value: unknown, [inner]: Sets[number]): boolean => getIn(value, inner.slice(0, -1)) === undefined;
  const mending = sets.filter(
    (set) =>
      lacks(stored.value, set) &&
      isPlainObject(getIn(stored.json, set[0].slice(0, -1))) &&
      itemAlong(stored.json, set[0]) === undefined,
  );
  if (mending.length === 0) return undefined;
  const put = (json: unknown, [inner, value]: Sets[number]): unknown =>
    withIn(json, inner, value === undefined ? value : toPlainJson(value));
  const json: unknown = JSON.parse(JSON.stringify(mending.reduce(put, stored.json)));
  const result = decode(field, json);
  return result.ok && !mending.some((set) => lacks(result.value, set)) ? { json, value: result.value } : undefined;
}

/** What the reader says of the JSON tells exactly which of its parts is which part of the value. */
function guideTo(field: SettingField, json: unknown): Guide {
  const remarks: Remark[] = [];
  decode(field, json, remarks);
  const [unread, spellings] = [new Map<unknown, Set<unknown>>(), new Map<unknown, Map<string, string>>()];
  for (const remark of remarks) {
    const { holder } = remark;
    const written = remark.at.at(-1) as string;
    if (remark.kind === 'rejected') unread.set(holder, (unread.get(holder) ?? new Set()).add(written));
    if (remark.kind === 'respelled' && remark.meant)
      spellings.set(holder, (spellings.get(holder) ?? new Map()).set(remark.meant, written));
  }
  return {
    spell: (holder, key) => spellings.get(holder)?.get(key) ?? key,
    isUnread: (holder, key) => unread.get(holder)?.has(key) ?? false,
    match(items, written) {
      let count = 0;
      const ids = written.map((_, index) => (unread.get(written)?.has(String(index)) ? NEW : count++));
      // A Set has dropped what it was given twice.
      return count === items.length ? ids : matchAlike(items, written);
    },
  };
}
