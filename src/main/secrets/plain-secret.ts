// A secret that lies in plain text in a settings file, its backups and its side files.
import fs from 'node:fs';
import path from 'node:path';
import { SettingsData } from '../../core/data/settings-data.ts';
import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, toKeys } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import { decodeText, type Encoding, encodeText } from '../formats/encoding.ts';
import { carriedRecordOf, recordOf } from '../layers/side-files.ts';
import { type StoreInternals, storeInternals } from '../service.ts';
import { readBytes } from '../storage/content.ts';
import type { DataFile } from '../storage/data-file.ts';
import { looksEncrypted } from '../storage/encryption.ts';
import { withLock } from '../storage/lock.ts';
import { type RelatedFile, relatedFiles, rewriteRelatedFile } from '../storage/related-files.ts';
import { runWithPatience } from '../storage/saver.ts';
import { Writer } from '../storage/writer.ts';
import { DISTINCT_LENGTH, escaped, readAnyText, redact, withoutSecret } from './redact.ts';
import { type Found, type SearchedFile, search } from './search.ts';
import { textsAt } from './trace.ts';

interface OpenedFile extends RelatedFile {
  readonly text: string;
  readonly encoding: Encoding;
  readonly data: PlainObject;
  readonly isDamaged: boolean;
  readonly writtenAt: number;
}

export class PlainSecret {
  /** Tells this move from those of other files and paths. */
  readonly id: string;
  /** Whether some file could not be read. */
  hasMissed = false;
  readonly #store: StoreInternals;
  readonly #keys: Keys;
  readonly #logger: Logger;

  constructor(settings: unknown, givenPath: unknown, logger: Logger) {
    const store = storeInternals.of(settings);
    if (!store) throw new SettingsError('invalid-option', 'moveFrom() takes the result of createSettings() first.');
    this.#store = store;
    this.#keys = toKeys(givenPath);
    this.#logger = logger;
    if (this.#keys.length === 0) throw new SettingsError('unknown-path', 'moveFrom() needs the path of one text.');
    this.id = [path.basename(store.mainFile), ...this.#keys].join('/');
  }

  /**
   * `searchedAt` is when an earlier move had searched every file. Migrations then run again only if some file has a
   * text at the path itself, or an older release has written one since.
   */
  async find(searchedAt: number | undefined): Promise<Found> {
    const { model } = this.#store;
    const root = model.root.field;
    const saveFailure = await this.#store.flush().catch((error: unknown) => error);
    const { path: inUse, blockingProblem, document } = this.#fileInUse();
    // A backup's value might be older than the one in the file that cannot be read.
    if (blockingProblem) throw new SettingsError('file-unreadable', blockingProblem.message);
    const files = this.#newestFirst(inUse);
    const mayHoldText = ({ data, writtenAt }: SearchedFile): boolean =>
      searchedAt === undefined ||
      textsAt(root, data, this.#keys).length > 0 ||
      (writtenAt > searchedAt && data.$version !== model.app.migrations.latest);
    const isWorthSearching = files.some(mayHoldText);
    const found = search(isWorthSearching ? files : [], document.data, this.#keys, {
      root,
      migrations: model.app.migrations,
      plugins: model.namespaces.slice(1),
    });

    const value = new SettingsData(root, document.data).get(this.#keys) ?? '';
    if (typeof value !== 'string') throw errorAt('invalid-value', this.#keys, 'holds no text. Name the secret itself.');
    if (found.values.size > 0 && saveFailure) throw saveFailure;
    if (found.values.size > 0 && withoutSecret(root, document.data, found).isHarmful)
      throw errorAt('invalid-value', this.#keys, 'is required by the schema. Make it optional, or leave it out.');
    return found;
  }

  /** A file that cannot be written does not spare the others. The next call finishes the job. */
  async erase(found: Found): Promise<void> {
    await this.#store.flush();
    const turnOf = (file: OpenedFile): number => {
      // A side file that lost the secret before its split record did would look as if the user had reset it.
      if (file.isDamaged || [recordOf(file.owner), carriedRecordOf(file.owner)].includes(file.path)) return 0;
      // Old backups go last: after a crash they must still show under which keys the other files have the secret.
      return found.migratedFiles.has(file.path) ? 2 : 1;
    };
    await runWithPatience(this.#store.mainFile, () => {
      const failures: unknown[] = [];
      for (const file of this.#openAll().sort((one, other) => turnOf(one) - turnOf(other))) {
        try {
          if (!withLock(file.owner, () => this.#eraseIn(file, found))) return false;
        } catch (error) {
          failures.push(error);
        }
      }
      this.#fileInUse().refresh();
      if (failures.length > 0) throw failures[0];
      return true;
    });
    this.#logLeftovers(found);
  }

  /** The main file, or the side file that is used instead. Throws once the store is disposed. */
  #fileInUse(): DataFile {
    this.#store.model.assertOpen();
    return this.#store.userLayer.dataFile;
  }

  #newestFirst(inUse: string): SearchedFile[] {
    const roleOf = (file: OpenedFile): SearchedFile['role'] => {
      if (file.path === inUse) return 'state';
      if (file.path === this.#store.mainFile) return 'unused-main';
      if (file.path === recordOf(inUse)) return 'split';
      if (file.path === carriedRecordOf(file.owner) && !file.isDamaged) return 'carried';
      const isDeleted = /\.deleted-\d{4}/.test(path.basename(file.path));
      return file.isDamaged || isDeleted || file.path === recordOf(file.owner) ? 'leftover' : 'state';
    };
    const timeOf = (file: OpenedFile): number => (file.path === inUse ? Number.MAX_VALUE : file.writtenAt);
    // A record is retired just after the backup of the same save, and a file system may give both one time.
    const rankOf = (file: OpenedFile): number => Number(roleOf(file) === 'carried');
    return this.#openAll()
      .sort((one, other) => timeOf(other) - timeOf(one) || rankOf(other) - rankOf(one))
      .map((file) => ({
        path: file.path,
        owner: file.owner,
        data: file.data,
        writtenAt: file.writtenAt,
        role: roleOf(file),
      }));
  }

  #eraseIn(related: RelatedFile, { values, paths, pathsByFile }: Found): true {
    const { model, mainFile: main, encryption } = this.#store;
    const file = this.#open(related);
    if (!file) {
      this.hasMissed = true;
      return true;
    }
    const target = { values, paths: [...paths, ...(pathsByFile.get(file.path) ?? [])] };
    const text = redact(file.text, this.#fileInUse().format, model.root.field, target);
    if (text === file.text) return true;
    const plain = encodeText(text, file.encoding);
    const bytes = encryption?.encryptAnyText(plain) ?? plain;
    if (file.path === main) new Writer(main).write(bytes);
    else rewriteRelatedFile(file, bytes);
    return true;
  }

  #logLeftovers({ values }: Found): void {
    const distinct = [...values].filter((value) => value.length >= DISTINCT_LENGTH).map(escaped);
    for (const file of this.#list()) {
      const text = this.#open(file)?.text;
      if (text === undefined) this.#logger.warn(`${file.path} cannot be read, so a moved secret may still be in it.`);
      else if (distinct.some((value) => text.includes(value)))
        this.#logger.warn(`${file.path} still holds the text of a moved secret, under another key.`);
    }
  }

  #list(): RelatedFile[] {
    const { mainFile: main } = this.#store;
    return [{ path: main, owner: main }, ...relatedFiles(main)].filter((file) => fs.existsSync(file.path));
  }

  #openAll(): OpenedFile[] {
    const files = this.#list().map((file) => this.#open(file));
    this.hasMissed ||= files.includes(undefined);
    return files.filter((file) => file !== undefined);
  }

  /** Undefined for a file that cannot be read, is encrypted with another key, or is nested too deep. */
  #open(file: RelatedFile): OpenedFile | undefined {
    const bytes = readBytes(file.path);
    if (!Buffer.isBuffer(bytes)) return undefined;
    const decrypted = this.#store.encryption?.decrypt(bytes);
    const plain = decrypted && decrypted.state !== 'doubtful' ? decrypted.plain : bytes;
    if (plain === bytes && looksEncrypted(bytes)) return undefined;
    const { text, encoding } = decodeText(plain);
    const { format } = this.#fileInUse();
    try {
      const { data, document } = readAnyText(text, format);
      const writtenAt = fs.statSync(file.path).mtimeMs;
      return { path: file.path, owner: file.owner, text, encoding, data, isDamaged: !document, writtenAt };
    } catch {
      return undefined;
    }
  }
}
