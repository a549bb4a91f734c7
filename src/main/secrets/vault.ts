// The secrets in one file: { "secrets": { "<name>": "<ciphertext in base64>" } }.
import fs from 'node:fs';
import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { errorAt } from '../../shared/paths.ts';
import { getIn } from '../../shared/values.ts';
import { nodeCrypto } from '../node-crypto.ts';
import { readContent } from '../storage/content.ts';
import { isExiting, onExit } from '../storage/exit.ts';
import { codeOf, withCause } from '../storage/fs-errors.ts';
import { withLock } from '../storage/lock.ts';
import { StateFile } from '../storage/state-file.ts';
import type { Cipher } from './cipher.ts';
import { unwrap, wrap } from './envelope.ts';
import { isComplete, type MoveRecord, type SecretState, textToMove } from './move.ts';
import type { PlainSecret } from './plain-secret.ts';
import { Scrubber } from './scrubber.ts';
import type { Found } from './search.ts';

const SECRETS = 'secrets';
const MOVES = 'moves';
const MAX_NAME_LENGTH = 256;
const MAX_VALUE_BYTES = 1024 * 1024;

export type Decode = (text: string) => string | Promise<string>;

/** A `set`, or without a value a `delete`, that is waiting for its turn or for the keychain. */
interface WaitingWrite {
  readonly name: string;
  readonly value: string | undefined;
}

export function isName(name: unknown): name is string {
  return typeof name === 'string' && name.length > 0 && name.length <= MAX_NAME_LENGTH;
}

export class Vault {
  readonly #file: StateFile;
  readonly #scrubber: Scrubber;
  readonly #cipher: Cipher;
  readonly #logger: Logger;
  readonly #waiting = new Set<WaitingWrite>();
  /** The writes that the last save has taken ahead of their turn. The process may outlive it, as after a signal. */
  readonly #savedAtExit = new WeakSet<WaitingWrite>();
  readonly #cancelExitSave: () => void;
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(file: string, cipher: Cipher, logger: Logger) {
    this.#file = new StateFile(file, logger);
    this.#scrubber = new Scrubber(file);
    this.#cipher = cipher;
    this.#logger = logger;
    this.#cancelExitSave = onExit(() => this.#saveWaitingWrites());
  }

  async get(name: string): Promise<string | undefined> {
    this.#assertUsable(name);
    return this.#inTurn(() => this.#read(name));
  }

  async set(name: string, value: unknown): Promise<void> {
    this.#assertUsable(name);
    return this.#enqueueWrite({ name, value: checkedValue(name, value) });
  }

  async has(name: string): Promise<boolean> {
    this.#assertUsable(name);
    return this.#inTurn(() => this.#entry(name) !== undefined);
  }

  async delete(name: string): Promise<void> {
    this.#assertUsable(name);
    return this.#enqueueWrite({ name, value: undefined });
  }

  async erase(): Promise<void> {
    this.#assertOpen();
    // An exit from here on must not save what is about to be erased.
    this.#waiting.clear();
    return this.#inTurn(() => this.#file.erase());
  }

  async moveFrom(plain: PlainSecret, name: string, decode?: Decode): Promise<void> {
    this.#assertUsable(name);
    return this.#inTurn(() => this.#move(plain, name, decode));
  }

  /** Lets the calls made so far finish. */
  close(): Promise<void> {
    this.#closing ??= this.#queue.then(() => {
      this.#cancelExitSave();
      this.#file.close();
      this.#scrubber.close();
    });
    return this.#closing;
  }

  #assertOpen(): void {
    if (this.#closing) throw new SettingsError('disposed', 'These secrets were disposed. Call createSecrets() again.');
  }

  #assertUsable(name: unknown): void {
    this.#assertOpen();
    if (!isName(name))
      throw new SettingsError('unknown-path', `Name a secret with a string of 1 to ${MAX_NAME_LENGTH} characters.`);
  }

  /** Runs one call at a time, so that a slow encryption cannot overtake a later call. */
  #inTurn<T>(call: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(call);
    // The queue must not hold on to the result, which would keep the last secret read in memory.
    this.#queue = result.then(ignore, ignore);
    return result;
  }

  #enqueueWrite(write: WaitingWrite): Promise<void> {
    const { name, value } = write;
    this.#waiting.add(write);
    if (isExiting()) this.#saveWaitingWrites();
    return this.#inTurn(async () => {
      try {
        const entry = value === undefined ? undefined : await this.#encrypt(name, value);
        this.#waiting.delete(write);
        await (this.#savedAtExit.has(write) ? this.#file.flush() : this.#write(name, entry));
      } finally {
        this.#waiting.delete(write);
      }
    });
  }

  /** The process is ending, so the queue may never run again. Saves the last write for each name, synchronously. */
  #saveWaitingWrites(): void {
    const lastByName = new Map([...this.#waiting].map((write) => [write.name, write]));
    for (const { name, value } of lastByName.values()) {
      let entry: string | undefined;
      try {
        entry = value === undefined ? undefined : this.#cipher.encryptSync(wrap(name, value)).toString('base64');
      } catch {
        this.#logger.warn(
          'A secret could not be encrypted before the app exited. Await secrets.set() before you exit.',
        );
        continue;
      }
      const previous = this.#file.get([SECRETS, name]);
      this.#file.set([SECRETS, name], entry);
      this.#scrubber.schedule(name, previous);
      for (const write of this.#waiting) {
        if (write.name !== name) continue;
        this.#waiting.delete(write);
        this.#savedAtExit.add(write);
      }
    }
  }

  /** Stores the secret first and erases the plain text after that. The record lets the next start finish the job. */
  async #move(plain: PlainSecret, name: string, decode: Decode | undefined): Promise<void> {
    const recordKeys = [MOVES, `${plain.id} > ${name}`];
    const record = this.#file.get(recordKeys) as MoveRecord | undefined;
    const stats = isComplete(record) ? fs.statSync(this.#file.path, { throwIfNoEntry: false }) : undefined;
    const found = await plain.find(stats?.mtimeMs);
    if (found.values.size === 0 && record?.state !== 'erasing') {
      const { missed, ...rest } = record ?? { state: 'none' };
      const isWorthNoting = record ? missed : found.migratedFiles.size > 0;
      if (isWorthNoting && !plain.hasMissed) this.#file.set(recordKeys, rest);
      return;
    }

    const { state, secret } = await this.#stateBeforeMove(name, record, found);
    const text = textToMove(found, state, record);
    const value = text && decode ? await this.#decode(name, text, decode) : text;
    const fresh = value && value !== secret ? await this.#encrypt(name, checkedValue(name, value)) : undefined;
    const wasMoved = state === 'moved' || state === 'moved-but-unreadable';
    const movedEntry = fresh ?? (wasMoved ? this.#entry(name) : undefined);
    const stored = movedEntry === undefined ? {} : { stored: digestOf(movedEntry) };

    this.#file.set(recordKeys, { state: 'erasing', ...stored });
    await (fresh ? this.#write(name, fresh) : this.#file.flush());
    await plain.erase({ ...found, values: new Set(secret ? [...found.values, secret] : found.values) });
    this.#file.set(recordKeys, { state: 'done', ...stored, ...(plain.hasMissed && { missed: true }) });
    await this.#file.flush();
  }

  /** Rejects for a secret that cannot be read back, so that nothing is erased, unless the plain text can replace it. */
  async #stateBeforeMove(
    name: string,
    record: MoveRecord | undefined,
    found: Found,
  ): Promise<{ state: SecretState; secret?: string | undefined }> {
    const entry = this.#entry(name);
    if (entry === undefined) return { state: 'absent' };
    if (record?.stored !== digestOf(entry)) return { state: 'set-by-app', secret: await this.#read(name) };
    try {
      return { state: 'moved', secret: await this.#read(name) };
    } catch (error) {
      if (codeOf(error) === 'decrypt-failed' && found.latest) return { state: 'moved-but-unreadable' };
      throw error;
    }
  }

  async #decode(name: string, text: string, decode: Decode): Promise<string> {
    // This waits for `ready`, and rejects for a locked keychain, which `decode` could not tell from a wrong key.
    await this.#cipher.encrypt('probe');
    try {
      return checkedValue(name, await decode(text));
    } catch (cause) {
      const message = 'was not moved, because `decode` threw an error or gave no string. The settings keep their text.';
      throw withCause(errorAt('decrypt-failed', [name], message), cause);
    }
  }

  #entry(name: string): unknown {
    const entry = this.#file.get([SECRETS, name]);
    const problem = this.#file.blockingProblem;
    // "Not set" would make the app ask for, and replace, a secret that may well be there.
    if (entry === undefined && problem) throw new SettingsError('file-unreadable', problem.message);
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
    if (opened?.stale) await this.#reencrypt(name, value, entry);
    return value;
  }

  async #encrypt(name: string, value: string): Promise<string> {
    return (await this.#cipher.encrypt(wrap(name, value))).toString('base64');
  }

  /** The caller has its value, so a failure here is only logged. */
  async #reencrypt(name: string, value: string, entry: unknown): Promise<void> {
    try {
      const renewed = await this.#encrypt(name, value);
      // Another instance of the app may have changed the secret, and the watcher may not have noticed yet.
      await withLock(this.#file.path, () => {
        const now = readContent(this.#file.path);
        const isSame = now.kind === 'good' && getIn(now.document.data, [SECRETS, name]) === entry;
        return isSame ? this.#write(name, renewed) : undefined;
      });
    } catch (error) {
      this.#logger.warn(`A secret could not be encrypted with the new key yet (${codeOf(error)}).`);
    }
  }

  async #write(name: string, entry: string | undefined): Promise<void> {
    const previous = this.#file.get([SECRETS, name]);
    this.#file.set([SECRETS, name], entry);
    try {
      await this.#file.flush();
      // A secret is not gone while the last good copy has it.
      if (previous !== undefined || entry === undefined) await this.#file.flushLastGood();
    } finally {
      this.#scrubber.schedule(name, previous);
      await this.#scrubber.flush().catch((error: Error) => {
        this.#logger.warn(`An old secret is still in the dated copies of ${this.#file.path} (${codeOf(error.cause)}).`);
      });
    }
  }
}

function checkedValue(name: string, value: unknown): string {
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
