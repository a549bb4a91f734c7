import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Problem, Source } from '../../shared/types.ts';

/** Every word that the panel shows or gives to a screen reader. */
export interface PanelText {
  search: string;
  results(count: number): string;
  noResultsHint: string;
  sections: string;
  /** The section of the settings that are in no group. */
  general: string;
  showMore: string;
  noSettings: string;
  unavailable: string;

  changed: string;
  locked: string;
  readOnly: string;
  overridden: string;
  /** The file holds a value for this setting that the schema rejects. */
  rejected: string;
  reset(title: string): string;
  resetAll: string;
  resetAllTitle: string;
  resetAllWarning: string;
  resetAllConfirm: string;
  cancel: string;

  notSet: string;
  add: string;
  addTo(title: string): string;
  /** The names of the fields in a list or table. `position` counts from 1. */
  entry(title: string, position: number): string;
  entryKey(title: string, position: number): string;
  removeEntry(title: string, position: number): string;
  key: string;
  value: string;
  pickColor(title: string): string;

  needsNumber: string;
  needsWholeNumber: string;
  tooSmall(min: number): string;
  tooLarge(max: number): string;
  tooShort(min: number): string;
  tooLong(max: number): string;
  tooFew(min: number): string;
  tooMany(max: number): string;
  wrongFormat: string;
  needsDate: string;
  needsKey: string;
  duplicate: string;
  /** `detail` is the parser's own message. */
  needsJson(detail: string): string;
  /** Main's refusal of a value. `reason` is the schema's message, or one of the above in place of zod's stock one. */
  refused(reason: string, error: SettingsError): string;

  problems(count: number): string;
  problem(problem: Problem): string;
  dismiss: string;

  /** The schema's words. `given` is from `.meta()`, or made from the key. */
  title(path: SettingPath, given: string): string;
  description(path: SettingPath, given: string): string;
  choice(path: SettingPath, value: unknown, given: string): string;

  changedOnly?: string;
  noChanges?: string;
  undo?: string;
  undoReset?(title: string): string;
  resetAllDone?: string;
  help?(title: string): string;
  restartNeeded?: string;
  restart?: string;
  awaitsRestart?: string;

  /** The name of a field in a card or variant. */
  field?(owner: string, title: string): string;
  moveUp?(title: string, position: number): string;
  moveDown?(title: string, position: number): string;
  /** Where an entry of a merged record comes from. */
  source?(source: Source): string;
  /** The variant beside fixed ones, as in "Auto" or a number. */
  custom?: string;
  /** A stored choice that is not among those on offer. */
  notOffered?(value: string): string;
  needsValue?: string;
  unsaved?: string;
  changedElsewhere?: string;

  browse?: string;
  browseFor?(title: string): string;
  pressKeys?: string;
  recordHint?: string;
  /** `users` names everything that has the shortcut. */
  clash?(shortcut: string, users: readonly string[]): string;

  secretSaved?: string;
  secretNotSaved?: string;
  secretFailed?(error: SettingsError): string;
  save?: string;
  replace?: string;
  remove?: string;
}

export type Words = Required<PanelText>;

const SOURCE_NAMES: Record<Source, string> = {
  default: 'Default',
  system: 'Administrator',
  user: 'Yours',
  override: 'This run',
  policy: 'Locked',
};

export const ENGLISH: Words = {
  search: 'Search settings',
  results: (count) => (count === 1 ? '1 setting found' : `${count || 'No'} settings found`),
  noResultsHint: 'Check the spelling, or try fewer words.',
  sections: 'Sections',
  general: 'General',
  showMore: 'Show more',
  noSettings: 'There are no settings to show.',
  unavailable: 'The settings could not be loaded.',

  changed: 'Changed',
  locked: 'Locked by your administrator',
  readOnly: 'Set by the app',
  overridden: 'Overridden for this run of the app',
  rejected: 'The saved value could not be used',
  reset: (title) => `Reset ${title}`,
  resetAll: 'Reset all…',
  resetAllTitle: 'Reset all settings?',
  resetAllWarning: 'Your changes in every section go back to their defaults.',
  resetAllConfirm: 'Reset',
  cancel: 'Cancel',

  notSet: 'Not set',
  add: 'Add',
  addTo: (title) => `Add to ${title}`,
  entry: (title, position) => `${title}, entry ${position}`,
  entryKey: (title, position) => `${title}, key ${position}`,
  removeEntry: (title, position) => `Remove entry ${position} from ${title}`,
  key: 'Key',
  value: 'Value',
  pickColor: (title) => `Pick ${title}`,

  needsNumber: 'Enter a number.',
  needsWholeNumber: 'Enter a whole number.',
  tooSmall: (min) => `Enter ${min} or more.`,
  tooLarge: (max) => `Enter ${max} or less.`,
  tooShort: (min) => (min === 1 ? 'This cannot be empty.' : `Enter at least ${min} characters.`),
  tooLong: (max) => `Enter at most ${max} ${max === 1 ? 'character' : 'characters'}.`,
  tooFew: (min) => `Keep at least ${min} ${min === 1 ? 'entry' : 'entries'}.`,
  tooMany: (max) => `Keep at most ${max} ${max === 1 ? 'entry' : 'entries'}.`,
  wrongFormat: 'This is not in the expected format.',
  needsDate: 'Enter a complete date or time.',
  needsKey: 'Enter a key.',
  duplicate: 'This entry is already there.',
  needsJson: (detail) => `This is not valid JSON: ${detail}`,
  refused: (reason) => reason,

  problems: (count) =>
    count === 1 ? 'There is a problem with your settings' : `There are ${count} problems with your settings`,
  problem: ({ message, line }) => (line ? `${message} (Line ${line})` : message),
  dismiss: 'Dismiss',

  title: (_path, given) => given,
  description: (_path, given) => given,
  choice: (_path, _value, given) => given,

  changedOnly: 'Changed only',
  noChanges: 'Every setting has its default value.',
  undo: 'Undo',
  undoReset: (title) => `Undo the reset of ${title}`,
  resetAllDone: 'Your settings were reset.',
  help: (title) => `Help for ${title}`,
  restartNeeded: 'Some changes take effect after a restart.',
  restart: 'Restart now',
  awaitsRestart: 'Takes effect after a restart',

  field: (owner, title) => `${owner}, ${title}`,
  moveUp: (title, position) => `Move entry ${position} of ${title} up`,
  moveDown: (title, position) => `Move entry ${position} of ${title} down`,
  source: (source) => SOURCE_NAMES[source],
  custom: 'Custom',
  notOffered: (value) => `${value} (not available)`,
  needsValue: 'Fill this in.',
  unsaved: 'Not saved until it is filled in',
  changedElsewhere: 'This was changed elsewhere meanwhile. Try again.',

  browse: 'Browse…',
  browseFor: (title) => `Browse for ${title}`,
  pressKeys: 'Press the keys…',
  recordHint: 'Click or press Enter to record. Then Escape cancels, and Backspace clears.',
  clash: (shortcut, users) => `${shortcut} is used more than once: ${users.join('; ')}`,

  secretSaved: 'Saved',
  secretNotSaved: 'Not saved',
  secretFailed: ({ code }) =>
    code === 'keychain-unavailable' ? 'The system’s keychain is not available.' : 'That did not work. Try again.',
  save: 'Save',
  replace: 'Replace',
  remove: 'Remove',
};
