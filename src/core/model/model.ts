// The settings in memory: each setting's value in every layer, and the one commit step that every change goes through.
import type { Edit } from '../../shared/edits.ts';
import { SettingsError } from '../../shared/errors.ts';
import { createEventQueue, type EventQueue } from '../../shared/events.ts';
import { createTree, settingsIn, type Tree } from '../../shared/tree.ts';
import { freeze, isEqual } from '../../shared/values.ts';
import type { Namespace } from '../namespaces/namespace.ts';
import type { Logger } from '../problems.ts';
import type { SettingField } from '../schema/fields.ts';
import { type Layer, type LayerContent, resolve } from './layers.ts';
import {
  copyExtensibleGroups,
  createChild,
  createGroup,
  createPlaceholder,
  type LayerValue,
  type ModelGroup,
  type ModelNode,
  type ModelSetting,
} from './nodes.ts';
import { Refinements } from './refinements.ts';

export interface Commit {
  /** The settings whose value or source has changed, with the values that they had. */
  readonly previous: ReadonlyMap<ModelSetting, unknown>;
  readonly assigned: readonly LayerValue[];
}

/** What saves the user's layer. A model without one lives in memory. */
export interface Persistence {
  /** Whether anything is stored for the setting, even if it is invalid. */
  has(setting: ModelSetting): boolean;
  /** The user's value with a stored entry that was invalid, if `edits` make that entry valid. Else undefined. */
  recover(setting: ModelSetting, edits: readonly Edit[]): unknown;
  /** Told of what callers have written, just before it takes effect. It may refuse by throwing. */
  accept(values: readonly LayerValue[]): void;
}

export class Model {
  /** The namespace at the root. */
  readonly app: Namespace;
  readonly root: ModelGroup;
  readonly tree: Tree<ModelSetting>;
  readonly settings = new Map<SettingField, ModelSetting>();
  readonly refinements = new Refinements();
  readonly events: EventQueue;
  /** Told of each commit, before any subscriber. */
  readonly observers = new Set<(commit: Commit) => void>();
  /** Told of a namespace that was added or removed, with the node that stands at its path now. */
  readonly namespaceObservers = new Set<(node: ModelNode, namespace: Namespace) => void>();
  readonly warn: (line: string) => void;
  persistence: Persistence | undefined;
  isClosed = false;

  readonly #layers: Layer[] = [];
  readonly #rootNodes = new Map<Namespace, ModelGroup>();

  constructor(app: Namespace, logger: Pick<Logger, 'warn' | 'error'>) {
    this.app = app;
    this.warn = (line) => logger.warn(line);
    this.events = createEventQueue((error) => logger.error('A settings listener threw.', error));
    this.root = createGroup(copyExtensibleGroups(app.root), app);
    this.#register(app, this.root);
    this.tree = createTree(this.root, this.events, (parent, key) => this.#addChild(parent as ModelGroup, key));
  }

  /** The app's first. */
  get namespaces(): Namespace[] {
    return [...this.#rootNodes.keys()];
  }

  assertOpen(): void {
    if (this.isClosed)
      throw new SettingsError('disposed', 'These settings were disposed. Call createSettings() again.');
  }

  /** Commits what `plan` has made of a caller's edits, all or nothing. */
  write(values: readonly LayerValue[]): void {
    this.assertOpen();
    const broken = this.refinements.brokenBy(values);
    if (broken) throw broken;
    this.persistence?.accept(values);
    this.#assign(values);
    this.#commit(values, this.refinements.afterWrite(values));
  }

  /** Adds a layer, before anyone subscribes. Add the lower ones first, since a layer may build on their values. */
  addLayer(layer: Layer): void {
    this.#layers.push(layer);
    for (const namespace of this.namespaces) this.#load(layer, namespace);
    this.#commit([], []);
  }

  /** Reads a layer again. What comes from outside cannot be refused, so a value that breaks a refinement is withheld. */
  reload(layer: Layer): void {
    const values = this.namespaces.flatMap((namespace) => this.#readChanges(layer, namespace));
    this.#assign(values);
    this.#commit(values, this.refinements.afterLoad(values));
  }

  /** Takes the present values as those that this run started with, for `awaitingRestart`. */
  markStart(group: ModelGroup = this.root): void {
    if (!group.field.features.has('restart')) return;
    for (const setting of settingsIn<ModelSetting>(group)) if (setting.field.restart) setting.atStart = [setting.value];
  }

  /** Puts a namespace at its key in an extensible group. Subscribers see it arrive with its values, as one change. */
  addNamespace(namespace: Namespace): void {
    const placeholder = this.tree.locate(namespace.root.keys)[0] as ModelNode;
    const parent = placeholder.parent as ModelGroup;
    const group = createGroup(namespace.root, namespace, parent);
    parent.field.children.set(group.keys.at(-1) as string, namespace.root);
    this.#register(namespace, group);
    for (const layer of this.#layers) this.#load(layer, namespace);
    this.markStart(group);
    this.#replaceNode(placeholder, group, namespace);
  }

  removeNamespace(namespace: Namespace): void {
    for (const layer of this.#layers) layer.release?.(namespace);
    const group = this.#rootNodes.get(namespace) as ModelGroup;
    const [parent, key] = [group.parent as ModelGroup, group.keys.at(-1) as string];
    const settings = new Set(settingsIn<ModelSetting>(group));
    for (const { field } of settings) this.settings.delete(field);
    this.refinements.forget(settings);
    this.#rootNodes.delete(namespace);
    parent.field.children.delete(key);
    this.#replaceNode(group, createPlaceholder(parent, key), namespace);
  }

  #assign(values: readonly LayerValue[]): void {
    for (const { setting, layer, value } of values) setting.layers[layer] = value;
  }

  /** Gives a layer's first values to settings that have no subscribers yet, and so need no record of what has changed. */
  #load(layer: Layer, namespace: Namespace): void {
    const refined: LayerValue[] = [];
    this.#read(layer, namespace).forEach((value, field) => {
      const setting = this.settings.get(field);
      if (setting?.namespace !== namespace) return;
      setting.layers[layer.name] = value;
      if (setting.refinedBy.length > 0) refined.push({ setting, layer: layer.name, value, edits: [] });
      else setValue(setting, this.#resolve(setting));
    });
    for (const setting of this.refinements.afterLoad(refined)) setValue(setting, this.#resolve(setting));
  }

  /** Puts the assigned values into effect, and tells everyone. `others` are settings that may have changed with them. */
  #commit(assigned: readonly LayerValue[], others: readonly ModelSetting[]): void {
    const changed = new Map<ModelSetting, unknown>();
    const previous = new Map<ModelSetting, unknown>();
    for (const setting of [...assigned.map((one) => one.setting), ...others]) {
      if (changed.has(setting)) continue;
      const { source, sources } = setting;
      const value = this.#resolve(setting);
      if (Object.is(value, setting.value) && source === setting.source && isEqual(sources, setting.sources)) continue;
      changed.set(setting, value);
      previous.set(setting, setting.value);
    }
    this.tree.apply(changed);
    for (const observer of this.observers) observer({ previous, assigned });
    this.events.deliver();
  }

  /** Updates a setting's source, and returns the value that it is to have: the one that it has, if that says the same. */
  #resolve(setting: ModelSetting): unknown {
    const { value, source, sources } = resolve(setting.field, this.refinements.layersOf(setting));
    setting.source = source;
    if (sources && !isEqual(sources, setting.sources)) setting.sources = sources;
    // Most values are scalars, which have no parts to compare or share.
    if (typeof value !== 'object') return value === setting.value ? setting.value : value;
    return isEqual(value, setting.value, true) ? setting.value : sharingParts(value, setting.value);
  }

  /** A layer's values. Each catch-all key that it mentions becomes a setting. */
  #read(layer: Layer, namespace: Namespace): LayerContent['values'] {
    const root = this.#rootNodes.get(namespace) as ModelGroup;
    const { values, stored = values } = layer.read(namespace);
    if (!root.field.features.has('catchAll')) return values;
    stored.forEach((_json, field) => {
      if (!this.settings.has(field)) this.#addCatchAllKey(root, field);
    });
    return values;
  }

  /** The values in which a layer now differs from what the model has for it. */
  #readChanges(layer: Layer, namespace: Namespace): LayerValue[] {
    const values = this.#read(layer, namespace);
    const changes: LayerValue[] = [];
    for (const setting of settingsIn<ModelSetting>(this.#rootNodes.get(namespace) as ModelGroup)) {
      const value = values.get(setting.field);
      const isChanged = setting.namespace === namespace && !isEqual(value, setting.layers[layer.name], true);
      if (isChanged) changes.push({ setting, layer: layer.name, value, edits: [] });
    }
    return changes;
  }

  #register(namespace: Namespace, root: ModelGroup): void {
    this.#rootNodes.set(namespace, root);
    for (const setting of settingsIn<ModelSetting>(root)) this.settings.set(setting.field, setting);
  }

  #addCatchAllKey(root: ModelGroup, { keys }: SettingField): void {
    const parent = keys.slice(root.keys.length, -1).reduce((group, key) => group.children.get(key) as ModelGroup, root);
    this.#addChild(parent, keys.at(-1) as string);
  }

  #addChild(parent: ModelGroup, key: string): ModelSetting | undefined {
    const child = createChild(parent, key);
    if (child) parent.children.set(key, child);
    if (child && !child.isPlaceholder) this.settings.set(child.field, child);
    return child;
  }

  #replaceNode(old: ModelNode, node: ModelNode, namespace: Namespace): void {
    this.tree.replace(old, node);
    for (const observer of this.namespaceObservers) observer(node, namespace);
    this.#commit([], []);
  }
}

/** Changes a value with no events. The groups around it build their objects anew when they are next read. */
function setValue(setting: ModelSetting, value: unknown): void {
  setting.value = value;
  for (let group = setting.parent; group; group = group.parent) group.value = undefined;
}

/** A frozen `value` whose unchanged parts are those of `previous`, so that a UI can compare them by identity. */
function sharingParts(value: unknown, previous: unknown): unknown {
  // An empty list has nothing to share, and a layer's list is frozen already. That spares a long one a copy at start.
  return Array.isArray(previous) && previous.length === 0 ? value : freeze(value, previous);
}
