import { assertKnownOptions } from '../../core/options.ts';
import type { Logger } from '../../core/problems.ts';
import { type SettingPath, SettingsError } from '../../shared/errors.ts';
import { electron } from '../electron.ts';
import { admissionFor, type RendererOptions } from '../ipc/admission.ts';
import { assertNameFree, serve } from '../ipc/server.ts';
import { chooseLogger } from '../logger.ts';
import type { FileCalls } from '../service.ts';
import { resolveFile, warnIfUserDataMoves } from '../storage/location.ts';
import { createCipher } from './cipher.ts';
import { PlainSecret } from './plain-secret.ts';
import { createSecretsHost } from './secrets-host.ts';
import { isName, Vault } from './vault.ts';

export interface SecretsOptions {
  /** Names the file, `<name>.json`, and the store for pages. The default is "secrets". */
  name?: string | undefined;
  /** The default is the app's `userData`. */
  directory?: string | undefined;
  /** The default is electron-log, with the scope "settings". */
  logger?: Logger | undefined;
  /** `names` are the secrets that pages may set, delete and ask about. The default is to serve no page. */
  renderers?: false | (RendererOptions & { names: readonly string[] }) | undefined;
  /** On a Linux desktop without a keychain, store secrets under a key that is public. The default is to refuse. */
  allowWeakEncryption?: boolean | undefined;
}

export interface MoveFromOptions {
  /** Turns the text in the settings into the secret, for example by decrypting it. It is called after `ready`. */
  decode?: ((text: string) => string | Promise<string>) | undefined;
}

/** Calls take effect in the order in which they were made. */
export interface Secrets {
  /** The absolute path. */
  readonly file: string;
  /** Undefined when it is not set. Rejects when it is set but cannot be decrypted now. */
  get(name: string): Promise<string | undefined>;
  /** Resolves once it is on disk. */
  set(name: string, value: string): Promise<void>;
  /** Whether it is set. Needs no keychain. */
  has(name: string): Promise<boolean>;
  /** Resolves once it is gone from the disk. Needs no keychain. */
  delete(name: string): Promise<void>;
  /**
   * Stores the text at `path` in `settings`, and then removes it from their file, its backups and its side files.
   * The schema need not have the path. Safe to call at every start.
   */
  moveFrom(settings: FileCalls, path: SettingPath, name: string, options?: MoveFromOptions): Promise<void>;
  /** Deletes every secret: the file and all its backups. Needs no keychain. */
  erase(): Promise<void>;
  /** Stops serving pages, lets earlier calls finish, and releases the file. */
  dispose(): Promise<void>;
}

/** Opens a file of strings that the system's keychain protects. Before `ready`, `get` and `set` wait for it. */
export function createSecrets(options: SecretsOptions = {}): Secrets {
  assertKnownOptions('createSecrets()', options, ['name', 'directory', 'logger', 'renderers', 'allowWeakEncryption']);
  const { name = 'secrets', renderers, allowWeakEncryption: allowWeak = false } = options;
  const logger = chooseLogger(options.logger);
  const file = resolveFile(options.directory, name);
  if (typeof allowWeak !== 'boolean')
    throw new SettingsError('invalid-option', '`allowWeakEncryption` must be true or false.');
  if (renderers && !(Array.isArray(renderers.names) && renderers.names.every(isName)))
    throw new SettingsError('invalid-option', '`renderers.names` must list the secrets that pages may use, by name.');
  const admission = renderers && admissionFor(renderers, logger, ['names']);
  if (renderers) assertNameFree('secrets', name);

  const cipher = createCipher(electron.safeStorage, {
    platform: process.platform,
    allowWeak,
    ready: electron.app.whenReady(),
    isReady: () => electron.app.isReady(),
  });
  const vault = new Vault(file, cipher, logger);
  warnIfUserDataMoves('createSecrets()', file, options.directory, logger);
  const stopServing = admission && serve('secrets', name, createSecretsHost(vault, renderers.names), admission);

  return {
    file,
    get: (secret) => vault.get(secret),
    set: (secret, value) => vault.set(secret, value),
    has: (secret) => vault.has(secret),
    delete: (secret) => vault.delete(secret),
    async moveFrom(settings, path, secret, moveOptions = {}) {
      assertKnownOptions('moveFrom()', moveOptions, ['decode']);
      const { decode } = moveOptions;
      if (decode !== undefined && typeof decode !== 'function')
        throw new SettingsError('invalid-option', '`decode` must be a function.');
      return vault.moveFrom(new PlainSecret(settings, path, logger), secret, decode);
    },
    erase: () => vault.erase(),
    dispose() {
      if (stopServing) stopServing();
      return vault.close();
    },
  };
}
