import type { SettingsError } from '../../shared/errors.ts';
import type { PanelText } from './text.ts';

/** Text that stands for no value, and so is not sent to main. */
export class Mistake extends Error {
  readonly field: Element;

  constructor(message: string, field: Element) {
    super(message);
    this.field = field;
  }
}

// Main's message starts with the path, which the setting's own row need not repeat.
const ABOUT_PATH = /^.*? (?:was refused(?: at (".*?"))?|does not fit the other settings): /;

// zod's stock messages are written for programmers. An app's own, and other languages, match none of these.
const PLAINER: [RegExp, (text: PanelText, limit: number) => string][] = [
  [/^Too small: expected string to have >=(\d+) characters?\.?$/, (text, min) => text.tooShort(min)],
  [/^Too big: expected string to have <=(\d+) characters?\.?$/, (text, max) => text.tooLong(max)],
  [/^Too small: expected (?:array|set|map) to have >=(\d+) \w+\.?$/, (text, min) => text.tooFew(min)],
  [/^Too big: expected (?:array|set|map) to have <=(\d+) \w+\.?$/, (text, max) => text.tooMany(max)],
  [/^Invalid input: expected int, received number\.?$/, (text) => text.needsWholeNumber],
  [/^Invalid string: must match pattern /, (text) => text.wrongFormat],
];

function inPlainWords(message: string, text: PanelText): string {
  for (const [pattern, words] of PLAINER) {
    const match = pattern.exec(message);
    if (match) return words(text, Number(match[1]));
  }
  return message;
}

/** Why an edit was refused, in words for the user. */
export function explain(error: SettingsError, text: PanelText): string {
  if (error instanceof Mistake) return error.message;
  if (error.code === 'locked') return text.locked;
  const [start = '', inner] = ABOUT_PATH.exec(error.message) ?? [];
  const reason = inPlainWords(error.message.slice(start.length), text);
  // A list's index would be off by one to the user, and its field is marked anyway.
  return text.refused(inner && !/^"\d+"$/.test(inner) ? `${inner}: ${reason}` : reason, error);
}
