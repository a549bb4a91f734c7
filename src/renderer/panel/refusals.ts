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

/** Why an edit was refused, in words for the user. */
export function explain(error: SettingsError, text: PanelText): string {
  if (error instanceof Mistake) return error.message;
  if (error.code === 'locked') return text.locked;
  const [start = '', inner] = ABOUT_PATH.exec(error.message) ?? [];
  const reason = error.message.slice(start.length);
  // A list's index would be off by one to the user, and its field is marked anyway.
  return text.refused(inner && !/^"\d+"$/.test(inner) ? `${inner}: ${reason}` : reason, error);
}
