// Puts one store together: the model, its layers, and the calls that main makes. No IPC and no Electron here.
import path from 'node:path';
import { compiledOf } from '../core/definition.ts';
import { Model } from '../core/model/model.ts';
import { describeWithheld } from '../core/model/refinements.ts';
import { assertMethods } from '../core/options.ts';
import { extend } from '../core/plugins/extend.ts';
import { type Logger, Problems } from '../core/problems.ts';
import { unstableDefaultWarnings } from '../core/schema/unstable-defaults.ts';
import { createMainHandle } from '../core/store.ts';
import { SettingsError } from '../shared/errors.ts';
import { extendHandle } from '../shared/handle.ts';
import { defineInternals } from '../shared/internals.ts';
import type { Definition, UntypedSettings } from '../shared/types.ts';
import { type ExportOptions, exportValues } from './exchange/export.ts';
import { type ImportOptions, type ImportReport, importValues } from './exchange/import.ts';
import { type InitialValues, importInitial, initialStateOf } from './exchange/initial.ts';
import { writeJsonSchema } from './exchange/json-schema.ts';
import { customFormat, type Format } from './formats/custom.ts';
import { jsonc } from './formats/jsonc/index.ts';
import { AdminLayer } from './layers/admin-layer.ts';
import { assertOverrides, createOverrideLayer, type Overrides } from './layers/overrides.ts';
import { type AdminProviders, importedProvider, type ManagedSettings, managedProviders } from './layers/provider.ts';
import { UserLayer } from './layers/user-layer.ts';
import { type Encryption, type EncryptionOptions, encryptionFrom } from './storage/encryption.ts';

export interface ServiceOptions extends EncryptionOptions {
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
  /** Reads and writes the settings file in another format than JSON. The modules `yaml` and `ini` fit as they are. */
  format?: Format | undefined;
  /** Gives the first values of a store that has never had a file. They are migrated and checked as an import is. */
  initial?: InitialValues | undefined;
}

export interface FileCalls {
  /** The absolute path of the file in use. */
  readonly file: string;
  /** Reads a file as tolerantly as the settings file, migrates it, and applies it as one change. */
  importFrom(file: string, options?: ImportOptions): Promise<ImportReport>;
  /** Writes the user's values, with `$version`. */
  exportTo(file: string, options?: ExportOptions): Promise<void>;
}

export interface ServiceCalls extends UntypedSettings<void>, FileCalls {
  extend(path: unknown, definition: Definition): UntypedSettings<void>;
  erase(): Promise<void>;
}

/** What stands behind a store's calls. */
export interface StoreInternals {
  readonly model: Model;
  readonly problems: Problems;
  readonly userLayer: UserLayer;
  /** The settings file, also while a side file is used instead. */
  readonly mainFile: string;
  readonly encryption: Encryption | undefined;
  flush(): Promise<void>;
}

/** How a feature that is given a store, such as `secrets.moveFrom`, reaches those. */
export const storeInternals = defineInternals<StoreInternals>('store');

export interface Service extends StoreInternals {
  readonly settings: ServiceCalls;
}

export function openService(
  definition: Definition,
  mainFile: string,
  logger: Logger,
  options: ServiceOptions & { appVersion?: string } = {},
): Service {
  const app = compiledOf(definition);
  const { overrides, initial, appVersion } = options;
  const providers = adminProvidersOf(options);
  const adminFiles = [...providers.system, ...providers.policy].filter((address) => typeof address === 'string');
  assertOptions(options, adminFiles.includes(mainFile));
  const encryption = encryptionFrom(options, { isJson: !options.format });
  const format = options.format ? customFormat(options.format, formatNameOf(mainFile)) : jsonc;
  // An administrator's file is in the app's format if it has the same extension as the settings file.
  const extension = path.extname(mainFile);
  const adminFormatOf = (file: string) => (extension !== '.json' && path.extname(file) === extension ? format : jsonc);
  for (const warning of unstableDefaultWarnings(app.root)) logger.warn(warning);
  const initialState = initial && initialStateOf(mainFile);
  const schemaLink = options.jsonSchema ? writeJsonSchema(app.root, mainFile, logger) : undefined;

  // The layers, lowest first.
  const model = new Model(app, logger);
  const problems = new Problems(logger, model.events);
  const system = new AdminLayer('system', providers.system, model, problems, adminFormatOf);
  const userLayer = new UserLayer(model, {
    app,
    mainFile,
    format,
    encryption,
    problems,
    logger,
    appVersion,
    schemaLink,
  });
  if (initial && initialState) importInitial({ model, userLayer }, initial, initialState, mainFile, problems);
  if (overrides) model.addLayer(createOverrideLayer(overrides, model, problems));
  const policy = new AdminLayer('policy', providers.policy, model, problems, adminFormatOf);
  reportWithheldValues(model, problems, userLayer, [system, policy]);
  model.markStart();

  let lastFailure: unknown;
  const flush = (): Promise<void> => (lastFailure ? Promise.reject(lastFailure) : userLayer.flush());
  const store: StoreInternals = { model, problems, userLayer, mainFile, encryption, flush };
  const handle = createMainHandle(store);
  const settings: ServiceCalls = extendHandle(handle, {
    ...storeInternals.provide(store),
    get file() {
      return userLayer.file;
    },
    extend: (keys: unknown, plugin: Definition) => extend(store, keys, plugin),
    async importFrom(from: unknown, importOptions: ImportOptions = {}) {
      model.assertOpen();
      return importValues(store, importedProvider.of(from) ?? toFile(from, 'The file to import'), importOptions);
    },
    async exportTo(target: string, exportOptions: ExportOptions = {}) {
      const ownFiles = [mainFile, userLayer.file, ...adminFiles];
      exportValues(store, toFile(target, 'The file to export to'), ownFiles, exportOptions);
    },
    async erase() {
      model.assertOpen();
      await userLayer.erase();
    },
    dispose() {
      // The last save comes first: its listeners may still set, and must hear of its failure.
      if (!model.isClosed) {
        lastFailure = userLayer.close();
        model.isClosed = true;
        system.close();
        policy.close();
      }
      handle.dispose();
    },
  });
  return { ...store, settings };
}

/** Keeps the values that a refinement withholds listed as problems. */
function reportWithheldValues(model: Model, problems: Problems, user: UserLayer, admins: readonly AdminLayer[]): void {
  let reported: unknown;
  function report(): void {
    const { withheld } = model.refinements;
    if (withheld === reported) return;
    reported = withheld;
    const findings = withheld.map((value) => {
      const admin = admins.find(({ name }) => name === value.layer);
      return describeWithheld(value, value.layer === 'user' ? user.file : admin?.providerOf(value.setting.field));
    });
    problems.replace(model.refinements, findings);
  }
  model.observers.add(report);
  report();
}

function assertOptions({ overrides, format, initial }: ServiceOptions, isAdminFile: boolean): void {
  if (isAdminFile) {
    throw new SettingsError(
      'invalid-option',
      "`systemFile` and `policyFile` must not be the user's own settings file.",
    );
  }
  assertOverrides(overrides);
  assertMethods('format', format, ['parse', 'stringify']);
  if (initial !== undefined && typeof initial !== 'function') {
    throw new SettingsError('invalid-option', '`initial` must be a function that returns the first values.');
  }
}

function adminProvidersOf(options: ServiceOptions): AdminProviders {
  const managed = managedProviders.of(options.managed);
  if (options.managed !== undefined && !managed) {
    throw new SettingsError('invalid-option', '`managed` must be the result of managedSettings().');
  }
  const of = (layer: keyof AdminProviders): AdminProviders[typeof layer] => {
    const file = options[`${layer}File`];
    const own = file === undefined ? [] : [toFile(file, `\`${layer}File\``)];
    return [...new Set([...own, ...(managed?.[layer] ?? [])])];
  };
  return { system: of('system'), policy: of('policy') };
}

/** Completes the message "settings.yaml is not valid …". */
function formatNameOf(file: string): string {
  return path.extname(file).slice(1).toUpperCase() || 'in its format';
}

function toFile(file: unknown, what: string): string {
  if (typeof file === 'string' && file && !file.includes('\0')) return path.resolve(file);
  throw new SettingsError('invalid-option', `${what} must be given as a path.`);
}
