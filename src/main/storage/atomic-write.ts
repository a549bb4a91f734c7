// Every write goes to a staging file first, which is checked and then renamed over the target.
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, removeFile, removeQuietly, systemError } from './fs-errors.ts';
import { setOwnerAndMode, withOpen } from './ownership.ts';

const { O_CREAT, O_EXCL, O_RDWR, O_WRONLY } = fs.constants;

export interface Staged {
  readonly path: string;
  /** What it should hold. */
  readonly bytes: Buffer;
  /** Whether it is still to be forced to the disk. */
  readonly needsSync: boolean;
}

export interface CommitOptions {
  /** The file that is there, if its mode, owner and hard links are to stay. */
  readonly replaced?: fs.Stats | undefined;
  /** Runs when the bytes are known to be whole, just before the rename. */
  readonly beforeRename?: (() => void) | undefined;
  /** Runs when the target must be overwritten in place, where a crash could cut it off. It has to back the bytes up. */
  readonly beforeOverwrite?: ((bytes: Buffer) => void) | undefined;
}

/** In the form of electron-store's own temporary files, so that one rule prunes both. */
export function stagingName(file: string): string {
  const half = (): string => (Math.random() * 2 ** 32 + 2 ** 32).toString(16).slice(1, 9);
  return `${file}.tmp-${half()}${half()}`;
}

/** Moves the staged bytes to `target`. A symlink there is replaced. The staging file is removed, also after a failure. */
export function commitStagingFile(
  staged: Staged,
  target: string,
  { replaced, beforeRename, beforeOverwrite }: CommitOptions = {},
): void {
  try {
    withOpen(staged.path, O_RDWR, (descriptor) => {
      const made = fs.fstatSync(descriptor);
      // electron-store does not notice a short write, which is what a nearly full disk gives.
      if (made.size !== staged.bytes.length) throw systemError('ENOSPC', 'A write was cut off.');
      setOwnerAndMode(descriptor, made, path.dirname(target), replaced);
      if (staged.needsSync) fs.fsyncSync(descriptor);
    });
    beforeRename?.();
    // A rename would cut a second hard link.
    if ((replaced?.nlink ?? 1) <= 1 && rename(staged.path, target)) return;
    beforeOverwrite?.(staged.bytes);
  } catch (error) {
    removeQuietly(staged.path);
    throw error;
  }
  // The staging file has reserved the disk space that the write needs.
  removeQuietly(staged.path);
  writeInPlace(target, staged.bytes, replaced !== undefined);
}

/** Returns false where there is no renaming at all, as in the folders of a Microsoft Store app. */
export function rename(from: string, to: string): boolean {
  try {
    fs.renameSync(from, to);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EXDEV') return false;
    throw error;
  }
}

/** Empties the file first: a crash then leaves a start of the new bytes, and never a mix of old and new. */
function writeInPlace(target: string, bytes: Buffer, keepsFile: boolean): void {
  if (!keepsFile) removeFile(target);
  withOpen(target, keepsFile ? O_WRONLY : O_WRONLY | O_CREAT | O_EXCL, (descriptor) => {
    if (keepsFile) fs.ftruncateSync(descriptor);
    else setOwnerAndMode(descriptor, fs.fstatSync(descriptor), path.dirname(target));
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  });
}
