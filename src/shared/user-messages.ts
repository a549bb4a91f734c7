// The sentences that tell a person why a value was refused. Main puts one of them in an error's `userMessage`,
// and the panel shows it in the app's language.

export interface UserMessages {
  needsValue: string;
  needsNumber: string;
  needsWholeNumber: string;
  tooSmall(min: number): string;
  tooLarge(max: number): string;
  needsMoreThan(limit: number): string;
  needsLessThan(limit: number): string;
  needsMultiple(step: number): string;

  tooShort(min: number): string;
  tooLong(max: number): string;
  needsLength(length: number): string;
  wrongFormat: string;
  needsUrl: string;
  needsEmail: string;

  tooFew(min: number): string;
  tooMany(max: number): string;
  needsCount(count: number): string;

  needsDate: string;
  tooEarly: string;
  tooLate: string;

  needsChoice: string;
  /** For a refinement that has no message, and whatever else no other sentence suits. */
  notAllowed: string;
  /** For a refinement across settings whose message is missing, or is not for pages. */
  doesNotFit: string;

  lockedByPolicy: string;
  notWritable: string;
  itemGone: string;
  listChanged: string;
  failed: string;
}

export const USER_MESSAGES: UserMessages = {
  needsValue: 'Fill this in.',
  needsNumber: 'Enter a number.',
  needsWholeNumber: 'Enter a whole number.',
  tooSmall: (min) => `Enter ${min} or more.`,
  tooLarge: (max) => `Enter ${max} or less.`,
  needsMoreThan: (limit) => `Enter more than ${limit}.`,
  needsLessThan: (limit) => `Enter less than ${limit}.`,
  needsMultiple: (step) => `Enter a multiple of ${step}.`,

  tooShort: (min) => (min === 1 ? 'This cannot be empty.' : `Enter at least ${min} characters.`),
  tooLong: (max) => `Enter at most ${max} ${max === 1 ? 'character' : 'characters'}.`,
  needsLength: (length) => `Enter exactly ${length} ${length === 1 ? 'character' : 'characters'}.`,
  wrongFormat: 'This is not in the expected format.',
  needsUrl: 'Enter a complete web address.',
  needsEmail: 'Enter an email address.',

  tooFew: (min) => `Keep at least ${min} ${min === 1 ? 'entry' : 'entries'}.`,
  tooMany: (max) => `Keep at most ${max} ${max === 1 ? 'entry' : 'entries'}.`,
  needsCount: (count) => `Keep exactly ${count} ${count === 1 ? 'entry' : 'entries'}.`,

  needsDate: 'Enter a complete date or time.',
  tooEarly: 'Enter a later date.',
  tooLate: 'Enter an earlier date.',

  needsChoice: 'Choose one of the options.',
  notAllowed: 'This value is not allowed.',
  doesNotFit: 'The change does not fit the other settings. Try another value.',

  lockedByPolicy: 'This is managed by your organisation. Only an administrator can change it.',
  notWritable: 'This cannot be changed here.',
  itemGone: 'This item is gone.',
  listChanged: 'The list has changed meanwhile. Try again.',
  failed: 'That did not work.',
};
