// Ctrl+Z. The browser has one undo history for all the fields of a page, so left to itself it would take back typing
// in some other field, which the panel would then save.
import { isCommandKey } from './dom.ts';

/** Calls `undo` unless the focused field has typing of its own to take back. */
export function onUndoKey(container: HTMLElement, undo: (focused: Element) => void): void {
  let typing: { field: HTMLInputElement; valueBefore: string } | undefined;

  function intercept(event: Event): void {
    const target = event.target as HTMLInputElement;
    const isTheApps = target.getRootNode() !== container.getRootNode() || target.closest('.custom');
    if (isTheApps || event.defaultPrevented) return;
    if (typing?.field === target && target.value !== typing.valueBefore) return;
    event.preventDefault();
    if (!target.closest('dialog')) undo(target);
  }

  container.addEventListener('keydown', (event) => {
    if (isCommandKey(event, 'Z')) intercept(event);
  });
  container.addEventListener('beforeinput', (event) => {
    const field = event.target as HTMLInputElement;
    // "Undo" in the app's menu comes without a key.
    if (event.inputType === 'historyUndo') intercept(event);
    else if (typing?.field !== field) typing = { field, valueBefore: field.value };
  });
}
