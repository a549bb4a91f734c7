// Marks the fields of a row that hold a refused value, and gives the reason beside one of them.
import { refusedKeys } from '../forms/refusals.ts';
import { h, holdsFocus, newId, setAttributes, setText } from './dom.ts';
import { controlAt } from './editors/create.ts';
import type { PendingEdit, PendingEdits } from './pending-edits.ts';
import { explain, InputError } from './refusals.ts';
import type { Words } from './text.ts';

export interface RowErrors {
  readonly element: HTMLElement;
  /** Returns whether a new entry or variant still waits to be filled in. */
  show(row: HTMLElement): boolean;
}

interface Refusal {
  readonly error: Error;
  readonly field: Element;
  /** Undefined for a value that is staged in a draft. */
  readonly edit?: PendingEdit;
}

/** `stagedErrors` gives those of the setting's value in a draft. */
export function createRowErrors(pending: PendingEdits, stagedErrors: () => readonly Error[], text: Words): RowErrors {
  const element = h('p', { id: newId(), class: 'error', part: 'error', 'aria-live': 'polite' });
  let marked: Element[] = [];

  function refusalsIn(row: HTMLElement): Refusal[] {
    const ofEdits = pending.errors.map(([edit, error]): Refusal => {
      const blamed =
        error instanceof InputError ? error.field : edit.excuses && controlAt(edit.element, refusedKeys(error));
      return { edit, error, field: blamed || edit.element };
    });
    // A field's own error says more than the refusal of the new entry that lacks its value.
    ofEdits.sort((one, other) => Number(Boolean(one.edit?.excuses)) - Number(Boolean(other.edit?.excuses)));
    const staged = stagedErrors().map((error) => ({ error, field: controlAt(row, refusedKeys(error)) ?? row }));
    return [...ofEdits, ...staged];
  }

  function mark(due: readonly Refusal[], told: Refusal | undefined): void {
    const before = marked;
    for (const field of before) setAttributes(field, { 'aria-invalid': false, 'aria-errormessage': false });
    // A refused click has been taken back, so its control holds nothing wrong.
    marked = due
      .filter(({ edit, field }) => (!edit || edit.commit) && field.matches('input, select, textarea'))
      .map(({ field }) => field);
    for (const field of marked) {
      setAttributes(field, { 'aria-invalid': 'true', 'aria-errormessage': field === told?.field && element.id });
      // A collapsed card would hide the field and the reason.
      field.closest('.card-body[hidden]')?.parentElement?.querySelector<HTMLElement>('.toggle')?.click();
    }
  }

  function show(row: HTMLElement): boolean {
    const all = refusalsIn(row);
    const due = all.filter(({ edit, field }) => !edit?.excuses?.(field));
    const told = due.find(({ field }) => holdsFocus(field)) ?? due[0];
    mark(due, told);

    const container = (told && row.contains(told.field) && told.field.closest('.member, .line')) || row;
    if (element.parentNode === container) {
      const isAtField = told?.field.matches('input, select, textarea:not(.json *)');
      const unitSize = Number(told?.field.getAttribute('data-unit-size') ?? 1);
      setText(element, told && explain(told.error, text, isAtField, unitSize));
    } else {
      // A screen reader only announces what changes in a region that was already there.
      setText(element);
      container.append(element);
      if (told) setTimeout(show, 0, row);
    }
    const isUnsentVariant = (edit: PendingEdit): boolean =>
      Boolean(edit.excuses) && pending.isUnsent(edit) && edit.element.matches('.union');
    return due.length < all.length || pending.within().some(isUnsentVariant);
  }

  return { element, show };
}
