// A file may state one path in several ways at once: nested, flat, or in another case. This finds them, and adds them up.
import type { Keys } from '../../shared/paths.ts';
import { append, getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { encode } from '../schema/encode.ts';
import { type Field, fieldAlong, type GroupField, type SettingField } from '../schema/fields.ts';
import { fold } from '../schema/key-match.ts';
import { CopyOnWrite } from './copy-on-write.ts';
import { isUnknown, meaningOf } from './spelling.ts';

/** One key in the data that states a path, or a part below it. */
export interface Occurrence {
  /** The keys that lead to it, as the data spells them. */
  readonly written: Keys;
  /** For a flat key that goes on below the path, the keys that it adds. */
  readonly inner: Keys;
  readonly value: unknown;
}

/** The occurrences of the path `keys`, in the order of the file. A key that the schema does not know must match to the letter. */
export function findOccurrences(root: GroupField, data: PlainObject, keys: Keys): Occurrence[] {
  return search(data, root, [], keys, false);
}

/** As `findOccurrences`, but a key that the schema does not know may be in another case too. */
export function findOccurrencesInAnyCase(root: GroupField, data: PlainObject, keys: Keys): Occurrence[] {
  return search(data, root, [], keys, true);
}

/** `field` is the group that `value` stands for, or the setting that it is a part of. Undefined where the schema ends. */
function search(value: unknown, field: Field | undefined, above: Keys, keys: Keys, anyCase: boolean): Occurrence[] {
  if (keys.length === 0) return [{ written: above, inner: [], value }];
  return candidateKeys(value, field, keys).flatMap((key): Occurrence[] => {
    const [written, child] = [[...above, key], getIn(value, [key])];
    const { path, next } = interpret(field, key);
    const ignoresCase = anyCase && next === undefined;

    const used = countSpelledBy(path, keys, ignoresCase);
    if (used > 0) return search(child, next, written, keys.slice(used), anyCase);
    // A migration may ask for an old key by its very name, which today's schema takes for a spelling of another.
    const usedAsWritten = countSpelledBy([key], keys, false);
    if (usedAsWritten > 0) return search(child, undefined, written, keys.slice(usedAsWritten), anyCase);

    const length = countSpelledBy(keys, path, ignoresCase);
    const isFlat = length > 0 && (next !== undefined || isFlatWithoutSchema(value, field, keys));
    return isFlat ? [{ written, inner: path.slice(length), value: child }] : [];
  });
}

/** The path that a written key stands for, and the field that it leads to or into. */
function interpret(field: Field | undefined, key: string): { path: Keys; next: Field | undefined } {
  if (!field) return { path: key.split('.'), next: undefined };
  if (!field.children) return { path: [key], next: field };
  const meaning = meaningOf(field, key);
  const path = [...meaning.field.keys.slice(field.keys.length), ...meaning.rest];
  return { path, next: isUnknown(meaning) ? undefined : meaning.field };
}

/** How many keys at the start of `longer` spell the whole of `shorter`. Zero if none do. */
function countSpelledBy(shorter: Keys, longer: Keys, ignoresCase: boolean): number {
  const spell = (keys: Keys): string => (ignoresCase ? fold(keys.join('.')) : keys.join('.'));
  const wanted = spell(shorter);
  return longer.findIndex((_, index) => spell(longer.slice(0, index + 1)) === wanted) + 1;
}

/** For a dotted key that the schema does not know: whether "a.b" is b inside a, and not one name as "shop.com.au" is. */
function isFlatWithoutSchema(object: unknown, field: Field | undefined, keys: Keys): boolean {
  const asked = field?.children && fieldAlong(field, keys);
  // "font.size" is no part of a setting "font" that has no keys.
  if (asked && !asked.children) return false;
  if (asked && field && asked.keys.length === field.keys.length + keys.length) return true;
  if (keys.at(-1)?.includes('.')) return false;
  const nested = getIn(object, [keys.join('.')]);
  return nested === undefined || (field !== undefined && isPlainObject(nested));
}

/** An object's keys by their folded form, so that a lookup need not try each key of a large file. */
interface KeyIndex {
  /** Each key under its folded form, and under each start of that which ends before a dot. */
  readonly byStart: Map<string, string[]>;
  readonly byWhole: Map<string, string[]>;
  readonly order: Map<string, number>;
}

const indexes = new WeakMap<PlainObject, KeyIndex>();

/** The keys of `value` that may state `keys`, a start of them, or a part below them. */
function candidateKeys(value: unknown, field: Field | undefined, keys: Keys): string[] {
  const starts = keys.map((_, index) => keys.slice(0, index + 1).join('.'));
  const isThere = (key: string): boolean => getIn(value, [key]) !== undefined;
  // Inside a setting's value, keys count as they are written.
  if (!isPlainObject(value) || (field && !field.children)) return starts.filter(isThere);

  const { byStart, byWhole, order } = indexOf(value, field);
  if (order.size === 0) return starts.filter(isThere);
  const alike = starts.flatMap((start, index) => (index < keys.length - 1 ? byWhole : byStart).get(fold(start)) ?? []);
  const positionOf = (key: string): number => order.get(key) ?? order.size;
  return [...new Set([...starts, ...alike])].filter(isThere).sort((one, other) => positionOf(one) - positionOf(other));
}

/** Made once for each object. A key that is added later is spelt as it is asked for, and so is found without an index. */
function indexOf(object: PlainObject, group: GroupField | undefined): KeyIndex {
  const known = indexes.get(object);
  if (known) return known;
  const index: KeyIndex = { byStart: new Map(), byWhole: new Map(), order: new Map() };
  indexes.set(object, index);
  const keys = Object.keys(object);
  if (group && keys.every((key) => group.children.has(key) || key === '$version')) return index;
  for (const key of keys) {
    index.order.set(key, index.order.size);
    append(index.byWhole, fold(key), key);
    const segments = fold(key).split('.');
    for (const length of segments.keys()) append(index.byStart, segments.slice(0, length + 1).join('.'), key);
  }
  return index;
}

export interface Combined {
  readonly value: unknown;
  /** The occurrences, or parts of them, that a later one overrules. */
  readonly overruled: readonly Occurrence[];
}

/**
 * The one value that `occurrences` give. Of a setting's whole values the last counts, and a group's are laid over each
 * other. Flat keys go on top of that, or on top of `base` if there is no whole value.
 */
export function combine(occurrences: readonly Occurrence[], isSetting: boolean, base?: unknown): Combined {
  // Nearly every setting is stated once, also in a large file of flat keys.
  const [first] = occurrences;
  if (first && occurrences.length === 1 && isWhole(first)) return { value: first.value, overruled: [] };

  const wholes = occurrences.filter(isWhole);
  const lastWhole = wholes.at(-1);
  const overruled = wholes.slice(0, -1);
  const whole = isSetting ? lastWhole?.value : wholes.map(({ value }) => value).reduce(overlay, undefined);
  if (wholes.length === occurrences.length) return { value: whole, overruled };

  const copy = new CopyOnWrite({ value: lastWhole ? whole : base });
  if (lastWhole && !isPlainObject(whole)) overruled.push(lastWhole);
  const lastWholeAt = occurrences.findLastIndex(isWhole);
  for (const [at, occurrence] of occurrences.entries()) {
    if (isWhole(occurrence)) continue;
    if (at < lastWholeAt && getIn(whole, occurrence.inner) !== undefined) {
      overruled.push(occurrence);
      continue;
    }
    const earlier = getIn(copy.data.value, occurrence.inner);
    if (earlier !== undefined && earlier !== getIn(base, occurrence.inner))
      overruled.push({ ...occurrence, value: earlier });
    copy.put(['value', ...occurrence.inner], occurrence.value);
  }
  return { value: copy.data.value, overruled };
}

export function isWhole({ inner }: Occurrence): boolean {
  return inner.length === 0;
}

/** The JSON of `value` for a setting's flat keys to go on top of. Of a merged record, only the entries that they go inside. */
export function baseForFlatKeys(
  field: SettingField,
  occurrences: readonly Occurrence[],
  value: unknown = field.defaultValue,
): unknown {
  if (value === undefined) return undefined;
  const json = encode(field, value);
  if (!field.merged) return json;
  const entered = new Set(occurrences.flatMap(({ inner }) => (inner.length > 1 ? inner.slice(0, 1) : [])));
  return Object.fromEntries(Object.entries(json as PlainObject).filter(([key]) => entered.has(key)));
}

/** `over` on top of `under`, at every depth of their objects. */
export function overlay(under: unknown, over: unknown): unknown {
  if (!isPlainObject(under) || !isPlainObject(over)) return over;
  const entries = Object.entries(over).map(([key, value]) => [key, overlay(getIn(under, [key]), value)]);
  return { ...under, ...Object.fromEntries(entries) };
}
