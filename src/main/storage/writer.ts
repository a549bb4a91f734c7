import fs from 'node:fs';
import path from 'node:path';
import { type CommitOptions, commitStagingFile, stagingName } from './atomic-write.ts';
import { writeStagingFile } from './electron-store.ts';
import type { Encryption } from './encryption.ts';
import { removeQuietly } from './fs-errors.ts';
import { makeFolder } from './ownership.ts';
import { linkTarget } from './paths.ts';

const EXT4 = 0xef53;

export interface WriteOptions extends Pick<CommitOptions, 'beforeOverwrite'> {
  /** The data that the bytes stand for, which is handed to electron-store. */
  readonly data?: Record<string, unknown>;
}

/** Writes new content: electron-store makes a staging file, which is then renamed over the target. */
export class Writer {
  readonly #file: string;
  readonly #encryption: Encryption | undefined;

  constructor(file: string, encryption?: Encryption) {
    this.#file = file;
    this.#encryption = encryption;
  }

  /** Keeps the file's links, mode and owner. Returns the bytes as they are stored, which may be encrypted. */
  write(bytes: Buffer, { data = {}, beforeOverwrite }: WriteOptions = {}): Buffer {
    const target = linkTarget(this.#file);
    const replaced = fs.statSync(target, { throwIfNoEntry: false });
    // The folders that a link leads to are never made: they may belong to a drive that is away.
    if (!replaced) makeFolder(path.dirname(this.#file));
    // electron-store would make a missing folder, and would block for a while before it gives up on a forbidden one.
    fs.accessSync(path.dirname(target), fs.constants.W_OK);

    const staging = stagingName(target);
    const release = replaced && openReplaced(target);
    try {
      const staged = writeStagingFile(staging, data, this.#encryption?.encrypt(bytes) ?? bytes);
      commitStagingFile(staged, target, { replaced, beforeOverwrite });
      return staged.bytes;
    } catch (error) {
      removeQuietly(staging);
      throw error;
    } finally {
      release?.();
    }
  }
}

/**
 * Opens the file that is about to be replaced. That throws for a read-only file, which a rename would not respect.
 * On ext4 the file stays open, and the returned function closes it on another thread: the last close frees its blocks,
 * which takes a third of a save. Elsewhere it is closed at once, as Windows cannot replace an open file.
 */
function openReplaced(file: string): (() => void) | undefined {
  const descriptor = fs.openSync(file, 'r+');
  if (isOnExt4(file)) return () => fs.close(descriptor, () => {});
  fs.closeSync(descriptor);
  return undefined;
}

function isOnExt4(file: string): boolean {
  try {
    return process.platform === 'linux' && fs.statfsSync(file).type === EXT4;
  } catch {
    return false;
  }
}
