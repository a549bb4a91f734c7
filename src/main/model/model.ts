// The settings in memory: five layers to each setting, and the one commit step that every change goes through.
import { createEventQueue, type EventQueue } from '../../shared/events.ts';
import { createTree, type Group, type Setting, type Tree } from '../../shared/tree.ts';
import { SOURCES, type Source } from '../../shared/types.ts';
import { freeze } from '../../shared/values.ts';
import type { GroupField, SettingField } from '../schema/fields.ts';
import { shapeOf, unwrap } from '../schema/zod-shape.ts';
import { Rules } from './rules.ts';

export interface ModelSetting extends Setting<ModelSetting> {
  readonly field: SettingField;
  /** The value in each layer; undefined where the layer has none. */
  readonly layers: Record<Source, unknown>;
  /** The groups around it that have refinements across their settings. */
  readonly ruledBy: readonly ModelGroup[];
}

export interface ModelGroup extends Group<ModelSetting> {
  readonly field: GroupField;
}

export type ModelNode = ModelGroup | ModelSetting;

/** A validated, frozen value for one layer of one setting, or undefined to remove it. */
export interface Write {
  readonly setting: ModelSetting;
  readonly layer: Source;
  value: unknown;
  /** The keys that were written, when only they and not the whole value are meant. */
  entries?: Set<string> | undefined;
}

const OPEN_TYPES = new Set(['object', 'record', 'union', 'intersection', 'any', 'unknown']);

export class Model {
  readonly events: EventQueue;
  readonly tree: Tree<ModelSetting>;
  readonly root: ModelGroup;
  readonly settings = new Map<SettingField, ModelSetting>();
  readonly rules = new Rules();
  /** Told of each commit before any subscriber, with the settings whose value or source changed. */
  readonly observers = new Set<(changed: readonly ModelSetting[]) => void>();
  /** Told of the app's own writes just before they take effect. It may refuse them by throwing. */
  beforeWrite: (writes: readonly Write[]) => void = () => {};

  constructor(root: GroupField, onListenerError: (error: unknown) => void) {
    this.events = createEventQueue(onListenerError);
    this.tree = createTree(this.events);
    this.root = Object.assign(this.tree.root, { field: root });
    this.#plant(this.root, []);
  }

  /** Commits what the app or a page asked for, all or nothing. */
  write(writes: readonly Write[]): void {
    this.rules.assertKept(writes);
    this.beforeWrite(writes);
    this.#commit(writes, () => this.rules.afterWrite(writes));
  }

  /** Replaces a layer with what was read from outside. Values that break a refinement are held back, not refused. */
  load(layer: Source, values: ReadonlyMap<SettingField, unknown>): void {
    const writes: Write[] = [];
    for (const [field, setting] of this.settings) {
      const value = freeze(values.get(field), setting.layers[layer]);
      if (value !== setting.layers[layer]) writes.push({ setting, layer, value });
    }
    this.#commit(writes, () => this.rules.afterLoad(writes));
  }

  #commit(writes: readonly Write[], applyRules: () => readonly ModelSetting[]): void {
    for (const { setting, layer, value } of writes) setting.layers[layer] = value;
    const changed: ModelSetting[] = [];
    const values: [ModelSetting, unknown][] = [];
    for (const setting of new Set([...writes.map((write) => write.setting), ...applyRules()])) {
      const source = SOURCES.findLast((layer) => this.rules.counts(setting, layer)) ?? 'default';
      const value = freeze(setting.layers[source], setting.value);
      if (value === setting.value && source === setting.source) continue;
      setting.source = source;
      changed.push(setting);
      values.push([setting, value]);
    }
    this.tree.apply(values);
    for (const observer of this.observers) observer(changed);
    this.events.deliver();
  }

  #plant(parent: ModelGroup, ruledAbove: readonly ModelGroup[]): void {
    const ruledBy = parent.field.rule ? [parent, ...ruledAbove] : ruledAbove;
    for (const field of parent.field.children.values()) {
      const { keys } = field;
      if (field.children) {
        const group: ModelGroup = { keys, parent, field, children: new Map() };
        this.tree.add(group);
        this.#plant(group, ruledBy);
        continue;
      }
      const { defaultValue } = field;
      const layers = {
        default: defaultValue,
        system: undefined,
        user: undefined,
        override: undefined,
        policy: undefined,
      };
      const open = OPEN_TYPES.has(shapeOf(unwrap(field.schema)).type);
      const setting: ModelSetting = {
        keys,
        parent,
        field,
        layers,
        ruledBy,
        open,
        defaultValue,
        value: defaultValue,
        source: 'default',
      };
      this.tree.add(setting);
      this.settings.set(field, setting);
    }
  }
}
