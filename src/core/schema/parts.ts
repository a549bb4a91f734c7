// Finds the schema of a part of a value, for code that walks a value and its schema side by side.
import type { $ZodType } from 'zod/v4/core';
import { validate } from './validate.ts';
import { catchallOf, type Shape, shapeOf, typeOf, unwrap } from './zod-shape.ts';

/**
 * The schema of the part at `key`, with its wrappers and so its `.meta()`. In a union, the first option that has such a
 * part answers. Undefined where the schema says nothing.
 */
export function schemaOfPart(schema: $ZodType | undefined, key: string): $ZodType | undefined {
  if (!schema) return undefined;
  const shape = shapeOf(unwrap(schema));
  switch (shape.type) {
    case 'object':
      return Object.hasOwn(shape.shape, key) ? shape.shape[key] : catchallOf(shape);
    case 'array':
      return shape.element;
    case 'tuple':
      return shape.items[Number(key)] ?? shape.rest ?? undefined;
    case 'record':
    case 'map':
    case 'set':
      return shape.valueType;
    case 'union':
      return shape.options.map((option) => schemaOfPart(option, key)).find(Boolean);
    default:
      return undefined;
  }
}

export function schemaAlong(schema: $ZodType | undefined, keys: readonly string[]): $ZodType | undefined {
  return keys.reduce(schemaOfPart, schema);
}

/** The schema at `keys`, without its wrappers. Undefined where a union on the way leaves that open. */
export function schemaAt(schema: $ZodType | undefined, keys: readonly string[]): $ZodType | undefined {
  let part = schema;
  for (const key of keys) part = typeOf(part) === 'union' ? undefined : schemaOfPart(part, key);
  return part && unwrap(part);
}

export function typeAt(schema: $ZodType, keys: readonly string[]): Shape['type'] | undefined {
  return typeOf(schemaAt(schema, keys));
}

/** The defaults of the keys of the object at `keys`. Undefined if that is not an object. */
export function defaultsAt(schema: $ZodType, keys: readonly string[]): Record<string, unknown> | undefined {
  const found = schemaAt(schema, keys);
  const shape = found && shapeOf(found);
  if (shape?.type !== 'object') return undefined;
  const defaults: [string, unknown][] = [];
  for (const [key, part] of Object.entries(shape.shape)) {
    const filled = validate(part, undefined);
    if (filled.ok && filled.value !== undefined) defaults.push([key, filled.value]);
  }
  return Object.fromEntries(defaults);
}

/** The keys of an object that takes no others. Only there can a key in another case be taken for one of them. */
export function fixedKeysOf(schema: $ZodType | undefined): object | undefined {
  const shape = schema && shapeOf(unwrap(schema));
  return shape?.type === 'object' && !catchallOf(shape) ? shape.shape : undefined;
}

/** Whether the JSON has a key that a loose object takes without declaring it. */
export function holdsUndeclaredKey(schema: $ZodType | undefined, json: unknown): boolean {
  if (!schema || typeof json !== 'object' || json === null) return false;
  const shape = shapeOf(unwrap(schema));
  const catchallType = shape.type === 'object' ? typeOf(catchallOf(shape)) : undefined;
  const declared =
    shape.type === 'object' && (catchallType === 'unknown' || catchallType === 'any') ? shape.shape : undefined;
  return Object.entries(json).some(
    ([key, part]) => (declared && !Object.hasOwn(declared, key)) || holdsUndeclaredKey(schemaOfPart(schema, key), part),
  );
}
