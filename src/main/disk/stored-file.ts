// A JSON file that the app writes, and that people, other instances and failing disks also touch.
import fs from 'node:fs';
import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { Document } from '../document/text/document.ts';
import { type IsOneValue, salvage } from '../document/text/salvage.ts';
import type { Finding, Problems } from '../problems.ts';
import { type Damaged, describeDamage, MAX_FILE_BYTES, readContent } from './content.ts';
import { datedName, prune, sibling, writeCopy } from './copies.ts';
import { FollowedFile } from './followed-file.ts';
import { removeQuietly, withLock } from './lock.ts';
import { Writer } from './writer.ts';

export interface FileOwner {
  readonly problems: Problems;
  readonly isOneValue: IsOneValue;
  /** Someone else has changed the file. */
  onChange(): void;
}

export class StoredFile {
  readonly path: string;
  /** The last good content: what the file holds, unless there is an `obstacle`. */
  document = Document.EMPTY;
  /** Why the file may not be written now. */
  obstacle: Finding | undefined;
  readonly #owner: FileOwner;
  readonly #followed: FollowedFile;
  readonly #writer: Writer;
  readonly #lastGood: string;
  /** While the file is damaged and `document` is its repair: where its bytes must go first. */
  #aside: string | undefined;
  #needsPruning = true;

  constructor(file: string, owner: FileOwner) {
    this.path = file;
    this.#owner = owner;
    this.#writer = new Writer(file);
    this.#lastGood = sibling(file, 'last-good');
    this.#followed = new FollowedFile(file, () => {
      this.#take();
      owner.onChange();
    });
    const { content } = this.#followed;
    if (content.kind === 'damaged' || content.kind === 'refused') {
      const copy = readContent(this.#lastGood);
      if (copy.kind === 'good') this.document = copy.document;
    }
    if (content.kind === 'damaged') this.#repair(content);
    else this.#take();
    ifPossible(() => prune(file));
  }

  get exists(): boolean {
    return this.#followed.content.kind !== 'missing';
  }

  /** In bytes. */
  get size(): number {
    return this.#followed.content.bytes?.length ?? 0;
  }

  get needsRepair(): boolean {
    return this.#aside !== undefined;
  }

  /**
   * Catches up with the disk, then writes what `revise` makes of `document`. Returns false when that should be tried
   * again in a moment. With `lastChance`, a broken file is not waited for but repaired.
   */
  save(revise: () => Document, lastChance: boolean): boolean {
    const saved = withLock(this.path, () => {
      if (!this.#followed.refresh()) return false;
      const { content } = this.#followed;
      if (lastChance && content.kind === 'damaged' && !this.#aside) {
        this.#repair(content);
        this.#owner.onChange();
        return false;
      }
      if (this.obstacle) throw new SettingsError('write-failed', this.obstacle.message);
      const revised = revise();
      if (this.#aside || revised.text !== this.document.text) this.#write(revised);
      return true;
    });
    return saved ?? false;
  }

  /** Copies the file as it is now, before a save that would drop something. An earlier copy there is not lost. */
  keepCopy(copy: string = datedName(this.path, 'replaced')): void {
    const { content } = this.#followed;
    const bytes = content.kind === 'good' ? content.bytes : this.document.toBytes();
    const earlier = readContent(copy);
    if (earlier.kind !== 'missing' && !earlier.bytes?.equals(bytes)) fs.renameSync(copy, datedName(copy, 'replaced'));
    writeCopy(this.path, copy, bytes);
    this.#needsPruning = true;
  }

  close(): void {
    this.#followed.close();
    this.#owner.problems.replace(this, []);
  }

  #take(): void {
    const { content } = this.#followed;
    this.#aside = undefined;
    this.obstacle = undefined;
    if (content.kind === 'good') {
      this.document = content.document;
      ifPossible(() => writeCopy(this.path, this.#lastGood, content.bytes));
    } else if (content.kind === 'missing') {
      this.document = Document.EMPTY;
      // Else later damage would bring deleted values back. A link whose drive is away has not been deleted.
      ifPossible(() => fs.lstatSync(this.path, { throwIfNoEntry: false }) ?? removeQuietly(this.#lastGood));
    } else if (content.kind === 'refused') this.obstacle = content.finding;
    else
      this.obstacle = describeDamage(this.path, content, 'file-broken', 'The last good values hold until you mend it.');
    this.#owner.problems.replace(this, this.obstacle ? [this.obstacle] : []);
  }

  #repair(content: Damaged): void {
    this.document = salvage(content, this.document, this.#owner.isOneValue);
    this.#aside = datedName(this.path, 'damaged');
    this.obstacle = undefined;
    const sequel = `What could be read was kept, and the rest taken from the last good copy. If something is missing, look in ${path.basename(this.#aside)}.`;
    this.#owner.problems.replace(this, [describeDamage(this.path, content, 'file-damaged', sequel)]);
  }

  #write(document: Document): void {
    const { content } = this.#followed;
    const bytes = document.toBytes();
    if (bytes.length > MAX_FILE_BYTES)
      throw new SettingsError('write-failed', 'The file would be over 32 MiB. Trim it.');
    if (this.#aside && content.bytes) {
      writeCopy(this.path, this.#aside, content.bytes);
      this.#needsPruning = true;
    } else if (this.document.encoding.guessed) this.keepCopy();
    this.#writer.write(bytes, this.#lastGood);
    this.#followed.content = { kind: 'good', bytes, document };
    this.document = document;
    this.#aside = undefined;
    if (this.#needsPruning) ifPossible(() => prune(this.path));
    this.#needsPruning = false;
  }
}

/** For housekeeping, which must not stop the app on a disk that cannot be written. */
function ifPossible(chore: () => void): void {
  try {
    chore();
  } catch {}
}
