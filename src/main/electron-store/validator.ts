// JSON Schema validation, with the same Ajv, formats and settings as electron-store.
import type { ErrorObject, ValidateFunction } from 'ajv';
import { isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { Defaults } from './defaults.ts';
import { type Parts, parseKey, RECORD_KEY } from './keys.ts';
import { requireAjv2020, requireAjvDraft7, requireAjvFormats } from './lazy.ts';
import type { CheckedOptions } from './options.ts';

export interface Violation {
  /** The keys of the value that is refused. */
  readonly keys: readonly string[];
  /** Where the refusing keyword is in the schema, such as `['properties', 'volume', 'maximum']`. */
  readonly schemaKeys: readonly string[];
  readonly reason: string;
}

export class SchemaViolation extends Error {
  readonly violations: readonly Violation[];

  constructor(violations: readonly Violation[]) {
    const list = violations.map(({ keys, reason }) => `\`${keys.join('/')}\` ${reason}`);
    super(`Config schema violation: ${list.join('; ')}`);
    this.violations = violations;
  }
}

/** Adds the schema's defaults to `data`, and returns what the schema refuses, if anything. */
export type Validator = (data: PlainObject) => SchemaViolation | undefined;

/** Returns undefined for a store without a schema. */
export function createValidator(options: CheckedOptions, defaults: Defaults): Validator | undefined {
  const { schema = {}, rootSchema = {} } = options;
  if (!options.schema && !options.rootSchema && !options.ajvOptions) return undefined;
  if ('properties' in rootSchema)
    throw new TypeError(
      'The `rootSchema` option must not contain a `properties` key. Use the `schema` option for properties.',
    );
  if (![rootSchema.type ?? 'object'].flat().includes('object'))
    throw new TypeError('The `rootSchema` option must not name a `type` other than `object`.');
  for (const key of Object.keys(schema)) {
    if (key === RECORD_KEY || parseKey(key, options.keySyntax === 'whole' ? 'whole' : 8).length === 0)
      throw new TypeError(`The \`schema\` option must not contain the key \`${key}\`.`);
  }

  let root: PlainObject = { ...rootSchema, type: 'object', properties: schema };
  if (!options.isVersion8) for (const [parts] of defaults.entries) root = withDefault(root, parts, 0, defaults);
  const validate = compile(root, options);
  return (data) => (validate(data) ? undefined : new SchemaViolation((validate.errors ?? []).map(toViolation)));
}

function compile(schema: PlainObject, { ajvOptions, isVersion8 }: CheckedOptions): ValidateFunction {
  const compileWith = (Ajv: ReturnType<typeof requireAjvDraft7>): ValidateFunction => {
    const ajv = new Ajv({ allErrors: true, useDefaults: true, ...ajvOptions });
    const formats = requireAjvFormats();
    formats(ajv);
    // In version 8, a time needs no time zone.
    if (isVersion8) ajv.addFormat('time', formats.get('iso-time')).addFormat('date-time', formats.get('iso-date-time'));
    return ajv.compile(schema);
  };
  if (isVersion8) return compileWith(requireAjvDraft7());
  try {
    return compileWith(requireAjv2020());
  } catch (error) {
    // A schema for version 8 is in draft 7, whose tuples draft 2020-12 refuses.
    try {
      return compileWith(requireAjvDraft7());
    } catch {
      throw error;
    }
  }
}

/**
 * A copy of an object's schema that declares one key of the `defaults` option, from `parts[depth]` on. The option's value
 * then takes precedence over the schema's `default`, and `additionalProperties: false` does not refuse the key.
 */
function withDefault(schema: PlainObject, parts: Parts, depth: number, defaults: Defaults): PlainObject {
  const key = String(parts[depth]);
  const properties = isPlainObject(schema.properties) ? schema.properties : {};
  const declared = Object.hasOwn(properties, key) ? properties[key] : undefined;
  if (declared === false || (declared === undefined && hasRuleFor(schema, key))) return schema;

  const isLast = depth === parts.length - 1;
  let child: PlainObject = isPlainObject(declared) ? declared : {};
  if (isLast || child.default !== undefined) child = { ...child, default: defaults.at(parts.slice(0, depth + 1)) };
  const listsKeys = child.properties || child.additionalProperties === false || child.unevaluatedProperties === false;
  if (!isLast && listsKeys) child = withDefault(child, parts, depth + 1, defaults);
  return { ...schema, properties: { ...properties, [key]: child } };
}

/** Whether a schema says what an undeclared key may hold. Declaring the key would switch that rule off. */
function hasRuleFor(schema: PlainObject, key: string): boolean {
  const patterns = Object.keys(schema.patternProperties ?? {});
  if (patterns.some((pattern) => new RegExp(pattern).test(key))) return true;
  return Boolean(schema.additionalProperties || schema.unevaluatedProperties);
}

function toViolation({ instancePath, schemaPath, params, message = '' }: ErrorObject): Violation {
  const keys = keysOf(instancePath);
  const refusedKey: string | undefined = params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName;
  if (refusedKey !== undefined) keys.push(refusedKey);
  return { keys, schemaKeys: keysOf(decodeURIComponent(schemaPath)), reason: message };
}

function keysOf(jsonPointer: string): string[] {
  const [, ...escaped] = jsonPointer.split('/');
  return escaped.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}
