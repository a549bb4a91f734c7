// What is worth a word about a file's text, whatever the schema makes of its values.
import path from 'node:path';
import { follow, isUnclaimed } from '../../core/data/spelling.ts';
import type { Finding } from '../../core/problems.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { quote, toPath } from '../../shared/paths.ts';
import type { Encoding } from '../formats/encoding.ts';
import type { Document } from '../formats/format.ts';

const MAX_OF_A_KIND = 100;

export function textFindings(root: GroupField, document: Document, file: string): Finding[] {
  const name = path.basename(file);
  const about = (places: Document['misreadPaths'], code: Finding['code'], predicate: string): Finding[] =>
    places
      .filter(({ keys }) => !isUnclaimed(root, keys))
      .slice(0, MAX_OF_A_KIND)
      .map(({ keys, line, column }) => {
        const [message, field] = [`${quote(keys)} ${predicate}`, follow(root, keys)];
        return { code, message, path: toPath(keys), file, line, column, field, mainOnly: !field };
      });
  return [
    ...about(
      document.duplicates,
      'duplicate-key',
      `is in ${name} more than once, and the last counts. Remove the others.`,
    ),
    ...about(
      document.misreadPaths,
      'encoding-guessed',
      `in ${name} looks like a path, but JSON reads \\t as a tab, \\n as a line break, and \\b, \\f and \\r likewise. If it is a path, double each backslash or use forward slashes.`,
    ),
    ...encodingFindings(file, document.encoding),
  ];
}

export function encodingFindings(file: string, { guessed }: Encoding): Finding[] {
  const message = `${path.basename(file)} has text that is not UTF-8. It was read as ${guessed}, which is a guess from the system's language. Check its letters, and save it as UTF-8.`;
  return guessed ? [{ code: 'encoding-guessed', message, file }] : [];
}
