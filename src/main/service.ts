// Puts one store together: the model, its layers and the calls that main makes. No IPC here.
import path from 'node:path';
import { compiledOf } from '../core/definition.ts';
import type { Migrations } from '../core/migrations/migrations.ts';
import type { Plugin } from '../core/migrations/plugin-parts.ts';
import { Model } from '../core/model/model.ts';
import { reportHeldValues } from '../core/model/rules.ts';
import { type Logger, Problems } from '../core/problems.ts';
import type { GroupField } from '../core/schema/fields.ts';
import { createStore, type Store } from '../core/store.ts';
import { SettingsError } from '../shared/errors.ts';
import type { Definition } from '../shared/types.ts';
import { type ExportOptions, exportValues } from './exchange/export.ts';
import { type ImportOptions, type ImportReport, importValues } from './exchange/import.ts';
import { writeJsonSchema } from './exchange/json-schema.ts';
import { followAdminLayer } from './layers/admin-layer.ts';
import type { ManagedSettings, Places, Readable } from './layers/admin-source.ts';
import { assertOverrides, loadOverrides, type Overrides } from './layers/overrides.ts';
import { UserFile } from './layers/user-file.ts';
import type { VersionOptions } from './layers/versioned-file.ts';
import type { DataFile } from './storage/data-file.ts';
import { type Encryption, type EncryptionOptions, encryptionFrom } from './storage/encryption.ts';

export interface LayerOptions {
  /** A file of an administrator's defaults, which the user may change. */
  systemFile?: string | undefined;
  /** Values by path for this run only, never saved. See `overridesFrom`. */
  overrides?: Overrides | undefined;
  /** A file of locked values. */
  policyFile?: string | undefined;
  /** Values from the system's own policy tools, which beat both files. See `managedSettings`. */
  managed?: ManagedSettings | undefined;
  /** Writes `<name>.schema.json` beside the file and points `$schema` at it, for editors. */
  jsonSchema?: boolean | undefined;
}

export interface FileCalls {
  /** The absolute path of the file in use. */
  readonly file: string;
  /** Reads a file as tolerantly as the settings file, migrates it, and applies it as one change. */
  importFrom(file: string, options?: ImportOptions): Promise<ImportReport>;
  /** Writes the user's values, with `$version`. */
  exportTo(file: string, options?: ExportOptions): Promise<void>;
}

/** What `secrets.moveFrom` needs of a store, which has it as `~files`. */
export interface OwnFiles {
  readonly main: string;
  readonly encryption: Encryption | undefined;
  readonly root: GroupField;
  readonly migrations: Migrations;
  readonly plugins: Iterable<Plugin>;
  flush(): Promise<void>;
  /** The main file, or the side file that is used instead. Throws once the store is disposed. */
  current(): DataFile;
}

export interface Service {
  readonly settings: Store & FileCalls;
  readonly model: Model;
  readonly problems: Problems;
  readonly userFile: UserFile;
}

export function openService(
  definition: Definition,
  file: string,
  logger: Logger,
  options: LayerOptions & EncryptionOptions & Pick<VersionOptions, 'appVersion'> = {},
): Service {
  const { root, migrations } = compiledOf(definition);
  const places = placesOf(options);
  const ownFiles = [file, ...places.system, ...places.policy].filter((own) => typeof own === 'string');
  if (ownFiles.lastIndexOf(file) > 0) {
    throw new SettingsError(
      'invalid-option',
      "`systemFile` and `policyFile` must not be the user's own settings file.",
    );
  }
  assertOverrides(options.overrides);
  const encryption = encryptionFrom(options);

  const model = new Model(
    root,
    (error) => logger.error('A settings listener threw.', error),
    (line) => logger.warn(line),
  );
  const problems = new Problems(logger, model.events);
  const surroundings = { model, migrations, problems };
  const system = followAdminLayer('system', places.system, surroundings);
  const schemaLink = options.jsonSchema ? writeJsonSchema(root, file, logger) : undefined;
  const userFile = new UserFile({
    ...surroundings,
    file,
    logger,
    schemaLink,
    encryption,
    appVersion: options.appVersion,
  });
  if (options.overrides) loadOverrides(options.overrides, model, problems);
  const policy = followAdminLayer('policy', places.policy, surroundings);
  reportHeldValues(model, problems, (layer, field) =>
    layer === 'user' ? userFile.file : { system, policy }[layer as string]?.sourceOf(field),
  );

  model.markStart();

  let lastFailure: unknown;
  const store = createStore(model, problems, {
    flush: () => (lastFailure ? Promise.reject(lastFailure) : userFile.flush()),
    close() {
      if (model.isClosed) return;
      lastFailure = userFile.close();
      model.isClosed = true;
      system.close();
      policy.close();
    },
  });

  const settings = Object.assign(store, {
    async importFrom(source: unknown, importOptions: ImportOptions = {}) {
      model.assertOpen();
      // `importRegistry` comes this way.
      const readable = (source as { '~readable'?: Readable } | undefined)?.['~readable'];
      return importValues(model, migrations, readable ?? toFile(source, 'The file to import'), importOptions);
    },
    async exportTo(target: string, exportOptions: ExportOptions = {}) {
      exportValues(
        model,
        migrations.latest,
        toFile(target, 'The file to export to'),
        [...ownFiles, userFile.file],
        exportOptions,
      );
    },
  }) as Service['settings'];
  Object.defineProperty(settings, 'file', { enumerable: true, get: () => userFile.file });
  const files: OwnFiles = {
    main: file,
    encryption,
    root: model.root.field,
    migrations,
    plugins: model.plugins,
    flush: store.flush,
    current() {
      model.assertOpen();
      return userFile.stored;
    },
  };
  Object.defineProperty(settings, '~files', { value: files });
  return { settings, model, problems, userFile };
}

function placesOf(options: LayerOptions): Places {
  const managed = options.managed?.['~places'] as Places | undefined;
  if (options.managed !== undefined && !managed)
    throw new SettingsError('invalid-option', '`managed` must be the result of managedSettings().');
  const of = (layer: keyof Places): Places[typeof layer] => {
    const file = options[`${layer}File`];
    const own = file === undefined ? [] : [toFile(file, `\`${layer}File\``)];
    return [...new Set([...own, ...(managed?.[layer] ?? [])])];
  };
  return { system: of('system'), policy: of('policy') };
}

function toFile(file: unknown, what: string): string {
  if (typeof file === 'string' && file && !file.includes('\0')) return path.resolve(file);
  throw new SettingsError('invalid-option', `${what} must be given as a path.`);
}
