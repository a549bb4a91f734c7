// Puts a control into the panel's language, with the choices that the app gives at run time. No DOM here.
import type { Control, SingleControl } from '../../shared/description.ts';
import { type Keys, toPath } from '../../shared/paths.ts';
import { getIn } from '../../shared/values.ts';
import type { Additions } from './additions.ts';
import type { Words } from './text.ts';

export interface Translation {
  readonly control: Control;
  /** The labels inside it, for search. */
  readonly labels: readonly string[];
  readonly hasShortcuts: boolean;
}

export function translate(whole: Control, setting: Keys, text: Words, offered: Additions['choices']): Translation {
  const labels: string[] = [];
  let hasShortcuts = false;
  const noted = (label: string): string => labels[labels.push(label) - 1] as string;

  /** The path of a field in a card is its list's and then its key, with no position between. */
  function inside(control: Control, keys: Keys, isKey?: boolean): Control {
    const path = toPath(keys);
    hasShortcuts ||= control.kind === 'shortcut';
    if ('start' in control) {
      const key = control.key && (inside(control.key, keys, true) as SingleControl);
      return { ...control, key, value: inside(control.value, keys) };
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
          label: variant.label && noted(text.choice(path, value, variant.label)),
          control: variant.control && inside(variant.control, keys),
        };
      });
      return { ...control, variants };
    }
    const given = isKey ? undefined : (getIn(offered, [keys.join('.')]) as Additions['choices'][string]);
    const choices = (given ?? (control.kind === 'choice' ? control.choices : undefined))?.map((choice) => {
      const { value, label } = typeof choice === 'object' ? choice : { value: choice, label: String(choice) };
      return { value, label: noted(text.choice(path, value, label)) };
    });
    return choices ? { ...control, kind: 'choice', choices } : control;
  }

  return { control: inside(whole, setting), labels, hasShortcuts };
}
