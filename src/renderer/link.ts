import { SettingsError } from '../shared/errors.ts';
import { type Answer, BRIDGE, type Bridge, type Link, pack, unpack } from '../shared/protocol.ts';

export function pageBridge(): Bridge {
  const bridge = (globalThis as { [BRIDGE]?: Bridge })[BRIDGE];
  if (bridge) return bridge;
  throw new SettingsError(
    'not-connected',
    globalThis.window
      ? 'Use preload.cjs, or call exposeSettings() in a preload. A sandboxed one must be bundled.'
      : 'There is no window. Connect in the page.',
  );
}

/** A bare name would otherwise connect to the default store without a word. */
export function nameIn(options: { name?: string }): string | undefined {
  if (typeof options !== 'object') throw new SettingsError('invalid-option', 'Use { name }.');
  return options.name;
}

/** The value in one of main's answers. Throws its error. */
export function open<T>(answer: string): T {
  const { value, error } = unpack<Answer<T>>(answer);
  if (error) throw new SettingsError(...error);
  return value as T;
}

export async function ask<T>(link: Link, ...question: unknown[]): Promise<T> {
  return open(await link.ask(pack(question)));
}
