// The user's layer: loads it from the file, through any migrations, and saves the app's changes back.
import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { toPath } from '../../shared/paths.ts';
import { type Fields, isDeeperThan, MAX_DEPTH } from '../../shared/values.ts';
import { MAX_FILE_BYTES } from '../disk/content.ts';
import { holds, sibling } from '../disk/copies.ts';
import { Saver } from '../disk/saver.ts';
import { StoredFile } from '../disk/stored-file.ts';
import { FIRST_VERSION, type Migrations } from '../document/migrations.ts';
import { readDocument, settingsAreWhole } from '../document/read-document.ts';
import { type Reading, readValues } from '../document/read-values.ts';
import type { Document } from '../document/text/document.ts';
import { type Upgrade, upgrade } from '../document/upgrade.ts';
import type { Model, ModelSetting, Write } from '../model/model.ts';
import type { Finding, Logger, Problems } from '../problems.ts';
import { Pending, weigh } from './pending.ts';

export interface UserFileOptions {
  readonly file: string;
  readonly model: Model;
  readonly migrations: Migrations;
  readonly problems: Problems;
  readonly logger: Logger;
  /** What `$schema` should say, if the file has none. */
  readonly schemaLink: string | undefined;
}

export class UserFile {
  readonly #options: UserFileOptions;
  readonly #saver: Saver;
  #stored: StoredFile;
  #pending = new Pending();
  /** The file's data at this app's version, and how it was read. */
  #upgrade!: Upgrade;
  #reading!: Reading;
  /** Whether the file has been seen at this app's version. */
  #seenCurrent = false;
  #hasNewChanges = false;
  #mustExist = false;

  constructor(options: UserFileOptions) {
    this.#options = options;
    this.#saver = new Saver(this, options.problems);
    this.#stored = this.#open(options.file);
    options.model.beforeWrite = (writes) => this.#record(writes);
    options.model.observers.add(() => this.#scheduleNewChanges());
    this.#load();
    this.#saver.tryNow();
  }

  /** The file in use: the main one, or this version's own when the main one must be left alone. */
  get file(): string {
    return this.#stored.path;
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** Saves, making the file if there is none. A broken file is left for the user to mend. */
  async ensureFile(): Promise<void> {
    this.#mustExist = !this.#stored.exists;
    if (this.#mustExist) this.#saver.schedule();
    await this.flush().catch((error: unknown) => this.#stored.exists || Promise.reject(error));
  }

  /** Returns the failure of the last save, if there is one. */
  close(): unknown {
    const failure = this.#saver.close();
    this.#stored.close();
    return failure;
  }

  /** For the saver. */
  save(lastChance: boolean): boolean {
    if (!this.#stored.save(() => this.#revise(), lastChance)) return false;
    const { document, exists } = this.#stored;
    const wasUntidy = this.#reading.findings.length > 0 || this.#reading.respelled > 0;
    this.#pending = new Pending();
    this.#mustExist = false;
    this.#seenCurrent = true;
    this.#upgrade = { data: exists ? document.data : {} };
    // The save may have mended a problem, moved its line, or removed an odd spelling.
    if (wasUntidy) this.#read();
    return true;
  }

  #open(file: string): StoredFile {
    const { problems, model } = this.#options;
    const onChange = (): void => {
      this.#load();
      this.#saver.retrySoon();
    };
    return new StoredFile(file, { problems, isOneValue: settingsAreWhole(model.root.field), onChange });
  }

  #load(): void {
    const { file, model, migrations, logger, schemaLink } = this.#options;
    const { document, exists, obstacle, needsRepair } = this.#stored;
    const result = !exists || this.file !== file ? { data: document.data } : this.#upgraded(document);
    if ('code' in result) {
      this.#stepAside(result);
      return;
    }
    this.#upgrade = result;
    this.#seenCurrent ||= !obstacle && result.from === undefined;
    const values = this.#read();
    if (result.from) logger.info(`Migrating ${file} from version ${result.from} to ${migrations.latest}.`);
    if (this.#reading.respelled > 0)
      logger.info(`Read ${this.#reading.respelled} loosely written keys or values in ${this.file}.`);

    const lacksVersion = migrations.versionOf(document.data) !== migrations.latest;
    const lacksLink = schemaLink !== undefined && document.data.$schema === undefined;
    this.#hasNewChanges = this.#pending.size > 0 || needsRepair || (exists && !obstacle && (lacksVersion || lacksLink));
    model.load('user', values);
  }

  #upgraded(document: Document): Upgrade | Finding {
    const { file, model, migrations } = this.#options;
    const { data } = document;
    const lostItsVersion = this.#seenCurrent && data.$version === undefined && data.__internal__ === undefined;
    if (!lostItsVersion || holds(sibling(file, `v${FIRST_VERSION}`), document.toBytes()))
      return upgrade(data, migrations, file);
    // Either `$version` was deleted by hand, or an old file was copied back, which migrating mends.
    const faultsIn = (some: Fields): number => readValues(model.root.field, some, { file }).findings.length;
    const faults = faultsIn(data);
    const migrated = faults > 0 && upgrade(data, migrations, file);
    return migrated && !('code' in migrated) && faultsIn(migrated.data) < faults ? migrated : { data };
  }

  /** Reports what is amiss in the file, and returns its values with the pending changes over them. */
  #read(): Reading['values'] {
    const { model, problems } = this.#options;
    const read = (data: Fields): Reading =>
      readDocument(model.root.field, this.#stored.document, data, { file: this.file });
    this.#reading = read(this.#upgrade.data);
    const { findings, values } =
      this.#pending.size > 0 ? read(this.#pending.applyTo(this.#upgrade.data, this.#reading).data) : this.#reading;
    problems.replace(this, findings);
    return values;
  }

  /** Leaves the main file alone for the rest of this run, and works on this version's own. */
  #stepAside(reason: Finding): void {
    const { file, model, migrations, problems } = this.#options;
    const { data } = this.#stored.document;
    this.#stored.close();
    this.#stored = this.#open(sibling(file, `v${migrations.latest}`));
    const message = `${reason.message} It is left as it is, and ${path.basename(this.file)} is used instead.`;
    problems.replace(migrations, [{ ...reason, message }]);
    if (!this.#stored.exists) {
      const reading = readValues(model.root.field, data, { file });
      const { values } = readValues(model.root.field, this.#pending.applyTo(data, reading).data, { file });
      this.#pending = new Pending();
      for (const [field, value] of values)
        this.#pending.add({ setting: model.settings.get(field) as ModelSetting, value });
    }
    this.#load();
  }

  #record(writes: readonly Write[]): void {
    const own = writes.filter((write) => write.layer === 'user');
    const weights = own.map((write) => weigh(write.setting.keys, write.value));
    const bound = this.#stored.size + this.#pending.weight + weights.reduce((sum, one) => sum + one, 0);
    // Also true when infinite weights have made the sum NaN.
    if (!(bound < MAX_FILE_BYTES)) this.#assertFits(own);
    for (const [index, write] of own.entries()) this.#pending.add(write, weights[index]);
    this.#hasNewChanges ||= own.length > 0;
  }

  #assertFits(writes: readonly Write[]): void {
    const added = writes.find((write) => write.value !== undefined);
    if (!added) return;
    const pending = new Pending(this.#pending);
    for (const write of writes) pending.add(write);
    const data = this.#stamp(pending.applyTo(this.#upgrade.data, this.#reading).data);
    const fault = isDeeperThan(data, MAX_DEPTH)
      ? `be nested over ${MAX_DEPTH} deep. Flatten the value.`
      : this.#stored.document.with(data).toBytes().length > MAX_FILE_BYTES &&
        'grow past 32 MiB. Keep large data in a file of its own.';
    if (fault) throw new SettingsError('too-large', `The settings file would ${fault}`, toPath(added.setting.keys));
  }

  #scheduleNewChanges(): void {
    if (!this.#hasNewChanges) return;
    this.#hasNewChanges = false;
    this.#saver.schedule();
  }

  #revise(): Document {
    const stored = this.#stored;
    const { data, dropsUnread } = this.#pending.applyTo(this.#upgrade.data, this.#reading);
    if (!stored.exists && !this.#mustExist && Object.keys(data).length === 0) return stored.document;
    const revised = stored.document.with(this.#stamp(data));
    if (this.#upgrade.from) stored.keepCopy(sibling(this.file, `v${this.#upgrade.from}`));
    else if (
      dropsUnread ||
      (stored.document.duplicates.length > 0 && revised.duplicates.length < stored.document.duplicates.length)
    ) {
      stored.keepCopy();
    }
    return revised;
  }

  #stamp(data: Fields): Fields {
    const { migrations, schemaLink } = this.#options;
    const stamped = migrations.stamp(data);
    return schemaLink === undefined || '$schema' in data ? stamped : { $schema: schemaLink, ...stamped };
  }
}
