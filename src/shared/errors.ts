/** A dotted string, or an array of keys when one of them holds a dot. */
export type SettingPath = string | readonly string[];

/** A path as a caller may give it, with numbers for the items of lists. */
export type GivenPath = string | readonly (string | number)[];

export type ErrorCode =
  | 'invalid-value'
  | 'unknown-path'
  | 'forbidden'
  | 'locked'
  | 'list-changed'
  | 'too-large'
  | 'write-failed'
  | 'file-unreadable'
  | 'migration-failed'
  | 'invalid-definition'
  | 'invalid-option'
  | 'invalid-message'
  | 'not-connected'
  | 'disposed'
  | 'keychain-unavailable'
  | 'decrypt-failed';

export class SettingsError extends Error {
  override name = 'SettingsError';
  declare readonly code: ErrorCode;
  declare readonly path: SettingPath | undefined;
  /** A sentence to show to the app's user: it names no path and no API. */
  declare readonly userMessage: string;

  constructor(code: ErrorCode, message: string, path?: SettingPath, userMessage = 'That did not work.') {
    super(message);
    this.code = code;
    this.path = path;
    this.userMessage = userMessage;
  }
}
