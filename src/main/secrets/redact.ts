// Takes a secret out of a settings file's text, and nothing else.
import { CopyOnWrite } from '../../core/data/copy-on-write.ts';
import { findOccurrencesInAnyCase } from '../../core/data/occurrences.ts';
import { readValues } from '../../core/data/read-values.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { fold } from '../../core/schema/key-match.ts';
import type { Keys } from '../../shared/paths.ts';
import { getIn, isEqual, type PlainObject } from '../../shared/values.ts';
import { UTF8 } from '../formats/encoding.ts';
import type { Document, FileFormat } from '../formats/format.ts';
import { pathsOfTexts } from './trace.ts';

export interface Target {
  /** The secret, and its earlier values. */
  readonly values: ReadonlySet<string>;
  /** Its path, and the paths that it has in other versions. */
  readonly paths: readonly Keys[];
}

type Span = [start: number, end: number];

/** A shorter text could be part of any word, so it is not searched for by itself. */
export const DISTINCT_LENGTH = 8;
/** A key, and the text after it up to its closing quote or to where it is cut off: in `"`, in `'`, or without quotes. */
const MEMBER = /([^\s"'“”{},:=]+)["'”]?\s*[:=]\s*(?:"((?:\\.|[^"\\\r\n\0])*)|['“]([^'”\r\n\0]*)|([^\s"'“{}[\],\0]+))/dg;

/** The data that can be read from a text. There is no `document` if the text is damaged. */
export function readAnyText(text: string, format: FileFormat): { data: PlainObject; document?: Document } {
  const { document } = format.parse(text, UTF8);
  if (document) return { data: document.data, document };
  return { data: format.salvage({ text, encoding: UTF8 }, format.empty, () => false).data };
}

export function redact(text: string, format: FileFormat, root: GroupField, target: Target): string {
  const { data, document } = readAnyText(text, format);
  const rest = withoutSecret(root, data, target).data;
  if (!document) return cutOut(text, spansOf(text, target, rest), () => true);

  const rewritten = isEqual(rest, data) ? text : document.with(rest).text;
  // Any trace that is left is in a comment, under a duplicate key, or in another setting, which must not change.
  const dataOf = (some: string): PlainObject | undefined => format.parse(some, UTF8).document?.data;
  const expected = dataOf(rewritten);
  return cutOut(rewritten, spansOf(rewritten, target, rest), (shortened) => isEqual(dataOf(shortened), expected));
}

/** Where the schema needs the key, an empty text stays. `isHarmful` says that even so another value would be lost. */
export function withoutSecret(
  root: GroupField,
  data: PlainObject,
  target: Target,
): { data: PlainObject; isHarmful: boolean } {
  const occurrences = target.paths
    .flatMap((keys) => findOccurrencesInAnyCase(root, data, keys))
    .filter(({ value }) => target.values.has(value as string));
  const removed = new CopyOnWrite(data);
  const emptied = new CopyOnWrite(data);
  for (const { written } of occurrences) {
    emptied.put(written, '');
    // A list keeps its length, or the path would come to name the next item.
    const listDepth = written.findLastIndex((_, depth) => Array.isArray(getIn(data, written.slice(0, depth))));
    if (listDepth === written.length - 1) removed.put(written, '');
    else removed.remove(written, listDepth + 1);
  }
  const countProblems = (some: PlainObject): number =>
    readValues(root, some, {}).findings.filter(({ code }) => code !== 'unknown-key').length;
  const allowed = countProblems(data);
  const harmless = [removed, emptied].find((copy) => countProblems(copy.data) <= allowed);
  return { data: (harmless ?? removed).data, isHarmful: !harmless };
}

/** Finds the secret by its key's name and by its values. `others` holds what is known to belong to other settings. */
function spansOf(text: string, { values, paths }: Target, others: PlainObject): Span[] {
  const nameOf = (key = ''): string => fold(key.split('.').at(-1) as string);
  const names = paths.map((keys) => nameOf(keys.at(-1)));
  const spans: Span[] = [];
  for (const match of text.matchAll(MEMBER)) {
    const name = nameOf(match[1]);
    const group = [2, 3, 4].find((index) => match[index]);
    if (!group || !names.includes(name)) continue;
    const sameTextPaths = pathsOfTexts(others, (other) => other === match[group] || escaped(other) === match[group]);
    const isOtherSetting = sameTextPaths.some((keys) => nameOf(keys.at(-1)) === name);
    if (!isOtherSetting) spans.push(match.indices?.[group] as Span);
  }
  const distinct = [...values].filter((value) => value.length >= DISTINCT_LENGTH);
  for (const form of new Set(distinct.flatMap((value) => [value, escaped(value)]))) {
    for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + form.length))
      spans.push([at, at + form.length]);
  }
  return spans;
}

/** Removes each span for which `isSafe` accepts the result. It works from the end, so that the offsets hold. */
function cutOut(text: string, spans: Span[], isSafe: (shortened: string) => boolean): string {
  let result = text;
  let lastCutAt = text.length;
  for (const [start, end] of spans.sort(([one], [other]) => other - one)) {
    const shortened = result.slice(0, start) + result.slice(Math.min(end, lastCutAt));
    if (!isSafe(shortened)) continue;
    result = shortened;
    lastCutAt = start;
  }
  return result;
}

/** A text as it stands between JSON's quotes. */
export function escaped(value: string): string {
  return JSON.stringify(value).slice(1, -1);
}
