// A field to type into, with perhaps a slider, a colour well or a button beside it. What is typed is a draft until
// Enter is pressed or the focus leaves, so that nobody hears the 1 and the 18 on the way to 180.
import type { NumberControl, TypedControl } from '../../../shared/description.ts';
import { button, h, holdsFocus, isComposing, setAttributes } from '../dom.ts';
import type { Draft } from '../drafts.ts';
import { Mistake } from '../refusals.ts';
import { type Editor, type EditorHost, EMPTY } from './editor.ts';
import { formatOf } from './formats.ts';
import { stepped } from './numbers.ts';
import { createPicker } from './pickers.ts';

export function createField(control: NumberControl | TypedControl, host: EditorHost): Editor {
  const { text, drafts } = host;
  const { kind } = control;
  const format = formatOf(control, text);
  const field = format.type === 'textarea' ? h('textarea') : h('input', { type: format.type });
  const placeholder = control.placeholder ?? (control.empty && text.notSet);
  setAttributes(field, { part: 'input', placeholder, spellcheck: 'false', ...format.attributes });
  const draft: Draft = { element: field, commit };
  const pick: Draft = { element: field };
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
      if (field.value === shown && !drafts.unanswered) drafts.drop([draft]);
      else host.send(draft, () => value);
    } catch (error) {
      drafts.hold(draft, new Mistake((error as Error).message));
    }
  }

  function follow(): void {
    picker?.show(field.value);
    // An empty date shows its pattern, which no selector tells from a value.
    setAttributes(field, { 'data-empty': !field.value });
    if (kind === 'number') setAttributes(field, { 'aria-valuenow': Number(field.value.replace(',', '.')) || 0 });
  }

  function onInput(): void {
    follow();
    drafts.hold(draft);
  }

  function choose(value: unknown): void {
    drafts.forget([draft]);
    field.value = format.show(value);
    follow();
    host.send(pick, () => value);
  }

  async function browse(): Promise<void> {
    try {
      const chosen = await host.browse((control as TypedControl).dialog);
      if (chosen === undefined || host.signal.aborted) return;
      field.value = chosen;
      commit();
    } catch (error) {
      drafts.hold(draft, error as Error);
    }
  }

  const picker = createPicker(control, choose);
  const browser = (kind === 'file' || kind === 'folder') && button({ part: 'button browse' }, browse, text.browse);

  field.addEventListener('input', onInput);
  // Half a date is as empty as none, and sends no `input`.
  field.addEventListener('keyup', () => field.validity.badInput && !drafts.has(draft) && onInput());
  field.addEventListener('blur', () => drafts.isUnsent(draft) && commit());
  field.addEventListener('compositionstart', () => (beforeComposition = field.value));
  field.addEventListener('compositionend', () => (beforeComposition = undefined));
  (field as HTMLElement).addEventListener('keydown', (event) => {
    if (isComposing(event)) return;
    const isDone = event.key === 'Enter' && (format.type !== 'textarea' || event.ctrlKey || event.metaKey);
    if (isDone && drafts.has(draft) && !drafts.answerTo(draft)) commit();
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (control.kind !== 'number' || !direction) return;
    event.preventDefault();
    field.value = format.show(stepped(field.value, direction, control));
    onInput();
  });

  const unit = control.kind === 'number' && control.unit;
  const box = unit ? h('span', { class: 'measure', dir: 'ltr' }, field, h('span', { class: 'unit' }, unit)) : field;
  const element = h('span', { class: `field ${kind}` }, picker?.input, box, browser);
  if (unit) element.style.setProperty('--_unit', String(unit.length));
  if (picker) element.style.setProperty('--_digits', String(picker.longest));
  return {
    element,
    control: field,
    show(value, disabled) {
      const label = host.label();
      const previous = shown;
      shown = format.show(value);
      // A draft that the user has left gives way to a newer value.
      if (shown !== previous && !holdsFocus(element)) drafts.forget([draft]);
      if (!drafts.has(draft) && (field.value !== shown || field.validity.badInput)) field.value = shown;
      follow();
      field.disabled = disabled;
      if (picker)
        setAttributes(picker.input, { disabled, 'aria-label': kind === 'color' ? text.pickColor(label) : label });
      if (browser) setAttributes(browser, { disabled, 'aria-label': text.browseFor(label) });
    },
  };
}
