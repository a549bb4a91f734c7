import type { $ZodType, output } from 'zod/v4/core';
import { SettingsError } from '../shared/errors.ts';
import type { DottedPath } from '../shared/path-types.ts';
import type { Access, Definition } from '../shared/types.ts';
import { type Migration, Migrations } from './document/migrations.ts';
import { assertKnownOptions } from './options.ts';
import { compileFields, type GroupField } from './schema/fields.ts';

export interface DefinitionInput<Schema, Rules> {
  /** A `z.object`. Nested objects are groups; anything else is a setting, with a default or optional. */
  schema: Schema;
  /** What pages may do, by dotted path. The default is to read and write. */
  access?: Rules & Record<Exclude<keyof Rules, DottedPath<output<Schema>>>, never>;
  /** By the version of the release that first ships each change. */
  migrations?: Readonly<Record<string, Migration>>;
}

export interface Compiled {
  readonly root: GroupField;
  readonly migrations: Migrations;
}

/** Checks a schema and readies it for `createSettings`. Needs no Electron. */
export function defineSettings<
  Schema extends $ZodType<object>,
  const Rules extends { [P in DottedPath<output<Schema>>]?: Access } = Record<never, never>,
>(input: DefinitionInput<Schema, Rules>): Definition<output<Schema>, Rules> {
  if ('_zod' in Object(input)) throw new SettingsError('invalid-definition', 'Pass the schema as { schema }.');
  assertKnownOptions('defineSettings()', input, ['schema', 'access', 'migrations']);
  const root = compileFields(input.schema, input.access ?? {});
  const compiled: Compiled = { root, migrations: new Migrations(input.migrations ?? {}, root) };
  return Object.freeze({ '~compiled': compiled }) as unknown as Definition<output<Schema>, Rules>;
}

export function compiledOf(definition: Definition): Compiled {
  const compiled = (definition as { '~compiled'?: Compiled } | undefined)?.['~compiled'];
  if (!compiled) throw new SettingsError('invalid-definition', 'Pass the result of defineSettings().');
  return compiled;
}
