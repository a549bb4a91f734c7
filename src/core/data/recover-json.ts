// One invalid field keeps a whole entry out of a setting's value. Setting that field brings the rest of the entry back.
import type { $ZodType } from 'zod/v4/core';
import { type Edit, innerKeys, replacesTarget } from '../../shared/edits.ts';
import { isIndex, type Keys } from '../../shared/paths.ts';
import { getIn, isPlainObject } from '../../shared/values.ts';
import { decode } from '../schema/decode.ts';
import type { SettingField } from '../schema/fields.ts';
import { spellingIn } from '../schema/key-match.ts';
import { fixedKeysOf, schemaOfPart } from '../schema/parts.ts';
import { toPlainJson } from '../schema/plain-json.ts';
import { CopyOnWrite } from './copy-on-write.ts';
import { JsonLayout } from './json-layout.ts';
import type { StoredValue } from './patch-json.ts';

/** The stored value with the edits that go into its unreadable parts. Undefined unless they make those parts valid. */
export function recoverJson(field: SettingField, stored: StoredValue, edits: readonly Edit[]): StoredValue | undefined {
  const lacksParent = (value: unknown, edit: Edit): boolean =>
    getIn(value, innerKeys(field, edit).slice(0, -1)) === undefined;
  const candidates = edits.filter(
    (edit) => edit.keys.length > field.keys.length && replacesTarget(edit) && lacksParent(stored.value, edit),
  );
  if (stored.json === undefined || candidates.length === 0) return undefined;

  const layout = new JsonLayout(field, stored.json);
  const copy = new CopyOnWrite({ json: stored.json });
  const recovering = candidates.filter((edit) => {
    const written = writtenKeysOf(field, stored.json, layout, innerKeys(field, edit));
    if (!written) return false;
    if (edit.value === undefined) copy.remove(['json', ...written], written.length);
    else copy.put(['json', ...written], toPlainJson(edit.value));
    return true;
  });
  if (recovering.length === 0) return undefined;

  const { json } = copy.data;
  const result = decode(field, json);
  return result.ok && !recovering.some((edit) => lacksParent(result.value, edit))
    ? { json, value: result.value }
    : undefined;
}

/** `inner` as the JSON spells it. Undefined if the JSON has no object for the last key to go into. */
function writtenKeysOf(field: SettingField, json: unknown, layout: JsonLayout, inner: Keys): Keys | undefined {
  const keys: string[] = [];
  let part = json;
  let schema: $ZodType | undefined = field.schema;
  for (const key of inner) {
    if (!isPlainObject(part) && !(Array.isArray(part) && isIndex(key))) return undefined;
    // The layout knows nothing of the keys inside a part that could not be read.
    const respelled = isPlainObject(part) && fixedKeysOf(schema) ? spellingIn(part, key) : undefined;
    const written = respelled ?? layout.writtenKey(part, key);
    keys.push(written);
    part = getIn(part, [written]);
    schema = schemaOfPart(schema, key);
  }
  return keys;
}
