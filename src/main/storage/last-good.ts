import fs from 'node:fs';
import path from 'node:path';
import type { Logger } from '../../core/problems.ts';
import { datedBackupName, hasBytes, moveCopy, prune, writeCopy } from './backups.ts';
import { ifPossible } from './fs-errors.ts';
import { withLock } from './lock.ts';
import { isPrivate, withOpen } from './ownership.ts';
import { lastGoodName } from './paths.ts';
import { Saver } from './saver.ts';

/** The copy of a file's latest well-formed bytes. A failure to keep it is no failed save, but it is tried again. */
export class LastGood {
  readonly #file: string;
  readonly #copy: string;
  readonly #logger: Logger | undefined;
  readonly #saver: Saver;
  /** What the copy is yet to hold. */
  #unsavedBytes: Buffer | undefined;
  /** Whether the copy is of a file that has been deleted. */
  #isOrphan = false;

  constructor(file: string, logger: Logger | undefined) {
    this.#file = file;
    this.#copy = lastGoodName(file);
    this.#logger = logger;
    this.#saver = new Saver({ file: this.#copy, save: () => withLock(file, () => this.#catchUp()) ?? false });
  }

  /** The file was found to hold `bytes`. */
  fileWasRead(bytes: Buffer): void {
    this.#unsavedBytes = this.#isOwnFile() && hasBytes(this.#copy, bytes) ? undefined : bytes;
    if (this.#unsavedBytes) this.#saver.saveNow();
  }

  /** The file was found missing. If the copy stayed, it would bring deleted values back after later damage. */
  fileIsMissing(): void {
    this.#unsavedBytes = undefined;
    this.#isOrphan = fs.existsSync(this.#copy);
    if (this.#isOrphan) this.#saver.saveNow();
  }

  /** The file, whose lock is held, has just been given `bytes`. */
  fileWasSaved(bytes: Buffer): void {
    this.#unsavedBytes = bytes;
    if (!ifPossible(() => this.#write(bytes, true))) this.#saver.saveNow();
  }

  /** The file, whose lock is held, is about to be overwritten with `bytes`. Throws unless they are safely in the copy. */
  beforeOverwrite(bytes: Buffer): void {
    this.#write(bytes, false);
  }

  /** Resolves once the copy holds nothing older than the file. */
  flush(): Promise<void> {
    return this.#saver.flush();
  }

  /** The file and this copy have been erased, so nothing may be written from memory. */
  forget(): void {
    this.#unsavedBytes = undefined;
    this.#isOrphan = false;
  }

  close(): void {
    this.#saver.close();
  }

  #catchUp(): true {
    // If another instance has saved since, the copy is newer than what we have.
    if (this.#unsavedBytes && hasBytes(this.#file, this.#unsavedBytes)) this.#write(this.#unsavedBytes, false);
    else this.#retireOrphan();
    return true;
  }

  /** `spare` says that the file itself is safely on the disk with these bytes. */
  #write(bytes: Buffer, spare: boolean): void {
    this.#retireOrphan();
    if (!spare || !overwrite(this.#copy, bytes)) writeCopy(this.#file, this.#copy, bytes, { spare });
    this.#unsavedBytes = undefined;
  }

  /** Renames the copy of a deleted file to a dated backup. */
  #retireOrphan(): void {
    if (this.#isOrphan && fs.existsSync(this.#copy)) {
      const backup = datedBackupName(this.#file, 'deleted');
      moveCopy(this.#file, this.#copy, backup);
      this.#logger?.info(
        `${this.#file} is gone, so the defaults hold. Its last good content is in ${path.basename(backup)}.`,
      );
      ifPossible(() => prune(this.#file));
    }
    this.#isOrphan = false;
  }

  /** A link to the file would be damaged along with it. Tools that remove duplicates make such links. */
  #isOwnFile(): boolean {
    try {
      const stats = fs.lstatSync(this.#copy, { throwIfNoEntry: false });
      return stats?.isFile() === true && stats.nlink <= 1;
    } catch {
      return false;
    }
  }
}

/**
 * Writes over the copy where it lies, which costs a tenth of making a new file. If a crash tears it, the next start
 * renews it from the file. Returns false if the copy must be replaced instead: when it is a link, when it is not ours
 * alone, or when it would need more disk space, which a full disk could refuse halfway.
 */
function overwrite(copy: string, bytes: Buffer): boolean {
  try {
    return withOpen(copy, fs.constants.O_RDWR, (descriptor) => {
      const stats = fs.fstatSync(descriptor);
      const capacity = Math.ceil(stats.size / stats.blksize) * stats.blksize;
      if (!stats.isFile() || stats.nlink > 1 || !isPrivate(stats) || bytes.length > capacity) return false;
      if (fs.writeSync(descriptor, bytes) < bytes.length) return false;
      if (bytes.length < stats.size) fs.ftruncateSync(descriptor, bytes.length);
      return true;
    });
  } catch {
    return false;
  }
}
