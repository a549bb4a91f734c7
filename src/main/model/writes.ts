// Turns `set` and `reset` into validated writes, checking what the caller may touch. Nothing here changes the model.
import { errorAt, type Keys, unknownPath } from '../../shared/paths.ts';
import { settingsIn } from '../../shared/tree.ts';
import { freeze, getIn, isEqual, isPlainObject, withIn } from '../../shared/values.ts';
import { validate } from '../schema/zod-shape.ts';
import type { Model, ModelNode, ModelSetting, Write } from './model.ts';

export type Caller = 'main' | 'page';

/** Finds a path. To a page, a main-only path gives just the error that an unknown one does. */
export function locate(model: Model, path: unknown, caller: Caller): [ModelNode, Keys] {
  const [node, inner] = model.tree.locate(path) as [ModelNode, Keys];
  if (isHidden(node, caller)) throw unknownPath([...node.keys, ...inner]);
  return [node, inner];
}

/** In an update of a group, the settings that come back as they were are not the user's choice, and are left alone. */
export function planSet(
  model: Model,
  entries: Iterable<[path: unknown, value: unknown]>,
  caller: Caller,
  isUpdate = false,
): Write[] {
  const plan = new Plan();

  const setGroup = (node: ModelNode, value: unknown): void => {
    if (!node.children) {
      // A group's object may repeat or leave out what the caller cannot change.
      const isBarred = refusal(node, caller) !== undefined;
      if ((isBarred && value === undefined) || ((isBarred || isUpdate) && isEqual(value, node.value))) return;
      assertWritable(node, caller);
      plan.put(node, [], value, true);
      return;
    }
    if (!isPlainObject(value)) throw errorAt('invalid-value', node.keys, 'is a group. Give an object.');
    for (const key of Object.keys(value)) {
      const child = node.children.get(key) as ModelNode | undefined;
      if (!child || isHidden(child, caller)) throw unknownPath([...node.keys, key]);
    }
    for (const [key, child] of node.children) {
      const inner = getIn(value, [key]);
      if (!isHidden(child as ModelNode, caller))
        setGroup(child as ModelNode, inner === undefined && child.children ? {} : inner);
    }
  };

  for (const [path, given] of entries) {
    // No path would mean the root, and a slip would then replace every setting.
    const [node, inner] = locate(model, path ?? null, caller);
    assertWritable(node, caller);
    const keys = inner.length > 0 ? [...node.keys, ...inner] : node.keys;
    const value = freeze(given, undefined, keys);
    if (node.children) setGroup(node, value);
    else if (value === undefined && inner.length === 0 && node.defaultValue !== undefined) {
      throw errorAt('invalid-value', keys, 'cannot be undefined. Use reset() to go back to the default.');
    } else plan.put(node, inner, value, true);
  }
  return plan.validated();
}

export function planReset(model: Model, path: unknown, caller: Caller): Write[] {
  const [node, inner] = locate(model, path, caller);
  assertWritable(node, caller);
  const plan = new Plan();
  for (const setting of settingsIn<ModelSetting>(node)) {
    if (refusal(setting, caller)) continue;
    if (inner.length === 0) plan.put(setting, [], undefined, false);
    else if (setting.layers.user !== undefined) {
      plan.put(setting, inner, getIn(setting.layers.system ?? setting.defaultValue, inner), false);
    }
  }
  return plan.validated();
}

function isHidden(node: ModelNode, caller: Caller): boolean {
  return caller === 'page' && node.field.access === 'main-only';
}

function refusal(node: ModelNode, caller: Caller): 'forbidden' | 'locked' | undefined {
  if (caller === 'page' && node.field.access !== 'read-write') return 'forbidden';
  return !node.children && node.source === 'policy' ? 'locked' : undefined;
}

function assertWritable(node: ModelNode, caller: Caller): void {
  const code = refusal(node, caller);
  if (code === 'forbidden') throw errorAt(code, node.keys, 'is read-only for pages. Change it in main.');
  if (code === 'locked') throw errorAt(code, node.keys, 'is locked by a policy. Only an administrator can change it.');
}

interface Draft extends Write {
  /** The paths inside the value that were given one. */
  given: Keys[];
}

/** Gathers a batch, so that each setting is validated once, with all of the batch in it. */
class Plan {
  readonly #user = new Map<ModelSetting, Draft>();
  readonly #override = new Map<ModelSetting, Draft>();

  put(setting: ModelSetting, inner: Keys, value: unknown, beatsOverride: boolean): void {
    const { layers } = setting;
    const draftIn = (drafts: Map<ModelSetting, Draft>, layer: Write['layer'], base: unknown): Draft => {
      const draft = drafts.get(setting) ?? {
        setting,
        layer,
        value: base,
        entries: inner.length > 0 ? new Set() : undefined,
        given: [],
      };
      drafts.set(setting, draft);
      draft.value = withIn(draft.value, inner, value);
      if (inner.length === 0) draft.entries = undefined;
      else draft.entries?.add(inner[0] as string);
      if (inner.length > 0 && value !== undefined) draft.given.push(inner);
      return draft;
    };
    // The user's value never starts from the override's, which must not be saved.
    draftIn(
      this.#user,
      'user',
      [layers.user, layers.system, layers.default].find((base) => base !== undefined),
    );
    if (!beatsOverride || layers.override === undefined) return;
    const override = draftIn(this.#override, 'override', layers.override);
    if (!override.entries) override.value = undefined;
  }

  validated(): Write[] {
    const drafts = [...this.#user.values(), ...this.#override.values()];
    for (const draft of drafts) if (draft.value !== undefined) draft.value = check(draft);
    return drafts;
  }
}

function check({ setting, value, entries, given }: Draft): unknown {
  const { keys, field } = setting;
  // Freezing drops a removed entry, which still stands as undefined.
  const result = validate(field.schema, entries ? freeze(value) : value);
  if (!result.ok) {
    const at = result.at.map(String);
    const inner = given.find((path) => path.every((key, index) => key === at[index])) ?? [];
    const deeper = at.length > inner.length ? ` at ${JSON.stringify(at.slice(inner.length).join('.'))}` : '';
    const splitKey = given.some(
      (path) => path.length > at.length && at.length > 0 && at.every((key, index) => key === path[index]),
    );
    const advice = splitKey ? '. If a key holds a dot, give the path as an array of keys.' : '';
    throw errorAt('invalid-value', [...keys, ...inner], `was refused${deeper}: ${result.reason}${advice}`);
  }
  // zod drops the keys that an object does not know.
  const dropped = given.find((path) => getIn(result.value, path) === undefined && getIn(value, path) !== undefined);
  if (dropped) throw unknownPath([...keys, ...dropped]);
  return freeze(result.value, setting.value, keys);
}
