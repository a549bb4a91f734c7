// A store's file. Apps create many stores on one file, so they share its content in memory and its unsaved changes.
import fs from 'node:fs';
import { Problems } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { createEventQueue, type EventQueue } from '../../shared/events.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { datedBackupName, moveCopy } from '../storage/backups.ts';
import { MAX_FILE_BYTES } from '../storage/content.ts';
import { DataFile } from '../storage/data-file.ts';
import { encryptionFrom } from '../storage/encryption.ts';
import { ifPossible } from '../storage/fs-errors.ts';
import { Saver, sleepSync } from '../storage/saver.ts';
import { StoreFormat } from './format.ts';
import type { FileOptions } from './options.ts';

const DEFAULT_MODE = 0o666;
const SETTLE_POLL_MS = 10;

const openFiles = new Set<SharedFile>();

export class SharedFile {
  readonly problems: Problems;
  readonly format: StoreFormat;
  /** Called after each change, with the `author` that was given to `commit`, or with none for a change on disk. */
  readonly observers = new Set<(author?: object) => void>();

  readonly #options: FileOptions;
  readonly #problemEvents: EventQueue;
  readonly #disk: DataFile;
  readonly #saver: Saver;
  /** The content that is still to be saved, and what the disk held when that content was made. */
  #unsaved: { readonly document: Document; readonly base: Document } | undefined;
  #needsBackup = false;
  #users = 0;

  /** Opens the file, or joins the stores that have it open. Throws if none of its values can be known. */
  static open(options: FileOptions): SharedFile {
    const file = [...openFiles].find((open) => readsAlike(open.#options, options)) ?? new SharedFile(options);
    openFiles.add(file);
    file.#users++;
    try {
      file.catchUp();
      file.#assertReadable(options.clearInvalidConfig);
    } catch (error) {
      file.release();
      throw error;
    }
    if (file.#disk.needsRepair) file.#saveNow();
    return file;
  }

  private constructor(options: FileOptions) {
    const { file, logger } = options;
    this.#options = options;
    this.format = new StoreFormat(options);
    this.#problemEvents = createEventQueue((error) => logger.error('`onProblem` threw.', error));
    this.problems = new Problems(logger, this.#problemEvents);
    this.#disk = new DataFile(file, {
      format: this.format,
      encryption: encryptionFrom(options, { isJson: !options.deserialize }),
      problems: this.problems,
      logger,
      // Nothing tells a group of settings from one value, so half of an object is never taken for the whole.
      isOneValue: (keys) => keys.length > 0,
      onChange: () => this.#onDiskChange(),
    });
    this.#saver = new Saver({ file, save: (lastChance) => this.#save(lastChance) }, this.problems);
  }

  /** The present content, whether it is saved or not. */
  get document(): Document {
    return this.#unsaved?.document ?? this.#disk.document;
  }

  get exists(): boolean {
    return this.#unsaved !== undefined || this.#disk.exists;
  }

  /** Reads what other programs have written. If the file has just vanished, it waits a moment for an editor to finish. */
  catchUp(): void {
    while (!this.#disk.refresh()) sleepSync(SETTLE_POLL_MS);
  }

  /** Makes `document` the content, and saves it before returning. If the disk refuses, the save is retried. */
  commit(document: Document, author: object): void {
    if (document.toBytes().length > MAX_FILE_BYTES)
      throw new SettingsError('too-large', 'The file would be over 32 MiB. Keep such data in a file of its own.');
    this.#unsaved = { document, base: this.#disk.document };
    this.#saveNow();
    for (const other of openFiles) if (other !== this && other.#disk.path === this.#disk.path) other.#disk.refresh();
    for (const observer of [...this.observers]) observer(author);
  }

  /** Keeps a dated copy of the file when it is next saved. */
  backUpBeforeSave(): void {
    this.#needsBackup = true;
  }

  /** Gives an existing file the mode of the `configFileMode` option. Saves keep the mode that the file has. */
  applyMode(mode: number | undefined): void {
    if (mode !== undefined) ifPossible(() => fs.chmodSync(this.#disk.path, mode & ~process.umask()));
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** Closes the file after its last user, unless something is still to be saved. */
  release(): void {
    if (--this.#users > 0 || this.#unsaved) return;
    openFiles.delete(this);
    this.#saver.close();
    this.#disk.close();
  }

  /** Starting from nothing would put the defaults over the user's values, once the file could be read. */
  #assertReadable(mayClear: boolean): void {
    const { unrecovered } = this.format;
    this.format.unrecovered = undefined;
    if (unrecovered && !(mayClear && unrecovered.error instanceof SyntaxError)) throw unrecovered.error;

    const problem = this.#disk.blockingProblem;
    if (problem?.code === 'file-encrypted' && mayClear) {
      const { path } = this.#disk;
      const backup = datedBackupName(path, 'replaced');
      moveCopy(path, path, backup);
      this.#options.logger.warn(`${path} could not be decrypted, and was moved to ${backup}.`);
      this.catchUp();
    } else if (problem?.code === 'file-encrypted') {
      // A SyntaxError is what apps catch from electron-store, to try another key.
      throw new SyntaxError(`${problem.file} does not open with this \`encryptionKey\` and \`encryptionAlgorithm\`.`);
    } else if (problem && problem.code !== 'file-broken' && this.document === this.format.empty) {
      throw new SettingsError('file-unreadable', problem.message);
    }
  }

  #saveNow(): void {
    // The saver reports a failure as a problem, and tries again.
    ifPossible(() => this.#saver.saveSync());
  }

  #save(lastChance: boolean): boolean {
    let isNew = false;
    const revise = (): Document => {
      isNew = !this.#disk.exists;
      if (this.#needsBackup && !isNew) this.#disk.backUp();
      // The empty document stands for no file, and has no text that could be read back.
      return this.document === this.format.empty ? this.format.write({}) : this.document;
    };
    if (!this.#disk.save(revise, lastChance)) return false;
    this.#unsaved = undefined;
    this.#needsBackup = false;
    if (isNew) this.applyMode(this.#options.configFileMode ?? DEFAULT_MODE);
    return true;
  }

  #onDiskChange(): void {
    const [unsaved, theirs] = [this.#unsaved, this.#disk.document];
    if (unsaved && unsaved.base !== theirs) {
      const merged = mergeByKey(unsaved.base.data, unsaved.document.data, theirs.data, () => this.backUpBeforeSave());
      this.#unsaved = { document: this.format.write(merged as PlainObject), base: theirs };
    }
    this.#saver.retrySoon();
    for (const observer of [...this.observers]) observer();
    this.#problemEvents.deliver();
  }
}

/**
 * `theirs`, with each key that `ours` has changed since `base`. An array is one value, as it is for electron-store. In a
 * conflict `ours` wins. The core's merge is not used here, because it works from a schema and would load zod.
 */
function mergeByKey(base: unknown, ours: unknown, theirs: unknown, onConflict: () => void): unknown {
  if (isEqual(ours, base)) return theirs;
  if (!isPlainObject(ours) || !isPlainObject(theirs)) {
    if (!isEqual(theirs, base) && !isEqual(theirs, ours)) onConflict();
    return ours;
  }
  const entries = Object.keys({ ...theirs, ...ours }).map((key) => {
    return [key, mergeByKey(getIn(base, [key]), getIn(ours, [key]), getIn(theirs, [key]), onConflict)];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function readsAlike(one: FileOptions, other: FileOptions): boolean {
  const keyOf = ({ encryptionKey: key }: FileOptions): string | undefined =>
    typeof key === 'object' ? Buffer.from(key.buffer, key.byteOffset, key.byteLength).toString('latin1') : key;
  return (
    one.file === other.file &&
    one.serialize === other.serialize &&
    one.deserialize === other.deserialize &&
    one.encryptionAlgorithm === other.encryptionAlgorithm &&
    keyOf(one) === keyOf(other)
  );
}
