// Deletes a data file, and every file that holds its values or records.
import fs from 'node:fs';
import path from 'node:path';
import { SettingsError } from '../../shared/errors.ts';
import { datedBackups, stagingFiles } from './backups.ts';
import { codeOf, removeFile, withCause } from './fs-errors.ts';
import { withLock } from './lock.ts';
import { linkTarget, sibling } from './paths.ts';
import { relatedFiles } from './related-files.ts';
import { runWithPatience } from './saver.ts';

/** `afterDeleting` runs in the same turn, so before any save can write old values back. It also runs after a failure. */
export async function eraseFiles(main: string, afterDeleting: () => void): Promise<void> {
  const attempt = (): true => {
    try {
      deleteAll(main);
    } finally {
      afterDeleting();
    }
    return true;
  };
  // Taking the lock would create the folder.
  if (!fs.existsSync(path.dirname(main))) return afterDeleting();
  try {
    await runWithPatience(main, () => withLock(main, attempt) ?? false);
  } catch (failure) {
    const { cause } = failure as Error;
    const message = `${path.basename(main)} or a copy of it could not be deleted (${codeOf(cause)}). Close any program that has it open, and call erase() again.`;
    throw withCause(new SettingsError('write-failed', message), cause);
  }
}

/** A file that cannot be deleted does not spare the others. A symlink stays, and the file that it leads to goes. */
function deleteAll(main: string): void {
  const files = new Set([
    ...relatedFiles(main).map((related) => related.path),
    ...datedBackups(main),
    ...stagingFiles(main),
    sibling(main, 'migrations'),
    linkTarget(main),
  ]);
  const failures: unknown[] = [];
  for (const file of files) {
    try {
      removeFile(file);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
