// Puts one store together: the model, its layers and the calls that main makes. No IPC here.
import path from 'node:path';
import { SettingsError } from '../shared/errors.ts';
import type { Definition } from '../shared/types.ts';
import { compiledOf } from './definition.ts';
import { type ExportOptions, exportValues } from './exchange/export.ts';
import { type ImportOptions, type ImportReport, importValues } from './exchange/import.ts';
import { writeJsonSchema } from './exchange/json-schema.ts';
import { Model } from './model/model.ts';
import { reportHeldValues } from './model/rules.ts';
import { type Logger, Problems } from './problems.ts';
import { followAdminFile } from './sources/admin-file.ts';
import { assertOverrides, loadOverrides, type Overrides } from './sources/overrides.ts';
import { UserFile } from './sources/user-file.ts';
import type { VersionOptions } from './sources/versioned-file.ts';
import { createStore, type Store } from './store.ts';

export interface LayerOptions {
  /** A file of an administrator's defaults, which the user may change. */
  systemFile?: string | undefined;
  /** Values by path for this run only, never saved. See `overridesFrom`. */
  overrides?: Overrides | undefined;
  /** A file of locked values. */
  policyFile?: string | undefined;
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
  options: LayerOptions & Pick<VersionOptions, 'appVersion'> = {},
): Service {
  const { root, migrations } = compiledOf(definition);
  const systemFile = options.systemFile === undefined ? undefined : toFile(options.systemFile, '`systemFile`');
  const policyFile = options.policyFile === undefined ? undefined : toFile(options.policyFile, '`policyFile`');
  const ownFiles = [file, systemFile, policyFile].filter((own) => own !== undefined);
  if (ownFiles.lastIndexOf(file) > 0) {
    throw new SettingsError(
      'invalid-option',
      "`systemFile` and `policyFile` must not be the user's own settings file.",
    );
  }
  assertOverrides(options.overrides);

  const model = new Model(
    root,
    (error) => logger.error('A settings listener threw.', error),
    (line) => logger.warn(line),
  );
  const problems = new Problems(logger, model.events);
  const surroundings = { model, migrations, problems };
  const stopSystem = systemFile && followAdminFile(systemFile, 'system', surroundings);
  const schemaLink = options.jsonSchema ? writeJsonSchema(root, file, logger) : undefined;
  const userFile = new UserFile({ ...surroundings, file, logger, schemaLink, appVersion: options.appVersion });
  if (options.overrides) loadOverrides(options.overrides, model, problems);
  const stopPolicy = policyFile && followAdminFile(policyFile, 'policy', surroundings);
  reportHeldValues(
    model,
    problems,
    (layer) => ({ system: systemFile, user: userFile.file, policy: policyFile })[layer as string],
  );

  model.markStart();

  let lastFailure: unknown;
  const store = createStore(model, problems, {
    flush: () => (lastFailure ? Promise.reject(lastFailure) : userFile.flush()),
    close() {
      if (model.isClosed) return;
      lastFailure = userFile.close();
      model.isClosed = true;
      if (stopSystem) stopSystem();
      if (stopPolicy) stopPolicy();
    },
  });

  const settings = Object.assign(store, {
    async importFrom(source: string, importOptions: ImportOptions = {}) {
      model.assertOpen();
      return importValues(model, migrations, toFile(source, 'The file to import'), importOptions);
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
  return { settings, model, problems, userFile };
}

function toFile(file: unknown, what: string): string {
  if (typeof file === 'string' && file && !file.includes('\0')) return path.resolve(file);
  throw new SettingsError('invalid-option', `${what} must be given as a path.`);
}
