// The editable list, and the table of keys and values. Each entry keeps its own controls, so that the focus and a
// draft go with it when the list shifts.
import type { CollectionControl } from '../../../shared/description.ts';
import { isEqual } from '../../../shared/values.ts';
import { arrange, button, focusIn, h, holdsFocus, icon, setAttributes } from '../dom.ts';
import type { Change, Draft } from '../drafts.ts';
import { Mistake } from '../refusals.ts';
import { align } from './align.ts';
import { type Editor, type EditorHost, isSingle } from './editor.ts';
import { type Cells, fromCells, hasDuplicate, startCells, toCells } from './entries.ts';
import { createLine, type Line } from './line.ts';
import { createNewcomer, type Newcomer } from './newcomer.ts';

const LINES_AT_A_TIME = 50;

interface Entry {
  /** As main has them. */
  cells: Cells;
  /** Made when it first comes into view. */
  view?: { readonly element: HTMLElement; readonly line: Line; readonly newcomer: Newcomer<Cells> };
}

const isNew = (entry: Entry): boolean => Boolean(entry.view?.newcomer.pending);

export function createCollectionEditor(control: CollectionControl, host: EditorHost): Editor {
  const { text, drafts } = host;
  const { kind } = control;
  let entries: Entry[] = [];
  let limit = LINES_AT_A_TIME;
  let shown: unknown;
  let disabled = false;

  const head = h(
    'div',
    { class: 'line pair head', 'aria-hidden': 'true' },
    h('span', {}, text.key),
    h('span', {}, text.value),
  );
  const body = h('div');
  const more = button({}, showMore, text.showMore);
  const add = button({}, addEntry, icon('add'), text.add);
  const element = h(
    'div',
    {
      class: 'collection',
      role: 'group',
      tabindex: -1,
    },
    control.key && isSingle(control.value) && head,
    body,
    h('div', { class: 'actions' }, add, more),
  );

  /** Where each entry that main has is among `rows`. */
  function locate(rows: readonly Cells[]): Map<Entry, number> {
    const known = entries.filter((entry) => !isNew(entry));
    const after = rows.map((cells) => cells[0]);
    const isThere = ([first]: Cells): boolean => after.some((other) => isEqual(other, first));
    const before = known.map((entry) => {
      const own = edited.get(entry);
      // An edit that was refused is not among the rows.
      return (own && !isThere(entry.cells) && isThere(own) ? own : entry.cells)[0];
    });
    const aligned = align(before, after);
    // A key says which entry it is, wherever it stands, unless it was just typed: main may have tidied it.
    const byKey = control.key && new Map(after.map((key, index) => [String(key), index]));
    const placeOf = (entry: Entry, index: number): number =>
      byKey?.get(String(before[index])) ?? (byKey && !edited.has(entry) ? -1 : (aligned[index] as number));
    return new Map(known.map((entry, index) => [entry, placeOf(entry, index)]));
  }

  /** A change of the rows, which finds its entries anew each time: the list may have shifted on the way. */
  function changing(edit: (rows: Cells[], indexOf: (entry?: Entry) => number) => void): Change {
    return (latest) => {
      const rows = toCells(kind, latest);
      const found = locate(rows);
      edit(rows, (entry) => (entry && found.get(entry)) ?? -1);
      if (control.key && rows.some(([key]) => key === undefined)) throw new Mistake(text.needsKey);
      if (hasDuplicate(kind, rows)) throw new Mistake(text.duplicate);
      return fromCells(kind, rows);
    };
  }

  function viewOf(entry: Entry): NonNullable<Entry['view']> {
    if (entry.view) return entry.view;
    const box = h('div');
    const click: Draft = { element: box };
    const newcomer = createNewcomer<Cells>(host, {
      element: box,
      add: (cells) =>
        changing((rows, indexOf) => {
          if (control.key && (cells[0] ?? '') === '') throw new Mistake(text.needsKey, line.controls[0]);
          if (cells.at(-1) === undefined) throw new Mistake(text.needsValue, line.controls.at(-1));
          if (hasDuplicate(kind, [...rows, cells])) throw new Mistake(text.duplicate, line.controls[0]);
          const next = entries.slice(entries.indexOf(entry)).find((other) => indexOf(other) >= 0);
          rows.splice(next ? indexOf(next) : rows.length, 0, cells);
        }),
      edit: (draft, change) =>
        host.send(
          draft,
          changing((rows, indexOf) => {
            const index = indexOf(entry);
            const before = rows[index];
            if (!before) throw new Mistake(text.changedElsewhere);
            const after = change(before);
            if (control.key && after[0] === '' && before[0] !== '') throw new Mistake(text.needsKey);
            rows[index] = after;
            edited.set(entry, after);
          }),
        ),
      redraw: draw,
      end(cells, accepted) {
        entry.cells = cells;
        if (accepted) edited.set(entry, cells);
        else discard(entry);
        shown = undefined;
      },
    });
    const line: Line = createLine(box, control, host, {
      edit: newcomer.send,
      isNew: () => isNew(entry),
      key: () => String(control.key ? (newcomer.pending?.value ?? entry.cells)[0] : indexAmongKnown(entry)),
      remove() {
        if (isNew(entry)) return drafts.drop(drafts.within(box));
        const removal = changing((rows, indexOf) => indexOf(entry) >= 0 && rows.splice(indexOf(entry), 1));
        // Of two equal entries, the next showing could not tell which has gone.
        host.send({ element: box, end: (accepted) => accepted && !control.key && discard(entry) }, removal);
      },
      move(by) {
        const index = indexAmongKnown(entry) + by;
        if (isNew(entry) || index < 0 || index >= toCells(kind, shown).length) return;
        host.send(
          click,
          changing((rows, indexOf) => {
            const from = indexOf(entry);
            if (from >= 0 && rows[from + by]) rows.splice(from + by, 0, ...rows.splice(from, 1));
          }),
        );
      },
    });
    entry.view = { element: box, line, newcomer };
    return entry.view;
  }

  /** What the editor's own edits made of its entries, by which it knows them again. */
  const edited = new Map<Entry, Cells>();

  function indexAmongKnown(entry: Entry): number {
    return entries.slice(0, entries.indexOf(entry)).filter((other) => !isNew(other)).length;
  }

  function discard(entry: Entry): void {
    const index = entries.indexOf(entry);
    if (index >= 0) entries.splice(index, 1);
    if (!entry.view) return;
    const { element: box, line } = entry.view;
    drafts.forget(drafts.within(box));
    line.dispose();
    // The focus must not go with a line.
    const heir = entries[index]?.view?.element.querySelector<HTMLElement>(':scope > .tools > :last-child');
    if (holdsFocus(box)) (heir ?? add).focus();
    box.remove();
  }

  function follow(value: unknown): void {
    const rows = toCells(kind, value);
    const found = locate(rows);
    edited.clear();
    const next: Entry[] = rows.map((cells) => ({ cells }));
    for (const [entry, index] of found) {
      if (index >= 0) next[index] = Object.assign(entry, { cells: rows[index] });
      // What is being typed outlives its entry, as a new one.
      else if (entry.view && drafts.isTypedIn(entry.view.element)) entry.view.newcomer.begin(entry.cells, false);
      else if (entry.view) discard(entry);
    }
    const kept = entries.filter((entry) => isNew(entry) || (found.get(entry) ?? -1) >= 0);
    // An object puts keys that are numbers first, which must not move their lines.
    if (control.key) entries = [...new Set([...kept, ...next])];
    else {
      for (const [index, entry] of kept.entries())
        if (isNew(entry)) next.splice(next.indexOf(kept[index - 1] as Entry) + 1, 0, entry);
      entries = next;
    }
  }

  function draw(): void {
    const inUse = (entry: Entry): boolean =>
      Boolean(entry.view && (holdsFocus(entry.view.element) || drafts.within(entry.view.element).length > 0));
    limit = Math.max(limit, entries.findLastIndex(inUse) + 1);
    const boxes = entries.slice(0, limit).map((entry, position) => {
      const { element: box, line, newcomer } = viewOf(entry);
      line.show(newcomer.pending?.value ?? entry.cells, position, entries.length, disabled);
      return box;
    });
    arrange(body, boxes);
    head.hidden = boxes.length === 0;
    more.hidden = boxes.length === entries.length;
    setAttributes(add, { disabled, 'aria-label': text.addTo(host.label()) });
  }

  function showMore(): void {
    const first = limit;
    limit += LINES_AT_A_TIME;
    draw();
    focusIn(entries[first]?.view?.element);
  }

  /** Adds after the last line in view, which in a long list is not the end. */
  function addEntry(): void {
    const { cells, ready } = startCells(
      control,
      entries.map((entry) => entry.cells),
    );
    const entry: Entry = { cells };
    const { element: box, newcomer } = viewOf(entry);
    entries.splice(limit, 0, entry);
    limit = Math.max(limit, entries.indexOf(entry) + 1);
    newcomer.begin(cells, ready);
    draw();
    focusIn(box.querySelector(':scope > :not(.tools, .source)') ?? undefined);
    if (ready) newcomer.offer();
  }

  return {
    element,
    control: element,
    show(value, isDisabled) {
      disabled = isDisabled;
      if (value !== shown || value === undefined) follow(value);
      shown = value;
      draw();
    },
  };
}
