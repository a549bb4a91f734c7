// What is worth a word about a file's text, whatever the schema makes of its values.
import path from 'node:path';
import { type Keys, quote, toPath } from '../../shared/paths.ts';
import type { Finding } from '../problems.ts';
import type { Field } from '../schema/fields.ts';
import type { Document } from './text/document.ts';
import type { Encoding } from './text/encoding.ts';

const MAX_OF_A_KIND = 100;

/** `fieldAt` gives the group or setting that keys lead to or into, as they were written. */
export function textFindings(document: Document, file: string, fieldAt: (keys: Keys) => Field | undefined): Finding[] {
  const duplicates = document.duplicates.slice(0, MAX_OF_A_KIND).map(({ keys, line, column }): Finding => {
    const message = `${quote(keys)} is in ${path.basename(file)} more than once, and the last counts. Remove the others.`;
    const field = fieldAt(keys);
    return { code: 'duplicate-key', message, path: toPath(keys), file, line, column, field, mainOnly: !field };
  });
  return [...duplicates, ...encodingFindings(file, document.encoding)];
}

export function encodingFindings(file: string, encoding: Encoding): Finding[] {
  const message = `${path.basename(file)} is not UTF-8, and was read as Windows-1252, which is a guess. Check its accented letters, and save it as UTF-8.`;
  return encoding.guessed ? [{ code: 'encoding-guessed', message, file }] : [];
}
