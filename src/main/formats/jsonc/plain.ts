import type { Fields } from '../../../shared/values.ts';
import { stringify } from './backslashes.ts';

/** A text as `JSON.stringify` gives it, and the lines that each key of the first level has in it. */
export interface Plain {
  readonly text: string;
  readonly members: ReadonlyMap<string, readonly [value: unknown, lines: string]>;
}

/** Takes from `earlier` the lines of each value that is still the very same, as nearly all are in a save. */
export function writePlainly(data: Fields, indent: string, earlier?: Plain['members']): Plain {
  const members = new Map<string, readonly [unknown, string]>();
  const parts: string[] = [];
  for (const key of Object.keys(data)) {
    const [value, known] = [data[key], earlier?.get(key)];
    const member =
      known && known[0] === value ? known : ([value, stringify({ [key]: value }, indent).slice(2, -2)] as const);
    members.set(key, member);
    if (member[1]) parts.push(member[1]);
  }
  return { text: parts.length > 0 ? `{\n${parts.join(',\n')}\n}` : '{}', members };
}
