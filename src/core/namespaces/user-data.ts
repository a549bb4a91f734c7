import type { Keys } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import type { Delta } from '../data/delta.ts';
import { losesUnread } from '../data/read-values.ts';
import type { ModelSetting } from '../model/nodes.ts';
import { carry } from './carry.ts';
import type { TextOrigin } from './load.ts';
import { findNamespaceData, type Namespace, withNamespaceData } from './namespace.ts';
import { StoredNamespace } from './stored-namespace.ts';

/** Asks for a backup that is named by its date. */
export const DATED_BACKUP = Symbol('dated backup');

/** The path of a backup, or `DATED_BACKUP`. */
export type BackupTarget = string | typeof DATED_BACKUP;

/** The user's file in memory: each loaded namespace with its deltas, and the unsaved changes to those that are not loaded. */
export class UserData {
  readonly app: StoredNamespace;
  readonly #plugins = new Map<Namespace, StoredNamespace>();
  #unloadedDeltas: Delta[] = [];
  /** The backups that those deltas call for. */
  readonly #unloadedBackups = new Set<BackupTarget>();

  constructor(app: Namespace) {
    this.app = new StoredNamespace(app);
  }

  /** The app's first. */
  get all(): StoredNamespace[] {
    return [this.app, ...this.#plugins.values()];
  }

  get hasUnloadedDeltas(): boolean {
    return this.#unloadedDeltas.length > 0;
  }

  of(namespace: Namespace): StoredNamespace {
    if (namespace === this.app.namespace) return this.app;
    const stored = this.#plugins.get(namespace) ?? new StoredNamespace(namespace);
    this.#plugins.set(namespace, stored);
    return stored;
  }

  /** What a plugin has changed is still saved after it has gone, as one delta of its whole data. */
  unload(plugin: Namespace, origin: TextOrigin): void {
    const stored = this.of(plugin);
    this.#plugins.delete(plugin);
    const after = stored.changedData();
    if (!after) return;
    const { keys, backup } = stored.location;
    if (backup || stored.needsBackup || losesUnread(stored.reading, stored.read(after, origin)))
      this.#unloadedBackups.add(backup ?? DATED_BACKUP);
    this.changeUnloaded({ keys, before: this.unloadedData(keys), after });
  }

  /** What the file has, or will have, for a namespace that is not loaded. */
  unloadedData(keys: Keys): unknown {
    return findNamespaceData(this.app.namespace.root, this.app.data, keys).json;
  }

  /** Changes the data of a namespace that is not loaded. A delta that `replaces` other data is saved after a backup. */
  changeUnloaded(delta: Delta): void {
    if (delta.replaces && delta.before !== undefined) this.#unloadedBackups.add(DATED_BACKUP);
    this.#unloadedDeltas.push(delta);
    this.app.data = this.withUnloadedDeltas(this.app.data, [delta]);
  }

  /** For the app's data when it has been read anew. */
  withUnloadedDeltas(appData: PlainObject, deltas: readonly Delta[] = this.#unloadedDeltas): PlainObject {
    const carried = carry(this.app.namespace.root, deltas, appData);
    if (carried.overwritten.length > 0) this.#unloadedBackups.add(DATED_BACKUP);
    return carried.data;
  }

  /** All the data as the file would have it after a save. `proposed` are deltas that would be added. */
  toSave(proposed?: ReadonlyMap<ModelSetting, Delta>): PlainObject {
    let data = this.app.withDeltas(proposed);
    for (const stored of this.#plugins.values()) {
      const changed = stored.changedData(proposed);
      if (changed) data = withNamespaceData(this.app.namespace.root, data, stored.location.keys, changed);
    }
    return data;
  }

  /** Says which backups are due before the file may hold `data`. Call `didSave` once it does. */
  prepareSave(data: PlainObject, origin: TextOrigin): { backups: BackupTarget[]; didSave(): void } {
    const saves = this.all.map((stored) => {
      const found =
        stored === this.app
          ? { json: data, written: [] }
          : findNamespaceData(this.app.namespace.root, data, stored.location.keys);
      return { backup: stored.location.backup, ...stored.prepareSave(found, origin) };
    });
    const backups = saves
      .filter(({ backup, losesData }) => backup || losesData)
      .map(({ backup }) => backup ?? DATED_BACKUP);
    const didSave = (): void => {
      for (const save of saves) save.didSave();
      this.#unloadedDeltas = [];
      this.#unloadedBackups.clear();
    };
    return { backups: [...backups, ...this.#unloadedBackups], didSave };
  }
}
