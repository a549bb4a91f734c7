import type { SettingPath, SettingsError } from '../../shared/errors.ts';
import type { Problem } from '../../shared/types.ts';

/** Every word that the panel shows or gives to a screen reader. */
export interface PanelText {
  search: string;
  results(count: number): string;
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
  needsDate: string;
  needsKey: string;
  duplicate: string;
  /** `detail` is the parser's own message. */
  needsJson(detail: string): string;
  /** Main's refusal of a value. `reason` is the schema's message. */
  refused(reason: string, error: SettingsError): string;

  problems(count: number): string;
  problem(problem: Problem): string;
  dismiss: string;

  /** The schema's words. `given` is from `.meta()`, or made from the key. */
  title(path: SettingPath, given: string): string;
  description(path: SettingPath, given: string): string;
  choice(path: SettingPath, value: unknown, given: string): string;
}

export const ENGLISH: PanelText = {
  search: 'Search settings',
  results: (count) => (count === 1 ? '1 setting found' : `${count || 'No'} settings found`),
  sections: 'Sections',
  general: 'General',
  showMore: 'Show more',
  noSettings: 'There are no settings to show.',
  unavailable: 'The settings could not be loaded.',

  changed: 'Changed',
  locked: 'Locked by your administrator',
  readOnly: 'Set by the app',
  overridden: 'Overridden for this run of the app',
  reset: (title) => `Reset ${title}`,
  resetAll: 'Reset all…',
  resetAllTitle: 'Reset all settings?',
  resetAllWarning: 'Your changes in every section go back to their defaults. This cannot be undone.',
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
};
