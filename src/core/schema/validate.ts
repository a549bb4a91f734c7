// Runs zod on a value, and gives the result as data.
import { $ZodAsyncError, type $ZodIssue, type $ZodType, safeParse } from 'zod/v4/core';
import { strictSchema } from './strict-schema.ts';

export type Validation = { ok: true; value: unknown } | { ok: false; reason: string; at: readonly PropertyKey[] };

export const ASYNC_CHECK = 'its refinement is async, and must be made synchronous';

/** Validates a setting's value, as `strictSchema` describes. Never throws, whatever the app's refinements do. */
export function validate(schema: $ZodType, value: unknown): Validation {
  return parse(strictSchema(schema), value);
}

/** Parses as zod itself does, so that `.catch()` replaces a bad value. Never throws. */
export function parse(schema: $ZodType, value: unknown): Validation {
  try {
    const result = safeParse(schema, value);
    if (result.success) return { ok: true, value: result.data };
    const { message, path } = result.error.issues[0] as $ZodIssue;
    return { ok: false, reason: message, at: path };
  } catch (error) {
    if (error instanceof $ZodAsyncError) return { ok: false, reason: ASYNC_CHECK, at: [] };
    return { ok: false, reason: `its check threw (${error instanceof Error ? error.message : error})`, at: [] };
  }
}
