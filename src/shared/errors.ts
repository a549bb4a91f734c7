/** A dotted string, or an array of keys when one of them holds a dot. */
export type SettingPath = string | readonly string[];

export type ErrorCode =
  | 'invalid-value'
  | 'unknown-path'
  | 'forbidden'
  | 'locked'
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

  constructor(code: ErrorCode, message: string, path?: SettingPath) {
    super(message);
    this.code = code;
    this.path = path;
  }
}
