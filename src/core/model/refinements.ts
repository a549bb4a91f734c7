// Refinements across settings, such as `low <= high` on a group. A write that breaks one is refused. A file cannot be
// refused, so as few of its values as possible are withheld until they fit again.
import { SettingsError } from '../../shared/errors.ts';
import { quote, toPath } from '../../shared/paths.ts';
import { compose, settingsIn } from '../../shared/tree.ts';
import { SOURCES, type Source } from '../../shared/types.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import type { Finding } from '../problems.ts';
import { type Field, fieldAlong, holdsMainOnly } from '../schema/fields.ts';
import { userMessageFor } from '../schema/user-issues.ts';
import { validate } from '../schema/validate.ts';
import { resolve, type ValuesByLayer } from './layers.ts';
import type { LayerValue, ModelGroup, ModelSetting } from './nodes.ts';

export class RefinementError extends SettingsError {
  /** The setting that the refinement names, or else its group. */
  readonly blamed: Field;
  readonly reason: string;

  constructor(blamed: Field, reason: string, userMessage: string) {
    const subject = blamed.keys.length > 0 ? quote(blamed.keys) : 'The change';
    const message = `${subject} does not fit the other settings: ${reason}`;
    super('invalid-value', message, toPath(blamed.keys) || undefined, userMessage);
    this.blamed = blamed;
    this.reason = reason;
  }
}

export interface WithheldValue extends LayerValue {
  readonly error: RefinementError;
}

export class Refinements {
  /** Replaced by a new list whenever it may have changed. */
  withheld: readonly WithheldValue[] = [];
  readonly #withheldLayers = new Map<ModelSetting, Set<Source>>();

  /** The setting's value in each layer, without those that are withheld. */
  layersOf(setting: ModelSetting): ValuesByLayer {
    const withheld = this.#withheldLayers.get(setting);
    if (!withheld?.size) return setting.layers;
    const layers = { ...setting.layers };
    for (const layer of withheld) layers[layer] = undefined;
    return layers;
  }

  isWithheld(setting: ModelSetting, layer: Source): boolean {
    return this.#withheldLayers.get(setting)?.has(layer) ?? false;
  }

  /** The error of the first refinement that `values` would break. */
  brokenBy(values: readonly LayerValue[]): RefinementError | undefined {
    if (values.every(({ setting }) => setting.refinedBy.length === 0)) return undefined;
    const proposed = new Map<ModelSetting, ValuesByLayer>();
    for (const { setting, layer, value } of values) proposed.set(setting, { ...proposed.get(setting), [layer]: value });
    const valueAfter = (setting: ModelSetting): unknown =>
      resolve(setting.field, { ...this.layersOf(setting), ...proposed.get(setting) }).value;

    for (const group of refinedGroupsOf(values)) {
      const { rule } = group.field;
      const groupValue = compose(group, valueAfter);
      const result = rule && validate(rule, groupValue);
      if (!rule || !result || result.ok) continue;
      const userMessage = userMessageFor(rule, groupValue, USER_MESSAGES.doesNotFit);
      return new RefinementError(fieldAlong(group.field, result.at), result.reason, userMessage);
    }
    return undefined;
  }

  /** Lets in the withheld values that fit after a write. Returns the settings that may have changed. */
  afterWrite(values: readonly LayerValue[]): ModelSetting[] {
    if (this.withheld.length === 0) return [];
    for (const { setting, layer } of values) this.#withheldLayers.get(setting)?.delete(layer);
    return this.#admit(this.withheld.filter(({ setting, layer }) => this.isWithheld(setting, layer)));
  }

  /** Decides anew for every value that shares a refinement with a loaded one. Returns the settings that may have changed. */
  afterLoad(values: readonly LayerValue[]): ModelSetting[] {
    const settings = new Set([...refinedGroupsOf(values)].flatMap((group) => settingsIn<ModelSetting>(group)));
    for (const setting of settings) this.#withheldLayers.delete(setting);
    const blamed = this.brokenBy(values)?.blamed;

    // Higher layers are let in first, and within a layer the setting that the refinement blames comes last.
    const ordered = [...settings].sort((one, other) => Number(one.field === blamed) - Number(other.field === blamed));
    const candidates = SOURCES.filter((layer) => layer !== 'default')
      .reverse()
      .flatMap((layer) => ordered.map((setting) => ({ setting, layer, value: setting.layers[layer], edits: [] })))
      .filter(({ value }) => value !== undefined);
    for (const { setting, layer } of candidates) {
      this.#withheldLayers.set(setting, (this.#withheldLayers.get(setting) ?? new Set<Source>()).add(layer));
    }
    const elsewhere = this.withheld.filter(({ setting }) => !settings.has(setting));
    return [...settings, ...this.#admit([...candidates, ...elsewhere])];
  }

  /** For settings that have left the model. */
  forget(settings: ReadonlySet<ModelSetting>): void {
    for (const setting of settings) this.#withheldLayers.delete(setting);
    this.withheld = this.withheld.filter(({ setting }) => !settings.has(setting));
  }

  #admit(candidates: readonly LayerValue[]): ModelSetting[] {
    const refused = takeWhatFits(candidates, (some) => {
      if (this.brokenBy(some)) return false;
      for (const { setting, layer } of some) this.#withheldLayers.get(setting)?.delete(layer);
      return true;
    });
    this.withheld = refused.map((one) => ({ ...one, error: this.brokenBy([one]) as RefinementError }));
    return candidates.map(({ setting }) => setting);
  }
}

/**
 * Takes as many of `items` as `take` will, and returns the rest. Items are offered together first, then in halves,
 * and again after any success, since some only fit beside others.
 */
export function takeWhatFits<T>(items: readonly T[], take: (some: readonly T[]) => boolean): T[] {
  const offer = (some: readonly T[]): T[] => {
    if (some.length === 0 || take(some)) return [];
    const half = Math.floor(some.length / 2);
    return half === 0 ? [...some] : [...offer(some.slice(0, half)), ...offer(some.slice(half))];
  };
  const left = offer(items);
  return left.length < items.length ? takeWhatFits(left, take) : left;
}

/** `file` is where the value came from. */
export function describeWithheld({ setting, layer, error }: WithheldValue, file: string | undefined): Finding {
  const { keys, field } = setting;
  const message = `The ${layer} value of ${quote(keys)} was not used, as it does not fit the other settings: ${error.reason}. Change one of them.`;
  return { code: 'invalid-value', message, path: toPath(keys), file, field, mainOnly: holdsMainOnly(error.blamed) };
}

function refinedGroupsOf(values: readonly LayerValue[]): Set<ModelGroup> {
  return new Set(values.flatMap(({ setting }) => setting.refinedBy));
}
