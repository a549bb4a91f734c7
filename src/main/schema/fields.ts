// Turns the app's zod schema into a tree of groups and settings, and refuses what could not be stored.
import { type $ZodCheck, type $ZodType, $ZodUnknown } from 'zod/v4/core';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, isSafeKey, type Keys, quote } from '../../shared/paths.ts';
import type { Access } from '../../shared/types.ts';
import { freeze, getIn } from '../../shared/values.ts';
import { ASYNC_CHECK, partsOf, shapeOf, unwrap, validate, wrappings } from './zod-shape.ts';

/** Top-level keys of the file that are not settings. */
export const RESERVED_KEYS: ReadonlySet<string> = new Set(['$version', '$schema', '__internal__']);

interface FieldBase {
  readonly keys: Keys;
  readonly schema: $ZodType;
  readonly access: Access;
}

export interface GroupField extends FieldBase {
  readonly children: ReadonlyMap<string, Field>;
  /** The group's own refinements, without the checks of the settings in it. */
  readonly rule: $ZodType | undefined;
}

export interface SettingField extends FieldBase {
  readonly children?: undefined;
  readonly defaultValue: unknown;
}

export type Field = GroupField | SettingField;

const ACCESS_LEVELS: readonly Access[] = ['read-write', 'read-only', 'main-only'];
const GROUP_WRAPPERS = new Set(['object', 'default', 'prefault', 'readonly']);
const UNSTORABLE = new Set(['transform', 'function', 'promise', 'symbol', 'custom', 'file', 'success', 'nan']);

export function compileFields(schema: $ZodType, access: Readonly<Record<string, unknown>>): GroupField {
  if (!schema?._zod || !isGroup(schema)) {
    throw new SettingsError('invalid-definition', 'The schema must be a z.object() from zod 4.');
  }
  const unusedRules = new Map(Object.entries(access));
  const storable = new Set<$ZodType>();

  function compile(schema: $ZodType, keys: Keys, inherited: Access, given: unknown): Field {
    const path = keys.join('.');
    const level = ACCESS_LEVELS.indexOf((unusedRules.get(path) ?? inherited) as Access);
    if (level < 0) throw errorAt('invalid-definition', keys, `needs an access of ${ACCESS_LEVELS.join(', ')}.`);
    unusedRules.delete(path);
    const access = ACCESS_LEVELS[Math.max(level, ACCESS_LEVELS.indexOf(inherited))] as Access;

    const shape = shapeOf(unwrap(schema));
    if (shape.type !== 'object' || !isGroup(schema)) {
      assertStorable(schema, keys, storable);
      return { keys, schema, access, defaultValue: defaultOf(schema, keys, given) };
    }
    const layers = wrappings(schema).map(shapeOf);
    // zod would skip the inner defaults under `.default({})`. Here a group's default only fills in what it names.
    const defaults = given ?? layers.find((layer) => 'defaultValue' in layer)?.defaultValue;
    const children = new Map<string, Field>();
    for (const [key, child] of Object.entries(shape.shape)) {
      if (!isSafeKey(key) || (keys.length === 0 && RESERVED_KEYS.has(key))) {
        throw errorAt('invalid-definition', [...keys, key], 'is a reserved name. Choose another.');
      }
      children.set(key, compile(child, [...keys, key], access, getIn(defaults, [key])));
    }
    const checks = layers.flatMap((layer) => (layer.checks ?? []) as $ZodCheck<never>[]);
    const rule = checks.length > 0 ? new $ZodUnknown({ type: 'unknown', checks }) : undefined;
    const group = { keys, schema, access, children, rule };
    const result = rule && validate(rule, defaultsOf(group));
    if (result && !result.ok) throw errorAt('invalid-definition', keys, `refuses its own defaults: ${result.reason}.`);
    return group;
  }

  const root = compile(schema, [], 'read-write', undefined) as GroupField;
  for (const path of unusedRules.keys()) {
    throw errorAt('invalid-definition', path.split('.'), 'is named in `access`, but is no setting or group.');
  }
  return root;
}

/** An object that may be absent, or a defaulted one that takes keys beyond its own, is one setting. */
function isGroup(schema: $ZodType): boolean {
  const layers = wrappings(schema).map(shapeOf);
  const core = layers.at(-1);
  if (core?.type !== 'object' || !layers.every((layer) => GROUP_WRAPPERS.has(layer.type))) return false;
  return layers.length === 1 || !core.catchall || shapeOf(core.catchall).type === 'never';
}

function assertStorable(schema: $ZodType, keys: Keys, seen: Set<$ZodType>): void {
  if (seen.has(schema)) return;
  seen.add(schema);
  const shape = shapeOf(schema);
  const kind = shape.type === 'pipe' && shape.transform ? 'codec' : shape.type;
  if (kind === 'codec' || UNSTORABLE.has(kind)) {
    const remedy = 'Store plain data, and convert it where it is used.';
    throw errorAt(
      'invalid-definition',
      keys,
      `uses z.${kind}, whose values would not come back from a file. ${remedy}`,
    );
  }
  for (const part of partsOf(schema)) assertStorable(part, keys, seen);
}

function defaultOf(schema: $ZodType, keys: Keys, given: unknown): unknown {
  const filled = validate(schema, given);
  if (!filled.ok && filled.reason === ASYNC_CHECK)
    throw errorAt('invalid-definition', keys, `cannot be checked: ${ASYNC_CHECK}.`);
  if (!filled.ok && given === undefined) throw errorAt('invalid-definition', keys, 'needs .default() or .optional().');
  // zod hands out a default unchecked.
  const checked = filled.ok && filled.value !== undefined ? validate(schema, filled.value) : filled;
  if (!checked.ok) {
    const remedy = checked.reason === ASYNC_CHECK ? '' : ' Change the default, or make the setting optional.';
    throw errorAt('invalid-definition', keys, `refuses its own default: ${checked.reason}.${remedy}`);
  }
  try {
    return freeze(checked.value, undefined, keys);
  } catch (error) {
    const message = `The default of ${quote(keys)} is not usable: ${(error as Error).message}`;
    throw new SettingsError('invalid-definition', message, (error as SettingsError).path);
  }
}

function defaultsOf(field: Field): unknown {
  if (!field.children) return field.defaultValue;
  return Object.fromEntries([...field.children].map(([key, child]) => [key, defaultsOf(child)]));
}

/** The deepest field along `keys`: the setting itself when the keys go on inside its value. */
export function fieldAlong(group: GroupField, keys: readonly PropertyKey[]): Field {
  let field: Field = group;
  for (const key of keys) {
    const child: Field | undefined = field.children?.get(String(key));
    if (!child) break;
    field = child;
  }
  return field;
}

export function holdsMainOnly(field: Field): boolean {
  return field.access === 'main-only' || [...(field.children?.values() ?? [])].some(holdsMainOnly);
}
