// The secrets in one file: { "secrets": { "<name>": "<ciphertext in base64>" } }.

import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt } from '../../shared/paths.ts';
import { getIn } from '../../shared/values.ts';
import { nodeCrypto } from '../node-crypto.ts';
import { readContent } from '../storage/content.ts';
import { type DataFile, openStateFile } from '../storage/data-file.ts';
import { codeOf } from '../storage/fs-errors.ts';
import { withLock } from '../storage/lock.ts';
import type { Cipher } from './cipher.ts';
import { unwrap, wrap } from './envelope.ts';
import type { PlainSecret } from './plain-secret.ts';
import { Scrubber } from './scrub.ts';

const SECTION = 'secrets';
const MOVES = 'moves';
const MAX_NAME_LENGTH = 256;
const MAX_VALUE_BYTES = 1024 * 1024;

/** How far a `moveFrom` has come. */
interface Move {
  /** `none`: there was nothing to move, which spares later starts the migrating of old copies. */
  readonly state: 'none' | 'erasing' | 'done';
  /** A digest of the entry that it stored, which tells whether the secret has been set since. */
  readonly stored?: string;
  /** A file could not be read, so the next start searches again. */
  readonly missed?: true;
}

export function isName(name: unknown): name is string {
  return typeof name === 'string' && name.length > 0 && name.length <= MAX_NAME_LENGTH;
}

export class Vault {
  readonly #path: string;
  readonly #file: DataFile;
  readonly #scrubber: Scrubber;
  readonly #cipher: Cipher;
  readonly #logger: Logger;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(file: string, cipher: Cipher, logger: Logger) {
    this.#path = file;
    this.#file = openStateFile(file, logger);
    this.#scrubber = new Scrubber(file);
    this.#cipher = cipher;
    this.#logger = logger;
  }

  get(name: string): Promise<string | undefined> {
    return this.#inTurn(name, () => this.#read(name));
  }

  set(name: string, value: unknown): Promise<void> {
    return this.#inTurn(name, async () => this.#write(name, await this.#encrypt(name, checked(name, value))));
  }

  has(name: string): Promise<boolean> {
    return this.#inTurn(name, () => this.#entry(name) !== undefined);
  }

  delete(name: string): Promise<void> {
    return this.#inTurn(name, () => this.#write(name, undefined));
  }

  moveFrom(source: PlainSecret, name: string): Promise<void> {
    return this.#inTurn(name, async () => {
      const at = [MOVES, `${source.id} > ${name}`];
      const move = this.#file.get(at) as Move | undefined;
      const isOver = move !== undefined && move.state !== 'erasing' && !move.missed;
      const found = await source.find(!isOver);
      if (found.values.size === 0 && move?.state !== 'erasing') {
        const { missed, ...rest } = move ?? { state: 'none' };
        if (!source.hasMissed && (move ? missed : found.outdated.size > 0)) this.#file.set(at, rest);
        return;
      }

      const entry = this.#entry(name);
      const isMoved = entry !== undefined && move?.stored === digestOf(entry);
      // Nothing is erased for a secret that cannot be read back, unless the plain text can take its place.
      const secret = await this.#read(name).catch((error: SettingsError) =>
        isMoved && error.code === 'decrypt-failed' && found.best ? undefined : Promise.reject(error),
      );
      let value: string | undefined;
      // Once the copies have been cleared, a text in one is newer than the secret.
      if (isMoved) value = secret === undefined || isOver ? found.best : found.live;
      // Once it has been moved and deleted, only a value that has come into the settings since is wanted.
      else if (entry === undefined && move?.state !== 'erasing')
        value = move?.state === 'done' ? found.live : found.best;

      const fresh = value && value !== secret ? await this.#encrypt(name, checked(name, value)) : undefined;
      const stored = fresh ? { stored: digestOf(fresh) } : isMoved && { stored: digestOf(entry) };
      this.#file.set(at, { state: 'erasing', ...stored });
      await (fresh ? this.#write(name, fresh) : this.#file.flush());
      await source.erase({ ...found, values: new Set([...found.values, ...(secret ? [secret] : [])]) });
      this.#file.set(at, { state: 'done', ...stored, ...(source.hasMissed && { missed: true }) });
      await this.#file.flush();
    });
  }

  /** Lets the calls made so far finish. */
  close(): Promise<void> {
    this.#closing ??= this.#queue.then(() => {
      this.#file.close();
      this.#scrubber.close();
    });
    return this.#closing;
  }

  /** One call at a time, so that a slow encryption cannot overtake a later call. */
  async #inTurn<T>(name: unknown, call: () => T | Promise<T>): Promise<T> {
    if (this.#closing) throw new SettingsError('disposed', 'These secrets were disposed. Call createSecrets() again.');
    if (!isName(name))
      throw new SettingsError('unknown-path', `Name a secret with a string of 1 to ${MAX_NAME_LENGTH} characters.`);
    const result = this.#queue.then(call);
    // Not the result itself, which would keep the last secret read in memory.
    this.#queue = result.then(ignore, ignore);
    return result;
  }

  #entry(name: string): unknown {
    const entry = this.#file.get([SECTION, name]);
    const { blockingProblem } = this.#file;
    // "Not set" would make the app ask for, and replace, a secret that may well be there.
    if (entry === undefined && blockingProblem) throw new SettingsError('file-unreadable', blockingProblem.message);
    return entry;
  }

  async #read(name: string): Promise<string | undefined> {
    const entry = this.#entry(name);
    if (entry === undefined) return undefined;
    const opened = typeof entry === 'string' ? await this.#cipher.decrypt(Buffer.from(entry, 'base64')) : undefined;
    const value = unwrap(name, opened?.text ?? '');
    if (value === undefined) {
      const cause = 'cannot be decrypted: it was stored with another key, or is damaged.';
      throw errorAt('decrypt-failed', [name], `${cause} Bring back the keychain that stored it, or set it anew.`);
    }
    if (opened?.stale) await this.#renew(name, value, entry);
    return value;
  }

  async #encrypt(name: string, value: string): Promise<string> {
    return (await this.#cipher.encrypt(wrap(name, value))).toString('base64');
  }

  /** The caller has its value, so a failure here is only logged. */
  async #renew(name: string, value: string, entry: unknown): Promise<void> {
    try {
      const renewed = await this.#encrypt(name, value);
      // Another instance of the app may have changed it, and the news may not have come yet.
      await withLock(this.#path, () => {
        const now = readContent(this.#path);
        const isSame = now.kind === 'good' && getIn(now.document.data, [SECTION, name]) === entry;
        return isSame ? this.#write(name, renewed) : undefined;
      });
    } catch (error) {
      this.#logger.warn(`A secret could not be encrypted with the new key yet (${codeOf(error)}).`);
    }
  }

  async #write(name: string, entry: string | undefined): Promise<void> {
    const previous = this.#file.get([SECTION, name]);
    this.#file.set([SECTION, name], entry);
    try {
      await this.#file.flush();
      // A secret is not gone while the last good copy has it.
      if (previous !== undefined || entry === undefined) await this.#file.flushLastGood();
    } finally {
      await this.#scrubber.scrub(name, previous).catch((error: Error) => {
        this.#logger.warn(`An old secret is still in the dated copies of ${this.#path} (${codeOf(error.cause)}).`);
      });
    }
  }
}

function checked(name: string, value: unknown): string {
  if (typeof value !== 'string')
    throw errorAt('invalid-value', [name], 'must be a string. Use JSON.stringify for data, or delete to remove it.');
  if (Buffer.byteLength(value) > MAX_VALUE_BYTES)
    throw errorAt('too-large', [name], 'is over 1 MiB. Encrypt such data yourself, and keep only its key here.');
  return value;
}

function digestOf(entry: unknown): string {
  return nodeCrypto().createHash('sha256').update(String(entry)).digest('base64');
}

function ignore(): void {}
