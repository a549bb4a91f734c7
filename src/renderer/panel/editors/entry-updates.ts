// The updates of a list or table: adding, editing, moving, removing and restoring an entry. No DOM here.
import type { CollectionControl } from '../../../shared/description.ts';
import { InputError } from '../refusals.ts';
import type { Words } from '../text.ts';
import { applyUpdate, type Patch, type Update } from '../updates.ts';
import { type Cells, fromCells, hasDuplicate, toCells } from './entries.ts';
import { type EntryTracker, GONE, indexesIn, type Tracked } from './entry-tracker.ts';

export class EntryUpdates<Entry extends Tracked> {
  readonly #control: CollectionControl;
  readonly #tracker: EntryTracker<Entry>;
  readonly #text: Words;

  constructor(control: CollectionControl, tracker: EntryTracker<Entry>, text: Words) {
    this.#control = control;
    this.#tracker = tracker;
    this.#text = text;
  }

  /** Adds `entry` before `next`, or at the end. `fields` are its controls, of which an error marks one. */
  add(entry: Entry, cells: Cells, next: Entry | undefined, fields: readonly Element[]): Update {
    const { key, kind } = this.#control;
    const findNext = next && this.#tracker.finder(next);
    return (latest) => {
      const rows = toCells(kind, latest);
      if (key && (cells[0] ?? '') === '') throw new InputError(this.#text.needsKey, fields[0]);
      if (cells.at(-1) === undefined) throw new InputError(this.#text.needsValue, fields.at(-1));
      if (hasDuplicate(kind, [...rows, cells])) throw new InputError(this.#text.duplicate, fields[0]);
      const nextIndex = findNext?.(rows) ?? GONE;
      const index = nextIndex === GONE ? rows.length : nextIndex;
      this.#tracker.noteWrite(entry, cells, index);
      return this.#whole(rows.toSpliced(index, 0, cells));
    };
  }

  /** `update` is of the entry's cells. */
  edit(entry: Entry, update: Update): Update {
    const { key, kind } = this.#control;
    const find = this.#tracker.finder(entry);
    return (latest) => {
      const rows = toCells(kind, latest);
      const index = find(rows);
      const before = rows[index];
      if (!before) throw new InputError(this.#text.changedElsewhere);
      const patch = update(before);
      const after = applyUpdate(before, () => patch) as Cells;
      const isKeyEmptied = after[0] === undefined || (after[0] === '' && before[0] !== '');
      if (key && isKeyEmptied) throw new InputError(this.#text.needsKey);
      this.#tracker.noteWrite(entry, after, index);

      const [column, ...inner] = patch.keys;
      if (kind === 'array') return { keys: [String(index), ...inner], value: patch.value };
      if (kind === 'record' && column === '1') return { keys: [String(before[0]), ...inner], value: patch.value };
      // No path leads to a key, or into a set or map.
      return this.#whole(rows.with(index, after));
    };
  }

  move(entry: Entry, by: 1 | -1): Update {
    const find = this.#tracker.finder(entry);
    return (latest) => {
      const rows = toCells(this.#control.kind, latest);
      const from = find(rows);
      const [moved, neighbour] = [rows[from], rows[from + by]];
      return this.#whole(moved && neighbour ? rows.with(from, neighbour).with(from + by, moved) : rows);
    };
  }

  /** `restore` takes back what `remove` did, and leaves later edits of other entries alone. */
  removal(entry: Entry): { remove: Update; restore: Update } {
    const { kind } = this.#control;
    const find = this.#tracker.finder(entry);
    let removed: { cells: Cells; index: number; following: Cells[] } | undefined;
    return {
      remove: (latest) => {
        const rows = toCells(kind, latest);
        const index = find(rows);
        const cells = rows[index];
        if (!cells) return this.#whole(rows);
        removed ??= { cells, index, following: rows.slice(index + 1) };
        return this.#whole(rows.toSpliced(index, 1));
      },
      restore: (latest) => {
        const rows = toCells(kind, latest);
        if (!removed) return this.#whole(rows);
        const [next] = indexesIn(this.#control, removed.following, rows);
        return this.#whole(
          rows.toSpliced(next === undefined || next === GONE ? removed.index : next, 0, removed.cells),
        );
      },
    };
  }

  #whole(rows: readonly Cells[]): Patch {
    const { kind } = this.#control;
    if (hasDuplicate(kind, rows)) throw new InputError(this.#text.duplicate);
    return { keys: [], value: fromCells(kind, rows) };
  }
}
