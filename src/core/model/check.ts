// Validates what edits have made of a layer's value, and words the refusal.
import { errorAt, type Keys, quote, startsWith, unknownPath } from '../../shared/paths.ts';
import { type Fields, freeze, getIn, isPlainObject } from '../../shared/values.ts';
import { decode, ownEntries, type Remark } from '../schema/decode.ts';
import type { SettingField } from '../schema/fields.ts';
import { userMessageFor } from '../schema/user-issues.ts';
import { validate } from '../schema/zod-shape.ts';
import type { Edit } from './layer-edits.ts';
import type { Model, ModelSetting } from './model.ts';

/** Returns the value as the schema tidies it, frozen. */
export function check(model: Model, setting: ModelSetting, value: unknown, edits: readonly Edit[] = []): unknown {
  const { keys, field } = setting;
  const given = (): Keys[] =>
    edits.filter((edit) => edit.inner.length > 0 && edit.value !== undefined).map(({ inner }) => inner);
  const whole = withDefaultEntries(field, value);
  const result = validate(field.schema, whole);
  if (!result.ok)
    throw refusal(keys, given(), result.at.map(String), result.reason, userMessageFor(field.schema, whole));

  const tidied = field.merged ? ownEntries(field, Object.keys(value as Fields), result.value) : result.value;
  // zod drops the keys that an object does not know.
  if (dropsKeys(value, tidied)) {
    const dropped = given().find((path) => getIn(tidied, path) === undefined && getIn(value, path) !== undefined);
    if (dropped) throw unknownPath([...keys, ...dropped]);
    warnOfDropped(model, setting, value);
  }
  return freeze(tidied, setting.value, keys);
}

/** Whether the schema takes all of the value. */
export function fits(field: SettingField, value: unknown): boolean {
  const result = validate(field.schema, withDefaultEntries(field, value));
  return result.ok && !dropsKeys(value, result.value);
}

function withDefaultEntries({ merged, defaultValue }: SettingField, value: unknown): unknown {
  return merged ? { ...(defaultValue as Fields), ...(value as Fields) } : value;
}

function refusal(keys: Keys, given: readonly Keys[], at: Keys, reason: string, userMessage: string): Error {
  const inner = given.find((path) => startsWith(at, path)) ?? [];
  const deeper = at.length > inner.length ? ` at ${JSON.stringify(at.slice(inner.length).join('.'))}` : '';
  const splitKey = at.length > 0 && given.some((path) => path.length > at.length && startsWith(path, at));
  const advice = splitKey ? '. If a key holds a dot, give the path as an array of keys.' : '';
  return errorAt('invalid-value', [...keys, ...inner], `was refused${deeper}: ${reason}${advice}`, userMessage);
}

function dropsKeys(given: unknown, kept: unknown): boolean {
  if (given === kept || typeof given !== 'object' || typeof kept !== 'object') return false;
  if (Array.isArray(given) && Array.isArray(kept)) return given.some((item, index) => dropsKeys(item, kept[index]));
  if ((given instanceof Map && kept instanceof Map) || (given instanceof Set && kept instanceof Set))
    return dropsKeys([...given], [...kept]);
  if (!isPlainObject(given) || !isPlainObject(kept)) return false;
  return Object.keys(given).some((key) => !Object.hasOwn(kept, key) || dropsKeys(given[key], kept[key]));
}

/** Names the key alone, as those on the way to it may be the user's data. */
function warnOfDropped(model: Model, { field }: ModelSetting, value: unknown): void {
  const remarks: Remark[] = [];
  decode(field, value, remarks);
  const byKey = new Map(remarks.map((remark) => [remark.at.at(-1), remark]));
  for (const [key, remark] of [...byKey].slice(0, 10)) {
    const meant = remark.kind === 'unknown' ? remark.suggest() : remark.kind === 'respelled' ? remark.meant : undefined;
    if (meant === undefined && remark.kind !== 'unknown') continue;
    const advice = meant === undefined ? 'Add it to the schema to keep it.' : `Did you mean ${JSON.stringify(meant)}?`;
    model.warn(
      `The key ${JSON.stringify(key)} is not in the schema of ${quote(field.keys)}, and was dropped. ${advice}`,
    );
  }
}
