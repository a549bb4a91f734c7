import { type Origin, type Reading, readValues } from '../../core/data/read-values.ts';
import { follow } from '../../core/data/spelling.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import type { Fields } from '../../shared/values.ts';
import type { Document, IsOneValue } from '../formats/format.ts';
import { textFindings } from './text-findings.ts';

/** Reads `data`, which is the document's own or was made from it, and adds what is amiss in the text. */
export function readDocument(
  root: GroupField,
  document: Document,
  data: Fields,
  origin: Origin & { file: string },
): Reading {
  const { file } = origin;
  const reading = readValues(root, data, { ...origin, place: (keys) => document.positionOf(keys) });
  reading.findings.push(...textFindings(root, document, file));
  for (const { keys, value } of document.duplicates) reading.unread.push({ keys, raw: value });
  return reading;
}

/** A setting is one value; a group, or a key that the schema does not know, is not. */
export function settingsAreWhole(root: GroupField): IsOneValue {
  return (keys) => {
    const field = follow(root, keys);
    return field !== undefined && !field.children;
  };
}
