// What a caller may touch, and what it is told when it may not.

import type { SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, unknownPath } from '../../shared/paths.ts';
import { sourceAt } from '../../shared/tree.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import type { Model, ModelNode } from './model.ts';

export type Caller = 'main' | 'page';

/** Finds a path. To a page, a main-only path gives just the error that an unknown one does. */
export function locate(model: Model, path: unknown, caller: Caller): [ModelNode, Keys] {
  const [node, inner] = model.tree.locate(path) as [ModelNode, Keys];
  if (isHidden(node, caller)) throw unknownPath([...node.keys, ...inner]);
  return [node, inner];
}

export function isHidden(node: ModelNode, caller: Caller): boolean {
  return (!node.children && node.isVacant) || (caller === 'page' && node.field.access === 'main-only');
}

/** Of a merged record, a policy locks entries only. */
export function isBarred(node: ModelNode, inner: Keys, caller: Caller): boolean {
  if (caller === 'page' && node.field.access !== 'read-write') return true;
  return !node.children && (!node.sources || inner.length > 0) && sourceAt(node, inner) === 'policy';
}

export function assertWritable(node: ModelNode, inner: Keys, caller: Caller): void {
  if (!isBarred(node, inner, caller)) return;
  if (caller === 'page' && node.field.access !== 'read-write')
    throw errorAt('forbidden', node.keys, 'is read-only for pages. Change it in main.', USER_MESSAGES.notWritable);
  throw locked(!node.children && node.sources ? [...node.keys, ...inner.slice(0, 1)] : node.keys);
}

export function pastTheEnd(keys: Keys): SettingsError {
  return errorAt('unknown-path', keys, 'is not in its list. To add an item, update the list.', USER_MESSAGES.itemGone);
}

export function locked(keys: Keys): SettingsError {
  return errorAt(
    'locked',
    keys,
    'is locked by a policy. Only an administrator can change it.',
    USER_MESSAGES.lockedByPolicy,
  );
}
