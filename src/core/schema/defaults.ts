// Works out defaults, and notices those that differ between calls, such as `.default(() => randomUUID())`.
import type { $ZodType } from 'zod/v4/core';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, quote } from '../../shared/paths.ts';
import { freeze, isEqual } from '../../shared/values.ts';
import { ASYNC_CHECK, parse, type Validation, validate } from './validate.ts';
import { flagsOf, inside, partsOf, shapeOf } from './zod-shape.ts';

/** The parts of a setting's field from which its default is worked out. */
interface UncompiledSetting {
  readonly keys: Keys;
  readonly schema: $ZodType;
  readonly strictSchema: $ZodType;
}

/** What the outermost `.default()` or `.prefault()` around a schema gives. A function is called each time. */
export function declaredDefault(schema: $ZodType): unknown {
  const shape = shapeOf(schema);
  if (shape.type === 'default' || shape.type === 'prefault') return shape.defaultValue;
  const inner = inside(schema);
  return inner && declaredDefault(inner);
}

/** A setting's default, validated and frozen. `given` is its part of the default of a group around it. */
export function defaultOf(setting: UncompiledSetting, given: unknown): unknown {
  const { schema, keys } = setting;
  const filled = parse(schema, given);
  // zod hands out a default without checking it.
  const checked = filled.ok && filled.value !== undefined ? checkDefault(setting, filled.value) : filled;
  if (!checked.ok) {
    if (checked.reason === ASYNC_CHECK) throw errorAt('invalid-definition', keys, `cannot be checked: ${ASYNC_CHECK}.`);
    if (!filled.ok && given === undefined)
      throw errorAt('invalid-definition', keys, 'needs .default() or .optional().');
    const remedy = 'Change the default, or make the setting optional.';
    throw errorAt('invalid-definition', keys, `refuses its own default: ${checked.reason}. ${remedy}`);
  }
  try {
    return freeze(checked.value, undefined, keys);
  } catch (error) {
    const message = `The default of ${quote(keys)} is not usable: ${(error as Error).message}`;
    throw new SettingsError('invalid-definition', message, (error as SettingsError).path);
  }
}

/** The schema's own `.catch()` may replace a bad default. */
function checkDefault({ schema, strictSchema }: UncompiledSetting, value: unknown): Validation {
  const checked = parse(strictSchema, value);
  return checked.ok ? checked : parse(schema, value);
}

/** The first default that each key of an object inside a setting gave. */
const firstDefaults = new WeakMap<$ZodType, unknown>();
const generators = new WeakSet<$ZodType>();
const sampled = new WeakSet<$ZodType>();

/**
 * Notes the defaults of the keys inside a setting, for `generatedDefault` to compare with. Two calls in a row would
 * not do: `Date.now()` gives the same twice.
 */
export function sampleInnerDefaults(schema: $ZodType): void {
  if (sampled.has(schema)) return;
  sampled.add(schema);
  const isObject = shapeOf(schema).type === 'object';
  for (const part of partsOf(schema)) {
    if (isObject && !firstDefaults.has(part)) firstDefaults.set(part, filledIn(part));
    sampleInnerDefaults(part);
  }
}

/** A new default for a key of an object inside a setting, if its default differs between calls. Else undefined. */
export function generatedDefault(schema: $ZodType): unknown {
  const value = filledIn(schema);
  if (value === undefined) return undefined;
  if (flagsOf(schema).saveDefault || !isEqual(value, firstDefaults.get(schema))) generators.add(schema);
  return generators.has(schema) ? value : undefined;
}

function filledIn(schema: $ZodType): unknown {
  const result = schema._zod.optin === undefined ? undefined : validate(schema, undefined);
  return result?.ok ? result.value : undefined;
}
