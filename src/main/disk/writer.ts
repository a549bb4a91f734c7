import fs from 'node:fs';
import path from 'node:path';
import type Store from 'electron-store';
import { loadElectronStore } from './electron-store.ts';
import { removeQuietly } from './lock.ts';
import { realPath } from './watch.ts';

export const OWNER_ONLY = 0o600;

/** Replaces a file's bytes atomically, through electron-store, all of whose other features stay off. */
export class Writer {
  readonly #file: string;
  #bytes: Buffer | undefined;
  #store: Store | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  /** With `spare`, leaves a second copy of the bytes at that path. */
  write(bytes: Buffer, spare?: string): void {
    const before = fs.statSync(this.#file, { throwIfNoEntry: false });
    // Fails at once for a file that is read-only or held, where electron-store would replace it or block for a second.
    if (before) fs.closeSync(fs.openSync(this.#file, 'r+'));

    // electron-store does not notice a short write, and on a full disk puts a cut-off file in place. So a whole copy
    // is made first: that fails when there is no room, and takes the cut-off file's place when there is room for one.
    const whole = temporaryName(this.#file);
    try {
      fs.writeFileSync(whole, bytes, { mode: OWNER_ONLY });
      this.#bytes = bytes;
      // A mode given to electron-store is forced on every write, and the user may have chosen another since.
      if (before) this.#store ??= this.#open();
      (before && this.#store ? this.#store : this.#open(OWNER_ONLY)).store = {};
      if (fs.statSync(this.#file).size < bytes.length && isCutOff(this.#file, bytes)) {
        fs.chmodSync(whole, before?.mode ?? OWNER_ONLY);
        fs.renameSync(whole, realPath(this.#file));
      } else if (spare && renameQuietly(whole, spare)) return;
    } catch (error) {
      removeQuietly(whole);
      throw error;
    } finally {
      this.#bytes = undefined;
    }
    removeQuietly(whole);
  }

  #open(configFileMode?: number): Store {
    return new (loadElectronStore())({
      cwd: path.dirname(this.#file),
      name: path.basename(this.#file),
      fileExtension: '',
      ...(configFileMode && { configFileMode }),
      // Its types say text, but it takes bytes too, which UTF-16 needs.
      serialize: () => this.#bytes as unknown as string,
      deserialize: () => ({}),
    });
  }
}

/** In the form of electron-store's own temporary files, so that one rule prunes both. */
export function temporaryName(file: string): string {
  return `${file}.tmp-${process.pid.toString(16).padStart(16, '0')}`;
}

/** A shorter file that is no start of `bytes` is someone's later edit. */
function isCutOff(file: string, bytes: Buffer): boolean {
  const found = fs.readFileSync(file);
  return found.equals(bytes.subarray(0, found.length));
}

function renameQuietly(from: string, to: string): boolean {
  try {
    fs.renameSync(from, to);
    return true;
  } catch {
    return false;
  }
}
