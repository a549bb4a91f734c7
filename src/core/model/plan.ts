// Turns a caller's edits into new values for the layers, or throws the reason why not. Nothing here changes a value.
import type { Edit } from '../../shared/edits.ts';
import { errorAt, type Keys } from '../../shared/paths.ts';
import { settingsIn } from '../../shared/tree.ts';
import { append, freeze, getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { applyEdits, assertItemsExist } from './apply-edits.ts';
import type { Model } from './model.ts';
import type { LayerValue, ModelGroup, ModelNode, ModelSetting } from './nodes.ts';
import { assertWritable, type Caller, isHidden, isWritable, locate, visibleValue } from './permissions.ts';

/** The result is for `model.write`. */
export function plan(model: Model, edits: readonly Edit[], caller: Caller): LayerValue[] {
  // Gathered by setting, so that each is validated once, with all of a batch in it.
  const bySetting = new Map<ModelSetting, Edit[]>();
  for (const edit of edits) {
    for (const [setting, own] of splitBySetting(model, edit, caller)) append(bySetting, setting, own);
  }
  const values: LayerValue[] = [];
  for (const [setting, own] of bySetting) values.push(...applyEdits(model, setting, own));
  return values;
}

/** Calls the function of an update that was made in main. Any other edit is returned as it is. */
export function withUpdateCalled(model: Model, edit: Edit): Edit {
  if (edit.kind !== 'update') return edit;
  const [node, inner] = locate(model, edit.keys, 'main');
  const current = visibleValue(node, 'main');
  if (!node.children) assertItemsExist(node, inner, (keys) => getIn(current, keys));
  return { ...edit, value: (edit.value as (value: unknown) => unknown)(getIn(current, inner)) };
}

type SettingEdits = [ModelSetting, Edit][];

function splitBySetting(model: Model, edit: Edit, caller: Caller): SettingEdits {
  const { kind, keys } = edit;
  const [node, inner] = locate(model, keys, caller);
  // A batch may repeat what its caller cannot change, as `set({ ...get(), theme })` does.
  const mayRepeat = kind === 'batch' && !isWritable(node, inner, caller);
  if (mayRepeat && isEqual(edit.value, getIn(visibleValue(node, caller), inner))) return [];
  assertWritable(node, inner, caller);
  if (kind === 'reset') return splitReset(node, inner, caller);

  const value = freeze(edit.value, undefined, keys);
  if (node.children) return splitGroupValue(model, node, value, kind === 'update' ? kind : 'batch', caller);
  if (value === undefined && inner.length === 0 && node.defaultValue !== undefined) {
    throw errorAt('invalid-value', keys, 'cannot be undefined. Use reset() to go back to the default.');
  }
  return [[node, { kind, keys, value }]];
}

/** A reset of a group passes over what the caller cannot change. */
function splitReset(node: ModelNode, inner: Keys, caller: Caller): SettingEdits {
  if (inner.length > 0 && Array.isArray(getIn(node.value, inner.slice(0, -1)))) {
    throw errorAt(
      'unknown-path',
      [...node.keys, ...inner],
      'is an item, and has no default. Update or reset its list.',
    );
  }
  return settingsIn<ModelSetting>(node)
    .filter((setting) => !isHidden(setting, caller) && isWritable(setting, inner, caller))
    .map((setting) => [setting, { kind: 'reset', keys: [...setting.keys, ...inner] }]);
}

/** A group's object stands for all of its settings, so one that it leaves out loses its value. */
function splitGroupValue(
  model: Model,
  group: ModelGroup,
  object: unknown,
  kind: 'batch' | 'update',
  caller: Caller,
): SettingEdits {
  if (!isPlainObject(object)) throw errorAt('invalid-value', group.keys, 'is a group. Give an object.');
  // Throws for an unknown key, and adds the node for a new catch-all key.
  for (const key of Object.keys(object)) locate(model, [...group.keys, key], caller);

  return [...group.children].flatMap(([key, child]): SettingEdits => {
    const value = getIn(object, [key]);
    const isOtherNamespace = child.namespace !== group.namespace;
    if (isHidden(child, caller) || (isOtherNamespace && value === undefined)) return [];
    if (child.children) return splitGroupValue(model, child, value === undefined ? {} : value, kind, caller);
    // The object may repeat, or leave out, what the caller cannot change.
    if (!isWritable(child, [], caller) && (value === undefined || isEqual(value, child.value))) return [];
    if (kind === 'update' && isEqual(value, child.value, true)) return [];
    assertWritable(child, [], caller);
    return [[child, { kind, keys: child.keys, value }]];
  });
}
