import type { Fields } from '../../shared/values.ts';
import type { Field, GroupField } from '../schema/fields.ts';
import { type Origin, type Reading, readValues, resolve } from './read-values.ts';
import type { Document } from './text/document.ts';
import type { IsOneValue } from './text/salvage.ts';
import { textFindings } from './text-findings.ts';

/** Reads `data`, which is the document's own or was made from it, and adds what is amiss in the text. */
export function readDocument(
  root: GroupField,
  document: Document,
  data: Fields,
  origin: Origin & { file: string },
): Reading {
  const { file } = origin;
  const reading = readValues(root, data, { ...origin, place: (keys) => document.place(keys) });
  reading.findings.push(...textFindings(document, file, (keys) => follow(root, keys)));
  return reading;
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
