// The controls of one entry of a list or table: a line, or a card if its value has parts.
import type { CollectionControl } from '../../../shared/description.ts';
import {
  button,
  focusIn,
  h,
  holdsFocus,
  icon,
  iconButton,
  isComposing,
  relabel,
  setAttributes,
  setText,
} from '../dom.ts';
import type { PendingEdit } from '../pending-edits.ts';
import { type Update, updateAt } from '../updates.ts';
import { type EditorHost, hostWithin, isSingle } from './editor.ts';
import type { Cells } from './entries.ts';
import { cardTitle, keyTitle } from './entry-names.ts';

export interface Line {
  readonly controls: readonly HTMLElement[];
  readonly removeButton: HTMLElement;
  show(cells: Cells, position: number, count: number, disabled: boolean): void;
  /** Expands or collapses a card. */
  setOpen(isOpen: boolean): void;
  focus(): void;
  /** For when `other` is about to go with the focus in it. */
  takeFocusFrom(other: Line): void;
  dispose(): void;
}

export interface LineActions {
  /** `update` is of the entry's cells. */
  send(edit: PendingEdit, update: Update, isKey: boolean): Promise<void>;
  move(by: 1 | -1): void;
  remove(isReset: boolean): void;
  startNext(): void;
  /** Its key, or its index in the accepted list. */
  key(): string;
  isNew(): boolean;
}

/** Fills `element`. */
export function createLine(
  element: HTMLElement,
  control: CollectionControl,
  host: EditorHost,
  actions: LineActions,
): Line {
  const { text } = host;
  const life = new AbortController();
  const isCard = !isSingle(control.value) && control.value.kind !== 'array';
  const columns = control.key ? [control.key, control.value] : [control.value];
  let number = 0;
  let hasDefault = false;

  const editors = columns.map((column, index) => {
    const isKey = index < columns.length - 1;
    return host.create(
      column,
      hostWithin(host, {
        signal: AbortSignal.any([host.signal, life.signal]),
        label: () => (isKey ? text.entryKey : text.entry)(host.label(), number),
        keys: () => [...host.keys(), actions.key()],
        send: (edit, update) => actions.send(edit, updateAt(String(index), update), isKey),
      }),
    );
  });
  const [value, key] = editors.toReversed();
  const title = h('span', { part: 'card-title', 'data-searched': true });
  const toggle = button(
    { class: 'toggle', part: 'card-toggle' },
    () => setOpen(cardBody.hidden === true),
    icon('chevron'),
    !key && title,
  );
  const cardBody = h('div', { class: 'card-body' }, isCard && value?.element);
  const source = host.inspectEntry && h('span', { class: 'caption', part: 'source' });
  const isOrdered = control.kind === 'array' && control.value.kind !== 'shortcut';
  const up = isOrdered && iconButton('up', '', 'move', () => actions.move(-1));
  const down = isOrdered && iconButton('chevron', '', 'move', () => actions.move(1));
  const remove = iconButton('close', '', 'remove', () => actions.remove(hasDefault));
  const tools = h('span', { class: 'tools' }, source, up, down, remove);

  if (isCard) {
    setAttributes(element, { class: 'line boxed', part: 'entry card' });
    element.append(h('div', { class: 'card-head' }, toggle, key?.element), tools, cardBody);
  } else {
    setAttributes(element, { class: key ? 'line pair' : 'line', part: 'entry' });
    element.append(...editors.map((editor) => editor.element), tools);
  }
  // Added after the listeners that save the field.
  if (!key && isSingle(control.value) && !control.hasFixedLength) element.addEventListener('keydown', onKeyInList);

  function onKeyInList(event: KeyboardEvent): void {
    const field = event.target as HTMLInputElement;
    const isPlainEnter = event.key === 'Enter' && !event.ctrlKey && !event.metaKey && !isComposing(event);
    if (isPlainEnter && field.matches('input[part=input]') && field.value !== '') actions.startNext();
  }

  /** A card with a refused field stays open, or the reason would be out of sight. */
  function setOpen(isOpen: boolean): void {
    cardBody.hidden = !isOpen && !cardBody.querySelector('[aria-invalid]');
    setAttributes(toggle, { 'aria-expanded': String(!cardBody.hidden) });
  }

  function focus(): void {
    for (const editor of editors) if (!holdsFocus(element)) focusIn(editor.element);
    if (!holdsFocus(element)) focusIn(element);
  }

  function showMoveButtons(label: string, count: number, disabled: boolean): void {
    if (!up || !down) return;
    relabel(up, text.moveUp(label, number));
    relabel(down, text.moveDown(label, number));
    // Disabled outright, the button would lose the focus as its entry reaches the end.
    setAttributes(up, { disabled, 'aria-disabled': String(number === 1 || actions.isNew()) });
    setAttributes(down, { disabled, 'aria-disabled': String(number === count || actions.isNew()) });
  }

  return {
    controls: editors.map((editor) => editor.control),
    removeButton: remove,
    show(cells, position, count, disabled) {
      number = position + 1;
      const label = host.label();
      const origin = actions.isNew() ? undefined : host.inspectEntry?.(actions.key());
      // Only the user's own entries can go. One that has a default goes back to it.
      const isTheirs = !origin || origin.source === 'user';
      hasDefault = origin?.defaultValue !== undefined;
      const isKeyFixed = !isTheirs || hasDefault;
      const keyName = key && keyTitle(control, host.keys(), cells[0] ?? '', text);
      key?.show(isKeyFixed && control.key?.kind === 'text' ? keyName : cells[0], disabled || isKeyFixed);
      value?.show(cells.at(-1), disabled || Boolean(origin?.locked));
      if (source) setText(source, origin && text.source(origin.source));
      if (key) setAttributes(toggle, { 'aria-label': keyName || text.entry(label, number) });
      else if (isCard) setText(title, cardTitle(control, cells[0]) ?? text.entry(label, number));

      const removal = hasDefault ? text.reset(text.field(label, keyName ?? '')) : text.removeEntry(label, number);
      relabel(remove, removal, hasDefault ? 'reset' : 'close');
      setAttributes(remove, { disabled, hidden: !isTheirs || control.hasFixedLength });
      showMoveButtons(label, count, disabled);
    },
    setOpen,
    focus,
    takeFocusFrom: (other) => (holdsFocus(other.removeButton) ? remove.focus() : focus()),
    dispose: () => life.abort(),
  };
}
