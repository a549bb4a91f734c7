// The `user` layer: loads it from the settings file, keeps each write as a delta, and saves the deltas back.
import type { Delta } from '../../core/data/delta.ts';
import type { Reading } from '../../core/data/read-values.ts';
import { withSavedDefaults } from '../../core/data/saved-defaults.ts';
import type { Layer, LayerContent } from '../../core/model/layers.ts';
import type { Model, Persistence } from '../../core/model/model.ts';
import type { LayerValue, ModelSetting } from '../../core/model/nodes.ts';
import type { TextOrigin } from '../../core/namespaces/load.ts';
import { type Namespace, withNamespaceData } from '../../core/namespaces/namespace.ts';
import type { StoredNamespace } from '../../core/namespaces/stored-namespace.ts';
import { type BackupTarget, DATED_BACKUP, UserData } from '../../core/namespaces/user-data.ts';
import type { SettingField } from '../../core/schema/fields.ts';
import type { Edit } from '../../shared/edits.ts';
import type { Keys } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { MAX_FILE_BYTES } from '../storage/content.ts';
import type { DataFile } from '../storage/data-file.ts';
import { encryptRelatedFiles } from '../storage/related-files.ts';
import { Saver } from '../storage/saver.ts';
import { encodingFindings } from './encoding-findings.ts';
import { assertFileFits, maxBytesOf } from './size-limit.ts';
import { type RoutingOptions, VersionRouting } from './version-routing.ts';

export interface UserLayerOptions extends RoutingOptions {
  /** What `$schema` should say, if the file has none. */
  readonly schemaLink: string | undefined;
}

export class UserLayer implements Layer, Persistence {
  readonly name = 'user';
  data: UserData;
  readonly #model: Model;
  readonly #options: UserLayerOptions;
  readonly #saver: Saver;
  #routing: VersionRouting;
  /** No fewer bytes than the unsaved deltas can add to the file. */
  #unsavedBytes = 0;
  #needsSave = false;
  /** The callbacks of `createFile`. While there are any, the file is made even if it has nothing to hold. */
  readonly #onCreated: (() => void)[] = [];
  #wasErased = false;

  constructor(model: Model, options: UserLayerOptions) {
    this.#model = model;
    this.#options = options;
    this.data = new UserData(model.app);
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
    const stored = this.data.of(namespace);
    const isApp = stored === this.data.app;
    if (isApp) this.#needsSave = this.data.hasUnloadedDeltas || this.#onCreated.length > 0;

    const withDefaults = (data: PlainObject): PlainObject => this.#withSavedDefaults(namespace, data);
    const { data, reading, location } = isApp
      ? this.#routing.loadApp((migrated) => withDefaults(this.data.withUnloadedDeltas(migrated)))
      : this.#routing.loadPlugin(namespace, this.data.app.data, withDefaults);
    stored.rebase(data, reading, location, this.#origin());
    const { respelled } = reading;
    if (respelled > 0) this.#options.logger.info(`Read ${respelled} loosely written keys or values in ${this.file}.`);

    const hasDeltas = stored.deltas.size > 0;
    this.#needsSave ||=
      hasDeltas || location.backup !== undefined || this.#routing.needsSave || this.#lacksSchemaLink();
    const inEffect = hasDeltas ? stored.read(stored.withDeltas(), this.#origin()) : stored.reading;
    this.#report(stored, inEffect);
    return inEffect;
  }

  release(namespace: Namespace): void {
    this.#options.problems.replace(this.data.of(namespace), []);
    this.data.unload(namespace, this.#origin());
    this.#needsSave ||= this.data.hasUnloadedDeltas;
  }

  // From the model to deltas.

  has(setting: ModelSetting): boolean {
    return this.data.of(setting.namespace).jsonOf(setting) !== undefined;
  }

  recover(setting: ModelSetting, edits: readonly Edit[]): unknown {
    return this.data.of(setting.namespace).recover(setting, edits)?.value;
  }

  accept(values: readonly LayerValue[]): void {
    const deltas = new Map<ModelSetting, Delta>();
    let bytes = this.#unsavedBytes;
    for (const value of values) {
      if (value.layer !== 'user') continue;
      const delta = this.data.of(value.setting.namespace).deltaFor(value);
      deltas.set(value.setting, delta);
      bytes += maxBytesOf(value.setting.keys, delta.after);
    }
    this.#unsavedBytes = this.dataFile.size + bytes < MAX_FILE_BYTES ? bytes : this.#measureWith(deltas);

    for (const [setting, delta] of deltas) {
      this.data.of(setting.namespace).add(setting, delta, this.#model.refinements.isWithheld(setting, 'user'));
      this.#needsSave = true;
    }
  }

  /** See `UserData.changeUnloaded`. Throws if the file would be too large. */
  changeUnloaded(delta: Delta): void {
    const { keys, after } = delta;
    const bytes = this.#unsavedBytes + maxBytesOf(keys, after);
    this.#unsavedBytes =
      this.dataFile.size + bytes < MAX_FILE_BYTES
        ? bytes
        : this.#measure(withNamespaceData(this.#model.app.root, this.data.toSave(), keys, after), keys);
    this.data.changeUnloaded(delta);
    this.#needsSave = true;
    this.#saver.schedule();
  }

  // From deltas to the file.

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** One attempt, for the saver. Returns false when it should be tried again in a moment. */
  save(lastChance: boolean): boolean {
    let didSave = (): void => {};
    // This runs under the file's lock, after any hand edit has been read and merged with the deltas.
    const revise = (): Document => {
      this.#routing.beforeSave(this.data.app.deltas);
      const document = this.#documentToSave();
      const prepared = this.data.prepareSave(document.data, this.#origin(document));
      this.#backUp([...prepared.backups, ...this.#routing.backups]);
      didSave = prepared.didSave;
      return document;
    };
    if (!this.dataFile.save(revise, lastChance)) return false;
    didSave();
    this.#routing.didSave(this.data.all);
    this.#forgetUnsaved();
    for (const stored of this.data.all) this.#report(stored, stored.reading);
    return true;
  }

  /** Saves now, and makes the file if there is none. `onSaved` is called once that has succeeded, or after `erase`. */
  createFile(onSaved: () => void = () => {}): void {
    this.#onCreated.push(onSaved);
    this.#saver.saveNow();
  }

  /** Deletes the file with its backups, side files and records, and forgets all that is unsaved. */
  erase(): Promise<void> {
    const startAnew = (): void => {
      this.#routing.close();
      this.#routing.clearProblems();
      for (const stored of this.data.all) this.#options.problems.replace(stored, []);
      this.#routing = this.#openFiles();
      this.data = new UserData(this.#model.app);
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

  /** No file is made while there is nothing to put in it. */
  #documentToSave(): Document {
    const { document, exists } = this.dataFile;
    const data = this.data.toSave();
    const isNeeded = exists || this.#onCreated.length > 0 || Object.keys(data).length > 0;
    return isNeeded ? document.with(this.#stamp(data)) : document;
  }

  /** A named backup holds the whole file, so a dated one beside it would only repeat it. */
  #backUp(targets: readonly BackupTarget[]): void {
    if (!this.dataFile.exists || targets.length === 0) return;
    const paths = new Set(targets.filter((target) => target !== DATED_BACKUP));
    if (paths.size === 0) this.dataFile.backUp();
    for (const path of paths) this.dataFile.backUp(path);
  }

  #withSavedDefaults({ root }: Namespace, data: PlainObject): PlainObject {
    // A file that cannot be read now may hold them already, and an erased one is not to come back by itself.
    if (this.dataFile.blockingProblem || this.#wasErased) return data;
    const hasAdminDefault = (field: SettingField): boolean =>
      this.#model.settings.get(field)?.layers.system !== undefined;
    const filled = withSavedDefaults(root, data, hasAdminDefault);
    this.#needsSave ||= filled !== data;
    return filled;
  }

  /** Throws if the file would be too large with `deltas`. Returns a new bound on what all unsaved deltas add to it. */
  #measureWith(deltas: ReadonlyMap<ModelSetting, Delta>): number {
    const growing = [...deltas].find(([, { after }]) => after !== undefined)?.[0];
    return growing ? this.#measure(this.data.toSave(deltas), growing.keys) : this.#unsavedBytes;
  }

  /** By how many bytes `data` would make the file grow. Throws an error that names `keys` if that is too many. */
  #measure(data: PlainObject, keys: Keys): number {
    const size = assertFileFits(this.dataFile.document, this.#stamp(data), keys);
    return Math.max(0, size - this.dataFile.size);
  }

  /** The data with its `$version` and `$schema`. */
  #stamp(data: PlainObject): PlainObject {
    const { schemaLink } = this.#options;
    const stamped = this.#model.app.migrations.stamp(data);
    return schemaLink === undefined || '$schema' in data ? stamped : { $schema: schemaLink, ...stamped };
  }

  #lacksSchemaLink(): boolean {
    const { document, exists, blockingProblem } = this.dataFile;
    return this.#options.schemaLink !== undefined && exists && !blockingProblem && document.data.$schema === undefined;
  }

  /** While the text is unchanged the file's own document serves, which may have worked out its positions already. */
  #origin(revised?: Document): TextOrigin {
    const { path: file, document } = this.dataFile;
    return { file, text: revised && revised.text !== document.text ? revised : document };
  }

  #report(stored: StoredNamespace, { findings }: Reading): void {
    const aboutFile = stored === this.data.app ? encodingFindings(this.file, this.dataFile.document.encoding) : [];
    this.#options.problems.replace(stored, [...stored.location.findings, ...findings, ...aboutFile]);
  }

  #forgetUnsaved(): void {
    this.#unsavedBytes = 0;
    this.#needsSave = false;
    for (const onSaved of this.#onCreated.splice(0)) onSaved();
  }

  #openFiles(): VersionRouting {
    const onFileChanged = (): void => {
      this.#model.reload(this);
      this.#saver.retrySoon();
    };
    return new VersionRouting(this.#options, onFileChanged);
  }
}
