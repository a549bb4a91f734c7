// The editors of a single value: a switch, a select, or a field with perhaps a slider or a colour well beside it.
import type { ChoiceControl, NumberControl, SingleControl, TypedControl } from '../../../shared/description.ts';
import { h, icon, setAttributes } from '../dom.ts';
import { Mistake } from '../refusals.ts';
import type { Editor, EditorHost } from './editor.ts';
import { formatOf } from './formats.ts';
import { createPicker, rangeOf } from './pickers.ts';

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

  function follow(): void {
    picker?.show(field.value);
    // An empty date shows its pattern, which no selector tells from a value.
    setAttributes(field, { 'data-empty': !field.value });
  }

  field.addEventListener('input', () => {
    follow();
    onEdit(read(), field);
  });
  picker?.input.addEventListener('input', () => {
    field.value = picker.input.value;
    follow();
    onEdit(read());
  });
  const suffix = unit && h('span', { class: 'unit' }, unit);
  const element = h('span', { class: `field ${control.kind}` }, picker?.input, field, suffix);
  if (unit) element.style.setProperty('--_unit', String(unit.length));
  if (picker) element.style.setProperty('--_digits', String(picker.longest));
  return {
    element,
    control: field,
    read,
    show(value) {
      const shown = format.show(value);
      if (field.value !== shown || field.validity.badInput) field.value = shown;
      follow();
    },
    disable(disabled) {
      field.disabled = disabled;
      if (picker) picker.input.disabled = disabled;
    },
  };
}
