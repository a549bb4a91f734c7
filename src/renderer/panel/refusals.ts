import type { SettingsError } from '../../shared/errors.ts';
import type { Keys } from '../../shared/paths.ts';
import type { Words } from './text.ts';

/** Text that stands for no value, and so is not sent to main. */
export class Mistake extends Error {
  /** The one to mark, if it is not the draft's own. */
  readonly field: Element | undefined;

  constructor(message: string, field?: Element) {
    super(message);
    this.field = field;
  }
}

// Main's message says where inside a value the fault is.
const INNER_PATH = / was refused at ("(?:[^"\\]|\\.)*"): /;

// zod's stock messages are written for programmers. An app's own, and other languages, match none of these.
const PLAINER: [RegExp, (text: Words, limit: number) => string][] = [
  [/^Too small: expected string to have >=(\d+) characters?\.?$/, (text, min) => text.tooShort(min)],
  [/^Too big: expected string to have <=(\d+) characters?\.?$/, (text, max) => text.tooLong(max)],
  [/^Too small: expected (?:array|set|map) to have >=(\d+) \w+\.?$/, (text, min) => text.tooFew(min)],
  [/^Too big: expected (?:array|set|map) to have <=(\d+) \w+\.?$/, (text, max) => text.tooMany(max)],
  [/^Invalid input: expected int, received number\.?$/, (text) => text.needsWholeNumber],
  [/^Invalid input: expected \w+, received undefined\.?$/, (text) => text.needsValue],
  [/^Invalid string: must match pattern |^Invalid input\.?$/, (text) => text.wrongFormat],
];

function inPlainWords(message: string, text: Words): string {
  for (const [pattern, words] of PLAINER) {
    const match = pattern.exec(message);
    if (match) return words(text, Number(match[1]));
  }
  return message;
}

/** The keys of the very part that main refused. A key with a dot comes as two. */
export function blamedKeys(error: Error): Keys {
  const inner = INNER_PATH.exec(error.message)?.[1];
  return [(error as SettingsError).path ?? [], inner ? JSON.parse(inner) : []].flat();
}

/** Why an edit was refused, in words for the user. Where the refused part `isMarked`, they need not name it. */
export function explain(failure: Error, text: Words, isMarked = false): string {
  if (failure instanceof Mistake) return failure.message;
  const error = failure as SettingsError;
  if (error.code === 'locked') return text.locked;
  const inner = INNER_PATH.exec(error.message)?.[1];
  const reason = inPlainWords(error.userMessage ?? error.message, text);
  // A list's index would be off by one to the user, and its field is marked anyway.
  return text.refused(inner && !isMarked && !/^"\d+"$/.test(inner) ? `${inner}: ${reason}` : reason, error);
}
