// Turns a setting's value into the JSON that is stored for it.
import { toTagged } from '../../shared/tagged.ts';
import { isEqual } from '../../shared/values.ts';
import { decode, type Remark, type StoredField } from './decode.ts';
import { toPlainJson } from './plain-json.ts';
import { schemaSearch, shapeOf } from './zod-shape.ts';

const AMBIGUOUS_TYPES = new Set(['union', 'any', 'unknown', 'undefined', 'void', 'intersection']);

/** Whether two values of a schema may have the same plain JSON, as a Date and a text have in a union of the two. */
const mayBeAmbiguous = schemaSearch((schema) => {
  const shape = shapeOf(schema);
  if (shape.type === 'literal') return shape.values.some((value) => typeof value === 'bigint');
  return AMBIGUOUS_TYPES.has(shape.type);
});

/** Plain JSON, or tagged JSON where plain JSON would read back as something else. */
export function encode(field: StoredField, value: unknown): unknown {
  const plain = toPlainJson(value);
  if (plain === value) return plain;
  if (!mayBeAmbiguous(field.schema) && !holdsFalseNull(value)) return plain;
  const remarks: Remark[] = [];
  const back = decode(field, plain, remarks);
  return back.ok && !remarks.some(({ kind }) => kind === 'rejected') && isEqual(back.value, value)
    ? plain
    : toTagged(value);
}

/** Whether the value holds undefined or a number such as Infinity, which plain JSON turns into null. */
function holdsFalseNull(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value);
  if (typeof value !== 'object' || value === null) return value === undefined;
  const parts = value instanceof Set || value instanceof Map ? [...value] : Object.values(value);
  return parts.some(holdsFalseNull);
}
