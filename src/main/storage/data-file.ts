// A file of data on disk. People, other instances of the app and failing disks touch it too.
import path from 'node:path';
import type { Finding, Logger, Problems } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { type Keys, quote } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import type { Document, FileFormat, IsOneValue } from '../formats/format.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import { datedBackupName, hasBytes, moveCopy, prune, writeCopy } from './backups.ts';
import {
  type Content,
  type Damaged,
  describeDamage,
  MAX_FILE_BYTES,
  type ReadOptions,
  readContent,
} from './content.ts';
import { prepareToWrite } from './electron-store.ts';
import type { Encryption } from './encryption.ts';
import { eraseFiles } from './erase.ts';
import { ifPossible, withCause } from './fs-errors.ts';
import { LastGood } from './last-good.ts';
import { withLock } from './lock.ts';
import { lastGoodName } from './paths.ts';
import { Watcher } from './watch.ts';
import { Writer } from './writer.ts';

/** While an editor saves, a file is empty or missing for a moment. That is believed only if it lasts this long. */
const SETTLE_MS = 150;

export interface DataFileOptions extends ReadOptions {
  /** For an administrator's file: it is never written or repaired, and nothing is created beside it. */
  readonly readOnly?: boolean;
  /** Told of damage, and of a value that the format cannot hold. */
  readonly problems?: Problems;
  readonly logger?: Logger;
  readonly isOneValue: IsOneValue;
  /** Called after someone else has changed the file. */
  onChange?(): void;
}

/** Follows a file, and saves it. The caller keeps its own unsaved changes, and has a `Saver` to say when. */
export class DataFile {
  readonly path: string;
  readonly format: FileFormat;
  /** What the file holds. While there is a `blockingProblem`, what it last held. */
  document: Document;
  /** Why the file cannot be read now. It is not written until that is over. */
  blockingProblem: Finding | undefined;

  readonly #options: DataFileOptions;
  readonly #watcher: Watcher;
  readonly #writer: Writer;
  readonly #lastGood: LastGood | undefined;
  /** What was last read from the disk, or written to it. */
  #content: Content;
  #unsettledSince: number | undefined;
  #isClosed = false;

  /** Set while the file is damaged and `document` is its repair: the backup that the damaged bytes go to. */
  #damagedBackup: string | undefined;
  /** The dated backup of the present content, so that the retries of one save make only one. */
  #replacedBackup: string | undefined;
  #needsEncrypting = false;
  #needsPruning = true;
  readonly #unwritableReporter = Symbol('unwritable value');

  constructor(file: string, options: DataFileOptions) {
    this.path = file;
    this.format = options.format ?? jsonc;
    this.document = this.format.empty;
    this.#options = options;
    this.#writer = new Writer(file, options.encryption);
    this.#lastGood = options.readOnly ? undefined : new LastGood(file, options.logger);
    this.#watcher = new Watcher(file, () => this.refresh());
    this.#content = readContent(file, options);
    if (options.readOnly) this.#openReadOnly();
    else this.#openWritable();
  }

  get exists(): boolean {
    return this.#content.kind !== 'missing';
  }

  /** In bytes. */
  get size(): number {
    return this.#content.bytes?.length ?? 0;
  }

  /** Whether the file needs a save because it is damaged, or is plain text although it has an encryption key. */
  get needsRepair(): boolean {
    return this.#damagedBackup !== undefined || this.#needsEncrypting;
  }

  /** Reads the file now, and calls `onChange` if it has changed. Returns whether `document` is up to date. */
  refresh(): boolean {
    while (!this.#isClosed) {
      const content = readContent(this.path, this.#options, this.#content);
      if (content.kind === 'refused' && content.finding.code === 'file-unreadable') this.#watcher.lookLater();
      if (content !== this.#content && content.kind !== 'good') {
        this.#unsettledSince ??= performance.now();
        if (performance.now() - this.#unsettledSince < SETTLE_MS) {
          this.#watcher.lookSoon();
          return false;
        }
      }
      this.#unsettledSince = undefined;
      if (content === this.#content) return true;
      this.#content = content;
      this.#acceptContent();
      // The app's listeners run here, and may take long enough for the file to change again.
      this.#options.onChange?.();
    }
    return false;
  }

  /** Resolves once the last good copy, too, no longer holds what the last save removed. */
  async flushLastGood(): Promise<void> {
    await this.#lastGood?.flush();
  }

  /**
   * Takes the lock, catches up with the disk, and writes the document that `revise` returns. Returns false when the save
   * should be tried again in a moment. With `lastChance`, a broken file is repaired, as nobody has time to fix it.
   */
  save(revise: () => Document, lastChance: boolean): boolean {
    if (this.#options.readOnly) throw new SettingsError('write-failed', `${this.path} is read-only.`);
    prepareToWrite();
    const saved = withLock(this.path, () => {
      if (!this.refresh()) return false;
      const content = this.#content;
      if (lastChance && content.kind === 'damaged' && !this.#damagedBackup) {
        this.#repair(content);
        this.#options.onChange?.();
        return false;
      }
      if (this.blockingProblem) {
        const cause = content.kind === 'refused' ? content.cause : undefined;
        throw withCause(new SettingsError('write-failed', this.blockingProblem.message), cause);
      }
      const revised = revise();
      if (this.needsRepair || revised.text !== this.document.text) this.#write(revised);
      return true;
    });
    return saved ?? false;
  }

  /**
   * Copies the file to `target`, or to a dated name, before a save that would drop something. A different file at
   * `target` is moved to a dated name first.
   */
  backUp(target?: string): void {
    const backup = target ?? this.#replacedBackup ?? datedBackupName(this.path, 'replaced');
    if (!target) this.#replacedBackup = backup;
    const content = this.#content;
    const bytes = content.kind === 'good' ? content.bytes : this.document.toBytes();
    const { encryption } = this.#options;
    if (encryption ? this.isBackedUpAt(backup) : hasBytes(backup, bytes)) return;
    if (readContent(backup).kind !== 'missing') moveCopy(this.path, backup, datedBackupName(backup, 'replaced'));
    // Content that is not on the disk yet goes through the writer, as all new content does.
    if (content.kind === 'good') writeCopy(this.path, backup, encryption?.encryptIfPlain(bytes) ?? bytes);
    else new Writer(backup, encryption).write(bytes, { data: this.document.data });
    this.#needsPruning = true;
  }

  /** Whether `backup` holds exactly the text of `document`. */
  isBackedUpAt(backup: string): boolean {
    const content = readContent(backup, this.#options);
    return content.kind === 'good' && content.document.text === this.document.text;
  }

  /**
   * Deletes the file with all its backups, side files and records. For a side file, pass the `main` file.
   * `onErased` is called in the same turn, before any save can run, also after a failure.
   */
  erase(onErased: () => void, main: string = this.path): Promise<void> {
    return eraseFiles(main, () => {
      this.#forgetContent();
      onErased();
    });
  }

  /** Stops following the file. */
  close(): void {
    this.#isClosed = true;
    this.#watcher.close();
    this.#lastGood?.close();
    this.#options.problems?.replace(this, []);
    this.#reportUnwritable(undefined);
  }

  /** After `erase`. If the file itself could not be deleted, it is read again, but no copy is made of it. */
  #forgetContent(): void {
    this.#lastGood?.forget();
    this.#content = readContent(this.path, this.#options);
    this.document = this.format.empty;
    this.#acceptContent({ updatesLastGood: false });
    this.#reportUnwritable(undefined);
  }

  #openWritable(): void {
    const content = this.#content;
    if (content.kind === 'damaged' || content.kind === 'refused') {
      const lastGood = readContent(lastGoodName(this.path), this.#options);
      if (lastGood.kind === 'good') this.document = lastGood.document;
    }
    const damage = damageAtStart(content);
    if (damage) this.#repair(damage);
    else this.#acceptContent();
    ifPossible(() => prune(this.path));
  }

  #openReadOnly(): void {
    const content = this.#content;
    // There are no last good values yet, and the part of a policy that can be read for certain is better than none.
    if (content.kind === 'damaged')
      this.document = this.format.salvage(content, this.document, this.#options.isOneValue);
    this.#acceptContent();
  }

  /** Makes `document` and `blockingProblem` match what was just read. */
  #acceptContent({ updatesLastGood = true } = {}): void {
    const content = this.#content;
    const lastGood = updatesLastGood ? this.#lastGood : undefined;
    this.#damagedBackup = undefined;
    this.#replacedBackup = undefined;
    this.blockingProblem = undefined;
    this.#needsEncrypting = content.kind === 'good' && this.#options.encryption?.isPlain(content.bytes) === true;
    if (content.kind === 'good') {
      this.document = content.document;
      if (!this.#needsEncrypting) lastGood?.fileWasRead(content.bytes);
    } else if (content.kind === 'missing') {
      this.document = this.format.empty;
      lastGood?.fileIsMissing();
    } else if (content.kind === 'refused') {
      this.blockingProblem = content.finding;
    } else {
      const advice = this.#options.readOnly
        ? 'Ask an administrator to fix it.'
        : 'The last good values hold until you fix it.';
      this.blockingProblem = describeDamage(this.path, content, 'file-broken', advice);
    }
    this.#options.problems?.replace(this, this.blockingProblem ? [this.blockingProblem] : []);
  }

  /** Repairs `document` in memory. The next save backs the damaged file up, and replaces it. */
  #repair(content: Damaged): void {
    this.document = this.format.salvage(content, this.document, this.#options.isOneValue);
    this.#damagedBackup = datedBackupName(this.path, 'damaged');
    this.blockingProblem = undefined;
    const advice = `What could be read was kept, and the rest taken from the last good copy. If something is missing, look in ${path.basename(this.#damagedBackup)}.`;
    this.#options.problems?.replace(this, [describeDamage(this.path, content, 'file-damaged', advice)]);
  }

  #write(revised: Document): void {
    const { encryption } = this.#options;
    const document = encryption && this.format === jsonc ? asStrictJson(revised) : revised;
    const plain = document.toBytes();
    if (plain.length > MAX_FILE_BYTES)
      throw new SettingsError('write-failed', 'The file would be over 32 MiB. Trim it.');
    if (this.#damagedBackup && this.#content.bytes)
      this.#backUpDamage(this.#damagedBackup, this.#content.bytes, encryption);
    if (this.document.isLossy || (document !== revised && !this.#damagedBackup)) this.backUp();

    const bytes = this.#writeWithLastGood(plain, document.data);
    this.#content = { kind: 'good', bytes, document };
    this.document = document;
    this.#needsEncrypting = false;
    this.#damagedBackup = undefined;
    this.#replacedBackup = undefined;
    if (this.#needsPruning) ifPossible(() => prune(this.path));
    this.#needsPruning = false;
    this.#reportUnwritable(document.unwritableKeys);
  }

  /** The save goes ahead, so that one value which the format cannot hold does not block all the others. */
  #reportUnwritable(keys: Keys | undefined): void {
    const message = `${path.basename(this.path)} was saved, but its format cannot hold one of the values.`;
    // Only `detail` stays out of the log, and a key may be the user's own text.
    const detail = keys && `${quote(keys)} will not be the same after a restart. Use another value or format.`;
    const findings: Finding[] = detail ? [{ code: 'write-failed', message, detail, file: this.path }] : [];
    this.#options.problems?.replace(this.#unwritableReporter, findings);
  }

  #backUpDamage(backup: string, bytes: Buffer, encryption: Encryption | undefined): void {
    const stored = encryption?.encryptIfPlain(bytes) ?? bytes;
    if (!hasBytes(backup, stored)) writeCopy(this.path, backup, stored);
    this.#needsPruning = true;
  }

  /** Writes the file and its last good copy. Returns the bytes as they are stored. */
  #writeWithLastGood(plain: Buffer, data: PlainObject): Buffer {
    let isInPlace = false;
    const beforeOverwrite = (stored: Buffer): void => {
      this.#lastGood?.beforeOverwrite(stored);
      isInPlace = true;
    };
    try {
      const bytes = this.#writer.write(plain, { data, beforeOverwrite });
      if (!isInPlace) this.#lastGood?.fileWasSaved(bytes);
      return bytes;
    } catch (error) {
      this.#needsPruning = true;
      if (isInPlace) this.#noteOwnDamage();
      throw error;
    }
  }

  /** Damage left by our own failed write is not a hand edit, so the next save need not wait for someone to fix it. */
  #noteOwnDamage(): void {
    const content = readContent(this.path, this.#options);
    if (content.kind !== 'damaged') return;
    this.#content = content;
    this.#damagedBackup = datedBackupName(this.path, 'damaged');
  }
}

/** electron-store reads an encrypted file only as strict JSON, and nobody edits such a file by hand. */
function asStrictJson(document: Document): Document {
  const { text, encoding, data } = document;
  const isStrict = encoding.name === 'utf-8' && !encoding.bom && ifPossible(() => JSON.parse(text));
  return isStrict ? document : jsonc.empty.with(data);
}

/** A fault such as a missing comma is tolerated while the app runs. At start it is repaired like any damage. */
function damageAtStart(content: Content): Damaged | undefined {
  if (content.kind === 'damaged') return content;
  if (content.kind !== 'good') return undefined;
  const { text, encoding, toleratedFault: fault } = content.document;
  return fault && { kind: 'damaged', bytes: content.bytes, text, encoding, fault, formatName: jsonc.name };
}
