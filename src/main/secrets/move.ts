// The record of a `moveFrom`, which is kept in the secrets file, and the rule for which plain text it takes.
import type { Found } from './search.ts';

/** How far a `moveFrom` has come. */
export interface MoveRecord {
  /** `none`: there was nothing to move, which spares later starts from migrating old backups. */
  readonly state: 'none' | 'erasing' | 'done';
  /** A digest of the entry that the move stored, which tells whether the secret has been set since. */
  readonly stored?: string;
  /** A file could not be read, so the next start searches again. */
  readonly missed?: true;
}

/**
 * - `absent`: the secret is not set.
 * - `set-by-app`: the app has set it, before or after a move.
 * - `moved`: it is what an earlier move stored.
 * - `moved-but-unreadable`: the same, but it no longer decrypts.
 */
export type SecretState = 'absent' | 'set-by-app' | 'moved' | 'moved-but-unreadable';

/** Whether an earlier move has searched and cleared every file. */
export function isComplete(record: MoveRecord | undefined): boolean {
  return record !== undefined && record.state !== 'erasing' && !record.missed;
}

/** The plain text that becomes the secret, or undefined when the secret stays as it is. */
export function textToMove(found: Found, secret: SecretState, record: MoveRecord | undefined): string | undefined {
  switch (secret) {
    case 'set-by-app':
      return undefined;
    case 'moved-but-unreadable':
      return found.latest;
    case 'moved':
      // Once the backups have been cleared, a text in one of them is newer than the secret.
      return isComplete(record) ? found.latest : found.current;
    case 'absent':
      if (record?.state === 'erasing') return undefined;
      // The secret was moved and then deleted, so only a text that has come into the settings since is wanted.
      return record?.state === 'done' && !found.isFromSideFile ? found.current : found.latest;
  }
}
