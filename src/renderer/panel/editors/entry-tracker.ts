// Follows the entries of a list or table as its value changes, so that an edit reaches the entry that it was meant
// for. The rule is main's: see list-items.ts. No DOM here.
import type { CollectionControl } from '../../../shared/description.ts';
import { matchItems, NEW } from '../../../shared/list-items.ts';
import { isEqual } from '../../../shared/values.ts';
import type { Cells } from './entries.ts';

/** Stands for the index of an entry that is no longer there. */
export const GONE = -1;

export interface Tracked {
  /** As main last had them. */
  cells: Cells;
}

/** For each row of `before`, its index in `after`, or `GONE`. A key says which row it is, wherever it stands. */
export function indexesIn(control: CollectionControl, before: readonly Cells[], after: readonly Cells[]): number[] {
  if (control.key) {
    const byKey = new Map(after.map(([key], index) => [String(key), index]));
    return before.map(([key]) => byKey.get(String(key)) ?? GONE);
  }
  const itemsOf = (rows: readonly Cells[]): unknown[] => rows.map(([item]) => item);
  const indexes = before.map(() => GONE);
  for (const [index, origin] of matchItems(itemsOf(before), itemsOf(after), control.idFields).entries()) {
    if (origin !== NEW) indexes[origin] = index;
  }
  return indexes;
}

export class EntryTracker<Entry extends Tracked> {
  readonly #control: CollectionControl;
  readonly #saved: () => Entry[];
  /** An entry that the editor itself wrote is still itself, even if its id is new or main tidies it. */
  readonly #written = new Map<Entry, { cells: Cells; index: number }>();

  /** `saved` gives the entries that main has, in order. */
  constructor(control: CollectionControl, saved: () => Entry[]) {
    this.#control = control;
    this.#saved = saved;
  }

  noteWrite(entry: Entry, cells: Cells, index: number): void {
    this.#written.set(entry, { cells, index });
  }

  /** For when main has answered them all. */
  forgetWrites(): void {
    this.#written.clear();
  }

  /** The index of each saved entry among `rows`, or `GONE`. */
  locate(rows: readonly Cells[]): Map<Entry, number> {
    const entries = this.#saved();
    const expected = entries.map((entry) => this.#expectedCells(entry, rows));
    const indexes = indexesIn(this.#control, expected, rows);
    for (const [position, entry] of entries.entries()) {
      const index = this.#written.get(entry)?.index ?? GONE;
      if (indexes[position] === GONE && index < rows.length && !indexes.includes(index)) indexes[position] = index;
    }
    return new Map(entries.map((entry, position) => [entry, indexes[position] ?? GONE]));
  }

  /**
   * Finds `entry` for one update, each time that it runs. A draft runs its updates again long after the editor has
   * moved on, so the rows of the last run count before the editor's own.
   */
  finder(entry: Entry): (rows: readonly Cells[]) => number {
    let last: { rows: readonly Cells[]; index: number } | undefined;
    return (rows) => {
      let index = (last && indexesIn(this.#control, last.rows, rows)[last.index]) ?? GONE;
      if (index === GONE) index = this.locate(rows).get(entry) ?? GONE;
      if (index !== GONE) last = { rows, index };
      return index;
    };
  }

  /** What was written, unless main refused it. */
  #expectedCells(entry: Entry, rows: readonly Cells[]): Cells {
    const written = this.#written.get(entry);
    if (!written) return entry.cells;
    const isThere = ([first]: Cells): boolean => rows.some(([other]) => isEqual(other, first));
    const isWhereWritten = isEqual(rows[written.index]?.[0], written.cells[0]);
    return isWhereWritten || (isThere(written.cells) && !isThere(entry.cells)) ? written.cells : entry.cells;
  }
}
