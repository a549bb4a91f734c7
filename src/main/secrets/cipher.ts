// Chooses among `safeStorage`'s calls, and finds out what they would protect a secret with. No Electron here.
import type { SafeStorage } from 'electron';
import { SettingsError } from '../../shared/errors.ts';
import { withCause } from '../storage/fs-errors.ts';

export interface Decrypted {
  /** Undefined when the key at hand does not fit. */
  readonly text: string | undefined;
  /** Whether it should be encrypted again, with a newer or stronger key. */
  readonly stale: boolean;
}

/** Each call fails with `keychain-unavailable` when there is no key that they may use. */
export interface Cipher {
  encrypt(text: string): Promise<Buffer>;
  decrypt(bytes: Buffer): Promise<Decrypted>;
  /** For the last save before an exit, which cannot wait. */
  encryptSync(text: string): Buffer;
}

export interface CipherOptions {
  readonly platform: NodeJS.Platform;
  readonly allowWeak: boolean;
  /** `safeStorage` cannot be used before this resolves. */
  readonly ready: Promise<unknown>;
  /** Already true in the `ready` listeners, before those who wait for the promise have run. */
  isReady(): boolean;
}

const KEY_POLL_MS = 20;
/** Long enough to answer the keychain's prompt. */
const KEY_WAIT_MS = 120_000;

const LOCKED = 'The keychain is locked, not running, or refused this app. Unlock or start it, then restart the app.';
const MISSING =
  'This desktop has no keychain that Electron knows, so secrets would be readable by anyone who has the file. ' +
  'Run GNOME Keyring or KWallet and name it with --password-store, or accept that with `allowWeakEncryption: true`.';
const OUT_OF_REACH = 'The secret was stored with a keychain that this run does not use. Start the app with it again.';

export function createCipher(storage: SafeStorage, { platform, allowWeak, ready, isReady }: CipherOptions): Cipher {
  const hasNoKeychain = (): boolean => platform === 'linux' && storage.getSelectedStorageBackend() === 'basic_text';
  // On Linux this tag marks Chromium's built-in key, which is the same on every machine.
  const isWeak = (bytes: Buffer): boolean => platform === 'linux' && bytes.toString('latin1', 0, 3) === 'v10';
  const mayBeWeak = (): boolean => allowWeak && hasNoKeychain();
  const unavailable = (): SettingsError =>
    new SettingsError('keychain-unavailable', hasNoKeychain() ? MISSING : LOCKED);
  const hasAsync = (): boolean => typeof storage.encryptStringAsync === 'function';

  /** The synchronous calls need a switch for the built-in key. It is global, so it is left as it was found. */
  function callSync<T>(call: () => T): T {
    if (!mayBeWeak() || storage.isEncryptionAvailable()) return call();
    storage.setUsePlainTextEncryption(true);
    try {
      return call();
    } finally {
      storage.setUsePlainTextEncryption(false);
    }
  }

  /** Electron 42.0 to 42.4 crashes on a call that is made before it has its key, and says `false` until then. */
  async function encryptAsync(text: string): Promise<Buffer> {
    const deadline = Date.now() + KEY_WAIT_MS;
    // A later version answers with a promise instead, and its `false` is final.
    for (;;) {
      const answer: unknown = storage.isAsyncEncryptionAvailable();
      await answer;
      if (answer !== false) return storage.encryptStringAsync(text);
      if (Date.now() > deadline) throw new Error('The keychain has not answered.');
      await new Promise((resolve) => setTimeout(resolve, KEY_POLL_MS));
    }
  }

  async function encrypt(text: string): Promise<Buffer> {
    await ready;
    let cause: unknown;
    try {
      const bytes = hasAsync() ? await encryptAsync(text) : callSync(() => storage.encryptString(text));
      // Without a keychain the async calls silently use the built-in key, which only the result shows.
      if (!isWeak(bytes) || mayBeWeak()) return bytes;
    } catch (error) {
      cause = error;
    }
    throw withCause(unavailable(), cause);
  }

  function encryptSync(text: string): Buffer {
    const bytes = isReady() ? callSync(() => storage.encryptString(text)) : undefined;
    if (!bytes || (isWeak(bytes) && !mayBeWeak())) throw unavailable();
    return bytes;
  }

  async function decrypt(bytes: Buffer): Promise<Decrypted> {
    // Tells a missing key from a wrong one, which fail alike below.
    const isKeyWeak = isWeak(await encrypt('probe'));
    try {
      const { result, shouldReEncrypt } = hasAsync()
        ? await storage.decryptStringAsync(bytes)
        : { result: callSync(() => storage.decryptString(bytes)), shouldReEncrypt: false };
      return { text: result, stale: !isKeyWeak && (shouldReEncrypt || isWeak(bytes)) };
    } catch (error) {
      // The message is all that tells this from a key that will never fit.
      if (String(error).includes('temporarily unavailable')) throw new SettingsError('keychain-unavailable', LOCKED);
      if (isKeyWeak && !isWeak(bytes)) throw new SettingsError('keychain-unavailable', OUT_OF_REACH);
      return { text: undefined, stale: false };
    }
  }

  return { encrypt, decrypt, encryptSync };
}
