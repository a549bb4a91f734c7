// A caller edits the value in effect. This works out what that makes of the user's value for one setting and, while the
// setting is overridden, of the override. It knows of no other layer above the user's: a policy has refused the edit by now.
import { type Edit, innerKeys, replacesTarget } from '../../shared/edits.ts';
import { matchUnchanged, NEW } from '../../shared/list-items.ts';
import { errorAt, isIndex, type Keys, quote } from '../../shared/paths.ts';
import {
  freeze,
  getIn,
  hasParts,
  isEqual,
  isPlainObject,
  itemAlong,
  type PlainObject,
  withIn,
} from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
import { mergeChangesOnly } from '../merge/changes-only.ts';
import { emptyLike } from '../merge/merge.ts';
import { schemaAlong } from '../schema/parts.ts';
import { typeOf } from '../schema/zod-shape.ts';
import { inheritedValue } from './layers.ts';
import { editsOfEntries } from './merged-records.ts';
import type { Model } from './model.ts';
import type { LayerValue, ModelSetting } from './nodes.ts';
import { noSuchItemError } from './permissions.ts';
import { isValid, validateValue } from './validate-value.ts';

/** All of `edits` are at or inside `setting`. */
export function applyEdits(model: Model, setting: ModelSetting, given: readonly Edit[]): LayerValue[] {
  const last = given.at(-1) as Edit;
  const isWholeValue = last.keys.length === setting.keys.length && !setting.field.merged;
  // A whole value makes the edits before it void.
  const edits = isWholeValue ? [last] : given;
  // By far the most common case: a new value, with no other layer to mind.
  if (isWholeValue && last.kind === 'set' && last.value !== undefined && setting.layers.override === undefined) {
    return [{ setting, layer: 'user', value: validateValue(model, setting, last.value), edits }];
  }
  const edited = new EditedSetting(model, setting, edits);
  for (const edit of edits) edited.apply(edit);
  return edited.result();
}

/** A write by path never adds an item to a list. `valueAt` gives the parts of the setting's value. */
export function assertItemsExist({ keys, field }: ModelSetting, inner: Keys, valueAt: (inner: Keys) => unknown): void {
  for (let depth = field.merged ? 1 : 0; depth < inner.length; depth++) {
    const [above, key] = [inner.slice(0, depth), inner[depth] as string];
    const parent = valueAt(above) ?? (typeOf(schemaAlong(field.schema, above)) === 'array' ? [] : undefined);
    if (Array.isArray(parent) && !(isIndex(key) && Number(key) < parent.length)) {
      throw noSuchItemError([...keys, ...inner]);
    }
  }
}

type EditedLayer = 'user' | 'override';

/**
 * One setting while edits are made on it. A "unit" is what a layer gives as a whole: the setting's value or, in a merged
 * record, one entry.
 */
class EditedSetting {
  readonly #model: Model;
  readonly #setting: ModelSetting;
  readonly #edits: readonly Edit[];
  readonly #inherited: unknown;
  readonly #isRecovered: boolean;
  readonly #atStart: Record<EditedLayer, unknown>;
  /** Has the keys "user" and "override". */
  readonly #layers: CopyOnWrite;
  /** The edits that have reached the user's value. */
  readonly #userEdits: Edit[] = [];

  constructor(model: Model, setting: ModelSetting, edits: readonly Edit[]) {
    this.#model = model;
    this.#setting = setting;
    this.#edits = edits;
    this.#inherited = inheritedValue(setting);
    const recovered = model.persistence?.recover(setting, edits);
    this.#isRecovered = recovered !== undefined;
    // While the user's value breaks a refinement, the caller sees a lower layer's. A `set` of one key may fix the user's
    // value, but an update or an index was worked out on the other one.
    const isByKey = (edit: Edit): boolean =>
      (edit.kind === 'set' || edit.kind === 'reset') &&
      itemAlong(setting.value, innerKeys(setting, edit)) === undefined;
    const inEffect = model.refinements.layersOf(setting);
    const user = edits.every(isByKey) ? setting.layers.user : inEffect.user;
    this.#atStart = { user: recovered ?? user, override: inEffect.override };
    this.#layers = new CopyOnWrite({ ...this.#atStart });
  }

  apply(edit: Edit): void {
    const inner = innerKeys(this.#setting, edit);
    if (this.#setting.field.merged && inner.length === 0) {
      this.#applyToMergedRecord(edit);
      return;
    }
    assertItemsExist(this.#setting, inner, (keys) => this.#inEffect(keys));
    if (edit.kind === 'reset') {
      this.#reset(edit, inner);
      return;
    }
    const meant = this.#withoutRepeats(edit, inner);
    if (!meant) return;
    if (this.#get('override', this.#unitOf(inner)) === undefined) this.#writeUser(meant, inner, meant.value);
    else this.#writeUnderOverride(meant, inner);
  }

  result(): LayerValue[] {
    const { field, layers } = this.#setting;
    const [user, override] = [this.#get('user', []), this.#get('override', [])];
    const isUserChanged = this.#userEdits.length > 0 || user !== this.#atStart.user;
    // A withheld override must not come back over what was just set.
    const dropsWithheld = isUserChanged && override !== layers.override && this.#edits[0]?.kind !== 'reset';
    const isOverrideChanged = override !== this.#atStart.override || dropsWithheld;
    const overrides = isOverrideChanged ? [this.#validated('override', override, this.#edits)] : [];

    if (overrides[0]?.value !== undefined && !(isUserChanged && (user === undefined || isValid(field, freeze(user))))) {
      const warning = `A change of ${quote(field.keys)} holds for this run only: it fits the override, but not the user's value.`;
      this.#model.warn(warning);
      return overrides;
    }
    if (!isUserChanged) return overrides;
    const savesDefault = user === undefined && field.saveDefault && layers.system === undefined;
    return [this.#validated('user', savesDefault ? field.defaultValue : user, this.#userEdits), ...overrides];
  }

  /** The `set` or `update` that an edit amounts to. Undefined if it only repeats the value in effect. */
  #withoutRepeats(edit: Edit, inner: Keys): Edit | undefined {
    if (edit.kind === 'set') return edit;
    const current = this.#inEffect(inner);
    const isRepeat = isEqual(current, edit.value, true) && !this.#isRecovered;
    const isOverridden = this.#get('override', this.#unitOf(inner)) !== undefined;
    if (edit.kind === 'update') return isRepeat && (isOverridden || hasParts(current)) ? undefined : edit;

    // `set({ theme: 'system' })` is a choice even if that is the default. It is stored where it would replace nothing.
    const hasOnlyDefault = this.#setting.source === 'default' && !this.#model.persistence?.has(this.#setting);
    if (isRepeat) return hasOnlyDefault && current !== undefined ? { ...edit, kind: 'set' } : undefined;
    const isItem = inner.length > 0 && !this.#isUnit(inner) && Array.isArray(this.#inEffect(inner.slice(0, -1)));
    return { ...edit, kind: !isItem && repeatsPartOf(current, edit.value) ? 'update' : 'set' };
  }

  #writeUser(edit: Edit, inner: Keys, value: unknown): void {
    const unit = this.#unitOf(inner);
    if (this.#get('user', unit) === undefined) this.#put('user', unit, getIn(this.#inherited, unit));
    this.#put('user', inner, value);
    this.#userEdits.push(edit);
  }

  /** The edit takes effect in the override. The user's value gets only what it changed, since an override is never saved. */
  #writeUnderOverride(edit: Edit, inner: Keys): void {
    const unit = this.#unitOf(inner);
    const rest = inner.slice(unit.length);
    const override = this.#get('override', unit);
    const edited = withIn(override, rest, edit.value);
    if (replacesTarget(edit) && itemAlong(override, rest) === undefined) {
      this.#writeUser(edit, inner, edit.value);
      this.#put('override', unit, rest.length > 0 ? edited : undefined);
      return;
    }
    const user = this.#get('user', unit);
    const target = user === undefined ? getIn(this.#inherited, unit) : user;
    const structure = { schema: schemaAlong(this.#setting.field.schema, unit), pathDepth: rest.length };
    const value = freeze(mergeChangesOnly(override, edited, target, structure));
    if (value !== undefined && !isEqual(value, target ?? emptyLike(value), true)) {
      this.#writeUser({ kind: 'update', keys: [...this.#setting.keys, ...unit], value }, unit, value);
    }
    this.#put('override', unit, isEqual(this.#get('user', unit), edited, true) ? undefined : edited);
  }

  /** A reset leaves an override in force. */
  #reset(edit: Edit, inner: Keys): void {
    if (inner.length === 0 || this.#isUnit(inner)) {
      this.#put('user', inner, undefined);
      this.#userEdits.push(edit);
      return;
    }
    const unit = this.#unitOf(inner);
    const isInList = itemAlong(this.#inEffect(unit), inner.slice(unit.length)) !== undefined;
    // An index into an override says nothing about the user's list.
    if (this.#get('user', unit) === undefined || (isInList && this.#get('override', unit) !== undefined)) return;
    // The defaults of an item's fields are in its schema, which fills them in.
    this.#writeUser(edit, inner, isInList ? undefined : getIn(this.#inherited, inner));
  }

  #applyToMergedRecord(edit: Edit): void {
    const { value } = edit;
    if (value !== undefined && !isPlainObject(value)) {
      throw errorAt('invalid-value', edit.keys, 'is a record. Give an object.');
    }
    const user = this.#get('user', []) as PlainObject | undefined;
    const inEffect = { ...(this.#inherited as PlainObject), ...user, ...(this.#get('override', []) as PlainObject) };
    const entryEdits = editsOfEntries(this.#setting, edit, inEffect, user);
    if (!entryEdits) this.#reset(edit, []);
    for (const entryEdit of entryEdits ?? []) this.apply(entryEdit);

    const entries = this.#get('user', []) as PlainObject | undefined;
    if (!value || !entries) return;
    const order = [...new Set([...Object.keys(value), ...Object.keys(entries)])];
    const ordered = Object.fromEntries(
      order.filter((key) => Object.hasOwn(entries, key)).map((key) => [key, entries[key]]),
    );
    if (!isEqual(ordered, entries, true)) this.#put('user', [], ordered);
  }

  /** The part at `inner` of the value in effect, with the edits so far. */
  #inEffect(inner: Keys): unknown {
    const unit = this.#unitOf(inner);
    if (this.#get('override', unit) !== undefined) return this.#get('override', inner);
    return this.#get('user', unit) !== undefined ? this.#get('user', inner) : getIn(this.#inherited, inner);
  }

  #unitOf(inner: Keys): Keys {
    return inner.slice(0, this.#setting.field.merged ? 1 : 0);
  }

  #isUnit(inner: Keys): boolean {
    return inner.length === this.#unitOf(inner).length;
  }

  #get(layer: EditedLayer, inner: Keys): unknown {
    return getIn(this.#layers.data[layer], inner);
  }

  #put(layer: EditedLayer, inner: Keys, value: unknown): void {
    const keys = [layer, ...inner];
    const isItem = inner.length > 0 && Array.isArray(this.#get(layer, inner.slice(0, -1)));
    if (value === undefined && !isItem) this.#layers.remove(keys, keys.length);
    else this.#layers.put(keys, value);
  }

  #validated(layer: EditedLayer, value: unknown, edits: readonly Edit[]): LayerValue {
    const setting = this.#setting;
    const valid = value === undefined ? undefined : validateValue(this.#model, setting, value, this.#edits);
    return { setting, layer, value: valid, edits };
  }
}

/** Whether `value` has an entry or an item that `current` has too. */
function repeatsPartOf(current: unknown, value: unknown): boolean {
  if (isPlainObject(current) && isPlainObject(value)) {
    const isRepeated = (key: string): boolean =>
      isEqual(getIn(current, [key]), value[key]) || repeatsPartOf(getIn(current, [key]), value[key]);
    return Object.keys(value).some(isRepeated);
  }
  if (!hasParts(current) || !hasParts(value) || !(Symbol.iterator in current) || !(Symbol.iterator in value))
    return false;
  const [oldItems, items] = [[...(current as Iterable<unknown>)], [...(value as Iterable<unknown>)]];
  const matches = matchUnchanged(oldItems, items);
  return matches.some((old, index) => old !== NEW || repeatsPartOf(oldItems[index], items[index]));
}
