// Looks inside zod schemas: what they wrap and contain, their metadata, and their checks.
import { type $ZodType, type $ZodTypes, globalRegistry } from 'zod/v4/core';

/** What zod records of a schema: its type, its parts and its checks. */
export type Shape = $ZodTypes['_zod']['def'];

export const SCALAR_TYPES: ReadonlySet<string> = new Set(['string', 'number', 'boolean', 'enum']);

export function shapeOf(schema: $ZodType): Shape {
  return (schema as $ZodTypes)._zod.def;
}

/** The schema that a wrapper such as `.default()` or `.optional()` wraps. Of a pipe, the end that gives the value. */
export function inside(schema: $ZodType): $ZodType | undefined {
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

/** Whether a schema is one of `z.coerce`'s. */
export function isCoerced(schema: $ZodType): boolean {
  const shape = shapeOf(schema);
  return 'coerce' in shape && shape.coerce === true;
}

/** Makes a function that tells whether a schema, or any schema at any depth inside it, passes `test`. */
export function schemaSearch(test: (schema: $ZodType) => boolean): (schema: $ZodType) => boolean {
  const answers = new WeakMap<$ZodType, boolean>();

  function search(schema: $ZodType, seen: Set<$ZodType>): boolean {
    if (seen.has(schema)) return false;
    seen.add(schema);
    return test(schema) || partsOf(schema).some((part) => search(part, seen));
  }

  return function contains(schema) {
    const shape = shapeOf(schema);
    if (test(schema)) return true;
    // For a wrapper around a scalar, looking is cheaper than remembering.
    if ('innerType' in shape) return contains(shape.innerType);
    if (SCALAR_TYPES.has(shape.type)) return false;
    let answer = answers.get(schema);
    if (answer === undefined) {
      answer = search(schema, new Set());
      answers.set(schema, answer);
    }
    return answer;
  };
}

/** `.meta()` sits on whichever wrapper it was called on, so all are merged. */
export function metaOf(schema: $ZodType): Record<string, unknown> {
  const inner = inside(schema);
  return { ...(inner && metaOf(inner)), ...globalRegistry.get(schema) };
}

/** Which of these `.meta()` sets to true, on a schema or any of its wrappers. */
export function flagsOf(schema: $ZodType): { restart: boolean; saveDefault: boolean } {
  const flags = { restart: false, saveDefault: false };
  for (let wrapper: $ZodType | undefined = schema; wrapper; wrapper = inside(wrapper)) {
    const meta = globalRegistry.get(wrapper);
    if (meta?.restart === true) flags.restart = true;
    if (meta?.saveDefault === true) flags.saveDefault = true;
  }
  return flags;
}

/** Wrappers that say only what a missing value is. */
const PLAIN_WRAPPERS: ReadonlySet<string> = new Set(['default', 'prefault', 'optional', 'nullable']);

/**
 * The type of a string, number, boolean or enum under no other wrappers than those. Undefined for any other schema.
 * Most settings are such a plain scalar, and need no search through their parts.
 */
export function plainScalarType(schema: $ZodType): Shape['type'] | undefined {
  let shape = shapeOf(schema);
  while (PLAIN_WRAPPERS.has(shape.type)) shape = shapeOf((shape as Shape & { type: 'default' }).innerType);
  return SCALAR_TYPES.has(shape.type) ? shape.type : undefined;
}

/** The schema of the keys that an object takes beyond its own. */
export function catchallOf({ catchall }: Shape & { type: 'object' }): $ZodType | undefined {
  return catchall && shapeOf(catchall).type !== 'never' ? catchall : undefined;
}

/** The type of a schema under all its wrappers. */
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
