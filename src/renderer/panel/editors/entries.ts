// A list, set, record or map as the rows of its editor, and back. No DOM here.
import type { CollectionControl } from '../../../shared/description.ts';
import { isPlainObject } from '../../../shared/values.ts';

/** One row's values: the item, or the key and the value. */
export type Cells = unknown[];

export function toCells(kind: CollectionControl['kind'], value: unknown): Cells[] {
  if (kind === 'record') return isPlainObject(value) ? Object.entries(value) : [];
  if (kind === 'map') return value instanceof Map ? [...value] : [];
  return Array.isArray(value) || value instanceof Set ? Array.from(value, (item) => [item]) : [];
}

export function fromCells(kind: CollectionControl['kind'], rows: readonly Cells[]): unknown {
  if (kind === 'record') return Object.fromEntries(rows);
  if (kind === 'map') return new Map(rows as [unknown, unknown][]);
  const items = rows.map(([item]) => item);
  return kind === 'set' ? new Set(items) : items;
}

/** Whether two rows would become one. */
export function hasDuplicate(kind: CollectionControl['kind'], rows: readonly Cells[]): boolean {
  if (kind === 'array') return false;
  return new Set(rows.map(([first]) => (kind === 'record' ? String(first) : first))).size < rows.length;
}

/** A new row, and whether it can be saved as it is. A select starts on a choice that no other row has. */
export function startCells(
  { key, value, start }: CollectionControl,
  rows: readonly Cells[],
): { cells: Cells; ready: boolean } {
  const cells = key ? [undefined, start.value] : [start.value];
  const first = key ?? value;
  if (first.kind === 'choice') {
    const unused = first.choices.find((choice) => rows.every(([other]) => other !== choice.value));
    cells[0] = (unused ?? first.choices[0])?.value;
  }
  const isChosen = first.kind === 'choice' && !key;
  return { cells, ready: isChosen || (start.ready && cells.every((cell) => cell != null)) };
}
