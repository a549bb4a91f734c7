// Catches what the compiler would, for apps without one. A misspelled `dryRun` or `access` must not pass in silence.
import { SettingsError } from '../shared/errors.ts';
import { closest } from './schema/key-match.ts';

function badOption(message: string): SettingsError {
  return new SettingsError('invalid-option', message);
}

/** `call` names the function, for the message. */
export function assertKnownOptions(call: string, options: unknown, known: readonly string[]): void {
  const list = known.join(', ');
  if (typeof options !== 'object' || !options) throw badOption(`${call} takes its options as an object: { ${list} }.`);
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const meant = closest(key, known);
    throw badOption(
      `${call} has no option ${JSON.stringify(key)}. ${meant ? `Did you mean "${meant}"?` : `It takes ${list}.`}`,
    );
  }
}

/** `name` is the option's, which may be left out. */
export function assertMethods(name: string, option: unknown, methods: readonly string[]): void {
  const has = (method: string): boolean => typeof (option as Record<string, unknown> | null)?.[method] === 'function';
  if (option === undefined || methods.every(has)) return;
  throw badOption(`\`${name}\` must be an object with ${methods.map((method) => `${method}()`).join(', ')}.`);
}
