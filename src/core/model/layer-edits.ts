// Edits are made on the value in effect. This works out what they make of the user's layer, and of an override.
import { errorAt, isIndex, type Keys, quote } from '../../shared/paths.ts';
import { type Fields, freeze, getIn, isEqual, isPlainObject, itemAlong, withIn } from '../../shared/values.ts';
import { type Sets, withAll } from '../data/patch.ts';
import { matchEqual } from '../merge/match.ts';
import { emptyLike, merge } from '../merge/merge.ts';
import { typeAt } from '../schema/zod-shape.ts';
import { check, fits } from './check.ts';
import type { Model, ModelSetting, Write } from './model.ts';
import { locked, pastTheEnd } from './refusals.ts';

export interface Edit {
  /** A `set` replaces what is there. An `update` means only what differs. A `reset` leaves an override in force. */
  readonly kind: 'set' | 'update' | 'reset';
  readonly inner: Keys;
  readonly value: unknown;
}

/** The layers of one setting, or of one entry of a merged record. */
interface Stack {
  shown: unknown;
  override: unknown;
  user: unknown;
  /** The administrator's default, or else the schema's. */
  readonly under: unknown;
  /** The places in `user` that were replaced outright. */
  readonly replaced: Keys[];
}

export function writesFor(model: Model, setting: ModelSetting, edits: readonly Edit[]): Write[] {
  const { field, layers } = setting;
  const last = edits.at(-1) as Edit;
  // By far the most common: a whole value, with nothing to merge it into.
  if (last.kind === 'set' && last.inner.length === 0 && !field.merged && layers.override === undefined) {
    return [
      { setting, layer: 'user', value: last.value === undefined ? undefined : check(model, setting, last.value) },
    ];
  }
  const given: Sets = edits
    .filter(({ kind, inner }) => inner.length > 0 && (kind !== 'update' || !hasParts(getIn(setting.value, inner))))
    .map(({ inner, value }) => [inner, value]);
  const mended = given.length > 0 ? model.keeper?.mended(setting, given) : undefined;
  const start = mended ?? layers.user;
  const under = field.merged
    ? { ...(layers.default as Fields), ...(layers.system as Fields) }
    : either(layers.system, layers.default);
  const shown = mended && !field.merged && layers.override === undefined ? mended : setting.value;
  const stack: Stack = { shown, override: layers.override, user: start, under, replaced: [] };
  const isPlain = (edit: Edit): boolean =>
    edit.kind === 'set' && edit.inner.length === 1 && isPlainObject(stack.shown) && stack.override === undefined;
  if (!field.merged && edits.every(isPlain)) {
    // So that a batch of entries copies their record once.
    stack.user = withAll(either(start, under), given);
    for (const [inner] of given) stack.replaced.push(inner);
  } else {
    for (const edit of edits) {
      if (edit.inner.length > 0) assertInsideLists(setting, stack.shown, edit.inner);
      if (field.merged) editEntries(setting, stack, edit);
      else editStack(setting, stack, edit);
    }
  }

  const paths = edits.map(({ inner }) => inner);
  const write = (layer: 'user' | 'override', sets?: Sets): Write => {
    // Freezing drops a removed entry, which still stands as undefined.
    const value =
      stack[layer] === undefined ? undefined : check(model, setting, freeze(stack[layer], setting.value), edits);
    return { setting, layer, value, sets, paths, isUpdate: edits[0]?.kind === 'update' };
  };
  const writes = stack.override === layers.override ? [] : [write('override')];
  const isUntouched = stack.user === layers.user && stack.replaced.length === 0;
  if (
    writes[0]?.value !== undefined &&
    (isUntouched || (stack.user !== undefined && !fits(field, freeze(stack.user))))
  ) {
    model.warn(
      `A change of ${quote(field.keys)} holds for this run only: it fits the override, but not the user's value.`,
    );
    return writes;
  }
  if (isUntouched) return writes;
  const isWhole = stack.replaced.some((inner) => inner.length === 0);
  const valueAt = new Map(edits.map(({ inner, value }) => [JSON.stringify(inner), value]));
  const sets: Sets = stack.replaced.map((inner) => [inner, valueAt.get(JSON.stringify(inner))]);
  return [write('user', isWhole ? undefined : sets), ...writes];
}

function editStack({ field }: ModelSetting, stack: Stack, { kind, inner, value }: Edit, at: Keys = []): void {
  const { shown, override } = stack;
  const base = either(stack.user, stack.under);
  const isInList = itemAlong(shown, inner) !== undefined;
  if (kind === 'reset') {
    if (inner.length > 0 && (stack.user === undefined || (isInList && override !== undefined))) return;
    // An item's defaults are in its schema, which fills them in.
    stack.user = withIn(base, inner, inner.length > 0 && !isInList ? getIn(stack.under, inner) : undefined);
    stack.replaced.push(inner);
    return;
  }
  const old = getIn(shown, inner);
  if (kind === 'update' && (override !== undefined || hasParts(old)) && isEqual(old, value, true)) return;
  const replaces = kind === 'set' || !hasParts(old) || !hasParts(value);
  stack.shown = withIn(shown, inner, value);
  if (override === undefined || (replaces && !isInList)) {
    stack.user = replaces && !isInList ? withIn(base, inner, value) : stack.shown;
    stack.override = override !== undefined && inner.length > 0 ? stack.shown : undefined;
    if (replaces) stack.replaced.push(inner);
    return;
  }
  // The user's value never starts from the override's, which must not be saved.
  const merged = merge(
    shown,
    stack.shown,
    base,
    {
      typeAt: (keys) => typeAt(field.schema, keys),
      depth: at.length + inner.length,
      match: matchEqual,
      changesOnly: true,
      insertsOnce: true,
    },
    at,
  );
  if (!isEqual(merged, base ?? emptyLike(merged), true)) stack.user = merged;
  stack.override = isEqual(stack.user, stack.shown, true) ? undefined : stack.shown;
}

/** In a merged record each entry is like a setting of its own. */
function editEntries(setting: ModelSetting, stack: Stack, { kind, inner, value }: Edit): void {
  const isLocked = (key: string): boolean => getIn(setting.sources, [key]) === 'policy';
  const changed = { shown: new Map(), override: new Map(), user: new Map() };
  const editEntry = (key: string, edit: Edit): void => {
    const at = (layer: unknown): unknown => getIn(layer, [key]);
    const { shown, override, user, under } = stack;
    const entry: Stack = { shown: at(shown), override: at(override), user: at(user), under: at(under), replaced: [] };
    editStack(setting, entry, edit, [key]);
    for (const layer of LAYERS) if (entry[layer] !== at(stack[layer])) changed[layer].set(key, entry[layer]);
    for (const place of entry.replaced) stack.replaced.push([key, ...place]);
  };

  const [first, ...rest] = inner;
  if (first !== undefined) editEntry(first, { kind, inner: rest, value });
  else if (kind === 'reset' && !Object.keys(stack.user ?? {}).some(isLocked))
    editStack(setting, stack, { kind, inner, value });
  else {
    if (value !== undefined && !isPlainObject(value))
      throw errorAt('invalid-value', setting.keys, 'is a record. Give an object.');
    for (const key of Object.keys({ ...(stack.shown as Fields), ...value })) {
      const entry = getIn(value, [key]);
      if (
        isEqual(entry, getIn(stack.shown, [key]), true) ||
        (isLocked(key) && entry === undefined && kind !== 'update')
      )
        continue;
      if (isLocked(key)) throw locked([...setting.keys, key]);
      editEntry(key, { kind, inner: [], value: entry });
    }
  }
  for (const layer of LAYERS) {
    if (changed[layer].size > 0)
      stack[layer] = freeze({ ...(stack[layer] as Fields), ...Object.fromEntries(changed[layer]) });
  }
  if (first === undefined && value && stack.user) {
    const ordered = { ...Object.fromEntries(Object.keys(value).map((key) => [key, undefined])), ...stack.user };
    stack.user = freeze(ordered, stack.user);
  }
}

const LAYERS = ['shown', 'override', 'user'] as const;

/** A write never adds an item. */
export function assertInsideLists({ keys, field }: ModelSetting, value: unknown, inner: Keys): void {
  for (const [depth, key] of inner.entries()) {
    const isList = Array.isArray(value) || (value == null && typeAt(field.schema, inner.slice(0, depth)) === 'array');
    if (isList && !(isIndex(key) && Number(key) < ((value as unknown[] | undefined)?.length ?? 0)))
      throw pastTheEnd([...keys, ...inner]);
    value = getIn(value, [key]);
  }
}

/** Not `??`, since null is a value. */
function either(value: unknown, otherwise: unknown): unknown {
  return value === undefined ? otherwise : value;
}

function hasParts(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !(value instanceof Date);
}
