// Evaluates the conditions of `.meta({ when })` and `.meta({ enabledWhen })`.
import type { Comparison, Condition } from './description.ts';
import type { Keys } from './paths.ts';
import { isEqual } from './values.ts';

/** `read` gives the value at a comparison's keys. */
export function isMet(condition: Condition, read: (keys: Keys) => unknown): boolean {
  if ('any' in condition) return condition.any.some((part) => isMet(part, read));
  if ('all' in condition) return condition.all.every((part) => isMet(part, read));
  if ('not' in condition) return !isMet(condition.not, read);
  const value = read(condition.keys);
  return condition.values.some((wanted) => isEqual(wanted, value));
}

export function comparisonsIn(condition: Condition): Comparison[] {
  if ('any' in condition) return condition.any.flatMap(comparisonsIn);
  if ('all' in condition) return condition.all.flatMap(comparisonsIn);
  return 'not' in condition ? comparisonsIn(condition.not) : [condition];
}
