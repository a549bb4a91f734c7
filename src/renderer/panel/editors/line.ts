// The controls of one entry of a list or table: a line, or a card if its value has parts.
import type { CollectionControl } from '../../../shared/description.ts';
import { h, iconButton, relabel, setAttributes, setText } from '../dom.ts';
import type { Draft } from '../drafts.ts';
import { type EditorHost, hostWithin, isSingle } from './editor.ts';
import type { Cells } from './entries.ts';

export interface Line {
  readonly controls: readonly HTMLElement[];
  show(cells: Cells, position: number, count: number, disabled: boolean): void;
  dispose(): void;
}

export interface LineActions {
  edit(draft: Draft, change: (cells: Cells) => Cells, isKey: boolean): Promise<void>;
  move(by: 1 | -1): void;
  remove(): void;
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
  const signal = AbortSignal.any([host.signal, life.signal]);
  const isCard = !isSingle(control.value) && control.value.kind !== 'array';
  const columns = control.key ? [control.key, control.value] : [control.value];
  let number = 0;

  const editors = columns.map((column, place) => {
    const isKey = place < columns.length - 1;
    return host.create(
      column,
      hostWithin(host, {
        signal,
        label: () => (isKey ? text.entryKey : text.entry)(host.label(), number),
        keys: () => [...host.keys(), actions.key()],
        send: (draft, change) => actions.edit(draft, (cells) => cells.with(place, change(cells[place])), isKey),
      }),
    );
  });
  const [value, key] = editors.toReversed();
  const name = isCard && !key && h('span', { class: 'source' });
  const source = host.inspectEntry && h('span', { class: 'source', part: 'source' });
  const isOrdered = isCard && control.kind === 'array';
  const up = isOrdered && iconButton('up', '', 'move', () => actions.move(-1));
  const down = isOrdered && iconButton('chevron', '', 'move', () => actions.move(1));
  const remove = iconButton('close', '', 'remove', actions.remove);
  const tools = h('span', { class: 'tools' }, source, up, down, remove);
  const parts = isCard ? [name || key?.element, tools, value?.element] : [key?.element, value?.element, tools];
  setAttributes(element, {
    class: isCard ? 'line boxed' : key ? 'line pair' : 'line',
    part: isCard ? 'entry card' : 'entry',
  });
  element.append(...parts.filter((part) => part !== undefined));

  return {
    controls: editors.map((editor) => editor.control),
    show(cells, position, count, disabled) {
      number = position + 1;
      const label = host.label();
      const origin = actions.isNew() ? undefined : host.inspectEntry?.(actions.key());
      // Only the user's own entries can go. One that has a default goes back to it.
      const isTheirs = !origin || origin.source === 'user';
      const hasDefault = origin?.defaultValue !== undefined;
      key?.show(cells[0], disabled || !isTheirs || hasDefault);
      value?.show(cells.at(-1), disabled || Boolean(origin?.locked));
      if (source) setText(source, origin && text.source(origin.source));
      if (name) setText(name, text.entry(label, number));
      const removal = hasDefault ? text.reset(text.field(label, actions.key())) : text.removeEntry(label, number);
      relabel(remove, removal, hasDefault ? 'reset' : 'close');
      setAttributes(remove, { disabled, hidden: !isTheirs });
      if (!up || !down) return;
      relabel(up, text.moveUp(label, number));
      relabel(down, text.moveDown(label, number));
      // Disabled outright, the button would lose the focus as its card reaches the end.
      setAttributes(up, { disabled, 'aria-disabled': String(position === 0 || actions.isNew()) });
      setAttributes(down, { disabled, 'aria-disabled': String(number === count || actions.isNew()) });
    },
    dispose: () => life.abort(),
  };
}
