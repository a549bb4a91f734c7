// A JSON file that the app writes, and that people, other instances and failing disks also touch.
import path from 'node:path';
import type { Finding, Logger, Problems } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { Document } from '../formats/jsonc/document.ts';
import { type IsOneValue, salvage } from '../formats/jsonc/salvage.ts';
import { type Content, type Damaged, describeDamage, MAX_FILE_BYTES, readContent } from './content.ts';
import { datedName, holds, moveCopy, prune, writeCopy } from './copies.ts';
import type { Encryption } from './encryption.ts';
import { ifPossible } from './faults.ts';
import { FollowedFile } from './followed-file.ts';
import { LastGood } from './last-good.ts';
import { withLock } from './lock.ts';
import { lastGoodName } from './paths.ts';
import { Writer } from './writer.ts';

export interface FileOwner {
  readonly problems: Problems;
  readonly logger: Logger;
  readonly isOneValue: IsOneValue;
  readonly encryption?: Encryption | undefined;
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
  readonly #lastGood: LastGood;
  /** While the file is damaged and `document` is its repair: where its bytes must go first. */
  #aside: string | undefined;
  /** Where `keepCopy` has put the present content, so that the retries of one save make one copy. */
  #replaced: string | undefined;
  #needsPruning = true;
  #isExposed = false;

  constructor(file: string, owner: FileOwner) {
    this.path = file;
    this.#owner = owner;
    this.#writer = new Writer(file, owner.encryption);
    this.#lastGood = new LastGood(file, (copy) =>
      owner.logger.info(`${file} is gone, so the defaults hold. Its last good content is in ${path.basename(copy)}.`),
    );
    const onChange = (): void => {
      this.#take();
      owner.onChange();
    };
    this.#followed = new FollowedFile(file, onChange, owner.encryption);
    const { content } = this.#followed;
    if (content.kind === 'damaged' || content.kind === 'refused') {
      const copy = readContent(lastGoodName(file), owner.encryption);
      if (copy.kind === 'good') this.document = copy.document;
    }
    const damage = damageAtStart(content);
    if (damage) this.#repair(damage);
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

  /** Whether it is damaged, or plain though it has a key. */
  get needsRepair(): boolean {
    return this.#aside !== undefined || this.#isExposed;
  }

  /** Catches up with the disk, without waiting for the watcher. */
  refresh(): void {
    this.#followed.refresh();
  }

  /** Whether `copy` holds what `document` says, to the letter. */
  isCopiedTo(copy: string): boolean {
    const content = readContent(copy, this.#owner.encryption);
    return content.kind === 'good' && content.document.text === this.document.text;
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
      if (this.obstacle) {
        const cause = content.kind === 'refused' ? content.cause : undefined;
        throw Object.assign(new SettingsError('write-failed', this.obstacle.message), { cause });
      }
      const revised = revise();
      if (this.needsRepair || revised.text !== this.document.text) this.#write(revised);
      return true;
    });
    return saved ?? false;
  }

  /** Copies the file as it is now, before a save that would drop something. An earlier copy there is not lost. */
  keepCopy(named?: string): void {
    const copy = named ?? this.#replaced ?? datedName(this.path, 'replaced');
    if (!named) this.#replaced = copy;
    const { content } = this.#followed;
    const bytes = content.kind === 'good' ? content.bytes : this.document.toBytes();
    const { encryption } = this.#owner;
    const earlier = readContent(copy);
    if (encryption ? this.isCopiedTo(copy) : earlier.bytes?.equals(bytes)) return;
    if (earlier.kind !== 'missing') moveCopy(this.path, copy, datedName(copy, 'replaced'));
    // What is not on the disk yet goes through the writer, as all new content does.
    if (content.kind === 'good') writeCopy(this.path, copy, encryption?.encryptIfPlain(bytes) ?? bytes);
    else new Writer(copy, encryption).write(bytes);
    this.#needsPruning = true;
  }

  /** Resolves once the last good copy, too, is rid of what the last save removed. */
  flushLastGood(): Promise<void> {
    return this.#lastGood.flush();
  }

  close(): void {
    this.#followed.close();
    this.#lastGood.close();
    this.#owner.problems.replace(this, []);
  }

  #take(): void {
    const { content } = this.#followed;
    this.#aside = undefined;
    this.#replaced = undefined;
    this.obstacle = undefined;
    this.#isExposed = content.kind === 'good' && this.#owner.encryption?.isPlain(content.bytes) === true;
    if (content.kind === 'good') {
      this.document = content.document;
      if (!this.#isExposed) this.#lastGood.found(content.bytes);
    } else if (content.kind === 'missing') {
      this.document = Document.EMPTY;
      this.#lastGood.missing();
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

  #write(revised: Document): void {
    const { content } = this.#followed;
    const { encryption } = this.#owner;
    const document = encryption ? asStrictJson(revised) : revised;
    const plain = document.toBytes();
    if (plain.length > MAX_FILE_BYTES)
      throw new SettingsError('write-failed', 'The file would be over 32 MiB. Trim it.');
    if (this.#aside && content.bytes) {
      const damaged = encryption?.encryptIfPlain(content.bytes) ?? content.bytes;
      if (!holds(this.#aside, damaged)) writeCopy(this.path, this.#aside, damaged);
      this.#needsPruning = true;
    } else if (this.document.encoding.guessed || document !== revised) this.keepCopy();
    const bytes = this.#put(plain);
    this.#followed.content = { kind: 'good', bytes, document };
    this.document = document;
    this.#isExposed = false;
    this.#aside = undefined;
    this.#replaced = undefined;
    if (this.#needsPruning) ifPossible(() => prune(this.path));
    this.#needsPruning = false;
  }

  /** Writes the file and its last good copy. Returns the bytes as they are stored. */
  #put(plain: Buffer): Buffer {
    let inPlace = false;
    try {
      const bytes = this.#writer.write(plain, (stored) => {
        this.#lastGood.cover(stored);
        inPlace = true;
      });
      if (!inPlace) this.#lastGood.saved(bytes);
      return bytes;
    } catch (error) {
      this.#needsPruning = true;
      if (inPlace) this.#disownDamage();
      throw error;
    }
  }

  /** What a failed write in place has left is no person's edit, so the next save does not wait for it to be mended. */
  #disownDamage(): void {
    const left = readContent(this.path, this.#owner.encryption);
    if (left.kind !== 'damaged') return;
    this.#followed.content = left;
    this.#aside = datedName(this.path, 'damaged');
  }
}

/** electron-store reads nothing else, and nobody edits an encrypted file by hand. */
function asStrictJson(document: Document): Document {
  const { text, encoding, data } = document;
  const isStrict = encoding.name === 'utf-8' && !encoding.bom && ifPossible(() => JSON.parse(text));
  return isStrict ? document : Document.EMPTY.with(data);
}

/** A missing comma is read past while the app runs. At start it is mended like any damage. */
function damageAtStart(content: Content): Damaged | undefined {
  if (content.kind !== 'good') return content.kind === 'damaged' ? content : undefined;
  const { text, encoding, slip } = content.document;
  return slip && { kind: 'damaged', bytes: content.bytes, text, encoding, syntax: slip };
}
