// When to save: in batches, at once on request and at exit, and again with back-off after a failure.

import type { Problems } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { isExiting, onExit } from './exit.ts';
import { codeOf, isHeld, systemError, withCause } from './fs-errors.ts';
import { STALE_MS } from './lock.ts';

/** Leaves 50 ms of the promised 250 for the write itself. */
const BATCH_MS = 200;
const BUSY_RETRY_MS = 5;
const MAX_BACK_OFF_MS = 5000;
/** A file that is held for less than this, as by a scanner just after a save, is no failure. */
const PATIENCE_MS = 100;
/** The last save has no later try, and blocks. Windows gives an app 5 s at shutdown. */
const LAST_PATIENCE_MS = 2000;

const REMEDIES: Record<string, string> = {
  ENOSPC: 'Free some disk space.',
  EDQUOT: 'Free some disk space.',
  EROFS: 'Make its folder writable.',
  EACCES: 'Make the file and its folder writable.',
};

export interface Saveable {
  readonly file: string;
  /** Saves what is pending, or throws. Returns false when it should be tried again in a moment. */
  save(lastChance: boolean): boolean;
}

/**
 * Runs `action`, which returns false while the file is locked, with the patience of a save. Unlike a save, it is not
 * tried again once it has failed.
 */
export async function runWithPatience(file: string, action: () => boolean): Promise<void> {
  let isOver = false;
  const saver = new Saver({ file, save: () => isOver || action() });
  saver.schedule();
  try {
    await saver.flush();
  } finally {
    isOver = true;
    saver.close();
  }
}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export class Saver {
  readonly #target: Saveable;
  readonly #problems: Problems | undefined;
  readonly #unhook: () => void;
  #unsaved = false;
  #timer: NodeJS.Timeout | undefined;
  #dueAt = Infinity;
  #backOff = 0;
  /** Until when a held file is no failure, for ordinary saves and for the last ones. */
  #heldDeadlines: { ordinary?: number; last?: number } = {};

  /** Without `problems`, a failure is only retried. */
  constructor(target: Saveable, problems?: Problems) {
    this.#target = target;
    this.#problems = problems;
    this.#unhook = onExit(() => this.#saveLast());
  }

  /** Notes that something is to be saved. */
  schedule(): void {
    this.#unsaved = true;
    if (isExiting()) this.#saveLast();
    else if (!this.#timer) this.#wait(BATCH_MS);
    // A busy main process can keep the timer from firing.
    else if (Date.now() >= this.#dueAt) this.tryNow();
  }

  /** Notes that something is to be saved, and does not wait for more. */
  saveNow(): void {
    this.#unsaved = true;
    if (isExiting()) this.#saveLast();
    else this.tryNow();
  }

  /** Cuts a back-off short, because the cause may be gone. */
  retrySoon(): void {
    if (this.#unsaved && this.#backOff > 0) this.#wait(BUSY_RETRY_MS);
  }

  /** One attempt, whose failure becomes a problem and is retried. */
  tryNow(): void {
    try {
      this.#attempt(false);
    } catch {
      // `#attempt` has reported the failure, and scheduled the retry.
    }
  }

  async flush(): Promise<void> {
    const since = Date.now();
    while (!this.#attempt(false, since)) await new Promise((resolve) => setTimeout(resolve, BUSY_RETRY_MS));
  }

  /** Notes that something is to be saved, and blocks until it is, as the last save does. Throws after a failure. */
  saveSync(): void {
    this.#unsaved = true;
    this.#flushSync();
  }

  /** Saves for the last time. Returns the failure, if there is one. */
  close(): unknown {
    this.#unhook();
    const failure = this.#saveLast();
    this.#unsaved = false;
    clearTimeout(this.#timer);
    return failure;
  }

  /** Blocks while another instance has the lock, or another program holds the file. */
  #flushSync(): void {
    const since = Date.now();
    while (!this.#attempt(true, since)) sleepSync(BUSY_RETRY_MS);
  }

  #saveLast(): unknown {
    try {
      this.#flushSync();
      return undefined;
    } catch (error) {
      return error;
    }
  }

  /** Returns whether all is saved. After false, or a throw, the next attempt is scheduled. */
  #attempt(lastChance: boolean, waitingSince = Date.now()): boolean {
    if (!this.#unsaved) return true;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const started = Date.now();
    try {
      if (!this.#save(lastChance)) {
        if (started - waitingSince > 2 * STALE_MS) throw systemError('EBUSY', 'The file stays locked or unsettled.');
        this.#wait(BUSY_RETRY_MS);
        return false;
      }
    } catch (error) {
      // The wait doubles, and is at least ten times as long as the attempt took, so that a disk that fails slowly cannot hog the main process.
      this.#backOff = Math.min(Math.max(2 * this.#backOff || BATCH_MS, 10 * (Date.now() - started)), MAX_BACK_OFF_MS);
      this.#wait(this.#backOff);
      throw this.#report(error);
    }
    // A listener that ran during the save may have set the timer, for a change that the save then took along.
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#unsaved = false;
    this.#backOff = 0;
    this.#heldDeadlines = {};
    this.#problems?.announce(this, []);
    return true;
  }

  #save(lastChance: boolean): boolean {
    try {
      return this.#target.save(lastChance);
    } catch (error) {
      if (!isHeld(error)) throw error;
      const kind = lastChance ? 'last' : 'ordinary';
      const patience = lastChance ? LAST_PATIENCE_MS : PATIENCE_MS;
      this.#heldDeadlines[kind] ??= Date.now() + patience;
      if (Date.now() >= this.#heldDeadlines[kind]) throw error;
      return false;
    }
  }

  #wait(delay: number): void {
    clearTimeout(this.#timer);
    this.#dueAt = Date.now() + delay;
    this.#timer = setTimeout(() => this.tryNow(), delay).unref();
  }

  #report(error: unknown): SettingsError {
    const { file } = this.#target;
    const remedy = REMEDIES[codeOf(error)] ?? 'Check that the file can be written, and that no other program holds it.';
    const cause = error instanceof SettingsError ? error.message : `The system answered ${codeOf(error)}. ${remedy}`;
    const message = `The changes are not saved yet, and saving will be tried again. ${cause}`;
    this.#problems?.announce(this, [{ code: 'write-failed', message, file }]);
    return withCause(new SettingsError('write-failed', message), error);
  }
}
