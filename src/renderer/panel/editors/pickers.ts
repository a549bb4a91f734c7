// The slider or colour well beside a field. It trades in the field's text, so the field stays the one source.
import type { NumberControl, TypedControl } from '../../../shared/description.ts';
import { h } from '../dom.ts';

export interface Picker {
  readonly input: HTMLInputElement;
  /** The length of the longest text that it gives. */
  readonly longest: number;
  show(text: string): void;
}

export function createPicker(control: NumberControl | TypedControl, label: string): Picker | undefined {
  if (control.kind === 'color') return createColorWell(label);
  return control.kind === 'number' && control.slider ? createSlider(control, label) : undefined;
}

function createColorWell(label: string): Picker {
  const input = h('input', { type: 'color', part: 'color', 'aria-label': label });
  return {
    input,
    longest: '#rrggbb'.length,
    show(text) {
      const long = text.replace(/^#(\w)(\w)(\w)\w?$/, '#$1$1$2$2$3$3');
      input.value = /^#[\da-f]{6}/i.exec(long)?.[0] ?? '#000000';
    },
  };
}

function createSlider(control: NumberControl, label: string): Picker {
  const { min = 0, max = 0 } = rangeOf(control);
  // Without a step of its own, a round one that gives a hundred stops or more.
  const step = control.step ?? Number(`1e${Math.floor(Math.log10(max - min)) - 2}`);
  const input = h('input', { type: 'range', part: 'slider', 'aria-label': label, min, max, step });
  const fill = (): void =>
    input.style.setProperty('--_filled', `${((input.valueAsNumber - min) / (max - min)) * 100}%`);
  input.addEventListener('input', fill);
  const decimals = /\.\d+/.exec(String(step))?.[0] ?? '';
  return {
    input,
    longest: Math.max(...[min, max].map((end) => `${Math.trunc(end)}${decimals}`.length)),
    show(text) {
      if (text) input.value = text;
      fill();
    },
  };
}

/** The browser counts steps from `min`, and zod from zero. */
export function rangeOf({ min, max, step }: NumberControl): { min: number | undefined; max: number | undefined } {
  if (min === undefined || !step) return { min, max };
  return { min: Number((Math.ceil(min / step - 1e-9) * step).toPrecision(15)), max };
}
