// What a caller may see and change, and what it is told when it may not.
import type { SettingsError } from '../../shared/errors.ts';
import { errorAt, type Keys, unknownPath } from '../../shared/paths.ts';
import { collect, read, sourceAt } from '../../shared/tree.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import type { Model } from './model.ts';
import type { ModelNode, ModelSetting } from './nodes.ts';

export type Caller = 'main' | 'page';

/** The node at a path, and the keys that go on inside its value. To a page, a main-only path is an unknown one. */
export function locate(model: Model, path: unknown, caller: Caller): [node: ModelNode, inner: Keys] {
  const [node, inner] = model.tree.locate(path) as [ModelNode, Keys];
  if (isHidden(node, caller)) throw unknownPath([...node.keys, ...inner]);
  return [node, inner];
}

export function isHidden(node: ModelNode, caller: Caller): boolean {
  return (!node.children && node.isPlaceholder) || (caller === 'page' && node.field.access === 'main-only');
}

/** A node's value without what is hidden from the caller. */
export function visibleValue(node: ModelNode, caller: Caller): unknown {
  if (!node.children || caller === 'main') return read<ModelSetting>(node);
  return collect(node, (child) =>
    isHidden(child as ModelNode, caller) ? undefined : visibleValue(child as ModelNode, caller),
  );
}

export function isWritable(node: ModelNode, inner: Keys, caller: Caller): boolean {
  return !isReadOnly(node, caller) && !isLocked(node, inner);
}

export function assertWritable(node: ModelNode, inner: Keys, caller: Caller): void {
  if (isReadOnly(node, caller)) {
    throw errorAt('forbidden', node.keys, 'is read-only for pages. Change it in main.', USER_MESSAGES.notWritable);
  }
  if (!node.children && isLocked(node, inner)) {
    throw lockedError(node.field.merged ? [...node.keys, ...inner.slice(0, 1)] : node.keys);
  }
}

function isReadOnly(node: ModelNode, caller: Caller): boolean {
  return caller === 'page' && node.field.access !== 'read-write';
}

/** Of a merged record, a policy locks single entries only. */
export function isLocked(node: ModelNode, inner: Keys): boolean {
  if (node.children || (node.field.merged && inner.length === 0)) return false;
  return sourceAt(node, inner) === 'policy';
}

export function lockedError(keys: Keys): SettingsError {
  const predicate = 'is locked by a policy. Only an administrator can change it.';
  return errorAt('locked', keys, predicate, USER_MESSAGES.lockedByPolicy);
}

export function noSuchItemError(keys: Keys): SettingsError {
  return errorAt('unknown-path', keys, 'is not in its list. To add an item, update the list.', USER_MESSAGES.itemGone);
}
