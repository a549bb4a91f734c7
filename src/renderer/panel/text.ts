import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Problem, Source } from '../../shared/types.ts';
import { USER_MESSAGES, type UserMessages } from '../../shared/user-messages.ts';

/** The panel's basic words. This type gains no members, so that a `Required<PanelText>` goes on compiling. */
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
  /** Main's refusal of a value. `reason` is the schema's own message, or one of the panel's. */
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

/** Every word that the panel shows or gives to a screen reader. Releases may add to it. */
export interface PanelLanguage extends Required<Omit<PanelText, keyof UserMessages>>, UserMessages {
  /** A language tag, such as "de". It sets the decimal sign and `lang`. Without it, both are as in the page. */
  locale: string | undefined;

  /** More of the schema's words. */
  unit(path: SettingPath, given: string): string;
  placeholder(path: SettingPath, given: string): string;
  confirmation(path: SettingPath, given: string): string;
  recordKey(path: SettingPath, key: string, given: string): string;
  /** A key of the keyboard, such as "Ctrl" or "Delete". */
  keyName(given: string): string;

  /** What turns a hidden or greyed row on. `condition` is put together from the next eight. */
  availableWhen(condition: string): string;
  isOn(title: string): string;
  isOff(title: string): string;
  isSet(title: string): string;
  isEmpty(title: string): string;
  isOneOf(title: string, values: readonly string[]): string;
  isNoneOf(title: string, values: readonly string[]): string;
  anyOf(conditions: readonly string[]): string;
  allOf(conditions: readonly string[]): string;
  goTo(title: string): string;

  /** Beside Undo. `name` is that of an entry. */
  removed(name: string): string;
  wasReset(name: string): string;
  /** Of a section. */
  hasRefusedEdit: string;
  showAdvanced: string;
  /** The button that answers a setting's `confirm`. */
  confirm: string;

  /** A line of the banner. `given` is one of the sentences below, with the position if there is one. */
  problem(problem: Problem, given?: string): string;
  valueNotUsed(title: string): string;
  somethingNotUsed: string;
  fileMisread: string;
  fileRepaired: string;
  fileBroken: string;
  fileUnreadable: string;
  fileIsNewer: string;
  saveFailed: string;
  upgradeFailed: string;
  otherProblem: string;
  atLine(file: string, line: number): string;
}

export type Words = PanelLanguage;

/** What a language has to give. The other members pass on words that come from the app. */
export type Translation = Omit<
  PanelLanguage,
  'title' | 'description' | 'choice' | 'unit' | 'placeholder' | 'confirmation' | 'recordKey' | 'refused' | 'problem'
>;

const SOURCE_NAMES: Record<Source, string> = {
  default: 'Default',
  system: 'Administrator',
  user: 'Yours',
  override: 'This run',
  policy: 'Locked',
};

export const ENGLISH: Words = {
  ...USER_MESSAGES,
  locale: undefined,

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
  confirm: 'Continue',

  notSet: 'Not set',
  add: 'Add',
  addTo: (title) => `Add to ${title}`,
  entry: (title, position) => `${title}, entry ${position}`,
  entryKey: (title, position) => `${title}, key ${position}`,
  removeEntry: (title, position) => `Remove entry ${position} from ${title}`,
  key: 'Key',
  value: 'Value',
  pickColor: (title) => `Pick ${title}`,

  needsKey: 'Enter a key.',
  duplicate: 'This entry is already there.',
  needsJson: (detail) => `This is not valid JSON: ${detail}`,
  refused: (reason) => reason,

  problems: (count) =>
    count === 1 ? 'There is a problem with your settings' : `There are ${count} problems with your settings`,
  problem: ({ message }, given = message) => given,
  valueNotUsed: (title) => `The saved value of “${title}” could not be used.`,
  somethingNotUsed: 'Something in a settings file could not be used.',
  fileMisread: 'Some characters in a settings file may have been misread.',
  fileRepaired: 'A settings file was damaged, and has been repaired. Check your settings.',
  fileBroken: 'A settings file has an error. The last good values apply until it is fixed.',
  fileUnreadable: 'A settings file cannot be read, so your changes may not be saved.',
  fileIsNewer: 'Your settings come from a newer version of the app. Changes made here are kept apart.',
  saveFailed: 'Your changes are not saved yet. The disk may be full or write-protected.',
  upgradeFailed: 'Your settings from an earlier version could not be brought over. They have been kept.',
  otherProblem: 'Some settings may not be as you left them.',
  atLine: (file, line) => `(${file}, line ${line})`,
  dismiss: 'Dismiss',

  title: (_path, given) => given,
  description: (_path, given) => given,
  choice: (_path, _value, given) => given,
  unit: (_path, given) => given,
  placeholder: (_path, given) => given,
  confirmation: (_path, given) => given,
  recordKey: (_path, _key, given) => given,
  keyName: (given) => given,

  availableWhen: (condition) => `Available when ${condition}.`,
  isOn: (title) => `“${title}” is on`,
  isOff: (title) => `“${title}” is off`,
  isSet: (title) => `“${title}” is filled in`,
  isEmpty: (title) => `“${title}” is empty`,
  isOneOf: (title, values) => `“${title}” is ${values.join(' or ')}`,
  isNoneOf: (title, values) => `“${title}” is not ${values.join(' or ')}`,
  anyOf: (conditions) => conditions.join(', or '),
  allOf: (conditions) => conditions.join(' and '),
  goTo: (title) => `Go to “${title}”`,

  removed: (name) => `“${name}” was removed.`,
  wasReset: (name) => `“${name}” was reset.`,
  hasRefusedEdit: 'Has a change that could not be saved',

  showAdvanced: 'Show advanced settings',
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
