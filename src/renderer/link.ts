import { SettingsError } from '../shared/errors.ts';
import { type Answer, BRIDGE, type Bridge, type Link, pack, unpack } from '../shared/protocol.ts';

export function pageBridge(): Bridge {
  const bridge = (globalThis as { [BRIDGE]?: Bridge })[BRIDGE];
  if (bridge) return bridge;
  throw new SettingsError('not-connected', whyNoBridge());
}

function whyNoBridge(): string {
  if (!globalThis.window) return 'There is no window here, as on a server or in a worker. Connect in the page.';
  const remedy =
    window === window.top
      ? 'Set webPreferences.preload to preload.cjs, or to your own that calls it. A sandboxed preload must be bundled.'
      : 'An iframe runs the preload only with webPreferences.nodeIntegrationInSubFrames.';
  return `No preload has called exposeSettings() in this page. ${remedy}`;
}

/** A bare name would otherwise connect to the default store without a word. */
export function nameIn(options: { name?: string }): string | undefined {
  if (typeof options !== 'object')
    throw new SettingsError('invalid-option', 'The options must be an object. Use { name }.');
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
