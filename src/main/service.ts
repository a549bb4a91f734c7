// Puts one store together: the model, its layers and the calls that main makes. No IPC here.
import path from 'node:path';
import { SettingsError } from '../shared/errors.ts';
import { toEntries } from '../shared/tree.ts';
import type { Definition, UntypedSettings } from '../shared/types.ts';
import { compiledOf } from './definition.ts';
import { type ExportOptions, exportValues } from './exchange/export.ts';
import { type ImportOptions, type ImportReport, importValues } from './exchange/import.ts';
import { writeJsonSchema } from './exchange/json-schema.ts';
import { Model, type Write } from './model/model.ts';
import { reportHeldValues } from './model/rules.ts';
import { planReset, planSet } from './model/writes.ts';
import { type Logger, Problems } from './problems.ts';
import { followAdminFile } from './sources/admin-file.ts';
import { assertOverrides, loadOverrides, type Overrides } from './sources/overrides.ts';
import { UserFile } from './sources/user-file.ts';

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
  readonly settings: UntypedSettings<void> & FileCalls;
  readonly model: Model;
  readonly problems: Problems;
  readonly userFile: UserFile;
}

export function openService(definition: Definition, file: string, logger: Logger, options: LayerOptions = {}): Service {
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

  const model = new Model(root, (error) => logger.error('A settings listener threw.', error));
  const problems = new Problems(logger, model.events);
  const surroundings = { model, migrations, problems };
  const stopSystem = systemFile && followAdminFile(systemFile, 'system', surroundings);
  const schemaLink = options.jsonSchema ? writeJsonSchema(root, file, logger) : undefined;
  const userFile = new UserFile({ ...surroundings, file, logger, schemaLink });
  if (options.overrides) loadOverrides(options.overrides, model, problems);
  const stopPolicy = policyFile && followAdminFile(policyFile, 'policy', surroundings);
  reportHeldValues(
    model,
    problems,
    (layer) => ({ system: systemFile, user: userFile.file, policy: policyFile })[layer as string],
  );

  const { tree } = model;
  let disposed = false;
  let lastFailure: unknown;
  const assertOpen = (): void => {
    if (disposed) throw new SettingsError('disposed', 'These settings were disposed. Call createSettings() again.');
  };
  const write = (writes: readonly Write[]): void => {
    assertOpen();
    model.write(writes);
  };

  const settings: Service['settings'] = {
    get: tree.get,
    set: (pathOrValues, value) => write(planSet(model, toEntries(pathOrValues, value), 'main')),
    update: (path, change) => write(planSet(model, [[path, change(tree.get(path))]], 'main', true)),
    reset: (path) => write(planReset(model, path, 'main')),
    subscribe: tree.subscribe,
    inspect: tree.inspect,
    flush: () => (lastFailure ? Promise.reject(lastFailure) : userFile.flush()),
    get problems() {
      return problems.all;
    },
    onProblem: (listener) => problems.listen(listener),
    get file() {
      return userFile.file;
    },
    async importFrom(source, importOptions = {}) {
      assertOpen();
      return importValues(model, migrations, toFile(source, 'The file to import'), importOptions);
    },
    async exportTo(target, exportOptions = {}) {
      exportValues(
        model,
        migrations.latest,
        toFile(target, 'The file to export to'),
        [...ownFiles, userFile.file],
        exportOptions,
      );
    },
    dispose() {
      if (disposed) return;
      lastFailure = userFile.close();
      disposed = true;
      if (stopSystem) stopSystem();
      if (stopPolicy) stopPolicy();
    },
  };
  return { settings, model, problems, userFile };
}

function toFile(file: unknown, what: string): string {
  if (typeof file === 'string' && file && !file.includes('\0')) return path.resolve(file);
  throw new SettingsError('invalid-option', `${what} must be given as a path.`);
}
