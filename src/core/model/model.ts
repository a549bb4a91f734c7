// The settings in memory: five layers to each setting, and the one commit step that every change goes through.
import { SettingsError } from '../../shared/errors.ts';
import { createEventQueue, type EventQueue } from '../../shared/events.ts';
import type { Keys } from '../../shared/paths.ts';
import { createTree, type Group, type Setting, settingsIn, type Tree } from '../../shared/tree.ts';
import type { Source } from '../../shared/types.ts';
import { freeze, isEqual } from '../../shared/values.ts';
import type { Sets } from '../data/patch.ts';
import { meaningOf } from '../data/spelling.ts';
import type { Plugin } from '../migrations/plugin-parts.ts';
import { type Field, type GroupField, type SettingField, withOwnHomes } from '../schema/fields.ts';
import { typeOf } from '../schema/zod-shape.ts';
import { resolve } from './layers.ts';
import { Rules } from './rules.ts';

export interface ModelSetting extends Setting<ModelSetting> {
  readonly field: SettingField;
  /** The value in each layer; undefined where the layer has none. */
  readonly layers: Record<Source, unknown>;
  /** The groups around it that have refinements across their settings. */
  readonly ruledBy: readonly ModelGroup[];
  /** How often it was written by an `update`. */
  updates: number;
  /** It only holds the place of a plugin that is not loaded, for those who subscribe to it. */
  readonly isVacant?: boolean;
}

export interface ModelGroup extends Group<ModelSetting> {
  readonly field: GroupField;
  readonly ruledBy: readonly ModelGroup[];
}

export type ModelNode = ModelGroup | ModelSetting;

/** A validated, frozen value for one layer of one setting, or undefined to remove it. */
export interface Write {
  readonly setting: ModelSetting;
  readonly layer: Source;
  readonly value: unknown;
  /** Absent when the whole value is replaced. Else only `sets`, and what differs from the layer's value, are meant. */
  readonly sets?: Sets | undefined;
  /** The paths inside the value that the caller named. */
  readonly paths?: readonly Keys[] | undefined;
  readonly isUpdate?: boolean;
}

export interface Commit {
  /** The settings whose value or source changed, with the values that they had. */
  readonly previous: ReadonlyMap<ModelSetting, unknown>;
  readonly writes: readonly Write[];
}

/** What stores the user's layer. */
export interface Keeper {
  /** The user's value with a stored part that could not be read, if `sets` mend that part. */
  mended(setting: ModelSetting, sets: Sets): unknown;
  /** Told of the app's own writes just before they take effect. It may refuse them by throwing. */
  record(writes: readonly Write[]): void;
  /** Told just before a plugin goes. */
  release(plugin: Plugin): void;
}

const OPEN_TYPES = new Set<unknown>(['object', 'record', 'union', 'intersection', 'any', 'unknown']);

export class Model {
  readonly events: EventQueue;
  readonly tree: Tree<ModelSetting>;
  readonly root: ModelGroup;
  readonly settings = new Map<SettingField, ModelSetting>();
  readonly plugins = new Set<Plugin>();
  readonly rules = new Rules();
  /** Told of each commit before any subscriber. */
  readonly observers = new Set<(commit: Commit) => void>();
  /** Told, likewise, of a plugin that has come or gone. */
  readonly shapeObservers = new Set<(node: ModelNode, plugin: Plugin) => void>();
  /** Each loads its layer again, as a plugin comes or goes. */
  readonly sources = new Set<() => void>();
  readonly warn: (line: string) => void;
  keeper: Keeper | undefined;
  isClosed = false;
  /** While a plugin comes or goes: its node, whose settings take their values unseen. No other is touched. */
  #arriving: ModelNode | undefined;

  constructor(root: GroupField, onListenerError: (error: unknown) => void, warn: (line: string) => void = () => {}) {
    this.warn = warn;
    this.events = createEventQueue(onListenerError);
    this.root = this.#plant(withOwnHomes(root), undefined) as ModelGroup;
    this.tree = createTree(this.root, this.events, (parent, key) => this.#sprout(parent as ModelGroup, key));
  }

  assertOpen(): void {
    if (this.isClosed)
      throw new SettingsError('disposed', 'These settings were disposed. Call createSettings() again.');
  }

  /** Commits what the app or a page asked for, all or nothing. */
  write(writes: readonly Write[]): void {
    this.assertOpen();
    this.rules.assertKept(writes);
    this.keeper?.record(writes);
    this.#commit(writes, () => this.rules.afterWrite(writes));
  }

  /**
   * Replaces a layer with what was read from outside. Values that break a refinement are held back, not refused.
   * Each further key among the `named` becomes a setting, so that its group's `reset` finds it.
   */
  load(layer: Source, values: ReadonlyMap<SettingField, unknown>, named: Iterable<SettingField> = values.keys()): void {
    for (const field of named) if (!this.settings.has(field)) this.tree.locate(field.keys);
    const writes: Write[] = [];
    for (const setting of this.#arriving ? settingsIn<ModelSetting>(this.#arriving) : this.settings.values()) {
      const value = values.get(setting.field);
      if (!isEqual(value, setting.layers[layer], true)) writes.push({ setting, layer, value });
    }
    this.#commit(writes, () => this.rules.afterLoad(writes));
  }

  /** Notes the values that the settings which need a restart have now, as those that this run started with. */
  markStart(node: ModelNode = this.root): void {
    for (const setting of settingsIn<ModelSetting>(node)) if (setting.field.restart) setting.atStart = [setting.value];
  }

  addPlugin(plugin: Plugin): void {
    this.plugins.add(plugin);
    this.#reshape(plugin, plugin.root);
  }

  removePlugin(plugin: Plugin): void {
    this.keeper?.release(plugin);
    this.plugins.delete(plugin);
    const settings = new Set(settingsIn(this.tree.locate(plugin.root.keys)[0]));
    for (const { field } of settings) this.settings.delete(field);
    this.rules.forget(settings);
    this.#reshape(plugin, undefined);
  }

  #reshape(plugin: Plugin, field: GroupField | undefined): void {
    const { keys } = plugin.root;
    const node = this.tree.locate(keys)[0] as ModelNode;
    const [home, key] = [node.parent as ModelGroup, keys.at(-1) as string];
    this.tree.reshape(node, () => {
      if (field) home.field.children.set(key, field);
      else home.field.children.delete(key);
      // The node itself stays, with its listeners.
      Object.assign(node, { children: undefined, value: undefined, isVacant: false });
      this.#plant(field ?? vacancy(home.field, key), home, node);
      this.#arriving = node;
      try {
        for (const load of this.sources) load();
      } finally {
        this.#arriving = undefined;
      }
      this.markStart(node);
    });
    for (const observer of this.shapeObservers) observer(node, plugin);
    this.#commit([], () => []);
  }

  #commit(writes: readonly Write[], applyRules: () => readonly ModelSetting[]): void {
    for (const { setting, layer, value, isUpdate } of writes) {
      setting.layers[layer] = value;
      if (isUpdate) setting.updates++;
    }
    const previous = new Map<ModelSetting, unknown>();
    const values: [ModelSetting, unknown][] = [];
    const reconsider = (setting: ModelSetting): void => {
      if (previous.has(setting)) return;
      const { value, source, sources } = resolve(setting.field, (layer) => this.rules.valueIn(setting, layer));
      const isSame = isEqual(value, setting.value, true);
      if (isSame && source === setting.source && isEqual(sources, setting.sources)) return;
      setting.source = source;
      setting.sources = sources;
      previous.set(setting, setting.value);
      if (isSame) return;
      // A layer's value is frozen already. Freezing it again lets it share parts with the last, if that has any.
      const shared = Array.isArray(setting.value) && setting.value.length === 0 ? value : freeze(value, setting.value);
      if (this.#arriving) setting.value = shared;
      else values.push([setting, shared]);
    };
    const admitted = applyRules();
    for (const { setting } of writes) reconsider(setting);
    admitted.forEach(reconsider);
    if (this.#arriving) return;
    this.tree.apply(values);
    for (const observer of this.observers) observer({ previous, writes });
    this.events.deliver();
  }

  #sprout(parent: ModelGroup, key: string): ModelNode | undefined {
    if (parent.field.isExtensible) return this.#plant(vacancy(parent.field, key), parent);
    // A key that the file would give back as another setting cannot be a further one.
    const { field, rest } = meaningOf(parent.field, key);
    return rest.length === 0 && field === parent.field.catchAll?.(key) ? this.#plant(field, parent) : undefined;
  }

  #plant(field: Field, parent: ModelGroup | undefined, node: object = {}): ModelNode {
    const { keys } = field;
    // The app's refinements do not reach into a plugin.
    const ruledBy = parent && !(field.children && field.isRoot) ? parent.ruledBy : [];
    if (field.children) {
      const open = field.isExtensible || field.catchAll !== undefined;
      const group = Object.assign(node, { keys, parent, field, open, children: new Map(), ruledBy }) as ModelGroup;
      if (field.rule) Object.assign(group, { ruledBy: [group, ...ruledBy] });
      parent?.children.set(keys.at(-1) as string, group);
      for (const child of field.children.values()) this.#plant(child, group);
      return group;
    }
    const { defaultValue } = field;
    const type = typeOf(field.schema);
    const isVacant = Boolean(parent?.field.isExtensible && !parent.field.children.has(keys.at(-1) as string));
    const setting: ModelSetting = {
      keys,
      parent,
      field,
      layers: { default: defaultValue, system: undefined, user: undefined, override: undefined, policy: undefined },
      ruledBy,
      isVacant,
      updates: 0,
      open: type === 'array' || type === 'tuple' ? 'list' : OPEN_TYPES.has(type),
      defaultValue,
      value: defaultValue,
      source: 'default',
      sources: field.merged
        ? resolve(field, (layer) => (layer === 'default' ? defaultValue : undefined)).sources
        : undefined,
      atStart: field.restart ? [defaultValue] : undefined,
    };
    const planted = isVacant ? Object.assign(node, setting) : setting;
    parent?.children.set(keys.at(-1) as string, planted);
    if (!isVacant) this.settings.set(field, planted);
    return planted;
  }
}

function vacancy({ keys, schema }: GroupField, key: string): SettingField {
  return { keys: [...keys, key], schema, access: 'main-only', restart: false, defaultValue: undefined, merged: false };
}
