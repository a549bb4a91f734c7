// Helpers for the errors that the file system throws.
import fs from 'node:fs';

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? 'an unknown error';
}

/** An error like those of `node:fs`, for a failure that the system did not report itself. */
export function systemError(code: string, message: string): Error {
  const error: NodeJS.ErrnoException = new Error(message);
  error.code = code;
  return error;
}

export function withCause<E extends Error>(error: E, cause: unknown): E {
  error.cause = cause;
  return error;
}

/** Whether Windows says that another program has the file open, which is often over in a moment. */
export function isHeld(error: unknown): boolean {
  return [error, (error as Error | undefined)?.cause].some((one) => ['EPERM', 'EBUSY'].includes(codeOf(one)));
}

/** Runs housekeeping, which must not stop the app on a disk that cannot be written. Returns whether it succeeded. */
export function ifPossible(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Removes a file if it exists. `fs.rmSync` would do nothing on a non-ASCII Windows path in Node 23 to 24.13. */
export function removeFile(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

/** Returns whether a file was removed. */
export function removeQuietly(file: string): boolean {
  return ifPossible(() => fs.unlinkSync(file));
}
