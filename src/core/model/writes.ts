// Turns `set`, `update` and `reset` into edits of single settings, checking what the caller may touch.
// Nothing here changes the model.
import type { Entry } from '../../shared/handle.ts';
import { errorAt, type Keys } from '../../shared/paths.ts';
import { collect, read, settingsIn } from '../../shared/tree.ts';
import { freeze, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { assertInsideLists, type Edit, writesFor } from './layer-edits.ts';
import type { Model, ModelNode, ModelSetting, Write } from './model.ts';
import { assertWritable, type Caller, isBarred, isHidden, locate } from './refusals.ts';

/** Of an `update`, only what differs from the value in effect is meant. A `batch` may repeat what it cannot change. */
export function planSet(
  model: Model,
  entries: Iterable<Entry>,
  caller: Caller,
  kind: 'set' | 'batch' | 'update' = 'set',
): Write[] {
  // Gathered, so that each setting is validated once, with all of the batch in it.
  const edits = new Map<ModelSetting, Edit[]>();
  const add = (setting: ModelSetting, inner: Keys, value: unknown): void => {
    const edit: Edit = { kind: kind === 'update' ? kind : 'set', inner, value };
    if (!edits.get(setting)?.push(edit)) edits.set(setting, [edit]);
  };

  const setGroup = (node: ModelNode, value: unknown): void => {
    if (!node.children) {
      // A group's object may repeat or leave out what the caller cannot change.
      const barred = isBarred(node, [], caller);
      if ((barred && value === undefined) || ((barred || kind === 'update') && isEqual(value, node.value, !barred)))
        return;
      assertWritable(node, [], caller);
      add(node, [], value);
      return;
    }
    if (!isPlainObject(value)) throw errorAt('invalid-value', node.keys, 'is a group. Give an object.');
    for (const key of Object.keys(value)) locate(model, [...node.keys, key], caller);
    for (const [key, child] of node.children as Map<string, ModelNode>) {
      const inner = getIn(value, [key]);
      // The app's object for a home need not know of the plugins in it.
      if (isHidden(child, caller) || (inner === undefined && child.children && child.field.isRoot)) continue;
      setGroup(child, inner === undefined && child.children ? {} : inner);
    }
  };

  for (const [path, given] of entries) {
    const [node, inner] = locate(model, path, caller);
    if (kind === 'batch' && isBarred(node, inner, caller) && isAsShown(node, inner, given, caller)) continue;
    assertWritable(node, inner, caller);
    const keys = inner.length > 0 ? [...node.keys, ...inner] : node.keys;
    const value = freeze(given, undefined, keys);
    if (node.children) setGroup(node, value);
    else if (value === undefined && inner.length === 0 && node.defaultValue !== undefined) {
      throw errorAt('invalid-value', keys, 'cannot be undefined. Use reset() to go back to the default.');
    } else add(node, inner, value);
  }
  const writes: Write[] = [];
  for (const [setting, own] of edits) writes.push(...writesFor(model, setting, own));
  return writes;
}

export function planUpdate(model: Model, path: unknown, change: (value: unknown) => unknown): Write[] {
  const [node, inner] = locate(model, path, 'main');
  if (!node.children) assertInsideLists(node, node.value, inner);
  return planSet(model, [[path, change(getIn(shownTo(node, 'main'), inner))]], 'main', 'update');
}

export function planReset(model: Model, path: unknown, caller: Caller): Write[] {
  const [node, inner] = locate(model, path, caller);
  assertWritable(node, inner, caller);
  if (!node.children && Array.isArray(getIn(node.value, inner.slice(0, -1))) && inner.length > 0)
    throw errorAt(
      'unknown-path',
      [...node.keys, ...inner],
      'is an item, and has no default. Update or reset its list.',
    );
  return settingsIn<ModelSetting>(node)
    .filter((setting) => !isHidden(setting, caller) && !isBarred(setting, inner, caller))
    .flatMap((setting) => writesFor(model, setting, [{ kind: 'reset', inner, value: undefined }]));
}

/** A node's value as the caller sees it. */
export function shownTo(node: ModelNode, caller: Caller): unknown {
  if (!node.children || caller === 'main') return read<ModelSetting>(node);
  return collect(node, (child) =>
    isHidden(child as ModelNode, caller) ? undefined : shownTo(child as ModelNode, caller),
  );
}

function isAsShown(node: ModelNode, inner: Keys, value: unknown, caller: Caller): boolean {
  return isEqual(value, getIn(shownTo(node, caller), inner));
}
