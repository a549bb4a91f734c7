import type { StateFile } from '../storage/state-file.ts';
import type { SavedPlacement } from './placement.ts';
import { ADOPTED_PREFIX, fromLegacy, fromStored, KEY_PREFIX, LEGACY_KEYS, toStored } from './stored.ts';

/** The placements of all the named windows in one window-state.json. */
export class PlacementFile {
  readonly #file: StateFile;

  constructor(file: StateFile) {
    this.#file = file;
  }

  read(name: string): SavedPlacement[] {
    return fromStored(this.#file.get([KEY_PREFIX + name]));
  }

  write(name: string, placements: readonly SavedPlacement[]): void {
    this.#file.set([KEY_PREFIX + name], toStored(placements));
  }

  /** Only once, since the app goes on offering its old bounds after the window has been forgotten. */
  adopt(name: string, placements: readonly SavedPlacement[]): void {
    if (placements.length === 0 || this.#file.get([ADOPTED_PREFIX + name])) return;
    if (this.read(name).length === 0) this.write(name, placements);
    this.#file.set([ADOPTED_PREFIX + name], true);
  }

  /** Hands what electron-window-state left to this window, unless it has a placement of its own. */
  adoptLegacy(name: string): void {
    const legacy = fromLegacy(this.#file.get([]));
    if (legacy.length === 0 || this.read(name).length > 0) return;
    this.write(name, legacy);
    this.#remove((key) => LEGACY_KEYS.includes(key));
  }

  /** Forgets one window, or all. Legacy keys go either way, since the window would adopt them next. */
  forget(name: string | undefined): void {
    const isTarget = (key: string): boolean =>
      name === undefined ? key.startsWith(KEY_PREFIX) : key === KEY_PREFIX + name;
    this.#remove((key) => isTarget(key) || LEGACY_KEYS.includes(key));
  }

  #remove(matches: (key: string) => boolean): void {
    for (const key of Object.keys(this.#file.get([]) as object).filter(matches)) this.#file.set([key], undefined);
  }
}
