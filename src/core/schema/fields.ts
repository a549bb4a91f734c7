// Turns the app's zod schema into a tree of groups and settings, and refuses what could not be stored.
import { type $ZodCheck, type $ZodType, $ZodUnknown } from 'zod/v4/core';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, isSafeKey, type Keys, quote } from '../../shared/paths.ts';
import type { Access } from '../../shared/types.ts';
import { freeze, getIn, isPlainObject } from '../../shared/values.ts';
import { ASYNC_CHECK, catchallOf, hasFlag, partsOf, shapeOf, unwrap, validate, wrappings } from './zod-shape.ts';

/** Top-level keys of the file that are not settings. */
export const RESERVED_KEYS: ReadonlySet<string> = new Set(['$version', '$schema', '__internal__']);

interface FieldBase {
  readonly keys: Keys;
  readonly schema: $ZodType;
  readonly access: Access;
  /** Whether a change takes effect only after a restart. */
  readonly restart: boolean;
}

export interface GroupField extends FieldBase {
  /** In a store's own copy of a home, its plugins too. */
  readonly children: Map<string, Field>;
  /** The group's own refinements, without the checks of the settings in it. */
  readonly rule: $ZodType | undefined;
  /** Whether it is the whole of a definition, the app's or a plugin's, and so has a `$version`. */
  readonly isRoot: boolean;
  /** Whether plugins live in it. */
  readonly isExtensible: boolean;
  /** With `.catchall()`: the setting for a key that it does not name. */
  readonly catchAll: ((key: string) => SettingField) | undefined;
}

export interface SettingField extends FieldBase {
  readonly children?: undefined;
  readonly defaultValue: unknown;
  /** Whether it is a record whose entries each come from the highest layer that has them. */
  readonly merged: boolean;
}

export type Field = GroupField | SettingField;

/** What `defineSettings` was given, by dotted path. */
export interface FieldOptions {
  readonly schema: $ZodType;
  readonly access?: Readonly<Record<string, unknown>> | undefined;
  readonly merge?: readonly string[] | undefined;
  readonly extensible?: readonly string[] | undefined;
}

const ACCESS_LEVELS: readonly Access[] = ['read-write', 'read-only', 'main-only'];
const GROUP_WRAPPERS = new Set(['object', 'default', 'prefault', 'readonly']);
const UNSTORABLE = new Set(['transform', 'function', 'promise', 'symbol', 'custom', 'file', 'success', 'nan']);

/** For a plugin, `place` has its keys and what it inherits from its home. */
export function compileFields(
  options: FieldOptions,
  place: Omit<FieldBase, 'schema'> = { keys: [], access: 'read-write', restart: false },
): GroupField {
  if (!options.schema?._zod || !isGroup(options.schema)) {
    throw new SettingsError('invalid-definition', 'The schema must be a z.object() from zod 4.');
  }
  const unusedRules = new Map(Object.entries(options.access ?? {}));
  const [unusedMerges, unusedHomes] = [pathsIn(options, 'merge'), pathsIn(options, 'extensible')];
  const storable = new Set<$ZodType>();

  function compile(schema: $ZodType, keys: Keys, parent: typeof place, given: unknown): Field {
    const path = keys.slice(place.keys.length).join('.');
    const level = ACCESS_LEVELS.indexOf((unusedRules.get(path) ?? parent.access) as Access);
    if (level < 0) throw errorAt('invalid-definition', keys, `needs an access of ${ACCESS_LEVELS.join(', ')}.`);
    unusedRules.delete(path);
    const access = ACCESS_LEVELS[Math.max(level, ACCESS_LEVELS.indexOf(parent.access))] as Access;
    const base = { keys, schema, access, restart: parent.restart || hasFlag(schema, 'restart') };

    const shape = shapeOf(unwrap(schema));
    if (shape.type !== 'object' || !isGroup(schema)) {
      assertStorable(schema, keys, storable);
      const defaultValue = defaultOf(schema, keys, given);
      const merged = shape.type === 'record' && isPlainObject(defaultValue ?? {}) && unusedMerges.delete(path);
      const restart = base.restart || holdsRestartFlag(schema, new Set());
      return { keys, schema, access, restart, defaultValue, merged };
    }
    const isRoot = parent === place;
    const layers = wrappings(schema).map(shapeOf);
    // zod would skip the inner defaults under `.default({})`. Here a group's default only fills in what it names.
    const defaults = given ?? layers.find((layer) => 'defaultValue' in layer)?.defaultValue;
    const children = new Map<string, Field>();
    for (const [key, child] of Object.entries(shape.shape)) {
      if (!isSafeKey(key) || (isRoot && RESERVED_KEYS.has(key))) {
        throw errorAt('invalid-definition', [...keys, key], 'is a reserved name. Choose another.');
      }
      children.set(key, compile(child, [...keys, key], base, getIn(defaults, [key])));
    }
    const catchall = catchallOf(shape);
    if (catchall) assertStorable(catchall, keys, storable);
    const catchAll = catchall && furtherSettings(catchall, base);
    const isExtensible = !isRoot && !catchAll && unusedHomes.delete(path);
    const checks = layers.flatMap((layer) => (layer.checks ?? []) as $ZodCheck<never>[]);
    const rule = checks.length > 0 ? new $ZodUnknown({ type: 'unknown', checks }) : undefined;
    const group = { ...base, children, rule, isRoot, isExtensible, catchAll };
    const result = rule && validate(rule, defaultsOf(group));
    if (result && !result.ok) throw errorAt('invalid-definition', keys, `refuses its own defaults: ${result.reason}.`);
    return group;
  }

  const root = compile(options.schema, place.keys, place, undefined) as GroupField;
  for (const [paths, fault] of [
    [unusedRules.keys(), 'is named in `access`, but is no setting or group.'],
    [unusedMerges, 'is named in `merge`, but is no z.record() that is a setting by itself.'],
    [unusedHomes, 'is named in `extensible`, but is no group, or is one with a .catchall().'],
  ] as const) {
    for (const path of paths) throw errorAt('invalid-definition', path.split('.'), fault);
  }
  return root;
}

/** A part of a setting cannot await a restart by itself. */
function holdsRestartFlag(schema: $ZodType, seen: Set<$ZodType>): boolean {
  const parts = partsOf(unwrap(schema)).filter((part) => !seen.has(part) && seen.add(part));
  return parts.some((part) => hasFlag(part, 'restart') || holdsRestartFlag(part, seen));
}

function pathsIn(options: FieldOptions, name: 'merge' | 'extensible'): Set<string> {
  const paths = options[name] ?? [];
  if (Array.isArray(paths) && paths.every((path) => typeof path === 'string')) return new Set(paths);
  throw new SettingsError('invalid-definition', `\`${name}\` must be a list of dotted paths.`);
}

function furtherSettings(schema: $ZodType, { keys, access, restart }: FieldBase): (key: string) => SettingField {
  const made = new Map<string, SettingField>();
  const common = {
    schema,
    access,
    restart: restart || hasFlag(schema, 'restart'),
    defaultValue: undefined,
    merged: false,
  };
  return (key) => {
    if (!made.has(key)) made.set(key, { ...common, keys: [...keys, key] });
    return made.get(key) as SettingField;
  };
}

/** An object that may be absent, or a defaulted one that takes keys beyond its own, is one setting. */
function isGroup(schema: $ZodType): boolean {
  const layers = wrappings(schema).map(shapeOf);
  const core = layers.at(-1);
  if (core?.type !== 'object' || !layers.every((layer) => GROUP_WRAPPERS.has(layer.type))) return false;
  return layers.length === 1 || !catchallOf(core);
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

/** A copy for one store, whose plugins must not reach the definition's other stores. */
export function withOwnHomes(group: GroupField): GroupField {
  let children = group.isExtensible ? new Map(group.children) : undefined;
  for (const [key, child] of group.children) {
    const own = child.children ? withOwnHomes(child) : child;
    if (own === child) continue;
    children ??= new Map(group.children);
    children.set(key, own);
  }
  return children ? { ...group, children } : group;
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
