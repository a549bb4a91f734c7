import { type Content, readContent } from './content.ts';
import type { Encryption } from './encryption.ts';
import { Watcher } from './watch.ts';

/** While an editor saves, a file is empty or gone for a moment. Only if that lasts is it believed. */
const SETTLE_MS = 150;

/** Keeps up with what a file holds. */
export class FollowedFile {
  /** Whoever writes the file sets this, so that the write causes no echo. */
  content: Content;
  readonly #file: string;
  readonly #onChange: () => void;
  readonly #encryption: Encryption | undefined;
  readonly #watcher: Watcher;
  #doubtfulSince: number | undefined;
  #closed = false;

  constructor(file: string, onChange: () => void, encryption?: Encryption) {
    this.#file = file;
    this.#onChange = onChange;
    this.#encryption = encryption;
    this.#watcher = new Watcher(file, () => this.refresh());
    this.content = readContent(file, encryption);
  }

  /** Reads the file, and calls `onChange` if it has changed. Returns whether `content` is now up to date. */
  refresh(): boolean {
    while (!this.#closed) {
      const content = readContent(this.#file, this.#encryption, this.content);
      if (content.kind === 'refused' && content.finding.code === 'file-unreadable') this.#watcher.lookLater();
      if (content !== this.content && content.kind !== 'good') {
        this.#doubtfulSince ??= performance.now();
        if (performance.now() - this.#doubtfulSince < SETTLE_MS) {
          this.#watcher.lookSoon();
          return false;
        }
      }
      this.#doubtfulSince = undefined;
      if (content === this.content) return true;
      this.content = content;
      // The app's listeners run here, and may take long enough for the file to change again.
      this.#onChange();
    }
    return false;
  }

  close(): void {
    this.#closed = true;
    this.#watcher.close();
  }
}
