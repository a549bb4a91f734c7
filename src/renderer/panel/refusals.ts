// Says why an edit was refused, in the panel's language. No DOM here.
import type { SettingsError } from '../../shared/errors.ts';
import { refusedPart, translateUserMessage } from '../forms/refusals.ts';
import { inUnits } from './editors/numbers.ts';
import type { Words } from './text.ts';

/** What was entered stands for no value, and so is not sent to main. The message is for the user. */
export class InputError extends Error {
  /** The field to mark, if it is not the edit's own. */
  readonly field: Element | undefined;

  constructor(message: string, field?: Element) {
    super(message);
    this.field = field;
  }
}

/** With `isAtField`, the sentence stands beside its field, and need not name the refused part. `unitSize` is that of its field. */
export function explain(failure: Error, text: Words, isAtField = false, unitSize?: number): string {
  if (failure instanceof InputError) return failure.message;
  const error = failure as SettingsError;
  if (error.code === 'locked') return text.locked;
  const part = refusedPart(error);
  const reason = translateUserMessage(error.userMessage ?? error.message, text, (limit) => inUnits(limit, unitSize));
  // A list's index would be off by one to the user, and its field is marked anyway.
  return text.refused(part && !isAtField && !/^"\d+"$/.test(part) ? `${part}: ${reason}` : reason, error);
}
