import { createHandle } from '../shared/handle.ts';
import { type Keys, toKeys, unknownPath } from '../shared/paths.ts';
import type { UntypedSettings } from '../shared/types.ts';
import type { Staging } from './forms/staging.ts';
import { ask } from './link.ts';
import type { Mirror } from './mirror.ts';

/** The key of a handle's `Connection`. It is registered, so that the ES and CommonJS builds agree on it. */
export const CONNECTION: unique symbol = Symbol.for('electron-settings-service.connection');

/** What the headless layer needs of a handle, beyond its public calls. */
export interface Connection {
  readonly mirror: Mirror;
  /** Where the handle's paths start: at a plugin's namespace, or at the root. */
  readonly at: Keys;
  /** The unsaved changes, if the handle is a draft. */
  readonly staging?: Staging;
}

export interface UntypedPageSettings extends UntypedSettings<Promise<void>> {
  readonly [CONNECTION]: Connection;
  readonly '~mirror': Mirror;
  readonly '~at': Keys;
}

/** One caller's handle on a mirror. */
export function createPageSettings(mirror: Mirror, onDispose: () => void, path: unknown = []): UntypedPageSettings {
  const at = toKeys(path);
  if (!mirror.tree.locate(at)[0].children) throw unknownPath(at);
  const handle = createHandle(mirror, at, onDispose);
  return {
    ...handle,
    get awaitingRestart() {
      return handle.awaitingRestart;
    },
    get problems() {
      return handle.problems;
    },
    async flush() {
      // The empty write is refused once the handle is disposed.
      await handle.set({});
      await mirror.answered;
      return ask(mirror.link, 'flush');
    },
    [CONNECTION]: { mirror, at },
    '~mirror': mirror,
    '~at': at,
  };
}
