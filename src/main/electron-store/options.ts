// Checks the options of `new Store()`, and fills in their defaults. Unknown options are ignored, as in electron-store.
import path from 'node:path';
import type { Logger } from '../../core/problems.ts';
import type { PlainObject } from '../../shared/values.ts';
import { electron } from '../electron.ts';
import { chooseLogger } from '../logger.ts';
import { resolveDirectory } from '../storage/location.ts';
import type { KeySyntax } from './keys.ts';
import type { StoreOptions } from './types.ts';

type Given = StoreOptions<PlainObject, never>;

/** The options that decide how the file is read and written. */
export interface FileOptions
  extends Pick<Given, 'serialize' | 'deserialize' | 'encryptionKey' | 'encryptionAlgorithm' | 'configFileMode'> {
  readonly file: string;
  readonly clearInvalidConfig: boolean;
  readonly logger: Logger;
}

export interface CheckedOptions extends FileOptions, Pick<Given, 'projectVersion'> {
  readonly name: string;
  readonly defaults: PlainObject;
  readonly schema: PlainObject | undefined;
  readonly rootSchema: PlainObject | undefined;
  readonly ajvOptions: PlainObject | undefined;
  readonly keySyntax: KeySyntax;
  readonly isVersion8: boolean;
}

const ALGORITHMS = ['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'];
const OWNER_READ_WRITE = 0o600;

export function checkOptions(given: Given): CheckedOptions {
  const compatibility = given.compatibility ?? 12;
  if (compatibility !== 8 && compatibility !== 12) throw new TypeError('The `compatibility` option must be 8 or 12.');
  for (const option of ['schema', 'rootSchema', 'ajvOptions'] as const) {
    if (typeof (given[option] ?? {}) !== 'object') throw new TypeError(`The \`${option}\` option must be an object.`);
  }
  if (given.encryptionKey === '')
    throw new TypeError(
      'The `encryptionKey` option must not be empty, since an empty key leaves the store in plain text.',
    );
  const encryptionAlgorithm = given.encryptionAlgorithm ?? 'aes-256-cbc';
  if (!ALGORITHMS.includes(encryptionAlgorithm))
    throw new TypeError(`The \`encryptionAlgorithm\` option must be one of: ${ALGORITHMS.join(', ')}`);

  const name = given.name ?? 'config';
  return {
    name,
    file: fileOf(given.cwd, name, given.fileExtension ?? 'json', compatibility === 8),
    defaults: withoutUndefined(given.defaults ?? {}),
    schema: given.schema ?? undefined,
    rootSchema: given.rootSchema ? { ...given.rootSchema } : undefined,
    ajvOptions: given.ajvOptions ? withoutUndefined(given.ajvOptions) : undefined,
    projectVersion: given.projectVersion || electron.app?.getVersion(),
    keySyntax: (given.accessPropertiesByDotNotation ?? true) ? compatibility : 'whole',
    isVersion8: compatibility === 8,
    serialize: given.serialize ?? undefined,
    deserialize: given.deserialize ?? undefined,
    encryptionKey: given.encryptionKey ?? undefined,
    encryptionAlgorithm,
    configFileMode: modeOf(given.configFileMode ?? undefined),
    clearInvalidConfig: Boolean(given.clearInvalidConfig),
    logger: chooseLogger(given.logger),
  };
}

function withoutUndefined(object: object): PlainObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}

function fileOf(cwd: string | undefined, name: string, extension: string, mayLeaveFolder: boolean): string {
  if (!electron.app && !(cwd && path.isAbsolute(cwd)))
    throw new Error('Outside Electron, `new Store()` needs an absolute `cwd`.');
  const folder = resolveDirectory(cwd || undefined);
  const bareExtension = extension ? extension.replace(/^\.+/, '') : '';
  const file = path.resolve(folder, bareExtension ? `${name}.${bareExtension}` : `${name}`);
  const relative = path.relative(folder, file);
  const isOutside = relative.split(path.sep)[0] === '..' || path.isAbsolute(relative);
  if (relative === '' || file.includes('\0') || (isOutside && !mayLeaveFolder))
    throw new TypeError('The `name` and `fileExtension` options must name a file inside `cwd`.');
  return file;
}

function modeOf(given: number | string | undefined): number | undefined {
  if (given === undefined) return undefined;
  const mode = typeof given === 'string' ? Number(`0o${given}`) : given;
  if (!Number.isInteger(mode) || mode < 0 || mode > 0o7777)
    throw new TypeError('The `configFileMode` option must be a whole number between 0 and 0o7777.');
  if ((mode & ~process.umask() & OWNER_READ_WRITE) !== OWNER_READ_WRITE)
    throw new TypeError("The `configFileMode` option must let the file's owner read and write it.");
  return mode;
}
