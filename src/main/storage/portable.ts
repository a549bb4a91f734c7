import fs from 'node:fs';
import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { isInside } from './inside.ts';

/** Looks for the marker folder beside what the user started, which is not always beside the running executable. */
export function findPortableDirectory(executable: string, env: NodeJS.ProcessEnv, marker: string): string | undefined {
  // "" and "." name folders that are always there, and would make every installation portable.
  if (typeof marker !== 'string' || /^\.*$|[\\/\0]/.test(marker))
    throw new SettingsError('invalid-option', "portableDirectory() takes a folder's plain name, such as 'data'.");
  const folder = path.join(launchFolder(executable, env), marker);
  try {
    return fs.statSync(folder).isDirectory() ? folder : undefined;
  } catch {
    return undefined;
  }
}

function launchFolder(executable: string, env: NodeJS.ProcessEnv): string {
  // electron-builder's portable target unpacks the app into a temporary folder.
  if (env.PORTABLE_EXECUTABLE_DIR) return env.PORTABLE_EXECUTABLE_DIR;
  // An AppImage is mounted at APPDIR. A program that it starts inherits both variables, but does not run from there.
  if (env.APPIMAGE && (!env.APPDIR || isInside(executable, env.APPDIR))) return path.dirname(env.APPIMAGE);
  // Writing inside a macOS bundle would break its signature.
  const bundle = /^(.*\.app)\/Contents\/MacOS\/[^/]+$/.exec(executable)?.[1];
  return path.dirname(bundle ?? executable);
}
