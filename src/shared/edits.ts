import type { Keys } from './paths.ts';
import { hasParts } from './values.ts';

/** What a caller asks for. Every change to the user's settings starts as a list of these. */
export interface Edit {
  /**
   * - `set` replaces what is at the path, and so records a choice even if nothing changes.
   * - `update` means only what differs from the value in effect.
   * - `batch` is an entry of a batch or of a group's object, which may merely repeat the value in effect.
   * - `reset` removes the user's value.
   */
  readonly kind: 'set' | 'update' | 'batch' | 'reset';
  /** The full path. It may end at a group, at a setting, or inside a setting's value. */
  readonly keys: Keys;
  /** For an update, the function that gives the value, until that has been called. */
  readonly value?: unknown;
  /** For an update that stands for several edits, as a draft's does: the items that those edits went into. */
  readonly editedItems?: readonly EditedItem[];
}

/** An item of a list that stays itself even if its id has changed: its keys inside the setting, before and after. */
export type EditedItem = readonly [before: Keys, after: Keys];

/** The part of an edit's path that lies inside the value of `setting`. */
export function innerKeys(setting: { readonly keys: Keys }, edit: Edit): Keys {
  return edit.keys.slice(setting.keys.length);
}

/** Whether the edit leaves nothing of what was at its path. */
export function replacesTarget({ kind, value }: Edit): boolean {
  return kind !== 'update' || !hasParts(value);
}

/** How many keys the shortest of the edits' paths goes into the value of `setting`. */
export function pathDepthOf(setting: { readonly keys: Keys }, edits: readonly Edit[]): number {
  const lengths = edits.map(({ keys }) => keys.length - setting.keys.length);
  return lengths.reduce((least, length) => Math.min(least, length), lengths[0] ?? 0);
}
