// Puts a control into the panel's language, with the choices that the app gives at run time. No DOM here.
import type { Control, NumberStyle, SingleControl } from '../../shared/description.ts';
import type { SettingPath } from '../../shared/errors.ts';
import { type Keys, toPath } from '../../shared/paths.ts';
import { getIn } from '../../shared/values.ts';
import type { Additions } from './additions.ts';
import { decimalSignOf, inUnits, showNumber } from './editors/numbers.ts';
import type { Words } from './text.ts';

export interface TranslatedControl {
  readonly control: Control;
  /** The labels inside it, for search. */
  readonly labels: readonly string[];
  readonly hasShortcuts: boolean;
}

export function translate(
  whole: Control,
  setting: Keys,
  text: Words,
  offered: Additions['choices'],
): TranslatedControl {
  const labels: string[] = [];
  let hasShortcuts = false;
  const noted = (label: string): string => labels[labels.push(label) - 1] as string;

  /** The path of a field in a card is its list's and then its key, with no position between. */
  function inside(original: Control, keys: Keys, isKey?: boolean): Control {
    const path = toPath(keys);
    const control = withHints(original, path, text);
    const choiceLabel = (value: unknown, given: string): string =>
      noted(text.choice(path, value, given === String(value) ? labelFor(value, control, text) : given));
    hasShortcuts ||= control.kind === 'shortcut';
    if ('start' in control) {
      const key = control.key && (inside(control.key, keys, true) as SingleControl);
      const namedKeys = control.namedKeys?.map(({ value, label }) => ({
        value,
        label: text.recordKey(path, String(value), label),
      }));
      return { ...control, key, namedKeys, value: inside(control.value, keys) };
    }
    if ('fields' in control) {
      const fields = control.fields.map((field) => {
        const at = [...keys, field.key];
        return {
          ...field,
          title: noted(text.title(toPath(at), field.title)),
          description: noted(text.description(toPath(at), field.description ?? '')),
          control: inside(field.control, at),
        };
      });
      return { ...control, fields };
    }
    if ('variants' in control) {
      const variants = control.variants.map((variant) => {
        const value = (control.tag && getIn(variant.value, [control.tag])) ?? variant.value;
        return {
          ...variant,
          label: variant.label && choiceLabel(value, variant.label),
          control: variant.control && inside(variant.control, keys),
        };
      });
      return { ...control, variants };
    }
    const given = isKey ? undefined : (getIn(offered, [keys.join('.')]) as Additions['choices'][string]);
    const choices = (given ?? (control.kind === 'choice' ? control.choices : undefined))?.map((choice) => {
      const { value, label } = typeof choice === 'object' ? choice : { value: choice, label: String(choice) };
      return { value, label: choiceLabel(value, label) };
    });
    return choices ? { ...control, kind: 'choice', choices } : control;
  }

  return { control: inside(whole, setting), labels, hasShortcuts };
}

/** The control with its unit and placeholder translated. */
function withHints(control: Control, path: SettingPath, text: Words): Control {
  const unit = 'unit' in control && control.unit;
  const placeholder = 'placeholder' in control && control.placeholder;
  return {
    ...control,
    ...(unit && { unit: text.unit(path, unit) }),
    ...('percent' in control && control.percent && { unit: '%', unitSize: 0.01 }),
    ...(placeholder && { placeholder: text.placeholder(path, placeholder) }),
  };
}

/** For a choice that has no label. A number looks as it would in a field. */
function labelFor(value: unknown, control: Control, text: Words): string {
  if (typeof value !== 'number') return String(value);
  const { unit, unitSize } = control as NumberStyle;
  const digits = showNumber(inUnits(value, unitSize), decimalSignOf(text.locale));
  return unit ? `${digits} ${unit}` : digits;
}
