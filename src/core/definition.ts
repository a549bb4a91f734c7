import type { $ZodType, output } from 'zod/v4/core';
import { type GivenPath, SettingsError } from '../shared/errors.ts';
import { defineInternals } from '../shared/internals.ts';
import type { DottedPathArgument, LevelsArgument } from '../shared/path-arguments.ts';
import type { Access, Definition } from '../shared/types.ts';
import { type LegacyVersion, type Migration, Migrations } from './migrations/migrations.ts';
import type { Namespace } from './namespaces/namespace.ts';
import { assertKnownOptions } from './options.ts';
import { compileFields, type FieldOptions } from './schema/fields.ts';

// A process can hold both the CommonJS and the ES build, and each must know the other's errors. A page is spared this.
Object.defineProperty(SettingsError, Symbol.hasInstance, {
  value(this: typeof SettingsError, error: Error | undefined): boolean {
    return (
      Error[Symbol.hasInstance].call(this, error) ||
      (this === SettingsError && error?.name === 'SettingsError' && 'userMessage' in error)
    );
  },
});

export interface DefinitionInput<Schema, Rules, Merged, Extensible> {
  /** A `z.object`. Nested objects are groups; anything else is a setting, with a default or optional. */
  schema: Schema;
  /** What pages may do, by dotted path. The default is to read and write. */
  access?: LevelsArgument<Rules, output<Schema>, Access>;
  /** Records whose entries each come from the highest layer that has them, by dotted path. */
  merge?: readonly DottedPathArgument<Merged, output<Schema>>[];
  /** Groups that plugins may join, by dotted path. See `extend`. */
  extensible?: readonly DottedPathArgument<Extensible, output<Schema>>[];
  /** By the version of the release that first ships each change. */
  migrations?: Readonly<Record<string, Migration>>;
  /** Names the version of a file that has no `$version`, for an app that kept a number of its own. */
  legacyVersion?: LegacyVersion;
}

/** A definition, ready to be the app's namespace. */
export interface Compiled extends Namespace {
  /** A plugin's fields are compiled anew from these, at the path where it joins. */
  readonly options: FieldOptions;
}

const compiledDefinition = defineInternals<Compiled>('definition');

/**
 * Checks a schema and readies it for `createSettings`. Needs no Electron.
 *
 * @example
 * export const definition = defineSettings({ schema: z.object({ sidebar: z.boolean().default(true) }) });
 */
export function defineSettings<
  Schema extends $ZodType<object>,
  const Rules extends { readonly [P in keyof Rules]?: Access } = Record<never, never>,
  const Merged extends GivenPath = GivenPath,
  const Extensible extends GivenPath = GivenPath,
>(input: DefinitionInput<Schema, Rules, Merged, Extensible>): Definition<output<Schema>, Rules> {
  if ('_zod' in Object(input)) throw new SettingsError('invalid-definition', 'Pass the schema as { schema }.');
  if ('_def' in Object(input?.schema) && !input.schema._zod)
    throw new SettingsError('invalid-definition', "This is a zod 3 schema. Import { z } from 'zod/v4'.");
  assertKnownOptions('defineSettings()', input, [
    'schema',
    'access',
    'merge',
    'extensible',
    'migrations',
    'legacyVersion',
  ]);
  const options = { ...input } as FieldOptions;
  const root = compileFields(options);
  const compiled: Compiled = {
    options,
    root,
    migrations: new Migrations(input.migrations ?? {}, root, input.legacyVersion),
  };
  return Object.freeze(compiledDefinition.provide(compiled)) as Definition<output<Schema>, Rules>;
}

export function compiledOf(definition: Definition): Compiled {
  const compiled = compiledDefinition.of(definition);
  if (!compiled) throw new SettingsError('invalid-definition', 'Pass the result of defineSettings().');
  return compiled;
}
