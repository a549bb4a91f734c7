import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { electron } from '../electron.ts';
import { findPortableDirectory } from './portable.ts';

/** A relative `directory` lies in the app's `userData`, as it does for electron-store. */
export function resolveDirectory(directory: string | undefined): string {
  if (directory !== undefined && (typeof directory !== 'string' || directory.includes('\0'))) {
    throw new SettingsError('invalid-option', '`directory` must be the path of a folder.');
  }
  if (directory && path.isAbsolute(directory)) return path.resolve(directory);
  return path.resolve(electron.app.getPath('userData'), directory ?? '');
}

/** `<directory>/<name>.json`. */
export function resolveFile(directory: string | undefined, name: string): string {
  if (typeof name !== 'string' || !/^[^\\/:*?"<>|\p{Cc}]+$/u.test(name)) {
    throw new SettingsError('invalid-option', '`name` must be a plain file name. Choose the folder with `directory`.');
  }
  return path.join(resolveDirectory(directory), `${name}.json`);
}

/** The folder named `marker` beside the executable, or undefined when there is none. */
export function portableDirectory(marker = 'portable-data'): string | undefined {
  return findPortableDirectory(process.execPath, process.env, marker);
}
