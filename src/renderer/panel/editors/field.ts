// A field to type into, with perhaps a slider, a colour well or a button beside it. What is typed is a pending edit until
// Enter is pressed or the focus leaves, so that nobody hears the 1 and the 18 on the way to 180.
import type { NumberControl, TypedControl } from '../../../shared/description.ts';
import { button, h, holdsFocus, isComposing, newId, setAttributes } from '../dom.ts';
import type { PendingEdit } from '../pending-edits.ts';
import { InputError } from '../refusals.ts';
import { replaceWith } from '../updates.ts';
import { type Editor, type EditorHost, EMPTY } from './editor.ts';
import { formatOf } from './formats.ts';
import { decimalSignOf, parseNumber, stepped } from './numbers.ts';
import { createPicker } from './pickers.ts';

export function createField(control: NumberControl | TypedControl, host: EditorHost): Editor {
  const { text, pending } = host;
  const { kind } = control;
  const format = formatOf(control, text);
  const point = decimalSignOf(text.locale);
  const field = format.type === 'textarea' ? h('textarea') : h('input', { type: format.type });
  const placeholder = control.placeholder ?? (control.empty && text.notSet);
  setAttributes(field, { part: 'input', placeholder, spellcheck: 'false', ...format.attributes });
  const edit: PendingEdit = { element: field, commit };
  const pick: PendingEdit = { element: field };
  let shown = '';
  let beforeComposition: string | undefined;

  function read(): unknown {
    return control.empty && !field.value && !field.validity.badInput ? EMPTY[control.empty] : format.read(field.value);
  }

  function commit(): void {
    // The window is closing on a word that is half composed.
    if (beforeComposition !== undefined) field.value = beforeComposition;
    beforeComposition = undefined;
    try {
      const value = read();
      // While main has yet to answer, `shown` may be on its way out.
      if (field.value === shown && !pending.unanswered) pending.drop([edit]);
      else host.send(edit, replaceWith(value));
    } catch (error) {
      pending.hold(edit, new InputError((error as Error).message));
    }
  }

  function follow(): void {
    picker?.show(field.value);
    if (picker) field.style.setProperty('--_digits', String(picker.longest()));
    // An empty date shows its pattern, which no selector tells from a value.
    setAttributes(field, { 'data-empty': !field.value });
    if (kind === 'number') setAttributes(field, { 'aria-valuenow': Number(field.value.replace(',', '.')) || 0 });
  }

  function onInput(): void {
    follow();
    pending.hold(edit);
  }

  function choose(value: unknown): void {
    pending.forget([edit]);
    field.value = format.show(value);
    follow();
    host.send(pick, replaceWith(value));
  }

  async function browse(): Promise<void> {
    try {
      const chosen = await host.browse((control as TypedControl).dialog);
      if (chosen === undefined || host.signal.aborted) return;
      field.value = chosen;
      commit();
    } catch (error) {
      pending.hold(edit, error as Error);
    }
  }

  const picker = createPicker(control, point, choose);
  const browser = (kind === 'file' || kind === 'folder') && button({ part: 'button browse' }, browse, text.browse);

  field.addEventListener('input', onInput);
  // Half a date is as empty as none, and sends no `input`.
  field.addEventListener('keyup', () => field.validity.badInput && !pending.has(edit) && onInput());
  field.addEventListener('blur', () => pending.isUnsent(edit) && commit());
  field.addEventListener('compositionstart', () => (beforeComposition = field.value));
  field.addEventListener('compositionend', () => (beforeComposition = undefined));
  (field as HTMLElement).addEventListener('keydown', (event) => {
    if (isComposing(event)) return;
    const isDone = event.key === 'Enter' && (format.type !== 'textarea' || event.ctrlKey || event.metaKey);
    if (isDone && pending.has(edit) && !pending.isSending(edit)) commit();
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (control.kind !== 'number' || !direction) return;
    event.preventDefault();
    field.value = format.show(stepped(parseNumber(field.value, point) || 0, direction, control));
    onInput();
  });

  const unit = control.kind === 'number' && control.unit;
  const box = unit ? h('span', { class: 'measure', dir: 'ltr' }, field, h('span', { class: 'unit' }, unit)) : field;
  const element = h('span', { class: `field ${kind}` }, picker?.input, box, browser);
  if ('suggestions' in control && control.suggestions) {
    const options = control.suggestions.map(({ value, label }) => h('option', { value: String(value) }, label));
    setAttributes(field, { list: element.appendChild(h('datalist', { id: newId() }, ...options)).id });
  }
  if (unit) element.style.setProperty('--_unit', String(unit.length));
  return {
    element,
    control: field,
    show(value, disabled) {
      const label = host.label();
      const previous = shown;
      shown = format.show(value);
      // A pending edit that the user has left gives way to a newer value.
      if (shown !== previous && !holdsFocus(element)) pending.forget([edit]);
      if (!pending.has(edit) && (field.value !== shown || field.validity.badInput)) field.value = shown;
      follow();
      field.disabled = disabled;
      if (picker)
        setAttributes(picker.input, { disabled, 'aria-label': kind === 'color' ? text.pickColor(label) : label });
      if (browser) setAttributes(browser, { disabled, 'aria-label': text.browseFor(label) });
    },
  };
}
