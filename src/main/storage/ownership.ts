// Sets the owner of new files and folders. Under `sudo` that would be root, and the user's next run would be locked out.
import fs from 'node:fs';
import path from 'node:path';
import { ifPossible } from './fs-errors.ts';

export const OWNER_ONLY = 0o600;

/**
 * Gives a file that we have just made the mode and owner of the one that it replaces, or as root its folder's owner.
 * It goes by descriptor, since the folder's owner could put a link at the file's path. FAT has no owners or modes, so a failure is ignored.
 */
export function setOwnerAndMode(descriptor: number, made: fs.Stats, folder: string, replaced?: fs.Stats): void {
  const owner = replaced ?? (isRoot() ? fs.statSync(folder) : made);
  const isOurs = made.uid === process.geteuid?.() && (made.isDirectory() || made.nlink === 1);
  if (isOurs && (owner.uid !== made.uid || owner.gid !== made.gid))
    ifPossible(() => fs.fchownSync(descriptor, owner.uid, owner.gid));
  if (isOurs && replaced && replaced.mode !== made.mode) ifPossible(() => fs.fchmodSync(descriptor, replaced.mode));
}

/** Whether a file is ours, and nobody else may use it. Windows has no such modes: there a file has its folder's rights. */
export function isPrivate({ mode, uid }: fs.Stats): boolean {
  return process.platform === 'win32' || (uid === process.geteuid?.() && (mode & 0o777) === OWNER_ONLY);
}

/** Makes a folder, and those above it. */
export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  const parent = path.dirname(folder);
  if (parent !== folder) makeFolder(parent);
  // Undefined when another instance was quicker.
  if (fs.mkdirSync(folder, { recursive: true }) === undefined || !isRoot()) return;
  withOpen(folder, fs.constants.O_DIRECTORY, (descriptor) =>
    setOwnerAndMode(descriptor, fs.fstatSync(descriptor), parent),
  );
}

/** Opens the very file at this path, and refuses a symlink. */
export function withOpen<T>(file: string, flags: number, use: (descriptor: number) => T): T {
  const descriptor = fs.openSync(file, flags | (fs.constants.O_NOFOLLOW ?? 0), OWNER_ONLY);
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function isRoot(): boolean {
  return process.geteuid?.() === 0;
}
