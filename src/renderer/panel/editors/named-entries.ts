// A record whose keys the app names, such as its commands with their shortcuts: one labelled line for each key.
import type { CollectionControl } from '../../../shared/description.ts';
import { getIn, isEqual } from '../../../shared/values.ts';
import { arrange, focusIn, h, iconButton, newId, relabel, setAttributes, setText } from '../dom.ts';
import { replaceWith, updateAt } from '../updates.ts';
import { type Editor, type EditorHost, hostWithin, sendOrThrow } from './editor.ts';
import { entryWords, keyTitle, listedCells } from './entry-names.ts';

interface NamedLine {
  readonly element: HTMLElement;
  show(value: unknown, disabled: boolean): void;
  dispose(): void;
}

export function createNamedEntries(control: CollectionControl, host: EditorHost): Editor {
  const element = h('div', { class: 'collection named', role: 'group', tabindex: -1 });
  const lines = new Map<string, NamedLine>();
  let query = '';

  return {
    element,
    control: element,
    show(record, disabled) {
      const rows = new Map(listedCells(control, record).map((cells) => [String(cells[0]), cells]));
      const search = host.search?.();
      for (const [key, line] of lines) {
        if (rows.has(key)) continue;
        line.dispose();
        lines.delete(key);
      }
      for (const [key, cells] of rows) {
        const line = lines.get(key) ?? createNamedLine(control, key, host, element);
        lines.set(key, line);
        line.show(cells[1], disabled);
        // Only when the query changes, so that a command does not vanish as it is given other keys.
        if (search && search.query !== query)
          line.element.hidden = !search.matches(entryWords(control, host.keys(), cells, host.text));
      }
      query = search?.query ?? '';
      // A line keeps its position, wherever the record has its key.
      arrange(
        element,
        [...lines.values()].map((line) => line.element),
      );
    },
  };
}

function createNamedLine(control: CollectionControl, key: string, host: EditorHost, list: HTMLElement): NamedLine {
  const { text, pending } = host;
  const life = new AbortController();
  const title = keyTitle(control, host.keys(), key, text);
  const keys = (): string[] => [...host.keys(), key];
  const label = (): string => text.field(host.label(), title);
  const isNamed = control.namedKeys?.some(({ value }) => String(value) === key);
  const editor = host.create(
    control.value,
    hostWithin(host, {
      signal: AbortSignal.any([host.signal, life.signal]),
      label,
      keys,
      send: (edit, update) => host.send(edit, updateAt(key, update)),
    }),
  );
  const source = h('span', { class: 'caption', part: 'source' });
  const clash = h('p', { id: newId(), class: 'clash', part: 'clash', 'aria-live': 'polite' });
  const reset = iconButton('reset', '', 'reset', resetEntry);
  const name = h('span', { class: 'entry-name', part: 'entry-name', 'data-searched': true }, title);
  const element = h('div', { class: 'line', part: 'entry' }, name, source, reset, editor.element, clash);
  setAttributes(editor.control, { 'aria-describedby': clash.id });
  let shown: unknown;

  function resetEntry(): void {
    // In a merged record, an entry that the user takes out comes from the layers below again.
    const value = host.inspectEntry ? undefined : getIn(host.defaultValue?.(), [key]);
    const restore = updateAt(key, replaceWith(shown));
    // The button is about to go.
    if (isNamed) focusIn(editor.element);
    else list.focus();
    const end = (accepted: boolean): void => {
      if (accepted)
        host.offerUndo({ message: (words) => words.wasReset(title), undo: () => sendOrThrow(host, list, restore) });
    };
    host.send({ element, end }, updateAt(key, replaceWith(value)));
  }

  return {
    element,
    show(value, disabled) {
      shown = value;
      const origin = value === undefined ? undefined : host.inspectEntry?.(key);
      const defaultValue = getIn(host.defaultValue?.(), [key]);
      const isTheirs = !origin || origin.source === 'user';
      const isChanged = isTheirs && host.defaultValue && !isEqual(value, defaultValue);
      editor.show(value, disabled || Boolean(origin?.locked));
      setText(source, origin && origin.source !== 'default' ? text.source(origin.source) : '');
      setText(clash, host.clashesAt(keys()).join('\n'));
      relabel(reset, text.reset(label()));
      reset.hidden = disabled || !isChanged;
    },
    dispose() {
      pending.forget(pending.within(element));
      life.abort();
    },
  };
}
