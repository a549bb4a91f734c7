// Brings a change of a setting's value into the JSON that the file has for it, so that all else stays as written.
import { isIndex, type Keys } from '../../shared/paths.ts';
import { type Fields, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { matchAlike, NEW } from '../merge/match.ts';
import { type Guide, merge } from '../merge/merge.ts';
import { decode, type Remark } from '../schema/decode.ts';
import { encode } from '../schema/encode.ts';
import type { SettingField } from '../schema/fields.ts';
import { fold, spellingIn } from '../schema/key-match.ts';
import { toPlainJson } from '../schema/plain-json.ts';
import { typeAt } from '../schema/zod-shape.ts';
import { Draft } from './draft.ts';

/** A setting's JSON in the file, and the value that it is read as. */
export interface Stored {
  readonly json: unknown;
  readonly value: unknown;
}

/** Paths inside a value, and what each was set to. */
export type Sets = readonly (readonly [inner: Keys, value: unknown])[];

/** Differs from every value, so that what was set is written whole, even when it was in effect already. */
const REPLACED = Symbol('replaced');

/**
 * The JSON for `value`, which was written no higher up than `depth` keys inside the setting. Undefined when the file has
 * nothing there to keep, or nothing of it can be kept.
 */
export function patch(field: SettingField, stored: Stored, value: unknown, sets: Sets, depth: number): unknown {
  if (stored.value === undefined) return undefined;
  const plain = encode(field, stored.value);
  if (isEqual(stored.json, plain, true)) return undefined;
  const before = withAll(
    plain,
    sets.map(([inner]) => [inner, REPLACED]),
  );
  const json = merge(before, encode(field, value), stored.json, { ...guideTo(field, stored.json), depth });
  const back = decode(field, json);
  return back.ok && isEqual(back.value, value) ? json : undefined;
}

/** When a `set` reaches into a part that could not be read and so mends it: the JSON and the value with that part. */
export function mend(field: SettingField, stored: Stored, sets: Sets): Stored | undefined {
  const lacks = (value: unknown, [inner]: Sets[number]): boolean => getIn(value, inner.slice(0, -1)) === undefined;
  const lacking = sets.filter((set) => lacks(stored.value, set));
  if (lacking.length === 0 || (stored.value === undefined && !isPlainObject(stored.json))) return undefined;
  const guide = guideTo(field, stored.json);
  const mending = stored.value === undefined ? lacking : lacking.filter(([inner]) => guide.mayEnterUnread(inner));
  if (mending.length === 0) return undefined;

  const plain = stored.value === undefined ? {} : encode(field, stored.value);
  const put = (pick: (value: unknown) => unknown): unknown =>
    withAll(
      plain,
      mending.map(([inner, value]) => [inner, pick(value)]),
    );
  // The reader has said nothing of the keys in a part that it could not read.
  const spell = (holder: Fields, key: string, at: Keys): string =>
    (mending.some(([inner]) => inner.at(-1) === key) && !Object.hasOwn(holder, key)
      ? spellingIn(holder, key)
      : guide.spell?.(holder, key, at)) ?? key;
  const after = put((value) => (value === undefined ? value : toPlainJson(value)));
  const json = merge(
    put(() => REPLACED),
    after,
    stored.json,
    { ...guide, spell, isUnread: () => false, depth: Infinity },
  );
  const result = decode(field, json);
  return result.ok && !mending.some((set) => lacks(result.value, set)) ? { json, value: result.value } : undefined;
}

/** A copy of `value` with all of `sets` in it, for the price of one. */
export function withAll(value: unknown, sets: Sets): unknown {
  const draft = new Draft({ value });
  for (const [inner, part] of sets) draft.put(['value', ...inner], part);
  return draft.data.value;
}

/** What the reader says of the JSON tells exactly which of its parts is which part of the value. */
function guideTo(field: SettingField, json: unknown): Guide & { mayEnterUnread(inner: Keys): boolean } {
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
    typeAt: (keys) => typeAt(field.schema, keys),
    mayEnterUnread: (inner) => remarks.some(({ kind, at }) => kind === 'rejected' && mayLeadTo(at, inner)),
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

/** Whether keys as they are written may be a start of `inner`. Unread items put the indexes on the way out of step. */
function mayLeadTo(written: Keys, inner: Keys): boolean {
  const fits = (key: string, at: number): boolean =>
    (isIndex(key) && at < written.length - 1) || fold(key) === fold(inner[at] as string);
  return written.length < inner.length && written.every(fits);
}
