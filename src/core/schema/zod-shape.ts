// Questions about zod schemas: their metadata, their checks, and the schema at a path.
import { $ZodAsyncError, type $ZodIssue, type $ZodType, globalRegistry, safeParse } from 'zod/v4/core';
import { strictSchema } from './strict-schema.ts';
import { inside, isCoerced, partsOf, type Shape, shapeOf, unwrap, wrappings } from './structure.ts';

export { isCoerced, partsOf, type Shape, shapeOf, unwrap, wrappings };

/** `.meta()` sits on whichever wrapper it was called on, so all are merged. */
export function metaOf(schema: $ZodType): Record<string, unknown> {
  const inner = inside(schema);
  return { ...(inner && metaOf(inner)), ...globalRegistry.get(schema) };
}

/** Whether `.meta()` on a schema or its wrappers sets `name` to true. */
export function hasFlag(schema: $ZodType, name: string): boolean {
  const inner = inside(schema);
  return globalRegistry.get(schema)?.[name] === true || (inner !== undefined && hasFlag(inner, name));
}

/** The schema of the keys that an object takes beyond its own. */
export function catchallOf({ catchall }: Shape & { type: 'object' }): $ZodType | undefined {
  return catchall && shapeOf(catchall).type !== 'never' ? catchall : undefined;
}

/** The schema under all wrappers at `keys` inside one, as far as no union stands in the way. */
export function schemaAt(schema: $ZodType | undefined, [key, ...rest]: readonly string[]): $ZodType | undefined {
  const core = schema && unwrap(schema);
  if (!core || key === undefined) return core;
  const shape = shapeOf(core);
  if (shape.type === 'object')
    return schemaAt(Object.hasOwn(shape.shape, key) ? shape.shape[key] : catchallOf(shape), rest);
  if (shape.type === 'tuple') return schemaAt(shape.items[Number(key)] ?? shape.rest ?? undefined, rest);
  return schemaAt('valueType' in shape ? shape.valueType : 'element' in shape ? shape.element : undefined, rest);
}

/** The defaults of the keys of the object at `keys`, if that is one. */
export function defaultsAt(schema: $ZodType, keys: readonly string[]): Record<string, unknown> | undefined {
  const found = schemaAt(schema, keys);
  const shape = found && shapeOf(found);
  if (shape?.type !== 'object') return undefined;
  const defaults = Object.entries(shape.shape).flatMap(([key, part]) => {
    const filled = validate(part, undefined);
    return filled.ok && filled.value !== undefined ? [[key, filled.value]] : [];
  });
  return Object.fromEntries(defaults);
}

export function typeAt(schema: $ZodType, keys: readonly string[]): Shape['type'] | undefined {
  return typeOf(schemaAt(schema, keys));
}

export function typeOf(schema: $ZodType | undefined): Shape['type'] | undefined {
  return schema && shapeOf(unwrap(schema)).type;
}

/**
 * The fields that may hold the id of a list's items: the one that the list's `.meta({ itemId })` names, else `id`, else
 * the first text field. Items of a union can give several. Undefined when the schema does not describe the items.
 */
export function idFieldsOf(list: $ZodType): string[] | undefined {
  const { itemId } = metaOf(list);
  if (typeof itemId === 'string') return [itemId];
  const objects = optionsOf(list)
    .filter((option) => typeOf(option) === 'array' || typeOf(option) === 'set')
    .flatMap((option) => partsOf(option).flatMap(optionsOf))
    .map(shapeOf)
    .filter((shape) => shape.type === 'object');
  if (objects.length === 0) return undefined;
  const fields = objects.flatMap(({ shape }) =>
    Object.hasOwn(shape, 'id') ? 'id' : (Object.keys(shape).find((key) => typeOf(shape[key]) === 'string') ?? []),
  );
  return [...new Set(fields)];
}

/** The options of a union, without their wrappers. Any other schema is its own only option. */
function optionsOf(schema: $ZodType): $ZodType[] {
  const core = unwrap(schema);
  const shape = shapeOf(core);
  return shape.type === 'union' ? shape.options.flatMap(optionsOf) : [core];
}

/** The fields of zod's checks that say what a value may be. */
export interface Check {
  readonly check?: string;
  readonly format?: string;
  readonly pattern?: RegExp;
  readonly value?: unknown;
  readonly inclusive?: boolean;
  readonly error?: unknown;
}

/** The checks on a schema and its wrappers. A format such as `z.int()` is a check itself. */
export function checksOf(schema: $ZodType): Check[] {
  return wrappings(schema)
    .map(shapeOf)
    .flatMap((shape) => [shape as Check, ...(shape.checks ?? []).map((check) => check._zod.def)]);
}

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
