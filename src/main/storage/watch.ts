import fs from 'node:fs';
import path from 'node:path';
import { realPath } from './paths.ts';

const DEBOUNCE_MS = 50;
/** For what `fs.watch` misses: network drives, a folder that is made later, a system out of watches. */
const POLL_MS = 1000;

/** Calls `look` when the file may have changed. Folders are watched, since an editor may replace the file itself. */
export class Watcher {
  readonly #file: string;
  readonly #look: () => void;
  readonly #poll: NodeJS.Timeout;
  #watchers: fs.FSWatcher[] = [];
  #watched: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #signature: string | undefined;
  #closed = false;

  constructor(file: string, look: () => void) {
    this.#file = file;
    this.#look = look;
    this.#poll = setInterval(() => this.#pollOnce(), POLL_MS).unref();
    this.#watchFolders();
  }

  /** Calls `look` after a short delay. Later calls do not put that off, so constant writes cannot starve it. */
  lookSoon(): void {
    if (this.#closed) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#watchFolders();
      this.#look();
    }, DEBOUNCE_MS).unref();
  }

  /** Looks at the next poll, even if the file seems the same. */
  lookLater(): void {
    this.#signature = undefined;
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#poll);
    clearTimeout(this.#timer);
    this.#unwatchFolders();
  }

  #pollOnce(): void {
    const note = (...parts: unknown[]): void => {
      const signature = parts.join();
      if (signature !== this.#signature) this.lookSoon();
      this.#signature = signature;
    };
    fs.stat(this.#file, (error, stats) => {
      if (!error) note(stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs);
      // With no file, only the folder shows that it has come or gone. Windows cannot remove one that is still watched.
      else fs.stat(path.dirname(this.#file), (gone, folder) => note(error.code, gone ? gone.code : idOf(folder)));
    });
  }

  /** Starts again only when a symlink points elsewhere, or a folder was replaced. */
  #watchFolders(): void {
    const files = [...new Set([this.#file, realPath(this.#file)])];
    const watched = files.map((file) => `${file}:${folderId(file)}`).join();
    if (watched === this.#watched) return;
    this.#unwatchFolders();
    this.#watched = watched;
    this.#watchers = files.flatMap((file) => {
      try {
        const watcher = fs.watch(realPath(path.dirname(file)), { persistent: false }, (_event, name) => {
          // Windows reports a deleted folder by its full path, without end for as long as it is watched.
          const isGone = name !== null && path.isAbsolute(name);
          if (isGone) this.#unwatchFolders();
          if (isGone || !name || name === path.basename(file)) this.lookSoon();
        });
        watcher.on('error', () => {
          this.#unwatchFolders();
          this.lookLater();
        });
        return [watcher];
      } catch {
        return [];
      }
    });
  }

  #unwatchFolders(): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    this.#watched = undefined;
  }
}

function idOf({ ino, birthtimeMs }: fs.Stats): string {
  return `${ino}-${birthtimeMs}`;
}

function folderId(file: string): string | undefined {
  try {
    return idOf(fs.statSync(path.dirname(file)));
  } catch {
    return undefined;
  }
}
