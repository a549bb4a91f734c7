// Marks the fields of a row that hold a refused draft, and gives the reason beside one of them.
import { h, holdsFocus, newId, setAttributes, setText } from './dom.ts';
import type { Drafts } from './drafts.ts';
import { controlAt } from './editors/create.ts';
import { blamedKeys, explain, Mistake } from './refusals.ts';
import type { Words } from './text.ts';

export interface RowErrors {
  readonly element: HTMLElement;
  /** Returns whether a new entry or variant still waits to be filled in. */
  show(row: HTMLElement): boolean;
}

export function createRowErrors(drafts: Drafts, text: Words): RowErrors {
  const element = h('p', { id: newId(), class: 'error', part: 'error', 'aria-live': 'polite' });
  let marked: Element[] = [];

  function show(row: HTMLElement): boolean {
    const all = drafts.errors.map(([draft, error]) => {
      const blamed =
        error instanceof Mistake ? error.field : draft.excuses && controlAt(draft.element, blamedKeys(error));
      return { draft, error, field: blamed || draft.element };
    });
    const due = all.filter(({ draft, field }) => !draft.excuses?.(field));
    // A field's own mistake says more than the refusal of the new entry that lacks its value.
    due.sort((one, other) => Number(Boolean(one.draft.excuses)) - Number(Boolean(other.draft.excuses)));
    const told = due.find(({ field }) => holdsFocus(field)) ?? due[0];

    for (const field of marked) setAttributes(field, { 'aria-invalid': false, 'aria-errormessage': false });
    marked = due.flatMap(({ draft, field }) => (draft.commit && field.matches('input, select, textarea') ? field : []));
    for (const field of marked)
      setAttributes(field, { 'aria-invalid': 'true', 'aria-errormessage': field === told?.field && element.id });

    const home = (told && row.contains(told.field) && told.field.closest('.member, .line')) || row;
    if (element.parentNode === home) {
      const isMarked = told && marked.includes(told.field) && !told.field.closest('.json');
      setText(element, told && explain(told.error, text, isMarked));
    } else {
      // A screen reader only announces what changes in a region that was already there.
      setText(element);
      home.append(element);
      if (told) setTimeout(show, 0, row);
    }
    return (
      due.length < all.length ||
      drafts.within().some((draft) => draft.excuses && drafts.isUnsent(draft) && draft.element.matches('.union'))
    );
  }

  return { element, show };
}
