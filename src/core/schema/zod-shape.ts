// The one place that looks inside zod schemas.
import { $ZodAsyncError, type $ZodIssue, type $ZodType, type $ZodTypes, globalRegistry, safeParse } from 'zod/v4/core';

export type Shape = $ZodTypes['_zod']['def'];

export function shapeOf(schema: $ZodType): Shape {
  return (schema as $ZodTypes)._zod.def;
}

function inside(schema: $ZodType): $ZodType | undefined {
  const shape = shapeOf(schema);
  if (shape.type === 'lazy') return (schema._zod as { innerType?: $ZodType }).innerType;
  if (shape.type === 'pipe') return shape.out;
  return 'innerType' in shape && shape.type !== 'promise' && shape.type !== 'success' ? shape.innerType : undefined;
}

/** A schema and what it wraps (through default, optional and the like), outermost first. */
export function wrappings(schema: $ZodType): $ZodType[] {
  const chain = [schema];
  for (let inner = inside(schema); inner; inner = inside(inner)) chain.push(inner);
  return chain;
}

/** The schema under all wrappers. */
export function unwrap(schema: $ZodType): $ZodType {
  const inner = inside(schema);
  return inner ? unwrap(inner) : schema;
}

/** `.meta()` sits on whichever wrapper it was called on, so all are merged. */
export function metaOf(schema: $ZodType): Record<string, unknown> {
  return Object.assign(
    {},
    ...wrappings(schema)
      .reverse()
      .map((layer) => globalRegistry.get(layer)),
  );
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

/** The schemas directly inside one. */
export function partsOf(schema: $ZodType): readonly $ZodType[] {
  const shape = shapeOf(schema);
  switch (shape.type) {
    case 'object':
      return [...Object.values(shape.shape), ...(shape.catchall ? [shape.catchall] : [])];
    case 'array':
      return [shape.element];
    case 'tuple':
      return [...shape.items, ...(shape.rest ? [shape.rest] : [])];
    case 'record':
    case 'map':
      return [shape.keyType, shape.valueType];
    case 'set':
      return [shape.valueType];
    case 'union':
      return shape.options;
    case 'intersection':
      return [shape.left, shape.right];
    case 'pipe':
      return [shape.in, shape.out];
    default: {
      const inner = inside(schema);
      return inner ? [inner] : [];
    }
  }
}

export type Validation = { ok: true; value: unknown } | { ok: false; reason: string; at: readonly PropertyKey[] };

export const ASYNC_CHECK = 'its refinement is async, and must be made synchronous';

/** Validates without ever throwing, whatever the app's refinements do. */
export function validate(schema: $ZodType, value: unknown): Validation {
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
