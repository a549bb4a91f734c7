// Validates a new value for one layer of a setting, and words the refusal.
import { type Edit, innerKeys } from '../../shared/edits.ts';
import { errorAt, type Keys, quote, startsWith, unknownPath } from '../../shared/paths.ts';
import { freeze, getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { decode, ownEntries, type Remark } from '../schema/decode.ts';
import type { SettingField } from '../schema/fields.ts';
import { userMessageFor } from '../schema/user-issues.ts';
import { validateWrite } from '../schema/validate-write.ts';
import type { Model } from './model.ts';
import type { ModelSetting } from './nodes.ts';

/** So that one bad write cannot flood the log. */
const MAX_WARNINGS = 10;

/** Returns the value as the schema tidies it, frozen. `edits` have led to it, and let an error name the caller's path. */
export function validateValue(
  model: Model,
  setting: ModelSetting,
  value: unknown,
  edits: readonly Edit[] = [],
): unknown {
  const { keys, field } = setting;
  const writtenPaths = (): Keys[] =>
    edits
      .filter((edit) => edit.keys.length > keys.length && edit.value !== undefined)
      .map((edit) => innerKeys(setting, edit));

  const whole = withDefaultEntries(field, value);
  const result = validateWrite(field.schema, whole);
  if (!result.ok) {
    throw refusal(keys, writtenPaths(), result.at.map(String), result.reason, userMessageFor(field.schema, whole));
  }

  const tidied = field.merged ? ownEntries(field, Object.keys(value as PlainObject), result.value) : result.value;
  // zod drops the keys that an object does not know. That is an error only for a key that the caller's path names.
  if (dropsKeys(value, tidied)) {
    const dropped = writtenPaths().find(
      (path) => getIn(tidied, path) === undefined && getIn(value, path) !== undefined,
    );
    if (dropped) throw unknownPath([...keys, ...dropped]);
    warnOfDroppedKeys(model, field, value);
  }
  return freeze(tidied, setting.value, keys);
}

/** Whether the schema takes all of the value. */
export function isValid(field: SettingField, value: unknown): boolean {
  const result = validateWrite(field.schema, withDefaultEntries(field, value));
  return result.ok && !dropsKeys(value, result.value);
}

/** One layer of a merged record is checked together with the default's entries. */
function withDefaultEntries({ merged, defaultValue }: SettingField, value: unknown): unknown {
  return merged ? { ...(defaultValue as PlainObject), ...(value as PlainObject) } : value;
}

/** `at` is the invalid part of the value. The error's path is the caller's own, if that leads there. */
function refusal(keys: Keys, writtenPaths: readonly Keys[], at: Keys, reason: string, userMessage: string): Error {
  const inner = writtenPaths.find((path) => startsWith(at, path)) ?? [];
  const deeper = at.length > inner.length ? ` at ${JSON.stringify(at.slice(inner.length).join('.'))}` : '';
  const wentTooDeep = at.length > 0 && writtenPaths.some((path) => path.length > at.length && startsWith(path, at));
  const advice = wentTooDeep ? '. If a key holds a dot, give the path as an array of keys.' : '';
  return errorAt('invalid-value', [...keys, ...inner], `was refused${deeper}: ${reason}${advice}`, userMessage);
}

function dropsKeys(given: unknown, kept: unknown): boolean {
  if (given === kept || typeof given !== 'object' || typeof kept !== 'object') return false;
  if (Array.isArray(given) && Array.isArray(kept)) return given.some((item, index) => dropsKeys(item, kept[index]));
  if ((given instanceof Map && kept instanceof Map) || (given instanceof Set && kept instanceof Set)) {
    return dropsKeys([...given], [...kept]);
  }
  if (!isPlainObject(given) || !isPlainObject(kept)) return false;
  const isDropped = (key: string): boolean => given[key] !== undefined && !Object.hasOwn(kept, key);
  return Object.keys(given).some((key) => isDropped(key) || dropsKeys(given[key], kept[key]));
}

/** Names the dropped key alone, as the keys on the way to it may be the user's data. */
function warnOfDroppedKeys(model: Model, field: SettingField, value: unknown): void {
  const remarks: Remark[] = [];
  decode(field, value, remarks);
  const byKey = new Map(remarks.map((remark) => [remark.at.at(-1), remark]));
  for (const [key, remark] of [...byKey].slice(0, MAX_WARNINGS)) {
    const meant = remark.kind === 'unknown' ? remark.suggest() : remark.kind === 'respelled' ? remark.meant : undefined;
    if (meant === undefined && remark.kind !== 'unknown') continue;
    const advice = meant === undefined ? 'Add it to the schema to keep it.' : `Did you mean ${JSON.stringify(meant)}?`;
    model.warn(
      `The key ${JSON.stringify(key)} is not in the schema of ${quote(field.keys)}, and was dropped. ${advice}`,
    );
  }
}
