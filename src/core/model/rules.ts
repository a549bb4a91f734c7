// Refinements across settings. A write that breaks one is refused. A file cannot be refused, so as few of its values
// as possible are held back until they fit again.
import { SettingsError } from '../../shared/errors.ts';
import { quote, toPath } from '../../shared/paths.ts';
import { compose, settingsIn } from '../../shared/tree.ts';
import { SOURCES, type Source } from '../../shared/types.ts';
import { USER_MESSAGES } from '../../shared/user-messages.ts';
import type { Problems } from '../problems.ts';
import { type Field, fieldAlong, holdsMainOnly, type SettingField } from '../schema/fields.ts';
import { userMessageFor } from '../schema/user-issues.ts';
import { validate } from '../schema/zod-shape.ts';
import { resolve } from './layers.ts';
import type { Model, ModelGroup, ModelSetting, Write } from './model.ts';

export class RuleError extends SettingsError {
  /** The setting that the refinement names, or else its group. */
  readonly blamed: Field;
  readonly reason: string;

  constructor(blamed: Field, reason: string, userMessage: string) {
    const subject = blamed.keys.length > 0 ? quote(blamed.keys) : 'The change';
    super(
      'invalid-value',
      `${subject} does not fit the other settings: ${reason}`,
      toPath(blamed.keys) || undefined,
      userMessage,
    );
    this.blamed = blamed;
    this.reason = reason;
  }
}

export interface Slot {
  readonly setting: ModelSetting;
  readonly layer: Source;
}

export interface HeldValue extends Slot {
  readonly error: RuleError;
}

/**
 * Takes as many of `items` as `take` will, and returns the rest. Items are offered together first, then in halves,
 * and again after any success, since some only fit beside others.
 */
export function takeWhatFits<T>(items: readonly T[], take: (some: readonly T[]) => boolean): T[] {
  const offer = (some: readonly T[]): T[] => {
    if (some.length === 0 || take(some)) return [];
    const half = some.length >> 1;
    return half === 0 ? [...some] : [...offer(some.slice(0, half)), ...offer(some.slice(half))];
  };
  const left = offer(items);
  return left.length < items.length ? takeWhatFits(left, take) : left;
}

export class Rules {
  held: readonly HeldValue[] = [];
  readonly #ignored = new Map<ModelSetting, Set<Source>>();

  /** A layer's value for the setting, unless it is held back. */
  valueIn(setting: ModelSetting, layer: Source): unknown {
    const value = setting.layers[layer];
    return value !== undefined && this.#ignored.get(setting)?.has(layer) ? undefined : value;
  }

  /** For the settings of a plugin that has gone. */
  forget(settings: ReadonlySet<ModelSetting>): void {
    for (const setting of settings) this.#ignored.delete(setting);
    this.held = this.held.filter(({ setting }) => !settings.has(setting));
  }

  /** The refinement that would break if `writes` were made. */
  brokenBy(writes: readonly Write[]): RuleError | undefined {
    if (writes.every((write) => write.setting.ruledBy.length === 0)) return undefined;
    const drafts = new Map<ModelSetting, Partial<Record<Source, unknown>>>();
    for (const { setting, layer, value } of writes) drafts.set(setting, { ...drafts.get(setting), [layer]: value });

    const drafted = (setting: ModelSetting): unknown => {
      const draft = drafts.get(setting);
      return resolve(setting.field, (layer) => (draft && layer in draft ? draft[layer] : this.valueIn(setting, layer)))
        .value;
    };
    for (const group of groupsOver(writes)) {
      const { rule } = group.field;
      if (!rule) continue;
      const values = compose(group, drafted);
      const result = validate(rule, values);
      if (result.ok) continue;
      const userMessage = userMessageFor(rule, values, USER_MESSAGES.doesNotFit);
      return new RuleError(fieldAlong(group.field, result.at), result.reason, userMessage);
    }
    return undefined;
  }

  assertKept(writes: readonly Write[]): void {
    const error = this.brokenBy(writes);
    if (error) throw error;
  }

  /** Lets in the held values that now fit. Returns the settings that may have changed. */
  afterWrite(writes: readonly Write[]): ModelSetting[] {
    if (this.held.length === 0) return [];
    for (const { setting, layer } of writes) this.#ignored.get(setting)?.delete(layer);
    return this.#admit(this.held.filter((slot) => this.#ignored.get(slot.setting)?.has(slot.layer)));
  }

  /** Decides anew for every value near a loaded one. Returns the settings that may have changed. */
  afterLoad(writes: readonly Write[]): ModelSetting[] {
    const settings = new Set([...groupsOver(writes)].flatMap((group) => settingsIn<ModelSetting>(group)));
    for (const setting of settings) this.#ignored.delete(setting);
    const blamed = this.brokenBy(writes)?.blamed;
    // Higher layers go first, and within one the setting that the refinement blames goes last.
    const ordered = [...settings].sort((one, other) => Number(one.field === blamed) - Number(other.field === blamed));
    const slots = SOURCES.slice(1)
      .reverse()
      .flatMap((layer) =>
        ordered.filter((setting) => setting.layers[layer] !== undefined).map((setting) => ({ setting, layer })),
      );
    for (const { setting, layer } of slots)
      this.#ignored.set(setting, (this.#ignored.get(setting) ?? new Set<Source>()).add(layer));
    return [...settings, ...this.#admit([...slots, ...this.held.filter((slot) => !settings.has(slot.setting))])];
  }

  #admit(slots: readonly Slot[]): ModelSetting[] {
    const asWrites = (some: readonly Slot[]): Write[] =>
      some.map(({ setting, layer }) => ({ setting, layer, value: setting.layers[layer] }));
    const left = takeWhatFits(slots, (some) => {
      if (this.brokenBy(asWrites(some))) return false;
      for (const { setting, layer } of some) this.#ignored.get(setting)?.delete(layer);
      return true;
    });
    this.held = left.map((slot) => ({ ...slot, error: this.brokenBy(asWrites([slot])) as RuleError }));
    return slots.map((slot) => slot.setting);
  }
}

/** Keeps the held values listed as problems. */
export function reportHeldValues(
  model: Model,
  problems: Problems,
  fileOf: (layer: Source, field: SettingField) => string | undefined,
): void {
  let reported: readonly HeldValue[] | undefined;
  const report = (): void => {
    if (reported === model.rules.held) return;
    reported = model.rules.held;
    const findings = reported.map(({ setting: { keys, field }, layer, error }) => {
      const message = `The ${layer} value of ${quote(keys)} was not used, as it does not fit the other settings: ${error.reason}. Change one of them.`;
      return {
        code: 'invalid-value',
        message,
        path: toPath(keys),
        file: fileOf(layer, field),
        field,
        mainOnly: holdsMainOnly(error.blamed),
      } as const;
    });
    problems.replace(model.rules, findings);
  };
  model.observers.add(report);
  report();
}

function groupsOver(slots: readonly Slot[]): Set<ModelGroup> {
  return new Set(slots.flatMap((slot) => slot.setting.ruledBy));
}
