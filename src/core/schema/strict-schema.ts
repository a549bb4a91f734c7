// zod parses input. A settings store also validates values that it already holds, and must not replace what it is given.
import { $ZodCatch, $ZodCheck, $ZodLazy, type $ZodRawIssue, type $ZodType, safeParse } from 'zod/v4/core';
import { isEqual } from '../../shared/values.ts';
import { inside, isCoerced, type Shape, schemaSearch, shapeOf } from './zod-shape.ts';

/** What zod hands to the function of a `.catch()`. */
type Failure = Parameters<(Shape & { type: 'catch' })['catchValue']>[0];

/** The properties of a shape that hold one schema. */
const PART_NAMES = ['innerType', 'element', 'keyType', 'valueType', 'rest', 'catchall', 'left', 'right', 'in', 'out'];

const coerces = schemaSearch(isCoerced);
const needsCopy = schemaSearch((schema) => shapeOf(schema).type === 'catch' || shapeOf(schema).type === 'pipe');
const copies = new WeakMap<$ZodType, $ZodType>();

/**
 * The schema as values are validated against it. It differs from the app's in two ways, at any depth:
 * - `.catch()` fills in a missing value, but does not replace a bad one.
 * - A pipe into `z.coerce` also accepts its own results, such as a number for `z.string().pipe(z.coerce.number())`.
 */
export function strictSchema(schema: $ZodType): $ZodType {
  if (!needsCopy(schema)) return schema;
  let copy = copies.get(schema);
  if (!copy) {
    copy = strictCopy(schema);
    copies.set(schema, copy);
  }
  return copy;
}

function strictCopy(schema: $ZodType): $ZodType {
  const shape = shapeOf(schema);
  const checks = (shape.checks ?? []) as $ZodCheck<never>[];
  if (shape.type === 'lazy') {
    return new $ZodLazy({ type: 'lazy', getter: () => strictSchema(inside(schema) as $ZodType), checks });
  }
  if (shape.type === 'catch') {
    const rescue = (failure: Failure): unknown => {
      const replacement = shape.catchValue(failure);
      // The replacement itself passes, as '' does for `z.url().catch('')`: it may be the value in effect.
      return failure.input === undefined || isEqual(replacement, failure.input) ? replacement : new Refusal(failure);
    };
    return withRescue(strictSchema(shape.innerType), rescue, checks);
  }
  const parts = strictParts(shape);
  if (shape.type === 'pipe' && coerces(shape.out)) {
    const out = strictSchema(shape.out);
    const rescue = (failure: Failure): unknown => (isResultOf(out, failure) ? failure.input : new Refusal(failure));
    parts.in = withRescue(strictSchema(shape.in), rescue, []);
  }
  // Descriptors are copied, because the default of `.default(() => …)` is a getter.
  const descriptors = { ...Object.getOwnPropertyDescriptors(shape), ...Object.getOwnPropertyDescriptors(parts) };
  return new schema._zod.constr(Object.defineProperties({}, descriptors));
}

function strictParts(shape: Shape): Record<string, unknown> {
  const parts: Record<string, unknown> = {};
  for (const name of PART_NAMES) {
    const part: $ZodType | undefined = Reflect.get(shape, name);
    if (part) parts[name] = strictSchema(part);
  }
  if (shape.type === 'tuple') parts.items = shape.items.map(strictSchema);
  if (shape.type === 'union') parts.options = shape.options.map(strictSchema);
  if (shape.type === 'object') {
    const keys = {};
    // Getters, because an object may contain itself.
    for (const [key, part] of Object.entries(shape.shape)) {
      Object.defineProperty(keys, key, { enumerable: true, configurable: true, get: () => strictSchema(part) });
    }
    parts.shape = keys;
  }
  return parts;
}

/** Whether a value that the start of a pipe refused is one of the pipe's results, which have another type. */
function isResultOf(out: $ZodType, { input, error }: Failure): boolean {
  const hasOtherType = error.issues.some(({ code }) => code === 'invalid_type' || code === 'invalid_union');
  const isOtherLiteral = typeof input !== 'string' && error.issues.some(({ code }) => code === 'invalid_value');
  if (input === undefined || !(hasOtherType || isOtherLiteral)) return false;
  const result = safeParse(out, input);
  return result.success && isEqual(result.data, input);
}

/** Stands in for a bad value between a `.catch()` and the check that follows it, which raises the issues again. */
class Refusal {
  readonly failure: Failure;

  constructor(failure: Failure) {
    this.failure = failure;
  }
}

/** `schema`, except that `rescue` decides on a value that fails: it returns the value to use, or a Refusal. */
function withRescue(schema: $ZodType, rescue: (failure: Failure) => unknown, checks: $ZodCheck<never>[]): $ZodType {
  const raiseIssues = new $ZodCheck({ check: 'custom' });
  raiseIssues._zod.check = (payload) => {
    const value: unknown = payload.value;
    if (!(value instanceof Refusal)) return;
    const { input, error } = value.failure;
    for (const issue of error.issues) payload.issues.push({ ...issue, input } as $ZodRawIssue);
    payload.value = input as never;
  };
  return new $ZodCatch({ type: 'catch', innerType: schema, catchValue: rescue, checks: [raiseIssues, ...checks] });
}
