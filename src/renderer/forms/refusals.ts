// Reads one of main's refusals for a form: which field it is about, and its sentence in another language.
import type { SettingsError } from '../../shared/errors.ts';
import { type Keys, keysNamedBy } from '../../shared/paths.ts';
import { USER_MESSAGES, type UserMessages } from '../../shared/user-messages.ts';

const REFUSED_PART = / was refused at ("(?:[^"\\]|\\.)*"): /;
const NUMBER = /-?\d+(\.\d+)?(e[+-]\d+)?/;

/**
 * The same sentence from `texts`. As in gettext, the English sentence is the key, since that is what main sends.
 * A message of the schema's own is returned as it is. `convert` gives the limit in the sentence as the user sees it.
 */
export function translateUserMessage(
  userMessage: string,
  texts: UserMessages,
  convert = (limit: number): number => limit,
): string {
  // The one sentence that has a limit and shows none is that for a minimum length of 1.
  const limit = Number(NUMBER.exec(userMessage)?.[0] ?? 1);
  const say = (text: UserMessages[keyof UserMessages], shown = limit): string =>
    typeof text === 'string' ? text : text(shown);
  const names = Object.keys(USER_MESSAGES) as (keyof UserMessages)[];
  const name = names.find((candidate) => say(USER_MESSAGES[candidate]) === userMessage);
  return name ? say(texts[name], convert(limit)) : userMessage;
}

/** The dotted path, in quotes, of the refused part inside the value that was written. Undefined if it is the whole. */
export function refusedPart(error: Error): string | undefined {
  return REFUSED_PART.exec(error.message)?.[1];
}

/** The full keys of the very part that main refused. A key with a dot may come as two. */
export function refusedKeys(error: Error): Keys {
  const part = refusedPart(error);
  const written = keysNamedBy(error as SettingsError);
  return part ? [...written, ...(JSON.parse(part) as string).split('.')] : written;
}
