import { createHandle, extendHandle } from '../shared/handle.ts';
import { defineInternals } from '../shared/internals.ts';
import { type Keys, toKeys, unknownPath } from '../shared/paths.ts';
import type { UntypedSettings } from '../shared/types.ts';
import { ask } from './link.ts';
import type { Mirror } from './mirror.ts';

/** What the headless layer needs of a handle, beyond its public calls. */
export interface MirrorConnection {
  readonly mirror: Mirror;
  /** Where the handle's paths start: at a plugin's namespace, or at the root. */
  readonly at: Keys;
}

export const connectionInternals = defineInternals<MirrorConnection>('connection');

export type UntypedPageSettings = UntypedSettings<Promise<void>>;

/** One caller's handle on a mirror. */
export function createPageSettings(mirror: Mirror, onDispose: () => void, path: unknown = []): UntypedPageSettings {
  const at = toKeys(path);
  if (!mirror.tree.locate(at)[0].children) throw unknownPath(at);
  const handle = createHandle(mirror, at, onDispose);
  return extendHandle(handle, {
    async flush(): Promise<void> {
      // The empty write is refused once the handle is disposed.
      await handle.set({});
      await mirror.answered;
      return ask(mirror.link, 'flush');
    },
    ...connectionInternals.provide({ mirror, at }),
  });
}
