// Turns a setting's value into the JSON that is stored for it.
import { toTagged } from '../../shared/tagged.ts';
import { isEqual } from '../../shared/values.ts';
import { decode } from './decode.ts';
import type { SettingField } from './fields.ts';
import { toPlainJson } from './plain-json.ts';
import { schemaSearch, shapeOf } from './structure.ts';

const AMBIGUOUS_TYPES = new Set(['union', 'any', 'unknown', 'undefined', 'void', 'intersection']);
const mayBeAmbiguous = schemaSearch((schema) => AMBIGUOUS_TYPES.has(shapeOf(schema).type));

/** A value for the file: plain JSON, or tagged where plain JSON would read back as something else. */
export function encode(field: SettingField, value: unknown): unknown {
  const plain = toPlainJson(value);
  if (typeof value !== 'object' && typeof value !== 'bigint' && plain === value) return plain;
  if (!mayBeAmbiguous(field.schema) && !holdsGap(value)) return plain;
  const back = decode(field, plain);
  return back.ok && isEqual(back.value, value) ? plain : toTagged(value);
}

/** Whether a list in the value holds undefined, which plain JSON would turn into null. */
function holdsGap(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === undefined;
  return (value instanceof Set || value instanceof Map ? [...value] : Object.values(value)).some(holdsGap);
}
