// The tree that the model holds: a node for each group and each setting of the schema.
import type { Edit } from '../../shared/edits.ts';
import type { Group, Setting } from '../../shared/tree.ts';
import type { Source } from '../../shared/types.ts';
import { meaningOf } from '../data/spelling.ts';
import type { Namespace } from '../namespaces/namespace.ts';
import type { GroupField, SettingField } from '../schema/fields.ts';
import { resolve } from './layers.ts';

interface NodeBase {
  readonly namespace: Namespace;
  /** The groups around it that have a refinement across their settings. A group may be among its own. */
  readonly refinedBy: readonly ModelGroup[];
}

export interface ModelSetting extends Setting<ModelSetting>, NodeBase {
  readonly field: SettingField;
  /** The value in each layer, or undefined where the layer has none. */
  readonly layers: Record<Source, unknown>;
  /** A placeholder is a free key of an extensible group. It has no value, and is there for those who subscribe to it. */
  readonly isPlaceholder: boolean;
}

export interface ModelGroup extends Group<ModelSetting>, NodeBase {
  readonly field: GroupField;
  readonly children: Map<string, ModelNode>;
}

export type ModelNode = ModelGroup | ModelSetting;

/** A value for one layer of one setting: valid and frozen, or undefined to remove the layer's value. */
export interface LayerValue {
  readonly setting: ModelSetting;
  readonly layer: Source;
  readonly value: unknown;
  /** The edits of this setting that have led to it. None when it was read from outside. */
  readonly edits: readonly Edit[];
}

/** The types of value that a path may go into by any key. */
const KEYED_TYPES = new Set<unknown>(['object', 'record', 'union', 'intersection', 'any', 'unknown']);

/** The nodes for a group and all in it, at their defaults. */
export function createGroup(field: GroupField, namespace: Namespace, parent?: ModelGroup): ModelGroup {
  // Refinements do not reach into another namespace.
  const refinedBy = parent?.namespace === namespace ? [...parent.refinedBy] : [];
  const open = field.isExtensible || field.catchAll !== undefined;
  const group: ModelGroup = { keys: field.keys, parent, field, namespace, refinedBy, open, children: new Map() };
  if (field.rule) refinedBy.unshift(group);
  field.children.forEach((child, key) => {
    group.children.set(key, child.children ? createGroup(child, namespace, group) : createSetting(child, group));
  });
  return group;
}

/** The node for a key that an open group does not name. Undefined if the group cannot take that key. */
export function createChild(parent: ModelGroup, key: string): ModelSetting | undefined {
  if (parent.field.isExtensible) return createPlaceholder(parent, key);
  // A key that the file would give back as another setting, such as one in another case, cannot be a catch-all key.
  const { field, rest } = meaningOf(parent.field, key);
  const isCatchAll = !field.children && rest.length === 0 && field === parent.field.catchAll?.(key);
  return isCatchAll ? createSetting(field, parent) : undefined;
}

export function createPlaceholder(parent: ModelGroup, key: string): ModelSetting {
  const field: SettingField = {
    keys: [...parent.keys, key],
    schema: parent.field.schema,
    type: 'object',
    strictSchema: parent.field.schema,
    access: 'main-only',
    restart: false,
    defaultValue: undefined,
    merged: false,
    saveDefault: false,
    isUndeclared: false,
  };
  return createSetting(field, parent, true);
}

function createSetting(field: SettingField, parent: ModelGroup, isPlaceholder = false): ModelSetting {
  const { keys, type, defaultValue } = field;
  const layers = { default: defaultValue, system: undefined, user: undefined, override: undefined, policy: undefined };
  return {
    keys,
    parent,
    field,
    namespace: parent.namespace,
    refinedBy: parent.refinedBy,
    layers,
    isPlaceholder,
    open: type === 'array' || type === 'tuple' ? 'list' : KEYED_TYPES.has(type),
    defaultValue,
    value: defaultValue,
    source: 'default',
    sources: field.merged ? resolve(field, layers).sources : undefined,
    atStart: field.restart ? [defaultValue] : undefined,
  };
}

/** A copy of the fields for one store, since the namespaces that join it must not reach the definition's other stores. */
export function copyExtensibleGroups(group: GroupField): GroupField {
  if (!group.features.has('extensible')) return group;
  let children = group.isExtensible ? new Map(group.children) : undefined;
  group.children.forEach((child, key) => {
    const copy = child.children ? copyExtensibleGroups(child) : child;
    if (copy === child) return;
    children ??= new Map(group.children);
    children.set(key, copy);
  });
  return children ? { ...group, children } : group;
}
