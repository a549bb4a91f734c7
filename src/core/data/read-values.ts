// Turns JSON from outside into the values of settings, and lists all that it could not use.
import { isIndex, type Keys, quote, startsWith, toPath } from '../../shared/paths.ts';
import { append, freeze, getIn, isPlainObject } from '../../shared/values.ts';
import type { Finding } from '../problems.ts';
import { decode, type NumberText, needsNoDecoding, type Remark, reasonOf } from '../schema/decode.ts';
import { type Field, type GroupField, RESERVED_KEYS, type SettingField } from '../schema/fields.ts';
import { closest } from '../schema/key-match.ts';
import type { Validation } from '../schema/validate.ts';
import { baseForFlatKeys, combine, isWhole, type Occurrence } from './occurrences.ts';
import { meaningOf } from './spelling.ts';

/** So that a file of junk cannot flood the log and the pages. */
const MAX_FINDINGS = 100;

export interface ReadOptions {
  /** The file that findings name. Undefined for overrides. */
  readonly file?: string | undefined;
  readonly maxFindings?: number | undefined;
  /** The line and column of a key in that file. */
  positionOf?(written: Keys): { line: number; column: number } | undefined;
  /** The digits of a number as that file has them. */
  numberTextAt?(written: Keys): string | undefined;
  /** The value that a flat key into a setting, such as "proxy.port", changes. Without this, it is the setting's default. */
  baseValueOf?(field: SettingField): unknown;
}

/** A part of the data, by its full path. */
export interface Part {
  readonly keys: Keys;
  readonly json: unknown;
}

export interface Reading {
  readonly values: Map<SettingField, unknown>;
  /** The JSON that each setting was read from, whether it could be used or not. */
  readonly stored: Map<SettingField, unknown>;
  /** For each setting that is stated by flat keys alone, the paths inside it that they name. */
  readonly partial: Map<SettingField, Keys[]>;
  /** Defaults inside a value, such as a random id, that another reading would fill in differently. */
  readonly generated: Map<SettingField, Part[]>;
  /** The numbers that were read as text, by their keys as they are written, with the digits that the file has. */
  readonly digits: { readonly written: Keys; readonly text: string }[];
  /** What the data holds and `values` does not: unknown keys, invalid values, duplicates. */
  readonly unread: Part[];
  readonly findings: Finding[];
  /** How many keys and values were understood although they are not written as the library writes them. */
  respelled: number;
}

export function readValues(root: GroupField, data: unknown, options: ReadOptions = {}): Reading {
  return new Reader(options).read(root, data);
}

class Reader {
  readonly #options: ReadOptions;
  readonly #fileName: string;
  readonly #occurrences = new Map<SettingField, Occurrence[]>();
  readonly #reading: Reading = {
    values: new Map(),
    stored: new Map(),
    partial: new Map(),
    generated: new Map(),
    digits: [],
    unread: [],
    findings: [],
    respelled: 0,
  };
  #hasUnlistedFindings = false;

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#fileName = fileNameOf(options.file);
  }

  read(root: GroupField, data: unknown): Reading {
    this.#collect(root, data, [], true);
    for (const [field, occurrences] of this.#occurrences) this.#readSetting(field, occurrences);
    if (this.#hasUnlistedFindings) {
      const message = `More keys or values in ${this.#fileName} were not used than are listed. Fix the listed ones to see the rest.`;
      this.#reading.findings.push({ code: 'invalid-value', message, file: this.#options.file, mainOnly: true });
    }
    return this.#reading;
  }

  /**
   * Sorts the keys of a group's object by the setting that each states. `isOnlyObject` says that no other key in the
   * data states a part of this group.
   */
  #collect(group: GroupField, object: unknown, above: Keys, isOnlyObject: boolean): void {
    if (!isPlainObject(object)) {
      this.#reject(group, group.keys, object, above, 'Expected an object');
      return;
    }
    const keys = Object.keys(object);
    // Only a key that is flat, or in another case, can state a setting for the second time.
    const hasNoRepeats =
      isOnlyObject && keys.every((key) => group.children.has(key) || (RESERVED_KEYS.has(key) && group.isRoot));
    for (const key of keys) {
      const value = object[key];
      if (hasNoRepeats && this.#takeScalar(group.children.get(key), value)) continue;
      const written = [...above, key];
      const { field, rest } = meaningOf(group, key);
      if (field.children && rest.length > 0) {
        this.#noteUnknownKey(field, rest, value, written);
        continue;
      }
      if (field !== group.children.get(key) && !group.catchAll) this.#reading.respelled++;
      if (field.children) this.#collect(field, value, written, hasNoRepeats);
      else this.#readLater(field, { written, inner: rest, value });
    }
  }

  /** Reads a valid scalar at once, as nearly all of a large file can be. Returns false for anything else. */
  #takeScalar(field: Field | undefined, json: unknown): boolean {
    if (!field || field.children || !isScalar(json) || !needsNoDecoding(field, json)) return false;
    this.#reading.stored.set(field, json);
    this.#reading.values.set(field, json);
    return true;
  }

  #readLater(field: SettingField, occurrence: Occurrence): void {
    append(this.#occurrences, field, occurrence);
    // A Map keeps the order in which keys were first set, and an import must go through them in the data's order.
    this.#reading.stored.set(field, undefined);
    this.#reading.values.set(field, undefined);
  }

  #readSetting(field: SettingField, occurrences: readonly Occurrence[]): void {
    const whole = occurrences.findLast(isWhole);
    const { written } = whole ?? (occurrences.at(-1) as Occurrence);
    const base = whole ? undefined : baseForFlatKeys(field, occurrences, this.#options.baseValueOf?.(field));
    const { value: json, overruled } = combine(occurrences, true, base);
    this.#reading.stored.set(field, json);
    if (!whole)
      this.#reading.partial.set(
        field,
        occurrences.map(({ inner }) => inner),
      );

    const remarks: Remark[] = [];
    const result = decodeFrozen(field, json, remarks, (inner) =>
      this.#options.numberTextAt?.(writtenKeysOf(occurrences, inner)),
    );
    if (result.ok && result.value !== undefined) this.#reading.values.set(field, result.value);
    else this.#reading.values.delete(field);
    if (result.ok) {
      for (const remark of remarks) {
        if (remark.kind === 'digits')
          this.#reading.digits.push({ written: writtenKeysOf(occurrences, remark.at), text: remark.text });
        this.#noteRemark(field, remark, written);
      }
    } else {
      this.#reject(field, field.keys, json, written, reasonOf(result));
    }
    for (const { inner, value } of overruled) this.#noteDuplicate(field, [...field.keys, ...inner], value, written);
  }

  #noteRemark(field: SettingField, remark: Remark, settingWritten: Keys): void {
    const keys = [...field.keys, ...remark.at];
    const written = [...settingWritten, ...remark.at];
    if (remark.kind === 'respelled' || remark.kind === 'digits') this.#reading.respelled++;
    else if (remark.kind === 'generated') append(this.#reading.generated, field, { keys, json: remark.value });
    else if (remark.kind === 'rejected') this.#reject(field, keys, remark.raw, written, remark.reason);
    else if (remark.kind === 'caught') this.#reading.unread.push({ keys, json: remark.raw });
    else {
      this.#report(keys, remark.raw, written, () => {
        const meant = remark.suggest();
        const meantKeys = meant === undefined ? undefined : [...keys.slice(0, -1), meant];
        return { code: 'unknown-key', message: this.#unknownKeyMessage(keys, meantKeys), field };
      });
    }
  }

  #noteUnknownKey(group: GroupField, rest: Keys, json: unknown, written: Keys): void {
    if (group.isRoot && rest.length === 1 && RESERVED_KEYS.has(rest[0] as string)) return;
    // What an extensible group does not know belongs to other namespaces.
    if (group.isExtensible) return;
    const keys = [...group.keys, ...rest];
    this.#report(keys, json, written, () => {
      const meant = similarField(group, rest[0] as string);
      // An unknown key may be a main-only setting of another version.
      const mainOnly = !meant || meant.access === 'main-only';
      return { code: 'unknown-key', message: this.#unknownKeyMessage(keys, meant?.keys), mainOnly };
    });
  }

  #noteDuplicate(field: SettingField, keys: Keys, json: unknown, written: Keys): void {
    // A later override is meant to beat an earlier one.
    if (this.#options.file === undefined) return;
    const message = `${quote(keys)} is in ${this.#fileName} more than once, and the last counts. Remove the others.`;
    this.#report(keys, json, written, () => ({ code: 'duplicate-key', message, field }));
  }

  #reject(field: Field, keys: Keys, json: unknown, written: Keys, reason: string): void {
    const message = `${quote(keys)} in ${this.#fileName} was not used: ${reason}. Correct it there, or set it again.`;
    this.#report(keys, json, written, () => ({ code: 'invalid-value', message, field }));
  }

  /** Lists a part as unread. `describe` is called only if the finding is listed too, since a suggestion takes time. */
  #report(keys: Keys, json: unknown, written: Keys, describe: () => Finding): void {
    const { file, maxFindings = MAX_FINDINGS, positionOf } = this.#options;
    const { unread, findings } = this.#reading;
    unread.push({ keys, json });
    if (findings.length >= maxFindings) this.#hasUnlistedFindings = true;
    else findings.push({ ...describe(), path: toPath(keys), file, ...positionOf?.(written) });
  }

  #unknownKeyMessage(keys: Keys, meant: Keys | undefined): string {
    const advice = meant ? `Did you mean ${quote(meant)}?` : 'Remove it if nothing needs it.';
    return `${quote(keys)} in ${this.#fileName} is not a setting, and has no effect. ${advice}`;
  }
}

/** How messages name where data came from. */
export function fileNameOf(file: string | undefined): string {
  return file?.split(/[\\/]/).at(-1) ?? 'the overrides';
}

/** Whether a part that could not be read before is gone afterwards. It may have moved in its list. */
export function losesUnread(before: Reading, after: Reading): boolean {
  const idOf = ({ keys, json }: Part): string => JSON.stringify([keys.map((key) => (isIndex(key) ? 0 : key)), json]);
  const counts = new Map<string, number>();
  for (const id of after.unread.map(idOf)) counts.set(id, (counts.get(id) ?? 0) + 1);
  for (const id of before.unread.map(idOf)) {
    const count = counts.get(id);
    if (!count) return true;
    counts.set(id, count - 1);
  }
  return false;
}

function isScalar(json: unknown): boolean {
  return typeof json === 'string' || typeof json === 'number' || typeof json === 'boolean';
}

/** Where the data has the part of a setting at `inner`, which may be under a flat key. */
function writtenKeysOf(occurrences: readonly Occurrence[], inner: Keys): Keys {
  const holder = occurrences.findLast(
    (one) => startsWith(inner, one.inner) && getIn(one.value, inner.slice(one.inner.length)) !== undefined,
  );
  return holder ? [...holder.written, ...inner.slice(holder.inner.length)] : [];
}

function decodeFrozen(field: SettingField, json: unknown, remarks: Remark[], numberText: NumberText): Validation {
  if (json === undefined) return { ok: false, reason: 'No value was given', at: [] };
  try {
    const result = decode(field, json, remarks, numberText);
    return result.ok ? { ok: true, value: freeze(result.value, undefined, field.keys) } : result;
  } catch {
    return { ok: false, reason: 'It is nested too deeply, or is not plain data', at: [] };
  }
}

/** A field whose name is a typo away from `key`, or else one of that very name in a group below. */
function similarField(group: GroupField, key: string): Field | undefined {
  if (group.children.has(key)) return undefined;
  const near = group.children.get(closest(key, group.children.keys()) as string);
  return near ?? [...group.children.values()].map((child) => child.children?.get(key)).find(Boolean);
}
