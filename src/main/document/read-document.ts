import path from 'node:path';
import { quote, toPath } from '../../shared/paths.ts';
import type { Fields } from '../../shared/values.ts';
import type { Finding } from '../problems.ts';
import type { Field, GroupField } from '../schema/fields.ts';
import { MAX_FINDINGS, type Origin, type Reading, readValues, resolve } from './read-values.ts';
import type { Document } from './text/document.ts';
import type { Encoding } from './text/encoding.ts';
import type { IsOneValue } from './text/salvage.ts';

/** Reads `data`, which is the document's own or was made from it, and adds what is amiss in the text. */
export function readDocument(
  root: GroupField,
  document: Document,
  data: Fields,
  origin: Origin & { file: string },
): Reading {
  const { file } = origin;
  const reading = readValues(root, data, { ...origin, place: (keys) => document.place(keys) });
  for (const { keys, line, column } of document.duplicates.slice(0, MAX_FINDINGS)) {
    const message = `${quote(keys)} is in ${path.basename(file)} more than once, and the last counts. Remove the others.`;
    const field = follow(root, keys);
    reading.findings.push({
      code: 'duplicate-key',
      message,
      path: toPath(keys),
      file,
      line,
      column,
      field,
      mainOnly: !field,
    });
  }
  reading.findings.push(...encodingFindings(file, document.encoding));
  return reading;
}

export function encodingFindings(file: string, encoding: Encoding): Finding[] {
  const message = `${path.basename(file)} is not UTF-8, and was read as Windows-1252, which is a guess. Check its accented letters, and save it as UTF-8.`;
  return encoding.guessed ? [{ code: 'encoding-guessed', message, file }] : [];
}

/** A setting is one value; a group, or a key that the schema does not know, is not. */
export function settingsAreWhole(root: GroupField): IsOneValue {
  return (keys) => {
    const field = follow(root, keys);
    return field !== undefined && !field.children;
  };
}

/** The group or setting that keys lead to or into, as they were written. */
function follow(root: GroupField, written: readonly string[]): Field | undefined {
  let field: Field = root;
  for (const key of written) {
    if (!field.children) break;
    const [next, rest] = resolve(field, key);
    if (next.children && rest.length > 0) return undefined;
    field = next;
  }
  return field;
}
