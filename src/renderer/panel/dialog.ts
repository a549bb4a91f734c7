// The dialog that asks before "Reset all", and before a value that has `.meta({ confirm })`.
import { button, h, newId, onEscape } from './dom.ts';
import type { Words } from './text.ts';

/** Opens it after `opener`. Cancel has the focus, and the dialog removes itself when it is closed. */
export function showDialog(
  opener: Element,
  text: Words,
  title: string,
  message: string,
  confirm: HTMLElement,
  error?: HTMLElement,
): HTMLDialogElement {
  const close = (): void => dialog.close();
  const heading = h('h2', { id: newId() }, title);
  const words = h('p', { id: newId(), class: 'description' }, message);
  const dialog = h(
    'dialog',
    { part: 'dialog', role: 'alertdialog', 'aria-labelledby': heading.id, 'aria-describedby': words.id },
    heading,
    words,
    error,
    h('div', { class: 'actions' }, button({ autofocus: true }, close, text.cancel), confirm),
  );
  onEscape(dialog, () => dialog.open, close);
  dialog.addEventListener('close', () => dialog.remove());
  opener.after(dialog);
  dialog.showModal();
  return dialog;
}
