import { createHandle } from '../shared/handle.ts';
import { type Keys, toKeys, unknownPath } from '../shared/paths.ts';
import type { UntypedSettings } from '../shared/types.ts';
import { ask } from './link.ts';
import type { Mirror } from './mirror.ts';

export interface UntypedPageSettings extends UntypedSettings<Promise<void>> {
  /** For the preferences panel, which needs more than the public calls. Not for apps. */
  readonly '~mirror': Mirror;
  /** Where its paths start: at a plugin's part, or at the root. */
  readonly '~at': Keys;
}

/** One caller's handle on a mirror. */
export function createPageSettings(mirror: Mirror, onDispose: () => void, path: unknown = []): UntypedPageSettings {
  const at = toKeys(path);
  if (!mirror.tree.locate(at)[0].children) throw unknownPath(at);
  const handle = createHandle(mirror, at, onDispose);
  async function flush(): Promise<void> {
    // The empty write refuses once the handle is disposed.
    await handle.set({});
    await mirror.answered;
    return ask(mirror.link, 'flush');
  }
  return Object.assign(handle, { flush, '~mirror': mirror, '~at': at });
}
