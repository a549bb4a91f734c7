// electron-store writes new content to a staging file and syncs it. Its schema, migrations and watcher are not used.
import fs from 'node:fs';
import path from 'node:path';
import type Store from 'electron-store';
import { requireElectronStore } from '../lazy.ts';
import type { Staged } from './atomic-write.ts';
import { OWNER_ONLY } from './ownership.ts';

/** What a save uses of an electron-store instance. Its own types mark `path` as read-only. */
interface SharedStore {
  path: string;
  store: Record<string, unknown>;
}

let StoreClass: typeof Store | 'unavailable' | undefined;
/** One instance serves every save, since its constructor would add about a tenth to each. */
let store: SharedStore | undefined;
/** What `serialize` returns during a save. */
let bytesToWrite: Buffer | undefined;

/** Loading takes far longer than a save, so do it before taking a lock that another instance could think stale. */
export function prepareToWrite(): void {
  StoreClass ??= loadElectronStore();
}

/** Makes the file `staging`, with `bytes` as the stored form of `data`. The first call loads electron-store. */
export function writeStagingFile(staging: string, data: Record<string, unknown>, bytes: Buffer): Staged {
  StoreClass ??= loadElectronStore();
  if (StoreClass === 'unavailable') return writeDirectly(staging, bytes);

  store ??= new StoreClass({
    cwd: path.dirname(staging),
    name: path.basename(staging),
    fileExtension: '',
    configFileMode: OWNER_ONLY,
    // @ts-expect-error: its types ask for text, but it writes bytes too, which other encodings and encryption need.
    serialize: () => bytesToWrite,
  });
  // electron-store reads `path` at each write. Each save has a new name, so that nobody can put a symlink there first.
  store.path = staging;
  bytesToWrite = bytes;
  try {
    store.store = data;
  } catch (error) {
    // electron-store fails on a drive that has no file modes, such as some network shares.
    if ((error as NodeJS.ErrnoException).syscall === 'chmod') return writeDirectly(staging, bytes);
    throw error;
  } finally {
    bytesToWrite = undefined;
  }
  // In a Snap, electron-store leaves out the sync.
  return { path: staging, bytes, needsSync: Boolean(process.env.SNAP) };
}

/** electron-store needs `require`, which an app that is bundled to one ES module may lack. Its saves must still succeed. */
function loadElectronStore(): typeof Store | 'unavailable' {
  try {
    return requireElectronStore();
  } catch (error) {
    const [cause] = String(error).split('\n');
    console.warn(`electron-store could not be loaded, so the settings are saved without it. ${cause}`);
    return 'unavailable';
  }
}

function writeDirectly(staging: string, bytes: Buffer): Staged {
  fs.writeFileSync(staging, bytes, { mode: OWNER_ONLY, flag: 'wx' });
  return { path: staging, bytes, needsSync: true };
}
