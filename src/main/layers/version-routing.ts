// Decides where a namespace's data is kept, and loads it from there. Data that a namespace cannot migrate, because it is
// newer or a migration throws, is left untouched: the app then works on a side file, and a plugin under a side key.
import fs from 'node:fs';
import path from 'node:path';
import type { Delta } from '../../core/data/delta.ts';
import { readValues } from '../../core/data/read-values.ts';
import { leadsToSetting } from '../../core/data/spelling.ts';
import { FIRST_VERSION } from '../../core/migrations/versions.ts';
import type { ModelSetting } from '../../core/model/nodes.ts';
import { usableData, withoutDeltas } from '../../core/namespaces/carry.ts';
import { type Loaded, loadNamespace, type Migrated, migrateNamespace } from '../../core/namespaces/load.ts';
import {
  findNamespaceData,
  type Namespace,
  type NamespaceData,
  sideKeyOf,
  sideKeysIn,
} from '../../core/namespaces/namespace.ts';
import type { Location, StoredNamespace } from '../../core/namespaces/stored-namespace.ts';
import { type BackupTarget, DATED_BACKUP } from '../../core/namespaces/user-data.ts';
import type { Finding } from '../../core/problems.ts';
import { type Keys, quote, toPath } from '../../shared/paths.ts';
import { isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { DataFile } from '../storage/data-file.ts';
import { sibling } from '../storage/paths.ts';
import { CarriedChanges, type CarryOptions } from './carried-changes.ts';
import { MigrationRecord } from './migration-record.ts';
import { readData, recordOf, sideFileOf, withShownDefaults, writeRecord } from './side-files.ts';

export interface RoutingOptions extends CarryOptions {
  /** Only to tell whether a version that electron-store recorded can be the app's. */
  readonly appVersion?: string | undefined;
}

/** A namespace as it was loaded, and where from. */
interface Routed extends Loaded {
  readonly location: Location;
}

type BeforeReading = (data: PlainObject) => PlainObject;

export class VersionRouting {
  /** The main file, or the side file that is used instead. */
  file: DataFile;
  readonly #options: RoutingOptions;
  readonly #onChange: () => void;
  readonly #migrationRecord: MigrationRecord;
  #carried: CarriedChanges | undefined;
  /** The namespaces that this run has seen at their own version. */
  readonly #wereCurrent = new WeakSet<Namespace>();
  /** Set while a side file is in use. `seed` is what it starts with, as long as it does not exist. */
  #side: { seed: PlainObject | undefined; isRecorded: boolean } | undefined;

  constructor(options: RoutingOptions, onChange: () => void) {
    this.#options = options;
    this.#onChange = onChange;
    this.#migrationRecord = new MigrationRecord(options.mainFile, options.app.migrations);
    this.file = this.#openFile(options.mainFile);
  }

  /** Whether the file should be saved though the app has changed nothing. */
  get needsSave(): boolean {
    const { document, exists, blockingProblem, needsRepair } = this.file;
    if (needsRepair || this.#carried?.needsSave || this.#side?.isRecorded === false) return true;
    return exists && !blockingProblem && !this.#options.app.migrations.isStamped(document.data);
  }

  /** The backups that carried changes call for. */
  get backups(): BackupTarget[] {
    return this.#carried?.appliedDeltas.length ? [this.#carried.namedBackup ?? DATED_BACKUP] : [];
  }

  loadApp(beforeReading: BeforeReading): Routed {
    const { app, mainFile } = this.#options;
    const { document, exists, blockingProblem, format } = this.file;
    const found = { json: (!exists && this.#side?.seed) || document.data, written: [] };
    // With no last good copy either, nothing is known of a file that cannot be read. It is not an empty one.
    const isUnknown = blockingProblem !== undefined && document === format.empty;
    const isFirstLook = !this.#wereCurrent.has(app);
    // A side file is at this app's version by its name.
    const skipsMigrations = this.#side !== undefined || !exists || isUnknown;
    const loaded = this.#load(app, found, beforeReading, skipsMigrations);
    if (loaded.refusal) {
      this.#switchToSideFile(loaded.refusal);
      return this.loadApp(beforeReading);
    }
    if (!this.#side && exists && isFirstLook) this.#checkHistory(loaded);
    return {
      ...loaded,
      location: { keys: [], found, backup: loaded.from && sideFileOf(mainFile, loaded.from), findings: [] },
    };
  }

  loadPlugin(plugin: Namespace, appData: PlainObject, beforeReading: BeforeReading): Routed {
    const { root } = this.#options.app;
    const { keys } = plugin.root;
    const found = findNamespaceData(root, appData, keys);
    const loaded = this.#load(plugin, found, beforeReading, false);
    if (!loaded.refusal) {
      const label = `${keys.join('.').replace(/[^\w.@-]/g, '_')}.v${loaded.from}`;
      const backup = loaded.from && sibling(this.file.path, label);
      return { ...loaded, location: { keys, found, backup, findings: this.#leftUnderSideKeys(plugin, appData) } };
    }
    const sideKey = sideKeyOf(plugin);
    const { json, written } = findNamespaceData(root, appData, sideKey);
    const seed = (): PlainObject => plugin.migrations.stamp(usableData(plugin.root, loaded.data));
    const side = { json: isPlainObject(json) ? json : seed(), written };
    const message = `${loaded.refusal.message} It is left as it is, and ${quote(sideKey)} is used instead.`;
    const options = { file: this.file.path, text: this.file.document, isCurrent: true, beforeReading };
    const findings = [{ ...loaded.refusal, message }];
    return {
      ...loadNamespace(plugin, side, options),
      location: { keys: sideKey, found: side, backup: undefined, findings },
    };
  }

  /** Writes what must be on the disk before the file itself. `deltas` are the app's own, which are about to be saved. */
  beforeSave(deltas: ReadonlyMap<ModelSetting, Delta>): void {
    if (!this.#side) return;
    const { root, migrations } = this.#options.app;
    const { path: sideFile, exists, document } = this.file;
    // The split record is read each time, since a newer instance of the app may have carried the changes over, and removed it.
    const oldRecord = this.#side.seed ? undefined : readData(recordOf(sideFile), this.#options);
    const start = oldRecord ?? ((!exists && this.#side.seed) || document.data);
    const record = withShownDefaults(withoutDeltas(root, this.#carried?.appliedDeltas ?? [], start), deltas);
    if (!isEqual(migrations.stamp(record), oldRecord)) writeRecord(sideFile, migrations.stamp(record), this.#options);
  }

  didSave(saved: readonly StoredNamespace[]): void {
    // A plugin under a side key has left its own data as it was.
    for (const { namespace, location } of saved)
      if (isEqual(location.keys, namespace.root.keys)) this.#wereCurrent.add(namespace);
    this.#carried?.didSave();
    if (this.#side) this.#side = { seed: undefined, isRecorded: true };
    else if (this.file.exists) this.#migrationRecord.update();
  }

  close(): void {
    this.file.close();
  }

  /** After the files were erased, nothing that was said about them holds any more. */
  clearProblems(): void {
    this.#carried?.close();
    for (const reporter of [this, this.#migrationRecord]) this.#options.problems.replace(reporter, []);
  }

  #load(namespace: Namespace, found: NamespaceData, beforeReading: BeforeReading, isCurrent: boolean): Loaded {
    const { path: file, document, blockingProblem } = this.file;
    const loaded = loadNamespace(namespace, found, {
      file,
      text: document,
      isCurrent,
      migrated: isCurrent ? undefined : this.#ifVersionWasLost(namespace, found.json),
      beforeReading: (data) => beforeReading(this.#carriedChanges().applyTo(namespace, data)),
    });
    const { keys } = namespace.root;
    const subject = keys.length > 0 ? `${quote(keys)} in ${file}` : file;
    if (loaded.from)
      this.#options.logger.info(`Migrating ${subject} from version ${loaded.from} to ${namespace.migrations.latest}.`);
    else if (!loaded.refusal && !blockingProblem) this.#wereCurrent.add(namespace);
    for (const warning of loaded.warnings) this.#options.logger.warn(`${subject}: ${warning}`);
    return loaded;
  }

  /**
   * Data that loses its `$version` while the app runs was edited by hand, and is taken as it is. The exception is an old
   * file that was copied back: it equals one of our backups, or migrating it gives fewer findings.
   */
  #ifVersionWasLost(namespace: Namespace, json: unknown): Migrated | undefined {
    if (!this.#wereCurrent.has(namespace) || !isPlainObject(json)) return undefined;
    if (json.$version !== undefined || json.__internal__ !== undefined) return undefined;
    const { app, mainFile } = this.#options;
    const backups = [FIRST_VERSION, ...app.migrations.versions].map((version) => sideFileOf(mainFile, version));
    // A side file has the name of a backup, and always equals itself.
    if (backups.some((backup) => backup !== this.file.path && this.file.isBackedUpAt(backup))) return undefined;

    const countFindings = (data: PlainObject): number =>
      readValues(namespace.root, data, { file: mainFile }).findings.length;
    const count = countFindings(json);
    const migrated = count > 0 ? migrateNamespace(namespace, json, mainFile) : undefined;
    return migrated && countFindings(migrated.data) < count ? migrated : { data: json, warnings: [] };
  }

  /** Reports migrations that the main file may have missed. */
  #checkHistory({ from }: Loaded): void {
    const { app, mainFile, appVersion, problems, logger } = this.#options;
    const { document, blockingProblem } = this.file;
    for (const warning of app.migrations.warningsAbout(document.data, appVersion))
      logger.warn(`${mainFile}: ${warning}`);
    if (document.data.$version !== undefined) {
      problems.replace(this.#migrationRecord, this.#migrationRecord.skipped(from ?? app.migrations.latest));
    }
    if (!blockingProblem && from === undefined) this.#migrationRecord.update();
  }

  /** Leaves the main file alone for the rest of this run. */
  #switchToSideFile(reason: Finding): void {
    const { app, mainFile, problems } = this.#options;
    const mainData = this.file.document.data;
    this.file.close();
    this.#carried?.close();
    this.#carried = undefined;
    this.file = this.#openFile(sideFileOf(mainFile, app.migrations.latest));
    const { path: sideFile, exists } = this.file;
    const message = `${reason.message} It is left as it is, and ${path.basename(sideFile)} is used instead.`;
    problems.replace(this, [{ ...reason, message }]);
    // Say the main file is at 3, and the user goes from 1 to 2. Version 2 cannot use what 3 has renamed, but it can
    // migrate the side file of 1. It takes how that began, and the changes since are then carried in like any others.
    const seed = exists ? undefined : (this.#carriedChanges().latestStart ?? usableData(app.root, mainData));
    this.#side = { seed, isRecorded: exists && fs.existsSync(recordOf(sideFile)) };
  }

  /** A side key has no record of how it began, so what was changed under it cannot be carried over. */
  #leftUnderSideKeys(plugin: Namespace, appData: PlainObject): Finding[] {
    const { keys } = plugin.root;
    const file = this.file.path;
    return sideKeysIn(this.#options.app.root, appData, plugin).map((sideKey) => {
      const message = `${quote(sideKey)} in ${path.basename(file)} holds changes that were made while the plugin could not use its own data. They are not carried over. Copy what you need to ${quote(keys)}, and remove that key.`;
      return { code: 'migration-skipped', message, path: toPath(sideKey), file, mainOnly: true };
    });
  }

  #carriedChanges(): CarriedChanges {
    this.#carried ??= new CarriedChanges(this.file.path, this.#options);
    return this.#carried;
  }

  #openFile(file: string): DataFile {
    const { app, format, encryption, problems, logger } = this.#options;
    const isOneValue = (keys: Keys): boolean => leadsToSetting(app.root, keys);
    return new DataFile(file, { format, encryption, problems, logger, isOneValue, onChange: this.#onChange });
  }
}
