// Keeps two instances of an app from reading, changing and writing one file at the same time.
import fs from 'node:fs';
import path from 'node:path';
import { codeOf, ifPossible, removeFile, removeQuietly } from './fs-errors.ts';
import { makeFolder } from './ownership.ts';

/** No save takes this long, so the holder hangs, or its process id has gone to another program. */
export const STALE_MS = 5000;
/** A holder in another container or on another machine looks dead, so it gets the time for one save. */
const GRACE_MS = 200;

const held = new Set<string>();
/** Our own locks that could not be removed, as while a scanner reads them, and when each was made. */
const leftBehind = new Map<string, number | undefined>();

/** Runs `body` with the file's lock held. Returns undefined, at once, when another process has it. */
export function withLock<T>(file: string, body: () => T): T | undefined {
  const lock = `${file}.lock`;
  if (held.has(lock)) return body();
  if (!acquire(lock) && !(prepareRetry(lock) && acquire(lock))) return undefined;
  held.add(lock);
  try {
    return body();
  } finally {
    held.delete(lock);
    if (!removeQuietly(lock)) ifPossible(() => leftBehind.set(lock, changedAt(lock)));
  }
}

function acquire(lock: string): boolean {
  try {
    fs.writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || codeOf(error) === 'ENOENT') return false;
    // On a full disk the lock is made, but stays empty.
    if (codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT') removeQuietly(lock);
    throw error;
  }
}

/** Makes a missing folder, or removes a lock that was left behind. Returns whether another try is worth it. */
function prepareRetry(lock: string): boolean {
  const since = changedAt(lock);
  if (since === undefined) {
    makeFolder(path.dirname(lock));
    return true;
  }
  const age = Math.abs(Date.now() - since);
  const isStale = since === leftBehind.get(lock) || age > STALE_MS || (age > GRACE_MS && !isHolderAlive(lock));
  // Another waiter may have replaced it meanwhile.
  if (isStale && changedAt(lock) === since) removeFile(lock);
  return isStale;
}

function changedAt(lock: string): number | undefined {
  return fs.lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs;
}

function isHolderAlive(lock: string): boolean {
  try {
    const pid = Number(fs.readFileSync(lock, 'utf8'));
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
