// What an editor does to its value. An update says where in the value it writes, so that a list's item can be
// written by its own path. No DOM here.
import type { Keys } from '../../shared/paths.ts';
import { getIn, withIn } from '../../shared/values.ts';

export interface Patch {
  /** Inside the value that the update was given. */
  readonly keys: Keys;
  readonly value: unknown;
}

/** Runs on whichever value is the latest, perhaps more than once. Throws an `InputError` if it cannot apply. */
export type Update = (latest: unknown) => Patch;

export function replaceWith(value: unknown): Update {
  return () => ({ keys: [], value });
}

/** Makes an update of the part at `key` into one of the whole. */
export function updateAt(key: string, update: Update): Update {
  return (latest) => {
    const { keys, value } = update(getIn(latest, [key]));
    return { keys: [key, ...keys], value };
  };
}

export function applyUpdate(latest: unknown, update: Update): unknown {
  const { keys, value } = update(latest);
  return withIn(latest, keys, value);
}
