// Turns the app's zod schema into a tree of groups and settings, and refuses what could not be stored.
import { type $ZodCheck, type $ZodType, $ZodUnknown } from 'zod/v4/core';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, isSafeKey, type Keys } from '../../shared/paths.ts';
import type { Access } from '../../shared/types.ts';
import { getIn, isPlainObject } from '../../shared/values.ts';
import { declaredDefault, defaultOf, sampleInnerDefaults } from './defaults.ts';
import { assertStorable } from './storable.ts';
import { strictSchema } from './strict-schema.ts';
import { validate } from './validate.ts';
import {
  catchallOf,
  flagsOf,
  plainScalarType,
  type Shape,
  schemaSearch,
  shapeOf,
  unwrap,
  wrappings,
} from './zod-shape.ts';

/** Top-level keys of the file that are not settings. */
export const RESERVED_KEYS: ReadonlySet<string> = new Set(['$version', '$schema', '__internal__']);

interface FieldBase {
  readonly keys: Keys;
  readonly schema: $ZodType;
  readonly access: Access;
  /** Whether a change takes effect only after a restart. */
  readonly restart: boolean;
}

/** Each of these features needs a walk through all fields at start, which a schema that lacks it can skip. */
type Feature = 'restart' | 'saveDefault' | 'extensible' | 'catchAll';

export interface GroupField extends FieldBase {
  /** The features that are used anywhere in the definition that it belongs to. */
  readonly features: ReadonlySet<Feature>;
  /** In a store's own copy of an extensible group, these include its plugins. */
  readonly children: Map<string, Field>;
  /** The group's own refinements, without the checks of the settings in it. */
  readonly rule: $ZodType | undefined;
  /** Whether it is the whole of a definition, the app's or a plugin's, and so has a `$version`. */
  readonly isRoot: boolean;
  /** Whether plugins may join it. */
  readonly isExtensible: boolean;
  /** With `.catchall()`, or in a loose object: gives the setting for a key that the group does not name. */
  readonly catchAll: ((key: string) => SettingField) | undefined;
}

export interface SettingField extends FieldBase {
  readonly children?: undefined;
  /** The type of its schema, under all wrappers. */
  readonly type: Shape['type'];
  /** What its values are validated against. See `strictSchema`. */
  readonly strictSchema: $ZodType;
  readonly defaultValue: unknown;
  /** Whether it is a record whose entries each come from the highest layer that has them. */
  readonly merged: boolean;
  /** Whether its default is saved at the first start, as `.meta({ saveDefault: true })` on it or its group asks. */
  readonly saveDefault: boolean;
  /** Whether it is a catch-all key of no declared type. Such a key may hold anything, so it is main-only. */
  readonly isUndeclared: boolean;
}

export type Field = GroupField | SettingField;

/** What `defineSettings` was given, by dotted path. */
export interface FieldOptions {
  readonly schema: $ZodType;
  readonly access?: Readonly<Record<string, unknown>> | undefined;
  readonly merge?: readonly string[] | undefined;
  readonly extensible?: readonly string[] | undefined;
}

/** Where a definition's root is in the store, and what it inherits there. */
type Mount = Omit<FieldBase, 'schema'>;

/** What a field takes from the group around it. */
interface Inherited {
  readonly access: Access;
  readonly restart: boolean;
  readonly saveDefault: boolean;
}

/** From the most open to the least. */
const ACCESS_LEVELS: readonly Access[] = ['read-write', 'read-only', 'main-only'];
const GROUP_WRAPPERS = new Set(['default', 'prefault', 'readonly']);
const APP_ROOT: Mount = { keys: [], access: 'read-write', restart: false };

const containsRestartFlag = schemaSearch((schema) => flagsOf(schema).restart);

/** A plugin passes `mount`: its keys, and what it inherits from the extensible group. */
export function compileFields(options: FieldOptions, mount: Mount = APP_ROOT): GroupField {
  if (!options.schema?._zod || !isGroup(options.schema)) {
    if (options.schema?._zod) assertStorable(options.schema, mount.keys);
    throw new SettingsError('invalid-definition', 'The schema must be a z.object() from zod 4.');
  }
  // Each path is taken out when it is used, so that those which are left name nothing.
  const unusedAccess = new Map(Object.entries(options.access ?? {}));
  const unusedMerge = pathsIn(options, 'merge');
  const unusedExtensible = pathsIn(options, 'extensible');
  const features = new Set<Feature>();
  const pathOf = (keys: Keys): string => keys.slice(mount.keys.length).join('.');

  function takeAccess(keys: Keys, outer: Access): Access {
    if (unusedAccess.size === 0) return outer;
    const access = (unusedAccess.get(pathOf(keys)) ?? outer) as Access;
    unusedAccess.delete(pathOf(keys));
    if (!ACCESS_LEVELS.includes(access)) {
      throw errorAt('invalid-definition', keys, `needs an access of ${ACCESS_LEVELS.join(', ')}.`);
    }
    return ACCESS_LEVELS.indexOf(access) > ACCESS_LEVELS.indexOf(outer) ? access : outer;
  }

  /** `given` is the field's part of the default of a group around it. */
  function compileSetting(schema: $ZodType, keys: Keys, outer: Inherited, given: unknown): SettingField {
    const access = takeAccess(keys, outer.access);
    const scalarType = plainScalarType(schema);
    if (!scalarType) assertStorable(schema, keys);
    const type = scalarType ?? shapeOf(unwrap(schema)).type;
    const strict = scalarType ? schema : strictSchema(schema);
    const defaultValue = defaultOf({ schema, strictSchema: strict, keys }, given);
    if (!scalarType) sampleInnerDefaults(schema);
    const flags = flagsOf(schema);
    // A part of a setting cannot wait for a restart by itself, so its flag counts for the whole setting.
    const restart = outer.restart || (scalarType ? flags.restart : containsRestartFlag(schema));
    const saveDefault = outer.saveDefault || flags.saveDefault;
    if (restart) features.add('restart');
    if (saveDefault) features.add('saveDefault');
    return {
      keys,
      schema,
      access,
      type,
      strictSchema: strict,
      restart,
      defaultValue,
      merged: type === 'record' && isPlainObject(defaultValue ?? {}) && unusedMerge.delete(pathOf(keys)),
      saveDefault,
      isUndeclared: false,
    };
  }

  function compileGroup(schema: $ZodType, keys: Keys, outer: Inherited, given: unknown): GroupField {
    const shape = shapeOf(unwrap(schema)) as Shape & { type: 'object' };
    const isRoot = keys === mount.keys;
    const flags = flagsOf(schema);
    const own: Inherited = {
      access: takeAccess(keys, outer.access),
      restart: outer.restart || flags.restart,
      saveDefault: outer.saveDefault || flags.saveDefault,
    };
    // zod would skip the inner defaults under `.default({})`. Here a group's default only fills in what it names.
    const defaults = given ?? declaredDefault(schema);
    const children = new Map<string, Field>();
    const members = shape.shape;
    for (const key of Object.keys(members)) {
      const child = members[key] as $ZodType;
      if (!isSafeKey(key) || (isRoot && RESERVED_KEYS.has(key))) {
        throw errorAt('invalid-definition', [...keys, key], 'is a reserved name. Choose another.');
      }
      const compile = isGroup(child) ? compileGroup : compileSetting;
      // A spread would leave spare capacity in each of many thousand arrays.
      children.set(key, compile(child, keys.toSpliced(keys.length, 0, key), own, defaults && getIn(defaults, [key])));
    }
    const catchall = catchallOf(shape);
    const group: GroupField = {
      keys,
      schema,
      access: own.access,
      restart: own.restart,
      features,
      children,
      rule: ruleOf(schema),
      isRoot,
      isExtensible: !isRoot && !catchall && unusedExtensible.delete(pathOf(keys)),
      catchAll: catchall && compileCatchAll(catchall, keys, own),
    };
    if (group.isExtensible) features.add('extensible');
    if (catchall) features.add('catchAll');
    if (catchall && (own.restart || flagsOf(catchall).restart)) features.add('restart');
    const result = group.rule && validate(group.rule, defaultsOf(group));
    if (result && !result.ok) throw errorAt('invalid-definition', keys, `refuses its own defaults: ${result.reason}.`);
    return group;
  }

  const inherited = { access: mount.access, restart: mount.restart, saveDefault: false };
  const root = compileGroup(options.schema, mount.keys, inherited, undefined);
  refuseUnused(unusedAccess.keys(), 'is named in `access`, but is no setting or group.');
  refuseUnused(unusedMerge, 'is named in `merge`, but is no z.record() that is a setting by itself.');
  refuseUnused(unusedExtensible, 'is named in `extensible`, but is no group, or is one with a .catchall().');
  return root;
}

function pathsIn(options: FieldOptions, name: 'merge' | 'extensible'): Set<string> {
  const paths = options[name] ?? [];
  if (Array.isArray(paths) && paths.every((path) => typeof path === 'string')) return new Set(paths);
  throw new SettingsError('invalid-definition', `\`${name}\` must be a list of dotted paths.`);
}

function refuseUnused([path]: Iterable<string>, fault: string): void {
  if (path !== undefined) throw errorAt('invalid-definition', path.split('.'), fault);
}

/** Whether a schema is a group of settings. An optional object is one setting, as is a catch-all with a default. */
function isGroup(schema: $ZodType): boolean {
  const outermost = shapeOf(schema);
  let shape = outermost;
  while (GROUP_WRAPPERS.has(shape.type) && 'innerType' in shape) shape = shapeOf(shape.innerType);
  return shape.type === 'object' && (shape === outermost || !catchallOf(shape));
}

/** A schema with only the refinements of a group and its wrappers, if there are any. */
function ruleOf(group: $ZodType): $ZodType | undefined {
  const checks = wrappings(group).flatMap((wrapper) => (shapeOf(wrapper).checks ?? []) as $ZodCheck<never>[]);
  return checks.length > 0 ? new $ZodUnknown({ type: 'unknown', checks }) : undefined;
}

function compileCatchAll(schema: $ZodType, groupKeys: Keys, outer: Inherited): (key: string) => SettingField {
  assertStorable(schema, groupKeys);
  sampleInnerDefaults(schema);
  const { type } = shapeOf(unwrap(schema));
  const isUndeclared = type === 'unknown' || type === 'any';
  const common = {
    schema,
    type,
    strictSchema: strictSchema(schema),
    access: isUndeclared ? 'main-only' : outer.access,
    restart: outer.restart || flagsOf(schema).restart,
    defaultValue: undefined,
    merged: false,
    saveDefault: false,
    isUndeclared,
  };
  const settings = new Map<string, SettingField>();
  return (key) => {
    const setting = settings.get(key) ?? { ...common, keys: [...groupKeys, key] };
    settings.set(key, setting);
    return setting;
  };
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

/** Whether a field is main-only, or may have a main-only setting in it. */
export function holdsMainOnly(field: Field): boolean {
  if (field.access === 'main-only') return true;
  if (!field.children) return false;
  return field.catchAll?.('').access === 'main-only' || [...field.children.values()].some(holdsMainOnly);
}
