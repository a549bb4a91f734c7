// The editable list, and the table of keys and values. Each entry keeps its own controls, so that the focus and a
// pending edit go with it when the list shifts.
import type { CollectionControl } from '../../../shared/description.ts';
import { afterClick, arrange, button, h, holdsFocus, icon, setAttributes } from '../dom.ts';
import type { Update } from '../updates.ts';
import { type Editor, type EditorHost, isSingle, sendOrThrow } from './editor.ts';
import { type Cells, startCells, toCells } from './entries.ts';
import { entryTitle, entryWords } from './entry-names.ts';
import { EntryTracker, GONE, type Tracked } from './entry-tracker.ts';
import { EntryUpdates } from './entry-updates.ts';
import { createLine, type Line } from './line.ts';
import { createNewValue, type NewValue } from './new-value.ts';

const LINES_AT_A_TIME = 50;
/** The cards of a longer list start collapsed. */
const MOST_OPEN_CARDS = 5;

interface Entry extends Tracked {
  /** Made when the entry is first shown. */
  drawn?: Drawn;
  /** The search does not match it. */
  isFilteredOut?: boolean;
}

interface Drawn {
  readonly element: HTMLElement;
  readonly line: Line;
  readonly newValue: NewValue<Cells>;
}

const isNew = (entry: Entry): boolean => Boolean(entry.drawn?.newValue.unsaved);

export function createCollectionEditor(control: CollectionControl, host: EditorHost): Editor {
  const { text, pending } = host;
  let entries: Entry[] = [];
  let limit = LINES_AT_A_TIME;
  let shown: unknown;
  let query = '';
  let disabled = false;

  const saved = (): Entry[] => entries.filter((entry) => !isNew(entry));
  const listed = (): Entry[] => entries.filter((entry) => !entry.isFilteredOut);
  const savedIndexOf = (entry: Entry): number =>
    entries.slice(0, entries.indexOf(entry)).filter((other) => !isNew(other)).length;
  const tracker = new EntryTracker(control, saved);
  const updates = new EntryUpdates(control, tracker, text);

  const head = h(
    'div',
    { class: 'line pair head', 'aria-hidden': 'true' },
    h('span', {}, text.key),
    h('span', {}, text.value),
  );
  const body = h('div');
  const more = button({}, showMore, text.showMore);
  // After the last line that is drawn, which in a long list is not the end.
  const add = button({ hidden: control.hasFixedLength }, () => addEntry(listed()[limit]), icon('add'), text.add);
  const element = h(
    'div',
    { class: 'collection', role: 'group', tabindex: -1 },
    control.key && isSingle(control.value) && head,
    body,
    h('div', { class: 'actions' }, add, more),
  );

  function drawnOf(entry: Entry): Drawn {
    if (entry.drawn) return entry.drawn;
    const box = h('div');
    const newValue = createNewValue<Cells>(host, {
      element: box,
      add(cells) {
        const next = entries.slice(entries.indexOf(entry)).find((other) => !isNew(other));
        return updates.add(entry, cells, next, line.controls);
      },
      sendSaved: (edit, update) => host.send(edit, updates.edit(entry, update)),
      redraw: draw,
      end(cells, accepted) {
        entry.cells = cells;
        if (!accepted) discard(entry);
        shown = undefined;
      },
    });
    const line: Line = createLine(box, control, host, {
      send: newValue.send,
      isNew: () => isNew(entry),
      key: () => String(control.key ? (newValue.unsaved?.value ?? entry.cells)[0] : savedIndexOf(entry)),
      remove: (isReset) => remove(entry, isReset),
      move: (by) => move(entry, by),
      startNext: () => startNext(entry),
    });
    line.setOpen(control.hasFixedLength || listed().length <= MOST_OPEN_CARDS);
    entry.drawn = { element: box, line, newValue };
    return entry.drawn;
  }

  function move(entry: Entry, by: 1 | -1): void {
    const index = savedIndexOf(entry) + by;
    if (isNew(entry) || index < 0 || index >= saved().length) return;
    host.send({ element: drawnOf(entry).element }, updates.move(entry, by));
  }

  /** With `isReset`, the entry has a default, which then shows in its stead. */
  function remove(entry: Entry, isReset: boolean): void {
    const { element: box } = drawnOf(entry);
    if (isNew(entry)) {
      pending.drop(pending.within(box));
      return;
    }
    const index = entries.indexOf(entry);
    const removal = updates.removal(entry);
    const end = (accepted: boolean): void => {
      if (!accepted || isReset) return;
      const name = entryTitle(control, host.keys(), entry.cells, text) ?? text.entry(host.label(), index + 1);
      host.offerUndo({ message: (words) => words.removed(name), undo: () => restore(removal.restore, index) });
      // Of two equal entries, the next showing could not tell which has gone.
      discard(entry);
    };
    host.send({ element: box, end }, removal.remove);
  }

  async function restore(update: Update, index: number): Promise<void> {
    await sendOrThrow(host, element, update);
    entries[index]?.drawn?.line.focus();
  }

  function discard(entry: Entry): void {
    const index = entries.indexOf(entry);
    if (index >= 0) entries.splice(index, 1);
    if (!entry.drawn) return;
    const { element: box, line } = entry.drawn;
    pending.forget(pending.within(box));
    line.dispose();
    // The focus must not go with a line.
    if (holdsFocus(box)) {
      entries[index]?.drawn?.line.takeFocusFrom(line);
      if (holdsFocus(box)) add.focus();
    }
    box.remove();
  }

  function follow(value: unknown): void {
    const rows = toCells(control.kind, value);
    const found = tracker.locate(rows);
    const next: Entry[] = rows.map((cells) => ({ cells }));
    for (const [entry, index] of found) {
      const cells = rows[index];
      if (cells) {
        entry.cells = cells;
        next[index] = entry;
      } else if (entry.drawn && pending.isTypedIn(entry.drawn.element)) {
        // What is being typed outlives its entry, as a new one.
        entry.drawn.newValue.begin(entry.cells, false);
      } else if (entry.drawn) discard(entry);
    }
    const kept = entries.filter((entry) => isNew(entry) || (found.get(entry) ?? GONE) !== GONE);
    // An object puts keys that are numbers first, which must not move their lines.
    if (control.key) entries = [...new Set([...kept, ...next])];
    else {
      for (const [index, entry] of kept.entries())
        if (isNew(entry)) next.splice(next.indexOf(kept[index - 1] as Entry) + 1, 0, entry);
      entries = next;
    }
  }

  /** Only when the query changes, so that an entry does not vanish as it is edited. */
  function followSearch(): void {
    const search = host.search?.();
    if (!search || search.query === query) return;
    query = search.query;
    for (const entry of entries)
      entry.isFilteredOut = !isNew(entry) && !search.matches(entryWords(control, host.keys(), entry.cells, text));
  }

  function draw(): void {
    const isInUse = ({ drawn }: Entry): boolean =>
      Boolean(drawn && (holdsFocus(drawn.element) || pending.within(drawn.element).length > 0));
    const all = [...entries.entries()].filter(([, entry]) => !entry.isFilteredOut);
    limit = Math.max(limit, all.findLastIndex(([, entry]) => isInUse(entry)) + 1);
    const boxes = all.slice(0, limit).map(([position, entry]) => {
      const { element: box, line, newValue } = drawnOf(entry);
      line.show(newValue.unsaved?.value ?? entry.cells, position, entries.length, disabled);
      return box;
    });
    arrange(body, boxes);
    head.hidden = boxes.length === 0;
    more.hidden = boxes.length === all.length;
    setAttributes(add, { disabled, 'aria-label': text.addTo(host.label()) });
  }

  function showMore(): void {
    const first = limit;
    limit += LINES_AT_A_TIME;
    draw();
    listed()[first]?.drawn?.line.focus();
  }

  /** Adds before `next`, or at the end. */
  function addEntry(next: Entry | undefined, mayOffer = true): Entry {
    const rows = entries.map((entry) => entry.cells);
    const { cells, ready } = startCells(control, rows);
    const entry: Entry = { cells };
    const { line, newValue } = drawnOf(entry);
    entries.splice(next ? entries.indexOf(next) : entries.length, 0, entry);
    newValue.begin(cells, ready && mayOffer);
    draw();
    line.setOpen(true);
    line.focus();
    if (ready && mayOffer) newValue.offer();
    return entry;
  }

  /** Enter was pressed in `entry`. The next one starts at once, as the user may be typing on before main answers. */
  async function startNext(entry: Entry): Promise<void> {
    const current = drawnOf(entry);
    const next = addEntry(entries[entries.indexOf(entry) + 1], false);
    const { element: box } = drawnOf(next);
    let isTypedIn = false;
    const dropIfUntouched = (): unknown => isTypedIn || pending.drop(pending.within(box));
    box.addEventListener('input', () => (isTypedIn = true));
    // The line cannot be removed while the browser is still moving the focus out of it.
    box.addEventListener('focusout', () =>
      setTimeout(() => holdsFocus(box) || afterClick(box.ownerDocument, dropIfUntouched)),
    );

    await pending.answered;
    const isRefused = pending.typedErrors.some(([edit]) => current.element.contains(edit.element));
    if (isRefused && !isTypedIn && holdsFocus(box)) current.line.focus();
  }

  return {
    element,
    control: element,
    show(value, isDisabled) {
      disabled = isDisabled;
      if (value !== shown || value === undefined) follow(value);
      tracker.forgetWrites();
      shown = value;
      followSearch();
      draw();
    },
  };
}
