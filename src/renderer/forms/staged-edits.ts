// Splits a write to a draft into edits of single settings, which can be applied again when the saved value changes.
import type { Edit } from '../../shared/edits.ts';
import { errorAt, type Keys, unknownPath } from '../../shared/paths.ts';
import { settingsIn } from '../../shared/tree.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import { freeze, getIn, isEqual, isPlainObject, withIn } from '../../shared/values.ts';
import type { Mirror } from '../mirror.ts';
import type { Mirrored, MirroredNode } from '../mirror-nodes.ts';
import { followItems } from './edited-items.ts';

type Updater = (value: unknown) => unknown;

export interface StagedEdit {
  readonly setting: Mirrored;
  /** The keys inside the setting that the caller named. */
  readonly inner: Keys;
  /** The setting's value as the caller saw it, which tells the item that an index in `inner` means. */
  readonly seen?: unknown;
  /** `set` and `reset` replace the whole setting. An `update` builds on the value before it. */
  readonly kind: 'set' | 'update' | 'reset';
  /** Gives the setting's next value. Throws if what the edit was meant for is no longer there. */
  readonly apply: Updater;
  /** It is part of a group's reset, which skips what the page may not write. */
  readonly isOptional?: boolean;
}

/** How the draft stands when the write is made. */
export interface DraftState {
  readonly tree: Pick<Mirror['tree'], 'locate'>;
  shownAt(node: MirroredNode): unknown;
}

export function editsFor(draft: DraftState, { kind, keys, value: given }: Edit): StagedEdit[] {
  const [node, inner] = draft.tree.locate(keys);
  const shown = draft.shownAt(node);
  if (node.children) {
    if (kind === 'reset') return settingsIn(node).flatMap(optionalReset);
    if (kind === 'update') return editsOfUpdatedGroup(draft, node, given as Updater);
    return editsOfGroup(draft, node, freeze(given, undefined, keys), wholeSet);
  }
  if (isLockedAt(node, inner)) {
    // As in a store, a batch may repeat a value that it cannot change.
    if (kind === 'batch' && isEqual(given, getIn(shown, inner))) return [];
    throw errorAt('locked', keys, 'is locked by a policy.', USER_MESSAGES.lockedByPolicy);
  }
  assertItemsExist(node, shown, inner);
  if (kind === 'reset') return [inner.length > 0 ? innerReset(node, shown, inner) : wholeReset(node)];
  if (kind === 'update') return [innerEdit(node, shown, inner, given as Updater)];
  const value = freeze(given, undefined, keys);
  return [inner.length > 0 ? innerEdit(node, shown, inner, () => value) : wholeSet(node, value)];
}

function isLockedAt({ source, sources }: Mirrored, inner: Keys): boolean {
  // A merged record is locked by the entry.
  return (sources ? getIn(sources, inner.slice(0, 1)) : source) === 'policy';
}

/** A write never adds an item. */
function assertItemsExist(setting: Mirrored, value: unknown, inner: Keys): void {
  for (const depth of inner.keys()) {
    const isList = Array.isArray(getIn(value, inner.slice(0, depth))) || (depth === 0 && setting.open === 'list');
    if (isList && getIn(value, inner.slice(0, depth + 1)) === undefined) throw unknownPath([...setting.keys, ...inner]);
  }
}

function wholeSet(setting: Mirrored, value: unknown): StagedEdit {
  return { setting, inner: [], kind: 'set', apply: () => value };
}

/** Main's check corrects the value if an administrator has given another default. */
function wholeReset(setting: Mirrored): StagedEdit {
  const apply: Updater = () => {
    // Whatever is left out of a merged record goes back to its default.
    if (setting.sources) return {};
    return setting.source === 'user' ? setting.defaultValue : setting.value;
  };
  return { setting, inner: [], kind: 'reset', apply };
}

function optionalReset(setting: Mirrored): StagedEdit[] {
  return isLockedAt(setting, []) ? [] : [{ ...wholeReset(setting), isOptional: true }];
}

function innerReset(setting: Mirrored, shown: unknown, inner: Keys): StagedEdit {
  const isList = (depth: number): boolean => Array.isArray(getIn(shown, inner.slice(0, depth)));
  if (isList(inner.length - 1))
    throw errorAt('unknown-path', [...setting.keys, ...inner], 'is an item, and has no default. Reset its list.');
  // Main fills in the default of an item's field, and that of a merged record's entry.
  const isFilledIn = inner.some((_, depth) => isList(depth)) || (setting.sources && inner.length === 1);
  return innerEdit(setting, shown, inner, () => (isFilledIn ? undefined : getIn(setting.defaultValue, inner)));
}

function innerEdit(setting: Mirrored, seen: unknown, inner: Keys, change: Updater): StagedEdit {
  const apply: Updater = (value) => {
    const keys = followItems(seen, value, inner);
    if (keys) return withIn(value, keys, change(getIn(value, keys)));
    const advice = 'was not written, as its item has gone meanwhile.';
    throw errorAt('list-changed', [...setting.keys, ...inner], advice, USER_MESSAGES.listChanged);
  };
  return { setting, inner, seen, kind: 'update', apply };
}

/** Each setting that `change` alters gets an edit, which runs `change` again with that setting's latest value. */
function editsOfUpdatedGroup(draft: DraftState, group: MirroredNode, change: Updater): StagedEdit[] {
  const shown = draft.shownAt(group);
  return editsOfGroup(draft, group, freeze(change(shown), undefined, group.keys), (setting, result) => {
    const within = setting.keys.slice(group.keys.length);
    const apply: Updater = (value) =>
      value === getIn(shown, within) ? result : getIn(change(freeze(withIn(shown, within, value), shown)), within);
    return { setting, inner: [], kind: 'update', apply };
  });
}

/** Of a group's object, only the settings that differ are touched. Those that it leaves out are reset. */
function editsOfGroup(
  draft: DraftState,
  node: MirroredNode,
  value: unknown,
  editOf: (setting: Mirrored, value: unknown) => StagedEdit,
): StagedEdit[] {
  if (!node.children) {
    if (isEqual(value, draft.shownAt(node), true)) return [];
    return value === undefined ? optionalReset(node) : [editOf(node, value)];
  }
  if (!isPlainObject(value)) throw errorAt('invalid-value', node.keys, 'is a group. Give an object.');
  // Throws for an unknown key, and adds the node of a catch-all key.
  for (const key of Object.keys(value)) draft.tree.locate([...node.keys, key]);
  return [...node.children].flatMap(([key, child]) => {
    const part = getIn(value, [key]);
    if (part !== undefined || !child.children) return editsOfGroup(draft, child, part, editOf);
    // The app's object for an extensible group need not know of the plugins in it.
    return node.open ? [] : editsOfGroup(draft, child, {}, editOf);
  });
}
