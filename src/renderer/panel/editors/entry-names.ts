// What the entries of a list or table are called, and the words by which search finds them. No DOM here.
import type { CollectionControl, Control } from '../../../shared/description.ts';
import { idFieldOf } from '../../../shared/list-items.ts';
import { type Keys, toPath } from '../../../shared/paths.ts';
import { titleFromCommand } from '../../../shared/titles.ts';
import { getIn } from '../../../shared/values.ts';
import { keysOf } from '../accelerators.ts';
import type { Words } from '../text.ts';
import { type Cells, toCells } from './entries.ts';
import { variantIndex } from './union.ts';

/** Not `password`, which must not show in a title. */
const TEXT_KINDS = new Set(['text', 'url', 'path', 'file', 'folder']);

/** The item's id. Where that is hidden or empty, its first text that shows, and else the name of its variant. */
export function cardTitle(control: CollectionControl, item: unknown): string | undefined {
  return cardTexts(control, item).find(Boolean);
}

function cardTexts({ value: card, idFields }: CollectionControl, item: unknown): (string | undefined)[] {
  const variant = 'variants' in card ? card.variants[variantIndex(card, item)] : undefined;
  const object = variant?.control ?? card;
  if (!('fields' in object)) return [];
  const idField = idFieldOf(item, idFields);
  const id = object.fields.filter(({ key, control }) => key === idField && control.kind !== 'password');
  const texts = object.fields.filter(({ control }) => TEXT_KINDS.has(control.kind));
  return [...[...id, ...texts].map(({ key, control }) => labelOf(control, getIn(item, [key]))), variant?.label];
}

function labelOf(control: Control, value: unknown): string {
  const choice = control.kind === 'choice' ? control.choices.find((one) => one.value === value) : undefined;
  return choice?.label ?? (typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '');
}

/** The name of a key in the record or map at `keys`. */
export function keyTitle(control: CollectionControl, keys: Keys, key: unknown, text: Words): string {
  const id = String(key);
  const named = control.namedKeys?.find(({ value }) => String(value) === id);
  if (named) return named.label;
  const given = control.namedKeys ? titleFromCommand(id) : control.key && labelOf(control.key, key);
  return text.recordKey(toPath(keys), id, given || id);
}

/** Undefined for an entry that has only its position to go by. */
export function entryTitle(control: CollectionControl, keys: Keys, cells: Cells, text: Words): string | undefined {
  if (control.key) return keyTitle(control, keys, cells[0], text);
  const { value } = control;
  if (TEXT_KINDS.has(value.kind) || value.kind === 'choice') return labelOf(value, cells[0]) || undefined;
  return cardTitle(control, cells[0]);
}

/** Each named key, whether it has a value or not, and then the other entries. */
export function listedCells(control: CollectionControl, value: unknown): Cells[] {
  const rows = toCells(control.kind, value);
  if (!control.namedKeys) return rows;
  const keys = new Set([...control.namedKeys.map((named) => named.value), ...rows.map(([key]) => key)].map(String));
  return [...keys].map((key) => [key, getIn(value, [key])]);
}

export function entryWords(control: CollectionControl, keys: Keys, cells: Cells, text: Words): string {
  const value = cells.at(-1);
  const title = entryTitle(control, keys, cells, text);
  return [control.key && cells[0], title, ...cardTexts(control, value), shortcutWords(control.value, value, text)].join(
    ' ',
  );
}

/** A shortcut, or a list of them, in English and as the panel shows it. */
export function shortcutWords(control: Control, value: unknown, text: Words): string {
  if ('start' in control) {
    const rows = toCells(control.kind, value);
    return rows.map((cells) => shortcutWords(control.value, cells.at(-1), text)).join(' ');
  }
  if (control.kind !== 'shortcut' || typeof value !== 'string') return '';
  const keys = keysOf(value);
  return `${keys.join('+')} ${keys.map((key) => text.keyName(key)).join('+')}`;
}
