// The rows that an app adds: the panel's children, each by its `slot`, and its secrets.
import type { Context, RowContext } from './context.ts';
import { h, newId } from './dom.ts';
import type { Item, OwnRow } from './outline.ts';
import { createRequirementNote } from './requirement-note.ts';
import type { Row } from './row.ts';

const ICON = 'icon:';
const unfilled = new WeakMap<HTMLSlotElement, Element>();
const ids = new WeakMap<Element, string>();

export function ownRows({ panel }: Context): OwnRow[] {
  const children = [...panel.children].filter(
    (child): child is HTMLElement =>
      Boolean(child.slot) && !child.slot.startsWith(ICON) && !child.hasAttribute('hidden'),
  );
  const slotted = children.map((own): OwnRow => {
    const { title = '', description = '', section, keywords = '' } = own.dataset;
    const id = ids.get(own) ?? newId();
    ids.set(own, id);
    return {
      id,
      own,
      name: own.id,
      at: own.slot,
      section,
      title,
      description,
      words: () => `${keywords} ${own.textContent}`,
    };
  });
  const secrets = panel.secrets.map((own): OwnRow => {
    const { name, title, description = '', at = 'general' } = own;
    return { id: `secret:${at}:${name}`, own, name, at, title, description, words: () => name };
  });
  return [...secrets, ...slotted];
}

/** Calls `listener` when a child comes, goes or is described anew. */
export function watchChildren({ panel, signal }: Context, listener: () => void): void {
  const observer = new MutationObserver((records) => {
    const concerns = ({ type, target }: MutationRecord): boolean =>
      (type === 'childList' ? target : target.parentNode) === panel;
    if (records.some(concerns)) listener();
  });
  const attributeFilter = ['slot', 'id', 'hidden', 'data-title', 'data-description', 'data-section', 'data-keywords'];
  observer.observe(panel, { childList: true, subtree: true, attributeFilter });
  signal.addEventListener('abort', () => observer.disconnect());
}

function slotFor(child: Element): HTMLSlotElement {
  const slot = h('slot');
  unfilled.set(slot, child);
  return slot;
}

/** Chromium shows nothing in a slot that was given its child before it was in the panel. */
export function fillSlots(container: Element): void {
  for (const slot of container.querySelectorAll('slot')) {
    const child = unfilled.get(slot);
    if (child) slot.assign(child);
    unfilled.delete(slot);
  }
}

export function sectionIcon({ panel }: Context, section: string): HTMLElement | undefined {
  const child = [...panel.children].find(({ slot }) => slot === ICON + section);
  const slot = child && slotFor(child);
  slot?.setAttribute('aria-hidden', 'true');
  return slot;
}

/** A row with the title and description at its start, if it has any. */
export function plainRow(
  { title, description }: { title: string; description?: string | undefined },
  ...content: HTMLElement[]
): HTMLElement {
  const name = h('div', { id: newId(), class: 'name' }, h('span', { part: 'title', 'data-searched': true }, title));
  const about = h(
    'div',
    { class: 'about' },
    name,
    h('p', { class: 'description', part: 'description', 'data-searched': true }, description),
  );
  const labelled = { class: 'row', role: 'group', 'aria-labelledby': name.id };
  return h(
    'div',
    { part: 'setting own-row', ...(title ? labelled : { class: 'row bare' }) },
    title && about,
    ...content,
  );
}

/** Greys a row of the app's out along with the setting or group that it follows. */
export function withConditions(context: RowContext, item: Item, row: Row): Row {
  const requirement = createRequirementNote(context, item);
  const editor = row.element.querySelector('.editor') as HTMLElement;
  function refresh(): void {
    editor.inert = !requirement.refresh();
    row.element.part.toggle('disabled-setting', editor.inert);
  }
  row.element.append(requirement.element);
  refresh();
  return { ...row, refresh };
}

export function createSlotRow(item: OwnRow, child: HTMLElement): Row {
  const element = plainRow(item, h('div', { class: 'editor', part: 'control' }, slotFor(child)));
  const focusable = 'a[href], button, input, select, textarea, [tabindex]';
  return { element, focus: () => (child.querySelector<HTMLElement>(focusable) ?? child).focus() };
}
