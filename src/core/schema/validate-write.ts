// A write is accepted only if its value would be the same after a restart.
import type { $ZodType } from 'zod/v4/core';
import { freeze, isEqual } from '../../shared/values.ts';
import { decode } from './decode.ts';
import { encode } from './encode.ts';
import { strictSchema } from './strict-schema.ts';
import { type Validation, validate } from './validate.ts';
import { schemaSearch, shapeOf } from './zod-shape.ts';

const hasUnion = schemaSearch((schema) => shapeOf(schema).type === 'union');
const hasSetOrMap = schemaSearch((schema) => shapeOf(schema).type === 'set' || shapeOf(schema).type === 'map');

/** Validates a value that is to be stored, and returns it as the schema tidies it. */
export function validateWrite(schema: $ZodType, value: unknown): Validation {
  const result = validateUntilStable(schema, value);
  // No tag marks a plain list or object, so a union may take its JSON for a Set or a Map.
  if (result.ok && hasUnion(schema) && hasSetOrMap(schema) && !readsBack(schema, result.value)) {
    const reason = 'It would be read back as another option of its union. Put z.set() and z.map() last in the union';
    return { ok: false, reason, at: [] };
  }
  return result;
}

/** zod tidies a value again at each reading, and hands out a default without checking or tidying it. */
function validateUntilStable(schema: $ZodType, value: unknown): Validation {
  const first = validate(schema, value);
  if (!first.ok || isEqual(first.value, value)) return first;
  const second = validate(schema, asStored(first.value));
  if (!second.ok || isEqual(second.value, first.value)) return second;
  const third = validate(schema, second.value);
  if (third.ok && isEqual(third.value, second.value)) return second;
  return { ok: false, reason: 'The schema changes this value each time it reads it', at: [] };
}

/** A stored object has no keys whose value is undefined. What is not data at all is refused when it is stored. */
function asStored(value: unknown): unknown {
  try {
    return freeze(value);
  } catch {
    return value;
  }
}

function readsBack(schema: $ZodType, value: unknown): boolean {
  const field = { schema, strictSchema: strictSchema(schema), defaultValue: undefined, merged: false };
  const back = decode(field, encode(field, value));
  return back.ok && isEqual(back.value, value);
}
