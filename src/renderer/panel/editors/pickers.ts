// The slider or colour well beside a field. It follows the field's text, and saves at once.
import type { NumberControl, TypedControl } from '../../../shared/description.ts';
import { h } from '../dom.ts';
import { parseNumber, rounded } from './numbers.ts';

export interface Picker {
  readonly input: HTMLInputElement;
  /** The length of the longest text that it gives. */
  longest(): number;
  /** The value that was picked. */
  read(): unknown;
  show(text: string): void;
}

export function createPicker(
  control: NumberControl | TypedControl,
  point: string,
  onPick: (value: unknown) => void,
): Picker | undefined {
  const isSlider = control.kind === 'number' && control.slider;
  const picker = isSlider ? createSlider(control, point) : control.kind === 'color' ? createColorWell() : undefined;
  picker?.input.addEventListener('input', () => onPick(picker.read()));
  return picker;
}

/** The three channels of "rgb(1, 2, 3)" or "rgba(1, 2, 3, 0.5)". */
const RGB = /(?<=^rgba?\()\d+, ?\d+, ?\d+/;

/** The well knows only "#rrggbb". Its style turns a colour into "rgb(…)", and so converts both ways. */
function createColorWell(): Picker {
  const input = h('input', { type: 'color', part: 'color' });
  let shown = '';
  const isRgb = (): boolean => RGB.test(shown);
  function rgbOf(color: string): string {
    input.style.color = '';
    input.style.color = color;
    return RGB.exec(input.style.color)?.[0] ?? '0, 0, 0';
  }
  return {
    input,
    longest: () => (isRgb() ? 'rgba(255, 255, 255, 0.25)'.length : '#rrggbbaa'.length),
    // A colour that is written as "rgb(…)" stays so, and keeps its opacity.
    read: () => (isRgb() ? shown.replace(RGB, rgbOf(input.value)) : input.value),
    show(text) {
      shown = text;
      const toHex = (channel: string): string => Number(channel).toString(16).padStart(2, '0');
      input.value = `#${rgbOf(text).split(', ').map(toHex).join('')}`;
    },
  };
}

function createSlider(control: NumberControl, point: string): Picker {
  const { min = 0, max = 0 } = rangeOf(control);
  // Without a step of its own, a round one that gives a hundred stops or more.
  const step = control.step ?? Number(`1e${Math.floor(Math.log10(max - min)) - 2}`);
  const input = h('input', { type: 'range', part: 'slider', min, max, step });
  const decimals = /\.\d+/.exec(String(step))?.[0] ?? '';
  return {
    input,
    read: () => input.valueAsNumber,
    longest: () => Math.max(...[min, max].map((end) => `${Math.trunc(end)}${decimals}`.length)),
    show(text) {
      const value = parseNumber(text, point);
      if (Number.isFinite(value)) input.valueAsNumber = value;
      input.style.setProperty('--_filled', `${((input.valueAsNumber - min) / (max - min)) * 100}%`);
    },
  };
}

/** The browser counts steps from `min`, and zod from zero. */
function rangeOf({ min, max, step }: NumberControl): { min: number | undefined; max: number | undefined } {
  if (min === undefined || !step) return { min, max };
  return { min: rounded(Math.ceil(min / step - 1e-9) * step), max };
}
