import { isMet } from '../../shared/conditions.ts';
import type { Condition } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import type { Context } from './context.ts';

function read({ settings }: Context, keys: Keys): unknown {
  try {
    return settings.get(keys);
  } catch {
    // The path leads into a value that has no such part.
    return undefined;
  }
}

/** Whether the settings are as all of `conditions` want them. */
export function areMet(context: Context, conditions: readonly Condition[]): boolean {
  return conditions.every((condition) => isMet(condition, (keys) => read(context, keys)));
}
