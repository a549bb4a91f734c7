// Takes a secret out of a settings file's text, and nothing else.

import { Draft } from '../../core/data/draft.ts';
import { readValues } from '../../core/data/read-values.ts';
import { View } from '../../core/data/view.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { fold } from '../../core/schema/key-match.ts';
import type { Keys } from '../../shared/paths.ts';
import { type Fields, getIn, isEqual } from '../../shared/values.ts';
import { UTF8 } from '../formats/encoding.ts';
import type { Document } from '../formats/format.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import { placesOf } from './trace.ts';

export interface Target {
  /** The secret, and its earlier values. */
  readonly values: ReadonlySet<string>;
  /** Its path, and its earlier and later ones. */
  readonly paths: readonly Keys[];
}

/** A shorter one could be part of any word. */
export const DISTINCT_LENGTH = 8;
/** A key, and the text after it up to its closing quote, or to where it is cut off. */
const MEMBER = /([^\s"'“”{},:=]+)["'”]?\s*[:=]\s*(?:"((?:\\.|[^"\\\r\n\0])*)|['“]([^'”\r\n\0]*)|([^\s"'“{}[\],\0]+))/dg;

/** What can be read of any text. */
export function dataIn(text: string): { data: Fields; document?: Document } {
  const { document } = jsonc.parse(text, UTF8);
  if (document) return { data: document.data, document };
  return { data: jsonc.salvage({ text, encoding: UTF8 }, jsonc.empty, () => false).data };
}

export function erase(root: GroupField, text: string, target: Target): string {
  const { data, document } = dataIn(text);
  const rest = without(root, data, target).data;
  if (!document) return blank(text, target, rest, () => true);
  // What is left after that is in comments, or under a key that stands twice.
  const changesNoValue = (blanked: string): boolean => isEqual(dataIn(blanked).document?.data, rest);
  return blank(isEqual(rest, data) ? text : document.with(rest).text, target, rest, changesNoValue);
}

/** Where the schema needs the key, an empty text stays. `isHarmful` says that even so another value is lost. */
export function without(root: GroupField, data: Fields, target: Target): { data: Fields; isHarmful: boolean } {
  const spots = target.paths.flatMap((keys) => new View(root, data).find(keys));
  const [removed, emptied] = [new Draft(data), new Draft(data)];
  for (const { written } of spots.filter(({ value }) => target.values.has(value as string))) {
    emptied.put(written, '');
    // A list keeps its length, or the path would come to name the next item.
    const list = written.findLastIndex((_, depth) => Array.isArray(getIn(data, written.slice(0, depth))));
    if (list === written.length - 1) removed.put(written, '');
    else removed.remove(written, list + 1);
  }
  const faultsIn = (some: Fields): number =>
    readValues(root, some, {}).findings.filter(({ code }) => code !== 'unknown-key').length;
  const allowed = faultsIn(data);
  const harmless = [removed, emptied].find((draft) => faultsIn(draft.data) <= allowed);
  return { data: (harmless ?? removed).data, isHarmful: !harmless };
}

/** Finds the secret by its key's name and by its values. `others` holds what is known to be another setting's. */
function blank(text: string, { values, paths }: Target, others: Fields, isSafe: (text: string) => boolean): string {
  const nameOf = (key = ''): string => fold(key.split('.').at(-1) as string);
  const names = paths.map((keys) => nameOf(keys.at(-1)));
  const spans: [start: number, end: number][] = [];
  for (const match of text.matchAll(MEMBER)) {
    const group = [2, 3, 4].find((index) => match[index]);
    if (!group || !names.includes(nameOf(match[1]))) continue;
    const isOthers = placesOf(others, (other) => [other, escaped(other)].includes(match[group] as string)).some(
      (keys) => nameOf(keys.at(-1)) === nameOf(match[1]),
    );
    if (!isOthers) spans.push(match.indices?.[group] as [number, number]);
  }
  const distinct = [...values].filter((value) => value.length >= DISTINCT_LENGTH);
  for (const form of new Set(distinct.flatMap((value) => [value, escaped(value)]))) {
    for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + form.length))
      spans.push([at, at + form.length]);
  }

  let [result, limit] = [text, text.length];
  for (const [start, end] of spans.sort(([one], [other]) => other - one)) {
    const blanked = result.slice(0, start) + result.slice(Math.min(end, limit));
    if (isSafe(blanked)) [result, limit] = [blanked, start];
  }
  return result;
}

export function escaped(value: string): string {
  return JSON.stringify(value).slice(1, -1);
}
