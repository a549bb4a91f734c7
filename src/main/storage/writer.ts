import fs from 'node:fs';
import path from 'node:path';
import type Store from 'electron-store';
import { loadElectronStore } from './electron-store.ts';
import type { Encryption } from './encryption.ts';
import { removeQuietly } from './faults.ts';
import { makeFolder, OWNER_ONLY } from './ownership.ts';
import { linkTarget } from './paths.ts';
import { type PutOptions, put, type Staged, stagingName } from './put.ts';

const EXT4 = 0xef53;

/** Writes new content. electron-store makes the staging file, and all its other features stay off. */
export class Writer {
  readonly #file: string;
  readonly #encryption: Encryption | undefined;
  #content: Buffer | undefined;
  #staging: { readonly target: string; readonly store: Store } | undefined;

  constructor(file: string, encryption?: Encryption) {
    this.#file = file;
    this.#encryption = encryption;
  }

  /** Keeps the file's links, mode and owner. Returns the bytes as they are stored, of which any copy is to be made. */
  write(content: Buffer, cover?: PutOptions['cover']): Buffer {
    const target = linkTarget(this.#file);
    const replaced = fs.statSync(target, { throwIfNoEntry: false });
    // The folders that a link leads to are never made: they may belong to a drive that is away.
    if (!replaced) makeFolder(path.dirname(this.#file));
    // electron-store would block for a second before it gives up.
    fs.accessSync(path.dirname(target), fs.constants.W_OK);

    if (this.#staging?.target !== target) this.#staging = { target, store: this.#open(stagingName(target)) };
    const { store } = this.#staging;
    const release = replaced && claim(target);
    try {
      const staged = this.#stage(store, this.#encryption?.encrypt(content) ?? content);
      put(staged, target, { replaced, cover });
      return staged.bytes;
    } catch (error) {
      removeQuietly(store.path);
      // The next try takes another name, since a scanner may hold this one, and electron-store would wait for it.
      this.#staging = undefined;
      throw error;
    } finally {
      release?.();
    }
  }

  #stage(store: Store, content: Buffer): Staged {
    this.#content = content;
    try {
      store.store = {};
    } finally {
      this.#content = undefined;
    }
    // In a Snap, electron-store leaves out the sync.
    return { path: store.path, bytes: content, needsSync: Boolean(process.env.SNAP) };
  }

  #open(staging: string): Store {
    return new (loadElectronStore())({
      cwd: path.dirname(staging),
      name: path.basename(staging),
      fileExtension: '',
      configFileMode: OWNER_ONLY,
      // It is handed bytes, not data, since comments and encodings must stay. Its types say text, but it takes both.
      serialize: () => this.#content as unknown as string,
    });
  }
}

/**
 * Throws for a read-only file, which a rename would replace. Whoever lets go of a replaced file last has to free its
 * blocks, a third of a save on ext4, so there it stays open for another thread to close. Only there: on Windows and
 * some network drives, a file that is open cannot be replaced.
 */
function claim(file: string): (() => void) | undefined {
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
