// The fast path for a file that nobody has edited by hand: its text is just what `JSON.stringify` gives.
import type { PlainObject } from '../../../shared/values.ts';
import { stringify } from './backslashes.ts';

/** For each key of the first level, its value and its lines in the text. */
export type PlainMembers = ReadonlyMap<string, { readonly value: unknown; readonly lines: string }>;

export interface PlainText {
  readonly text: string;
  readonly members: PlainMembers;
}

/** Reuses from `earlier` the lines of each value that is still the same object, as nearly all are in a save. */
export function writePlainly(data: PlainObject, indent: string, earlier?: PlainMembers): PlainText {
  const members = new Map<string, { value: unknown; lines: string }>();
  const parts: string[] = [];
  for (const key of Object.keys(data)) {
    const value = data[key];
    let member = earlier?.get(key);
    // The slice takes off the outer braces and their line breaks.
    if (!member || member.value !== value) member = { value, lines: stringify({ [key]: value }, indent).slice(2, -2) };
    members.set(key, member);
    if (member.lines) parts.push(member.lines);
  }
  return { text: parts.length > 0 ? `{\n${parts.join(',\n')}\n}` : '{}', members };
}
