// The errors that a disk answers with.
import fs from 'node:fs';

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? 'an unknown error';
}

/** How Windows says that another program has the file open, which is often over in a moment. */
export function isHeld(error: unknown): boolean {
  return [error, (error as Error | undefined)?.cause].some((one) => ['EPERM', 'EBUSY'].includes(codeOf(one)));
}

/** For housekeeping, which must not stop the app on a disk that cannot be written. Returns whether it was done. */
export function ifPossible(chore: () => void): boolean {
  try {
    chore();
    return true;
  } catch {
    return false;
  }
}

export function removeQuietly(file: string): boolean {
  return ifPossible(() => fs.unlinkSync(file));
}
