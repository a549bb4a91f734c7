// A secret that lies in plain text in a settings file, its copies and its side files.
import fs from 'node:fs';
import path from 'node:path';
import { View } from '../../core/data/view.ts';
import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, toKeys } from '../../shared/paths.ts';
import type { Fields } from '../../shared/values.ts';
import { decodeText, type Encoding, encodeText } from '../formats/encoding.ts';
import { recordOf } from '../layers/side-files.ts';
import type { OwnFiles } from '../service.ts';
import { readBytes } from '../storage/content.ts';
import { looksEncrypted } from '../storage/encryption.ts';
import { ifPossible } from '../storage/fs-errors.ts';
import { withLock } from '../storage/lock.ts';
import { type RelatedFile, relatedFiles, rewriteRelatedFile } from '../storage/related-files.ts';
import { Saver } from '../storage/saver.ts';
import { Writer } from '../storage/writer.ts';
import { DISTINCT_LENGTH, dataIn, erase, escaped, type Target, without } from './erase.ts';
import { placesOf, stagesOf, textsAt, trailsOf } from './trace.ts';

export interface Found extends Target {
  /** What the file in use has. */
  readonly live: string | undefined;
  /** That, or else the newest value that the user has not given up. */
  readonly best: string | undefined;
  /** The files that had to be migrated for the search. */
  readonly outdated: ReadonlySet<string>;
  /** By file, the keys that are the secret's in that file alone. */
  readonly ownKeys: ReadonlyMap<string, readonly Keys[]>;
}

interface Opened extends RelatedFile {
  readonly text: string;
  readonly encoding: Encoding;
  readonly data: Fields;
  readonly isDamaged: boolean;
  readonly writtenAt: number;
}

export class PlainSecret {
  /** Tells this move from those of other files and paths. */
  readonly id: string;
  /** Whether some file could not be read. */
  hasMissed = false;
  readonly #files: OwnFiles;
  readonly #keys: Keys;
  readonly #logger: Logger;

  constructor(settings: unknown, given: unknown, logger: Logger) {
    const files = (settings as { '~files'?: OwnFiles } | undefined)?.['~files'];
    if (!files) throw new SettingsError('invalid-option', 'moveFrom() takes the result of createSettings() first.');
    this.#files = files;
    this.#keys = toKeys(given);
    this.#logger = logger;
    if (this.#keys.length === 0) throw new SettingsError('unknown-path', 'moveFrom() needs the path of one text.');
    this.id = [path.basename(files.main), ...this.#keys].join('/');
  }

  /** Without `isThorough`, migrations run only once some file has a text at the path itself. */
  async find(isThorough: boolean): Promise<Found> {
    const { root, main } = this.#files;
    const unsaved = await this.#files.flush().catch((error: unknown) => error);
    const { path: inUse, blockingProblem, document } = this.#files.current();
    // A copy's value might be an older one than the file's.
    if (blockingProblem) throw new SettingsError('file-unreadable', blockingProblem.message);
    const rank = (file: Opened): number => (file.path === inUse ? 2 : Number(file.path === main));
    const files = this.#openAll().sort((one, other) => rank(other) - rank(one) || other.writtenAt - one.writtenAt);
    const isWorthIt = isThorough || files.some(({ data }) => textsAt(root, data, this.#keys).length > 0);
    const found = this.#search(isWorthIt ? files : [], this.#keys, document.data);

    const value = new View(root, document.data).get(this.#keys) ?? '';
    if (typeof value !== 'string') throw errorAt('invalid-value', this.#keys, 'holds no text. Name the secret itself.');
    if (found.values.size > 0 && unsaved) throw unsaved;
    if (found.values.size > 0 && without(root, document.data, found).isHarmful)
      throw errorAt('invalid-value', this.#keys, 'is required by the schema. Make it optional, or leave it out.');
    return found;
  }

  /** One file that cannot be written does not spare the others. */
  async erase(found: Found): Promise<void> {
    await this.#files.flush();
    // After a crash, the files that are left must still lead to all that is left. And a side file that lost the
    // secret before its record did would look as if the user had reset it.
    const turn = (file: Opened): number =>
      file.isDamaged || file.path === recordOf(file.owner) ? 0 : found.outdated.has(file.path) ? 2 : 1;
    const eraseAll = (): boolean => {
      const failures: unknown[] = [];
      for (const file of this.#openAll().sort((one, other) => turn(one) - turn(other))) {
        try {
          if (!withLock(file.owner, () => this.#eraseIn(file, found))) return false;
        } catch (error) {
          failures.push(error);
        }
      }
      this.#files.current().refresh();
      if (failures.length > 0) throw failures[0];
      return true;
    };
    let isOver = false;
    const saver = new Saver({ file: this.#files.main, save: () => isOver || eraseAll() });
    saver.schedule();
    await saver.flush().finally(() => {
      // Closing would try once more, and block while a file is held. The next call finishes the job instead.
      isOver = true;
      saver.close();
    });
    this.#logLeftovers(found);
  }

  #search(files: readonly Opened[], keys: Keys, current: Fields, formerKeys: readonly Keys[] = []): Found {
    const { root } = this.#files;
    const view = new View(root, current);
    const [values, paths] = [new Set<string>(), [keys, ...formerKeys]];
    const [outdated, ownKeys] = [new Set<string>(), new Map<string, Keys[]>()];
    const live = textsAt(root, current, keys).at(-1);
    const placesOfLive = (data: Fields): Keys[] => placesOf(data, (text) => text === live);
    const isOnlyOne = live !== undefined && live.length >= DISTINCT_LENGTH && placesOfLive(current).length === 1;
    let best = live;
    for (const { path: file, data, isDamaged } of files) {
      const stages = stagesOf(data, keys, this.#files);
      const texts = stages.flatMap((stage) => textsAt(root, stage, keys));
      for (const text of [...texts, ...formerKeys.flatMap((old) => textsAt(root, data, old))]) values.add(text);
      const isDropped = textsAt(root, stages.at(-1) as Fields, keys).length === 0;
      // The app can remove only what its schema knows. If it has, the user has signed out.
      const isLost = isDamaged || isDropped || !view.knows(keys) || file === this.#files.main;
      if (isLost && view.get(keys) === undefined) best ??= texts.at(-1);
      // A copy may have it under a key that no migration leads from, as when its item has moved in a list since.
      // But what a migration deletes may be another secret with the same text, which is yet to be moved.
      const strays = isOnlyOne && file !== this.#files.main ? placesOfLive(data) : [];
      const own = placesOfLive(stages.at(-1) as Fields).length < strays.length ? [] : strays;
      if (own.length > 0) ownKeys.set(file, own);
      if (stages.length === 1) continue;

      const trails = [...new Set(texts)].flatMap((text) => trailsOf(data, keys, text, this.#files));
      outdated.add(file);
      ownKeys.set(file, [...own, ...trails.map(({ origin }) => origin)]);
      for (const { text, places, ends } of trails) {
        const [end, twin] = ends;
        const isRenamed = end && !twin && isDropped && !view.knows(keys) && formerKeys.length === 0;
        if (isRenamed && live === undefined) return this.#search(files, end, current, [keys]);
        values.add(text);
        // Where a migration has copied it, each copy is a setting of its own.
        if (!twin) paths.push(...places);
      }
    }
    return { live, best, values, paths, outdated, ownKeys };
  }

  #eraseIn(kept: RelatedFile, { values, paths, ownKeys }: Found): true {
    const { root, main, encryption } = this.#files;
    const file = this.#open(kept);
    this.hasMissed ||= !file;
    const text = file && erase(root, file.text, { values, paths: [...paths, ...(ownKeys.get(kept.path) ?? [])] });
    if (text === undefined || !file || text === file.text) return true;
    const plain = encodeText(text, file.encoding);
    const bytes = encryption?.encryptAnyText(plain) ?? plain;
    if (kept.path === main) new Writer(main).write(bytes);
    else rewriteRelatedFile(kept, bytes);
    return true;
  }

  #logLeftovers({ values }: Found): void {
    const distinct = [...values].filter((value) => value.length >= DISTINCT_LENGTH).map(escaped);
    for (const kept of this.#list()) {
      const text = this.#open(kept)?.text;
      if (text === undefined) this.#logger.warn(`${kept.path} cannot be read, so a moved secret may still be in it.`);
      else if (distinct.some((value) => text.includes(value)))
        this.#logger.warn(`${kept.path} still holds the text of a moved secret, under another key.`);
    }
  }

  #list(): RelatedFile[] {
    const { main } = this.#files;
    return [{ path: main, owner: main }, ...relatedFiles(main)].filter((kept) => fs.existsSync(kept.path));
  }

  #openAll(): Opened[] {
    const files = this.#list().map((kept) => this.#open(kept));
    this.hasMissed ||= files.includes(undefined);
    return files.filter((file) => file !== undefined);
  }

  #open(kept: RelatedFile): Opened | undefined {
    const bytes = readBytes(kept.path);
    if (!Buffer.isBuffer(bytes)) return undefined;
    const decrypted = this.#files.encryption?.decrypt(bytes);
    const plain = decrypted && decrypted.state !== 'doubtful' ? decrypted.plain : bytes;
    if (plain === bytes && looksEncrypted(bytes)) return undefined;
    const { text, encoding } = decodeText(plain);
    let opened: Opened | undefined;
    ifPossible(() => {
      const { data, document } = dataIn(text);
      opened = { ...kept, text, encoding, data, isDamaged: !document, writtenAt: fs.statSync(kept.path).mtimeMs };
    });
    return opened;
  }
}
