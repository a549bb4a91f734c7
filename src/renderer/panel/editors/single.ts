// The editors of a single value: a switch, a select, or a field with perhaps a slider or a colour well beside it.
import type { ChoiceControl, NumberControl, SingleControl, TypedControl } from '../../../shared/description.ts';
import { h, icon, setAttributes } from '../dom.ts';
import { Mistake } from '../refusals.ts';
import type { Editor, EditorHost } from './editor.ts';
import { formatOf } from './formats.ts';

const EMPTY = { undefined, null: null };

export interface SingleEditor extends Editor {
  /** The value that it shows now, or a `Mistake`. */
  read(): unknown;
}

export function createSingleEditor(control: SingleControl, host: EditorHost): SingleEditor {
  if (control.kind === 'switch') return createSwitch(host);
  return control.kind === 'choice' ? createSelect(control, host) : createField(control, host);
}

function createSwitch({ label, onEdit }: EditorHost): SingleEditor {
  const input = h('input', { type: 'checkbox', role: 'switch', part: 'switch', 'aria-label': label });
  input.addEventListener('change', () => onEdit(input.checked));
  return {
    element: input,
    control: input,
    read: () => input.checked,
    show(value) {
      input.checked = value === true;
    },
    disable: (disabled) => setAttributes(input, { disabled }),
  };
}

function createSelect(control: ChoiceControl, { label, text, onEdit }: EditorHost): SingleEditor {
  const none = control.empty ? [{ value: EMPTY[control.empty], label: control.placeholder ?? text.notSet }] : [];
  const choices = [...none, ...control.choices];
  const options = choices.map((choice) => h('option', {}, choice.label));
  const select = h('select', { part: 'select', 'aria-label': label }, ...options);
  const read = (): unknown => choices[select.selectedIndex]?.value;
  select.addEventListener('change', () => onEdit(read()));
  return {
    element: h('span', { class: 'select' }, select, icon('chevron')),
    control: select,
    read,
    show(value) {
      const index = choices.findIndex((choice) => choice.value === value);
      select.selectedIndex = index < 0 && value == null ? none.length - 1 : index;
    },
    disable: (disabled) => setAttributes(select, { disabled }),
  };
}

function createField(control: NumberControl | TypedControl, { label, text, onEdit }: EditorHost): SingleEditor {
  const format = formatOf(control, text);
  const field = format.type === 'textarea' ? h('textarea') : h('input', { type: format.type });
  const placeholder = control.placeholder ?? (control.empty && text.notSet);
  setAttributes(field, { part: 'input', 'aria-label': label, placeholder, spellcheck: 'false' });
  // Without a limit the year takes six digits, and typing runs on into it.
  if (format.type.startsWith('date'))
    setAttributes(field, { max: format.type === 'date' ? '9999-12-31' : '9999-12-31T23:59' });
  if (control.kind === 'number') setAttributes(field, { ...rangeOf(control), step: control.step ?? 'any' });
  const picker = createPicker(control, control.kind === 'color' ? text.pickColor(label) : label);
  const unit = control.kind === 'number' && control.unit;

  function read(): unknown {
    if (control.empty && !field.value && !field.validity.badInput) return EMPTY[control.empty];
    try {
      return format.read(field.value);
    } catch (error) {
      return new Mistake((error as Error).message, field);
    }
  }

  function showInPicker(): void {
    if (picker?.type === 'range' && field.value) picker.value = field.value;
    if (picker?.type === 'color') picker.value = /^#[\da-f]{6}/i.exec(field.value)?.[0] ?? '#000000';
  }

  field.addEventListener('input', () => {
    showInPicker();
    onEdit(read(), field);
  });
  picker?.addEventListener('input', () => {
    field.value = picker.value;
    onEdit(read());
  });
  return {
    element: h('span', { class: `field ${control.kind}` }, picker, field, unit && h('span', { class: 'unit' }, unit)),
    control: field,
    read,
    show(value) {
      const shown = format.show(value);
      if (field.value !== shown || field.validity.badInput) field.value = shown;
      showInPicker();
    },
    disable(disabled) {
      field.disabled = disabled;
      if (picker) picker.disabled = disabled;
    },
  };
}

function createPicker(control: NumberControl | TypedControl, label: string): HTMLInputElement | undefined {
  if (control.kind === 'color') return h('input', { type: 'color', part: 'color', 'aria-label': label });
  if (control.kind !== 'number' || !control.slider) return undefined;
  // Without a step of its own, a round one that gives a hundred stops or more.
  const step = control.step ?? Number(`1e${Math.floor(Math.log10(Number(control.max) - Number(control.min))) - 2}`);
  return h('input', { type: 'range', part: 'slider', 'aria-label': label, ...rangeOf(control), step });
}

/** The browser counts steps from `min`, and zod from zero. */
function rangeOf({ min, max, step }: NumberControl): { min: number | undefined; max: number | undefined } {
  if (min === undefined || !step) return { min, max };
  return { min: Number((Math.ceil(min / step - 1e-9) * step).toPrecision(15)), max };
}
