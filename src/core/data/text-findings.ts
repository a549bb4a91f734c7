// What is worth reporting about a file's text, whatever the schema makes of its values.
import { type Keys, quote, startsWith, toPath } from '../../shared/paths.ts';
import type { Finding } from '../problems.ts';
import type { GroupField } from '../schema/fields.ts';
import { fileNameOf, type Reading } from './read-values.ts';
import { isUnknown, meaningAlong } from './spelling.ts';

const MAX_OF_A_KIND = 100;

interface KeyInText {
  readonly keys: Keys;
  readonly line: number;
  readonly column: number;
}

/** What a file's format knows beyond the data. A parsed document is one. */
export interface TextFacts {
  readonly duplicates: readonly (KeyInText & { readonly value: unknown })[];
  readonly misreadPaths: readonly KeyInText[];
  positionOf(keys: Keys): { line: number; column: number } | undefined;
  numberTextAt(keys: Keys): string | undefined;
}

/** Adds to the reading of `root`, whose data the text has at `written`. */
export function noteTextFindings(
  reading: Reading,
  root: GroupField,
  text: TextFacts,
  written: Keys,
  file: string | undefined,
): void {
  function report(found: readonly KeyInText[], code: Finding['code'], predicate: string): void {
    const findings = found.flatMap(({ keys, line, column }): Finding[] => {
      if (!startsWith(keys, written)) return [];
      const meaning = meaningAlong(root, keys.slice(written.length));
      const isOtherNamespace = isUnknown(meaning) && (meaning.field as GroupField).isExtensible;
      if (isOtherNamespace) return [];
      const field = isUnknown(meaning) ? undefined : meaning.field;
      const message = `${quote(keys)} ${predicate}`;
      return [{ code, message, path: toPath(keys), file, line, column, field, mainOnly: !field }];
    });
    reading.findings.push(...findings.slice(0, MAX_OF_A_KIND));
  }

  const name = fileNameOf(file);
  report(text.duplicates, 'duplicate-key', `is in ${name} more than once, and the last counts. Remove the others.`);
  report(
    text.misreadPaths,
    'encoding-guessed',
    `in ${name} looks like a path, but JSON reads \\t as a tab, \\n as a line break, and \\b, \\f and \\r likewise. If it is a path, double each backslash or use forward slashes.`,
  );
  for (const { keys, value } of text.duplicates)
    if (startsWith(keys, written)) reading.unread.push({ keys, json: value });
}
