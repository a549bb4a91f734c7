// The `user` layer: loads it from the settings file, keeps each write as a delta, and saves the deltas back.
import type { Delta } from '../../core/data/delta.ts';
import { losesUnread, type Reading } from '../../core/data/read-values.ts';
import { withSavedDefaults } from '../../core/data/saved-defaults.ts';
import type { Layer, LayerContent } from '../../core/model/layers.ts';
import type { Model, Persistence } from '../../core/model/model.ts';
import type { LayerValue, ModelSetting } from '../../core/model/nodes.ts';
import { carry } from '../../core/namespaces/carry.ts';
import { readNamespace } from '../../core/namespaces/load.ts';
import { findNamespaceData, type Namespace, withNamespaceData } from '../../core/namespaces/namespace.ts';
import { StoredNamespace } from '../../core/namespaces/stored-namespace.ts';
import type { Edit } from '../../shared/edits.ts';
import type { Keys } from '../../shared/paths.ts';
import { type Fields, isPlainObject } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { MAX_FILE_BYTES } from '../storage/content.ts';
import type { DataFile } from '../storage/data-file.ts';
import { encryptRelatedFiles } from '../storage/related-files.ts';
import { Saver } from '../storage/saver.ts';
import { encodingFindings } from './encoding-findings.ts';
import { assertFileFits, maxBytesOf } from './size-limit.ts';
import { type Routed, type RoutingOptions, VersionRouting } from './version-routing.ts';

export interface UserLayerOptions extends RoutingOptions {
  /** What `$schema` should say, if the file has none. */
  readonly schemaLink: string | undefined;
}

interface OpenNamespace {
  readonly stored: StoredNamespace;
  route: Pick<Routed, 'keys' | 'found' | 'backup' | 'findings'>;
}

export class UserLayer implements Layer, Persistence {
  readonly name = 'user';
  readonly #model: Model;
  readonly #options: UserLayerOptions;
  readonly #saver: Saver;
  #routing: VersionRouting;
  /** The app's comes first. */
  readonly #namespaces = new Map<Namespace, OpenNamespace>();
  /** Unsaved changes to the data of namespaces that are not loaded. */
  #unloadedDeltas: Delta[] = [];
  /** Backups that those changes call for. Undefined stands for a dated name. */
  readonly #dueBackups = new Set<string | undefined>();
  /** No fewer bytes than the unsaved deltas can add to the file. */
  #unsavedBytes = 0;
  #needsSave = false;
  #mustExist = false;
  #onSaved: (() => void) | undefined;
  #wasErased = false;

  constructor(model: Model, options: UserLayerOptions) {
    this.#model = model;
    this.#options = options;
    this.#saver = new Saver(this, options.problems);
    this.#routing = this.#openFiles();
    // A blocking problem may mean that the key is wrong.
    const { mainFile, encryption, logger } = options;
    if (encryption && !this.dataFile.blockingProblem) encryptRelatedFiles(mainFile, encryption, logger);
    model.persistence = this;
    model.observers.add(() => this.#needsSave && this.#saver.schedule());
    model.addLayer(this);
    this.#saver.tryNow();
  }

  /** The main file, or the side file that is used instead. */
  get dataFile(): DataFile {
    return this.#routing.file;
  }

  /** The path of `dataFile`. */
  get file(): string {
    return this.dataFile.path;
  }

  // From the file to the model.

  read(namespace: Namespace): LayerContent {
    const stored = this.#namespaces.get(namespace)?.stored ?? new StoredNamespace(namespace);
    const isApp = namespace === this.#model.app;
    if (isApp) this.#needsSave = this.#unloadedDeltas.length > 0 || this.#mustExist;

    const withDefaults = (data: Fields): Fields => this.#withSavedDefaults(namespace, data);
    const { data, reading, keys, found, backup, findings } = isApp
      ? this.#routing.loadApp((migrated) => withDefaults(this.#withUnloadedDeltas(this.#unloadedDeltas, migrated)))
      : this.#routing.loadPlugin(namespace, this.#app.stored.data, withDefaults);
    const open = { stored, route: { keys, found, backup, findings } };
    this.#namespaces.set(namespace, open);
    stored.rebase(data, reading, (filled) => this.#read(open, filled));
    if (reading.respelled > 0)
      this.#options.logger.info(`Read ${reading.respelled} loosely written keys or values in ${this.file}.`);

    this.#needsSave ||=
      stored.deltas.size > 0 || backup !== undefined || this.#routing.needsSave || this.#lacksSchemaLink();
    const shown = stored.deltas.size > 0 ? this.#read(open, stored.withDeltas()) : stored.reading;
    this.#report(open, shown);
    return shown;
  }

  /** What a plugin has changed is still saved after it has gone, as one delta of its whole data. */
  release(namespace: Namespace): void {
    const open = this.#namespaces.get(namespace) as OpenNamespace;
    const { stored, route } = open;
    this.#namespaces.delete(namespace);
    this.#options.problems.replace(stored, []);
    const after = this.#changedData(open);
    if (!after) return;
    if (route.backup) this.#dueBackups.add(route.backup);
    else if (stored.needsBackup || losesUnread(stored.reading, this.#read(open, after)))
      this.#dueBackups.add(undefined);
    this.changeUnloaded({ keys: route.keys, before: this.unloadedData(route.keys), after });
  }

  // From the model to deltas.

  has(setting: ModelSetting): boolean {
    return this.#storedFor(setting).jsonOf(setting) !== undefined;
  }

  repair(setting: ModelSetting, edits: readonly Edit[]): unknown {
    return this.#storedFor(setting).repair(setting, edits)?.value;
  }

  record(values: readonly LayerValue[]): void {
    const deltas = new Map<ModelSetting, Delta>();
    let bytes = this.#unsavedBytes;
    for (const value of values) {
      if (value.layer !== 'user') continue;
      const delta = this.#storedFor(value.setting).deltaFor(value);
      deltas.set(value.setting, delta);
      bytes += maxBytesOf(value.setting.keys, delta.after);
    }
    this.#unsavedBytes = this.dataFile.size + bytes < MAX_FILE_BYTES ? bytes : this.#measureWith(deltas);

    for (const [setting, delta] of deltas) {
      const stored = this.#storedFor(setting);
      const dropsUndeclared =
        setting.field.isUndeclared === true && delta.before !== undefined && delta.after === undefined;
      stored.needsBackup ||= dropsUndeclared || this.#model.refinements.isWithheld(setting, 'user');
      stored.deltas.set(setting, delta);
      this.#needsSave = true;
    }
  }

  /** What the file has, or will have, for a namespace that is not loaded. */
  unloadedData(keys: Keys): unknown {
    return findNamespaceData(this.#model.app.root, this.#app.stored.data, keys).json;
  }

  /** Changes the data of a namespace that is not loaded. One that `replaces` other data is saved after a backup. */
  changeUnloaded(delta: Delta): void {
    const { stored } = this.#app;
    if (delta.replaces && delta.before !== undefined) this.#dueBackups.add(undefined);
    this.#unloadedDeltas.push(delta);
    stored.data = this.#withUnloadedDeltas([delta], stored.data);
    this.#needsSave = true;
    this.#saver.schedule();
  }

  /** All the data as the file would have it after a save, with `proposed` deltas too. */
  dataToSave(proposed?: ReadonlyMap<ModelSetting, Delta>): Fields {
    const { app } = this.#model;
    let data = this.#app.stored.withDeltas(proposed);
    for (const [namespace, open] of this.#namespaces) {
      const changed = namespace === app ? undefined : this.#changedData(open, proposed);
      if (changed) data = withNamespaceData(app.root, data, open.route.keys, changed);
    }
    return data;
  }

  // From deltas to the file.

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** One attempt, for the saver. Returns false when it should be tried again in a moment. */
  save(lastChance: boolean): boolean {
    let finish: (() => void) | undefined;
    const revise = (): Document => {
      const prepared = this.#prepareSave();
      finish = prepared.finish;
      return prepared.document;
    };
    if (!this.dataFile.save(revise, lastChance)) return false;
    finish?.();
    return true;
  }

  /** Saves, and makes the file if there is none. A broken file is left for the user to fix. */
  async ensureFile(): Promise<void> {
    if (!this.dataFile.exists) {
      this.#mustExist = true;
      this.#saver.schedule();
    }
    await this.flush().catch((error: unknown) => this.dataFile.exists || Promise.reject(error));
  }

  /** Saves now, and makes the file if there is none. `onSaved` is called once that has succeeded, or after `erase`. */
  whenSaved(onSaved: () => void): void {
    this.#mustExist = true;
    this.#onSaved = onSaved;
    this.#saver.saveNow();
  }

  /** Deletes the file with its backups, side files and records, and forgets all that is unsaved. */
  erase(): Promise<void> {
    const startAnew = (): void => {
      this.#routing.close();
      this.#routing.clearProblems();
      this.#routing = this.#openFiles();
      for (const { stored } of this.#namespaces.values()) stored.didSave({}, undefined);
      this.#forgetUnsaved();
      this.#wasErased = true;
      this.#model.reload(this);
    };
    return this.dataFile.erase(startAnew, this.#options.mainFile);
  }

  /** Returns the failure of the last save, if there is one. */
  close(): unknown {
    const failure = this.#saver.close();
    this.#routing.close();
    return failure;
  }

  /** Runs under the file's lock, after any hand edit has been read. `finish` is for when the document is on the disk. */
  #prepareSave(): { document: Document; finish(): void } {
    const file = this.dataFile;
    const { app } = this.#model;
    this.#routing.beforeSave(this.#app.stored.deltas);
    const data = this.dataToSave();
    const isNeeded = file.exists || this.#mustExist || Object.keys(data).length > 0;
    const document = isNeeded ? file.document.with(this.#stamp(data)) : file.document;

    const results = [...this.#namespaces.values()].map((open) => {
      const { stored, route } = open;
      const found =
        stored.namespace === app
          ? { json: document.data, written: [] }
          : findNamespaceData(app.root, document.data, route.keys);
      const saved = isPlainObject(found.json) ? found.json : stored.withDeltas();
      // What the library writes itself is valid, so data that had nothing unread need not be read again.
      const isClean = stored.reading.unread.length + stored.reading.findings.length === 0;
      const text = document.text === file.document.text ? file.document : document;
      const reading = isClean
        ? undefined
        : readNamespace(stored.namespace, { ...found, json: found.json ?? saved }, { file: file.path, text });
      return { open, found: found.json === undefined ? route.found : found, saved, reading };
    });

    const losesData = results.some(
      ({ open: { stored }, reading }) => stored.needsBackup || (reading && losesUnread(stored.reading, reading)),
    );
    const migrationBackups = results.flatMap(({ open }) => open.route.backup ?? []);
    this.#backUp([
      ...migrationBackups,
      ...this.#routing.backups,
      ...this.#dueBackups,
      ...(losesData ? [undefined] : []),
    ]);

    const finish = (): void => {
      for (const { open, found, saved, reading } of results) {
        open.stored.didSave(saved, reading);
        open.route = { ...open.route, found, backup: undefined };
      }
      this.#routing.didSave([...this.#namespaces.keys()]);
      this.#forgetUnsaved();
      for (const { open } of results) this.#report(open, open.stored.reading);
    };
    return { document, finish };
  }

  /** A named backup holds the whole file, so a dated one beside it would only repeat it. */
  #backUp(targets: readonly (string | undefined)[]): void {
    if (!this.dataFile.exists || targets.length === 0) return;
    const named = new Set(targets.filter((target) => target !== undefined));
    for (const target of named.size > 0 ? named : [undefined]) this.dataFile.backUp(target);
  }

  get #app(): OpenNamespace {
    return this.#namespaces.get(this.#model.app) as OpenNamespace;
  }

  #storedFor({ namespace }: ModelSetting): StoredNamespace {
    return (this.#namespaces.get(namespace) as OpenNamespace).stored;
  }

  /** A plugin's data as it is to be saved. Undefined if the file has just that already, or there is nothing to save. */
  #changedData({ stored, route }: OpenNamespace, proposed?: ReadonlyMap<ModelSetting, Delta>): Fields | undefined {
    const data = stored.withDeltas(proposed);
    if (!isPlainObject(route.found.json) && Object.keys(data).length === 0) return undefined;
    const stamped = stored.namespace.migrations.stamp(data);
    return stamped === route.found.json ? undefined : stamped;
  }

  #withSavedDefaults({ root }: Namespace, data: Fields): Fields {
    // A file that cannot be read now may hold them already, and an erased one is not to come back by itself.
    if (this.dataFile.blockingProblem || this.#wasErased) return data;
    const filled = withSavedDefaults(
      root,
      data,
      (field) => this.#model.settings.get(field)?.layers.system !== undefined,
    );
    this.#needsSave ||= filled !== data;
    return filled;
  }

  #withUnloadedDeltas(deltas: readonly Delta[], data: Fields): Fields {
    const carried = carry(this.#model.app.root, deltas, data);
    if (carried.overwritten.length > 0) this.#dueBackups.add(undefined);
    return carried.data;
  }

  /** Throws if the file would be too large with `deltas`. Returns a new bound on what all unsaved deltas add to it. */
  #measureWith(deltas: ReadonlyMap<ModelSetting, Delta>): number {
    const growing = [...deltas].find(([, { after }]) => after !== undefined)?.[0];
    if (!growing) return this.#unsavedBytes;
    const size = assertFileFits(this.dataFile.document, this.#stamp(this.dataToSave(deltas)), growing.keys);
    return Math.max(0, size - this.dataFile.size);
  }

  #stamp(data: Fields): Fields {
    const { schemaLink } = this.#options;
    const stamped = this.#model.app.migrations.stamp(data);
    return schemaLink === undefined || '$schema' in data ? stamped : { $schema: schemaLink, ...stamped };
  }

  #lacksSchemaLink(): boolean {
    const { document, exists, blockingProblem } = this.dataFile;
    return this.#options.schemaLink !== undefined && exists && !blockingProblem && document.data.$schema === undefined;
  }

  #read({ stored, route }: OpenNamespace, data: Fields): Reading {
    const options = { file: this.file, text: this.dataFile.document };
    return readNamespace(stored.namespace, { json: data, written: route.found.written }, options);
  }

  #report(open: OpenNamespace, { findings }: Reading): void {
    const aboutFile = open === this.#app ? encodingFindings(this.file, this.dataFile.document.encoding) : [];
    this.#options.problems.replace(open.stored, [...open.route.findings, ...findings, ...aboutFile]);
  }

  #forgetUnsaved(): void {
    this.#unloadedDeltas = [];
    this.#dueBackups.clear();
    this.#unsavedBytes = 0;
    this.#needsSave = false;
    this.#mustExist = false;
    this.#onSaved?.();
    this.#onSaved = undefined;
  }

  #openFiles(): VersionRouting {
    return new VersionRouting(this.#options, () => {
      this.#model.reload(this);
      this.#saver.retrySoon();
    });
  }
}
