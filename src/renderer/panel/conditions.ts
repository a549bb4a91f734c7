import type { Condition } from '../../shared/description.ts';
import { isEqual } from '../../shared/values.ts';
import type { Context } from './context.ts';

export function isMet({ values }: Condition, value: unknown): boolean {
  return values.some((wanted) => isEqual(wanted, value));
}

/** Whether the settings are as all of `conditions` want them. */
export function areMet({ settings }: Context, conditions: readonly Condition[]): boolean {
  return conditions.every((condition) => {
    try {
      return isMet(condition, settings.get(condition.keys));
    } catch {
      // The path leads into a value that has no such part.
      return isMet(condition, undefined);
    }
  });
}
