import path from 'node:path';
import type { Logger } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { electron } from '../electron.ts';
import { findPortableDirectory } from './portable.ts';

// biome-ignore lint/suspicious/noControlCharactersInRegex: `\p{Cc}` means the same, but loads Unicode tables at each start.
const PLAIN_NAME = /^[^\\/:*?"<>|\x00-\x1f\x7f-\x9f]+$/;

/** A relative `directory` lies in the app's `userData`, as it does for electron-store. */
export function resolveDirectory(directory: string | undefined): string {
  if (directory !== undefined && (typeof directory !== 'string' || directory.includes('\0'))) {
    throw new SettingsError('invalid-option', '`directory` must be the path of a folder.');
  }
  if (directory && path.isAbsolute(directory)) return path.resolve(directory);
  return path.resolve(electron.app.getPath('userData'), directory ?? '');
}

/** `<directory>/<name>.<extension>`. An empty extension gives a file without one. */
export function resolveFile(directory: string | undefined, name: string, extension = 'json'): string {
  if (typeof name !== 'string' || !PLAIN_NAME.test(name)) {
    throw new SettingsError('invalid-option', '`name` must be a plain file name. Choose the folder with `directory`.');
  }
  if (typeof extension !== 'string' || !/^\.?([\w-]+(\.[\w-]+)*)?$/.test(extension))
    throw new SettingsError('invalid-option', "`fileExtension` must be a plain extension such as 'yaml', or ''.");
  const suffix = extension.replace(/^\./, '');
  if (suffix === '' && name.endsWith('.'))
    throw new SettingsError('invalid-option', 'Without a `fileExtension`, `name` must not end in a dot.');
  return path.join(resolveDirectory(directory), suffix ? `${name}.${suffix}` : name);
}

/**
 * Warns if the app moves `userData` after `file` was opened there. Imports run before the code of the module that has
 * them, so a settings module easily runs ahead of `app.setPath`. `call` names the function that opened the file.
 */
export function warnIfUserDataMoves(call: string, file: string, directory: string | undefined, logger: Logger): void {
  if (directory && path.isAbsolute(directory)) return;
  const check = (): void => {
    const folder = resolveDirectory(directory);
    if (folder === path.dirname(file)) return;
    logger.warn(
      `app.setPath('userData') was called after ${call}, so ${file} is still used, and not a file in ${folder}. ` +
        'Imports run first: move app.setPath() into a module of its own, and import that before any other.',
    );
  };
  // After the `ready` listeners, which may move it too.
  electron.app.whenReady().then(() => setImmediate(check));
}

/** The folder named `marker` beside the executable, or undefined when there is none. */
export function portableDirectory(marker = 'portable-data'): string | undefined {
  return findPortableDirectory(process.execPath, process.env, marker);
}
