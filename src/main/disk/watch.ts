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
    this.#poll = setInterval(() => this.#compare(), POLL_MS).unref();
    this.#arm();
  }

  /** Not put off by later calls, so that constant writes cannot starve it. */
  lookSoon(): void {
    if (this.#closed) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#arm();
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
    for (const watcher of this.#watchers) watcher.close();
  }

  #compare(): void {
    fs.stat(this.#file, (error, stats) => {
      const signature = error ? error.code : [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
      if (signature !== this.#signature) this.lookSoon();
      this.#signature = signature;
    });
  }

  /** Watches anew when a symlink points elsewhere, or a folder was replaced. */
  #arm(): void {
    const files = [...new Set([this.#file, realPath(this.#file)])];
    const watched = files.map((file) => `${file}:${folderId(file)}`).join();
    if (watched === this.#watched) return;
    this.#watched = watched;
    for (const watcher of this.#watchers) watcher.close();
    this.#watchers = files.flatMap((file) => {
      try {
        const watcher = fs.watch(realPath(path.dirname(file)), { persistent: false }, (_event, name) => {
          if (!name || name === path.basename(file)) this.lookSoon();
        });
        return [watcher.on('error', () => watcher.close())];
      } catch {
        return [];
      }
    });
  }
}

function folderId(file: string): string | undefined {
  try {
    const { ino, birthtimeMs } = fs.statSync(path.dirname(file));
    return `${ino}-${birthtimeMs}`;
  } catch {
    return undefined;
  }
}
