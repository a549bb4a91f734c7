// Merges a page's update that cannot be worked out again: its page has gone, or main keeps changing the value.
import type { $ZodType } from 'zod/v4/core';
import { matchItems, NEW } from '../../shared/list-items.ts';
import { getIn, isEqual, isPlainObject } from '../../shared/values.ts';
import { mergeGivingWay } from '../merge/give-way.ts';
import type { Conflict } from '../merge/merge.ts';
import { schemaOfPart } from '../schema/parts.ts';
import { idFieldsOf } from '../schema/zod-shape.ts';

export interface StaleUpdate {
  /** The value that the page started from, and what it made of that. */
  readonly before: unknown;
  readonly after: unknown;
  /** The value that main has now. */
  readonly current: unknown;
  readonly schema: $ZodType | undefined;
}

/** While its page is open, a change to an item that someone has removed is dropped, and the page sees that. */
export function mergeStaleUpdate(update: StaleUpdate, isPageGone: boolean): unknown {
  const { before, after, current, schema } = update;
  const givesWay = ({ kind }: Conflict): boolean => kind === 'item-restored' && !isPageGone;
  return withListsKeptShort(mergeGivingWay(givesWay, before, after, current, { schema }).value, update);
}

/** Whether each part that the update changed is still as the update found it. A list must have the same items. */
export function isUndisturbed(update: StaleUpdate): boolean {
  const { before, after, current, schema } = update;
  if (isEqual(before, after) || isEqual(before, current)) return true;
  if (Array.isArray(before) && Array.isArray(after) && Array.isArray(current)) {
    const idFields = schema && idFieldsOf(schema);
    const isUnmoved =
      before.length === current.length && matchItems(before, current, idFields).every((old, at) => old === at);
    const isItemUndisturbed = (old: number, index: number): boolean =>
      old === NEW || isUndisturbed({ ...partOf(update, String(old)), after: after[index] });
    return isUnmoved && matchItems(before, after, idFields).every(isItemUndisturbed);
  }
  if (!isPlainObject(before) || !isPlainObject(after) || !isPlainObject(current)) return false;
  return Object.keys({ ...before, ...after }).every((key) => isUndisturbed(partOf(update, key)));
}

/** An update that adds at one end of a list and drops from the other, as for recent files, means it to stay as short. */
function withListsKeptShort(merged: unknown, update: StaleUpdate): unknown {
  const { before, after, current, schema } = update;
  if (isPlainObject(merged)) {
    const entries = Object.entries(merged).map(([key, part]) => [key, withListsKeptShort(part, partOf(update, key))]);
    return Object.fromEntries(entries);
  }
  if (!Array.isArray(merged) || !Array.isArray(before) || !Array.isArray(after) || !Array.isArray(current))
    return merged;
  if (before.length !== after.length) return merged;
  const matches = matchItems(before, after, schema && idFieldsOf(schema));
  const limit = Math.max(after.length, current.length);
  if (matches[0] === NEW && !matches.includes(before.length - 1)) return merged.slice(0, limit);
  return matches.at(-1) === NEW && !matches.includes(0) ? merged.slice(-limit) : merged;
}

function partOf({ before, after, current, schema }: StaleUpdate, key: string): StaleUpdate {
  const [oldPart, newPart, currentPart] = [before, after, current].map((value) => getIn(value, [key]));
  return { before: oldPart, after: newPart, current: currentPart, schema: schemaOfPart(schema, key) };
}
