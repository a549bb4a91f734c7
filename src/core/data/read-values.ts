// The one reader of settings from outside: the user's file, the other layers, overrides and imports.
import { isIndex, type Keys, quote, toPath } from '../../shared/paths.ts';
import { type Fields, freeze, isPlainObject } from '../../shared/values.ts';
import type { Finding } from '../problems.ts';
import { decode, type Remark, reasonOf } from '../schema/decode.ts';
import { type Field, type GroupField, RESERVED_KEYS, type SettingField } from '../schema/fields.ts';
import { closest } from '../schema/key-match.ts';
import type { Validation } from '../schema/zod-shape.ts';
import { meaningOf } from './spelling.ts';
import { baseUnder, combine, type Spot } from './view.ts';

/** So that a file of junk cannot flood the log and the pages. */
const MAX_FINDINGS = 100;

export interface Origin {
  /** Undefined for overrides. */
  readonly file?: string;
  readonly maxFindings?: number;
  /** Whether what no plugin has claimed is a finding. */
  readonly reportsUnclaimed?: boolean;
  /** Where the key at `written` stands in the text. */
  place?(written: Keys): { line: number; column: number } | undefined;
  /** What a flat key into a setting, as in "zoomBySite.example.com", is laid over. The default is the default value. */
  base?(field: SettingField): unknown;
}

export interface Reading {
  readonly values: Map<SettingField, unknown>;
  /** The JSON that each setting was read from, whether it could be used or not. */
  readonly stored: Map<SettingField, unknown>;
  /** Every part of the data that is not in `values`. */
  readonly unread: { readonly keys: Keys; readonly raw: unknown }[];
  readonly findings: Finding[];
  /** How many values and keys were understood though not in their stored form. */
  respelled: number;
}

export function readValues(root: GroupField, data: Fields, origin: Origin): Reading {
  const reading: Reading = { values: new Map(), stored: new Map(), unread: [], findings: [], respelled: 0 };
  const source = origin.file?.split(/[\\/]/).at(-1) ?? 'the overrides';
  const spots = new Map<SettingField, Spot[]>();
  let unlisted = 0;

  /** `describe` is left out for what is no problem. */
  function leaveUnread(keys: Keys, raw: unknown, at: Keys, describe?: () => Omit<Finding, 'file'>): void {
    reading.unread.push({ keys, raw });
    if (!describe) return;
    if (reading.findings.length >= (origin.maxFindings ?? MAX_FINDINGS)) unlisted++;
    else reading.findings.push({ ...describe(), path: toPath(keys), file: origin.file, ...origin.place?.(at) });
  }

  function rejection(keys: Keys, field: Field, reason: string): Finding {
    const message = `${quote(keys)} in ${source} was not used: ${reason}. Correct it there, or set it again.`;
    return { code: 'invalid-value', message, field };
  }

  function unknownKey(keys: Keys, meant: Keys | undefined, about: Pick<Finding, 'field' | 'mainOnly'>): Finding {
    const advice = meant ? `Did you mean ${quote(meant)}?` : 'Remove it if nothing needs it.';
    const message = `${quote(keys)} in ${source} is not a setting, and has no effect. ${advice}`;
    return { code: 'unknown-key', message, ...about };
  }

  function visit(group: GroupField, object: Fields, above: Keys): void {
    for (const key of Object.keys(object)) {
      const [value, written] = [object[key], [...above, key]];
      const { field, rest } = meaningOf(group, key);
      if (field.children && rest.length > 0) {
        if (!field.isRoot || rest.length > 1 || !RESERVED_KEYS.has(rest[0] as string))
          stray(field, rest, value, written);
        continue;
      }
      if (field !== group.children.get(key) && !group.catchAll) reading.respelled++;
      if (!field.children) {
        const spot = { written, inner: rest, value };
        if (!spots.get(field)?.push(spot)) spots.set(field, [spot]);
      } else if (isPlainObject(value)) visit(field, value, written);
      else leaveUnread(field.keys, value, written, () => rejection(field.keys, field, 'Expected an object'));
    }
  }

  function stray(group: GroupField, rest: Keys, raw: unknown, written: Keys): void {
    const keys = [...group.keys, ...rest];
    const describe = (): Finding => {
      const meant = suggestIn(group, rest);
      // An unknown key may be a main-only setting of another version.
      return unknownKey(keys, meant?.keys, { mainOnly: !meant || meant.access === 'main-only' });
    };
    leaveUnread(keys, raw, written, group.isExtensible && !origin.reportsUnclaimed ? undefined : describe);
  }

  function readSetting(field: SettingField, found: readonly Spot[]): void {
    const whole = found.findLast(({ inner }) => inner.length === 0);
    const at = (whole ?? (found.at(-1) as Spot)).written;
    const base = whole ? undefined : baseUnder(field, found, origin.base?.(field));
    const { value: raw, overruled } = combine(found, true, base);
    reading.stored.set(field, raw);

    const remarks: Remark[] = [];
    const result = decodeFrozen(field, raw, remarks);
    if (!result.ok) leaveUnread(field.keys, raw, at, () => rejection(field.keys, field, reasonOf(result)));
    else if (result.value !== undefined) reading.values.set(field, result.value);
    for (const remark of result.ok ? remarks : []) {
      if (remark.kind === 'respelled') reading.respelled++;
      else leaveUnread([...field.keys, ...remark.at], remark.raw, [...at, ...remark.at], describer(field, remark));
    }
    for (const { inner, value } of overruled) {
      const keys = [...field.keys, ...inner];
      const message = `${quote(keys)} is in ${source} more than once, and the last counts. Remove the others.`;
      // A later override is meant to beat an earlier one.
      leaveUnread(keys, value, at, origin.file ? () => ({ code: 'duplicate-key', message, field }) : undefined);
    }
  }

  function describer(field: SettingField, remark: Remark): (() => Finding) | undefined {
    const keys = [...field.keys, ...remark.at];
    if (remark.kind === 'rejected') return () => rejection(keys, field, remark.reason);
    if (remark.kind !== 'unknown') return undefined;
    return () => {
      const meant = remark.suggest();
      return unknownKey(keys, meant === undefined ? undefined : [...keys.slice(0, -1), meant], { field });
    };
  }

  visit(root, data, []);
  for (const [field, found] of spots) readSetting(field, found);
  if (unlisted > 0) {
    const message = `More keys or values in ${source} were not used than are listed. Mend the listed ones to see the rest.`;
    reading.findings.push({ code: 'invalid-value', message, file: origin.file, mainOnly: true });
  }
  return reading;
}

/** The one check before a save: whether something that was not understood is gone. It may have moved in its list. */
export function losesUnread(before: Reading, after: Reading): boolean {
  const idOf = ({ keys, raw }: Reading['unread'][number]): string =>
    JSON.stringify([keys.map((key) => (isIndex(key) ? 0 : key)), raw]);
  const left = new Map<string, number>();
  for (const id of after.unread.map(idOf)) left.set(id, (left.get(id) ?? 0) + 1);
  return before.unread.map(idOf).some((id) => {
    const count = left.get(id) ?? 0;
    left.set(id, count - 1);
    return count === 0;
  });
}

function decodeFrozen(field: SettingField, raw: unknown, remarks: Remark[]): Validation {
  if (raw === undefined) return { ok: false, reason: 'No value was given', at: [] };
  try {
    const result = decode(field, raw, remarks);
    return result.ok ? { ok: true, value: freeze(result.value, undefined, field.keys) } : result;
  } catch {
    return { ok: false, reason: 'It is nested too deeply, or is not plain data', at: [] };
  }
}

/** A near miss in the same group, or else the same name one group down. */
function suggestIn(group: GroupField, [key = '']: Keys): Field | undefined {
  if (group.children.has(key)) return undefined;
  const near = group.children.get(closest(key, group.children.keys()) as string);
  return near ?? [...group.children.values()].map((child) => child.children?.get(key)).find(Boolean);
}
