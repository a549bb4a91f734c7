// Evaluates the conditions of `.meta({ when })` and `.meta({ enabledWhen })`.
import type { Condition } from './description.ts';
import { isEqual } from './values.ts';

/** `read` gives the value at a comparison's path. */
export function isMet<Path>(condition: Condition<Path>, read: (path: Path) => unknown): boolean {
  if ('any' in condition) return condition.any.some((part) => isMet(part, read));
  if ('all' in condition) return condition.all.every((part) => isMet(part, read));
  if ('not' in condition) return !isMet(condition.not, read);
  const value = read(condition.path);
  return condition.is.some((wanted) => isEqual(wanted, value));
}

/** The same condition on other paths. Undefined if `move` has none for one of them. */
export function withPaths<From, To>(
  condition: Condition<From>,
  move: (path: From) => To | undefined,
): Condition<To> | undefined {
  if ('path' in condition) {
    const path = move(condition.path);
    return path === undefined ? undefined : { path, is: condition.is };
  }
  if ('not' in condition) {
    const not = withPaths(condition.not, move);
    return not && { not };
  }
  const parts = ('any' in condition ? condition.any : condition.all).map((part) => withPaths(part, move));
  if (!parts.every((part) => part !== undefined)) return undefined;
  return 'any' in condition ? { any: parts } : { all: parts };
}

/** One condition that holds while both do. A missing or invalid one always holds. */
export function both<Path>(
  outer: Condition<Path> | undefined,
  own: Condition<Path> | 'invalid' | undefined,
): Condition<Path> | undefined {
  if (typeof own !== 'object') return outer;
  return outer ? { all: [outer, own] } : own;
}
