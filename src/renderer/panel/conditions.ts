// Whether a row's `when` and `enabledWhen` hold, and if not, a sentence that says what would turn it on. No DOM here.
import type { Comparison, Condition, Control } from '../../shared/description.ts';
import type { Keys } from '../../shared/paths.ts';
import { titleFromKey } from '../../shared/titles.ts';
import { getIn } from '../../shared/values.ts';
import { holds } from '../forms/conditions.ts';
import type { Context } from './context.ts';
import type { Item, SettingItem } from './outline.ts';

type Reader = Pick<Context, 'settings' | 'text'>;

export function isShownByConditions({ settings }: Reader, { shownWhen }: Item): boolean {
  return holds(settings, { all: shownWhen });
}

/** Whether it is neither hidden nor greyed out. */
export function isAvailable({ settings }: Reader, { shownWhen, enabledWhen }: Item): boolean {
  return holds(settings, { all: [...shownWhen, ...enabledWhen] });
}

export interface Requirement {
  /** Empty if no setting can turn the row on. */
  readonly sentence: string;
  /** The first setting that the sentence names, if it has a row. */
  readonly setting: SettingItem | undefined;
}

/** Names only the conditions that do not hold now. */
export function requirementOf(
  { settings, text }: Reader,
  item: Item,
  settingAt: (keys: Keys) => SettingItem | undefined,
): Requirement {
  const named: Comparison[] = [];

  /** `not` is carried down to the comparisons, where a language can say it. */
  function phrase(condition: Condition, isNegated: boolean, isNested: boolean): string {
    if ('not' in condition) return phrase(condition.not, !isNegated, isNested);
    if ('path' in condition) {
      named.push(condition);
      return comparisonPhrase(condition, isNegated);
    }
    const parts = 'any' in condition ? condition.any : condition.all;
    const unmet = parts.filter((part) => holds(settings, part) === isNegated);
    // What one of the app's functions has ruled out comes as an empty `any`, and has no phrase.
    const phrases = [...new Set(unmet.map((part) => phrase(part, isNegated, isNested || unmet.length > 1)))].filter(
      Boolean,
    );
    if (phrases.length < 2) return phrases.join();
    const needsOne = 'any' in condition !== isNegated;
    const joined = needsOne ? text.anyOf(phrases) : text.allOf(phrases);
    return isNested ? `(${joined})` : joined;
  }

  function comparisonPhrase({ path: keys, is: values }: Comparison, isNegated: boolean): string {
    const setting = settingAt(keys);
    const title = setting ? titleOf(setting, keys) : titleFromKey(keys.at(-1) ?? '');
    const [first] = values;
    const control = setting?.control;
    const isSwitch = control?.kind === 'switch' || (typeof first === 'boolean' && !(control && 'isBoolean' in control));
    const isOn = first === (control?.kind === 'switch' && control.values ? control.values[1] : true);
    if (values.length === 1 && isSwitch) return isOn !== isNegated ? text.isOn(title) : text.isOff(title);
    if (values.every((value) => (value ?? '') === '')) return isNegated ? text.isSet(title) : text.isEmpty(title);
    const labels = values.map(
      (value) => (setting && labelOf(setting.control, value)) || String(value ?? '') || text.notSet,
    );
    return isNegated ? text.isNoneOf(title, labels) : text.isOneOf(title, labels);
  }

  /** A title such as "Enabled" means little without its heading. */
  function titleOf({ title, trail, keys, control }: SettingItem, path: Keys): string {
    const heading = trail.at(-1);
    const inner = path.length > keys.length ? path.at(-1) : undefined;
    const isTag = 'tag' in control && control.tag === inner;
    const names = [
      heading?.id !== item.trail.at(-1)?.id && heading?.title,
      title,
      inner && !isTag && titleFromKey(inner),
    ];
    return names.filter(Boolean).join(' › ');
  }

  const condition = phrase({ all: [...item.shownWhen, ...item.enabledWhen] }, false, false);
  return {
    sentence: condition && text.availableWhen(condition),
    setting: named.map(({ path }) => settingAt(path)).find(Boolean),
  };
}

function labelOf(control: Control, value: unknown): string | undefined {
  if (control.kind === 'choice') return control.choices.find((choice) => choice.value === value)?.label;
  if (!('variants' in control)) return undefined;
  const { tag, variants } = control;
  return variants.find((variant) => (tag ? getIn(variant.value, [tag]) : variant.value) === value)?.label;
}
