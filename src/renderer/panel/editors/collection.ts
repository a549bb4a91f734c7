// The editable list, and the table of keys and values.
import type { CollectionControl, SingleControl } from '../../../shared/description.ts';
import { isEqual } from '../../../shared/values.ts';
import { button, focusIn, h, icon, iconButton } from '../dom.ts';
import { Mistake } from '../refusals.ts';
import type { Editor, EditorHost } from './editor.ts';
import { type Cells, fromCells, hasDuplicate, toCells } from './entries.ts';
import { createSingleEditor, type SingleEditor } from './single.ts';

const LINES_AT_A_TIME = 50;

interface Entry {
  /** Values and not text, so that editing one entry cannot round another. A cell may hold a `Mistake`. */
  readonly cells: Cells;
  /** Added, but not yet part of the value. */
  unfinished?: boolean;
}

/** The controls at one position. They stay when the value changes, and so does the focus. */
interface Line {
  readonly element: HTMLElement;
  readonly editors: readonly SingleEditor[];
}

export function createCollectionEditor(control: CollectionControl, { text, label, onEdit }: EditorHost): Editor {
  const { kind } = control;
  const columns: SingleControl[] = control.key ? [control.key, control.value] : [control.value];
  const lines: Line[] = [];
  let entries: Entry[] = [];
  let limit = LINES_AT_A_TIME;
  let shown: unknown;

  const head = h(
    'div',
    { class: 'line head', 'aria-hidden': 'true' },
    h('span', {}, text.key),
    h('span', {}, text.value),
  );
  const body = h('fieldset', { role: 'none' }, control.key && head);
  const more = button({}, showMore, text.showMore);
  const add = button({ 'aria-label': text.addTo(label) }, addEntry, icon('add'), text.add);
  const element = h(
    'div',
    { class: control.key ? 'collection table' : 'collection', role: 'group', 'aria-label': label, tabindex: -1 },
    body,
    h('div', { class: 'actions' }, add, more),
  );

  function createLine(index: number): Line {
    const editors = columns.map((column, place) => {
      const isKey = place < columns.length - 1;
      const editor: SingleEditor = createSingleEditor(column, {
        text,
        label: (isKey ? text.entryKey : text.entry)(label, index + 1),
        onEdit(value, field) {
          const entry = entries[index] as Entry;
          entry.cells[place] = isKey && value === '' ? new Mistake(text.needsKey, editor.control) : value;
          // A key is typed before its value, which is no mistake yet.
          if (entry.unfinished && isKey && entry.cells.some(isMistake)) return;
          entry.unfinished = false;
          commit(field, editor.control);
        },
      });
      return editor;
    });
    const remove = iconButton('close', text.removeEntry(label, index + 1), 'remove', () => removeEntry(index));
    const line = h('div', { class: 'line', part: 'entry' }, ...editors.map((editor) => editor.element), remove);
    line.addEventListener('focusout', ({ relatedTarget }) => {
      const entry = entries[index];
      const isBegun = entry?.unfinished && control.key && !isMistake(entry.cells[0]);
      if (!isBegun || line.contains(relatedTarget as Node | null)) return;
      const finish = (): void => {
        if (!entry.unfinished || !entries.includes(entry)) return;
        entry.unfinished = false;
        commit();
      };
      // An error takes up room, which would move what is being clicked from under the pointer.
      const page = line.ownerDocument;
      if (entry.cells.some(isMistake) && page.querySelector(':active')) {
        page.addEventListener('pointerup', finish, { once: true, capture: true });
      } else finish();
    });
    body.append(line);
    return { element: line, editors };
  }

  /** `edited` is blamed for a duplicate. */
  function commit(field?: Element, edited: Element = element): void {
    const rows = entries.filter((entry) => !entry.unfinished).map((entry) => entry.cells);
    const mistake = rows.flat().find(isMistake) ?? (hasDuplicate(kind, rows) && new Mistake(text.duplicate, edited));
    shown = mistake || fromCells(kind, rows);
    onEdit(shown, field);
  }

  function draw(): void {
    const count = Math.min(entries.length, limit);
    // The focus must not go with a line.
    if (lines.slice(count).some((line) => line.element.matches(':focus-within'))) add.focus();
    for (const line of lines.splice(count)) line.element.remove();
    while (lines.length < count) lines.push(createLine(lines.length));
    lines.forEach(({ editors }, index) => {
      editors.forEach((editor, place) => {
        const cell = entries[index]?.cells[place];
        editor.show(isMistake(cell) ? undefined : cell);
      });
    });
    head.hidden = count === 0;
    more.hidden = count === entries.length;
  }

  function showMore(): void {
    const first = lines.length;
    limit += LINES_AT_A_TIME;
    draw();
    focusIn(lines[first]?.element);
  }

  /** Adds after the last line in view, which in a long list is not the end. */
  function addEntry(): void {
    const index = lines.length;
    const line = createLine(index);
    const cells = line.editors.map((editor) => editor.read());
    if (control.key && cells[0] === '') cells[0] = new Mistake(text.needsKey, line.editors[0]?.control ?? element);
    // A select or a switch already shows a value, which the user may well leave as it is.
    const unfinished = columns.some((column) => column.kind !== 'choice' && column.kind !== 'switch');
    const [first] = columns;
    if (first?.kind === 'choice') {
      const unused = first.choices.find(({ value }) => entries.every((entry) => entry.cells[0] !== value));
      if (unused) cells[0] = unused.value;
    }
    lines.push(line);
    entries.splice(index, 0, { cells, unfinished });
    limit = Math.max(limit, lines.length);
    line.editors[0]?.show(isMistake(cells[0]) ? undefined : cells[0]);
    head.hidden = false;
    focusIn(line.element);
    if (!unfinished) commit();
  }

  function removeEntry(index: number): void {
    const [removed] = entries.splice(index, 1);
    draw();
    if (!removed?.unfinished) commit();
  }

  return {
    element,
    control: element,
    show(value) {
      // The editor's own value may come back with its keys in another order, which must not move the lines.
      if (lines.length > 0 && isEqual(value, shown)) return;
      shown = value;
      const unfinished = entries.filter((entry) => entry.unfinished);
      entries = toCells(kind, value).map((cells) => ({ cells }));
      entries.splice(Math.max(0, limit - unfinished.length), 0, ...unfinished);
      draw();
    },
    disable(disabled) {
      body.disabled = add.disabled = disabled;
    },
  };
}

function isMistake(cell: unknown): cell is Mistake {
  return cell instanceof Mistake;
}
