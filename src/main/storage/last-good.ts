import fs from 'node:fs';
import { datedName, holds, moveCopy, prune, writeCopy } from './copies.ts';
import { ifPossible } from './faults.ts';
import { withLock } from './lock.ts';
import { lastGoodName } from './paths.ts';
import { Saver } from './saver.ts';

/** The copy of a file's latest well-formed bytes. A failure to keep it is no failed save, but it is tried again. */
export class LastGood {
  readonly #file: string;
  readonly #copy: string;
  readonly #onSetAside: (copy: string) => void;
  readonly #saver: Saver;
  /** What the copy is yet to hold. */
  #due: Buffer | undefined;
  /** Whether the copy is of a file that has been deleted. */
  #isOrphan = false;

  constructor(file: string, onSetAside: (copy: string) => void) {
    this.#file = file;
    this.#copy = lastGoodName(file);
    this.#onSetAside = onSetAside;
    this.#saver = new Saver({ file: this.#copy, save: () => withLock(file, () => this.#catchUp()) ?? false });
  }

  /** The file was found to hold `bytes`. */
  found(bytes: Buffer): void {
    this.#due = this.#isOwnFile() && holds(this.#copy, bytes) ? undefined : bytes;
    if (this.#due) this.#saver.saveNow();
  }

  /** The file was found missing. Left in place, the copy would bring deleted values back after later damage. */
  missing(): void {
    this.#due = undefined;
    this.#isOrphan = fs.existsSync(this.#copy);
    if (this.#isOrphan) this.#saver.saveNow();
  }

  /** The file, whose lock is held, has just been given `bytes`. */
  saved(bytes: Buffer): void {
    this.#due = bytes;
    if (!ifPossible(() => this.#write(bytes, true))) this.#saver.saveNow();
  }

  /** The file, whose lock is held, is about to be overwritten with `bytes`. Throws unless they are safe here. */
  cover(bytes: Buffer): void {
    this.#write(bytes, false);
  }

  /** Resolves once the copy holds nothing older than the file. */
  flush(): Promise<void> {
    return this.#saver.flush();
  }

  close(): void {
    this.#saver.close();
  }

  #catchUp(): true {
    // If another instance has saved since, the copy is newer than what we have.
    if (this.#due && holds(this.#file, this.#due)) this.#write(this.#due, false);
    else this.#setOrphanAside();
    return true;
  }

  #write(bytes: Buffer, spare: boolean): void {
    this.#setOrphanAside();
    writeCopy(this.#file, this.#copy, bytes, { spare });
    this.#due = undefined;
  }

  #setOrphanAside(): void {
    if (this.#isOrphan && fs.existsSync(this.#copy)) {
      const aside = datedName(this.#file, 'deleted');
      moveCopy(this.#file, this.#copy, aside);
      this.#onSetAside(aside);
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
