// Repairs a damaged text from what can still be read in it, and from the last good copy.
import { CopyOnWrite } from '../../../core/data/copy-on-write.ts';
import type { Keys } from '../../../shared/paths.ts';
import { getIn, isPlainObject, type PlainObject } from '../../../shared/values.ts';
import type { DecodedText, IsOneValue } from '../format.ts';
import { JsoncDocument } from './document.ts';
import { commentsIn } from './nodes.ts';
import { type Hole, parse } from './parse.ts';

/** Keeps every value that is certain, and the comments. `lastGood` fills in only what could not be read. */
export function salvage(
  { text, encoding }: DecodedText,
  lastGood: JsoncDocument,
  isOneValue: IsOneValue,
): JsoncDocument {
  const { jsonc, holes } = parse(text, lastGood.data);
  if (jsonc === undefined) return lastGood;
  const readable = JsoncDocument.ofWellFormed(jsonc, encoding);
  const { $version = lastGood.data.$version } = readable.data;
  // Values of two versions must not be mixed.
  const backup = $version === lastGood.data.$version ? lastGood : JsoncDocument.EMPTY;
  const start = $version === readable.data.$version ? readable.data : { $version, ...readable.data };
  const data = fillHoles(start, holes, backup.data, isOneValue);

  const isEndLost = holes.some(({ keys }) => keys.length === 0);
  return (isEndLost ? withLostComments(readable, backup) : readable).with(data);
}

function fillHoles(
  readable: PlainObject,
  holes: readonly Hole[],
  backup: PlainObject,
  isOneValue: IsOneValue,
): PlainObject {
  const copy = new CopyOnWrite(readable);
  // A key that the user has respelled is the same key, so it must not come back under its old spelling.
  const onlyInReadable = valuesOnlyIn(readable, backup);
  const onlyInBackup = valuesOnlyIn(backup, readable);
  const backupAt = (keys: Keys): unknown => {
    const value = getIn(backup, keys);
    return value === undefined ? onlyInBackup.get(fold(keys)) : value;
  };
  const addMissingMembers = (keys: Keys, old: unknown): void => {
    for (const [key, value] of Object.entries(isPlainObject(old) ? old : {})) {
      const inner = [...keys, key];
      if (getIn(readable, inner) !== undefined || onlyInReadable.has(fold(inner))) continue;
      if (isPlainObject(value) && !isOneValue(inner)) addMissingMembers(inner, value);
      else copy.put(inner, value);
    }
  };

  for (const { keys, isPartial } of holes) {
    // A hole inside a list or a single value makes all of that uncertain.
    const enclosing = keys
      .map((_, index) => keys.slice(0, index + 1))
      .find((path) => !isPlainObject(getIn(readable, path)) || isOneValue(path));
    const lost = enclosing ?? keys;
    if (!enclosing && isPartial) addMissingMembers(keys, backupAt(keys));
    else if (backupAt(lost) === undefined) copy.remove(lost, keys.length);
    else copy.put(lost, backupAt(lost));
  }
  return copy.data;
}

/** The comments of a part that was cut off are only in the backup. Returns a text to build on that has them all. */
function withLostComments(readable: JsoncDocument, backup: JsoncDocument): JsoncDocument {
  const comments = new Set(commentsIn(readable.jsonc));
  const backupComments = new Set(commentsIn(backup.jsonc));
  if (backupComments.size > 0 && [...comments].every((comment) => backupComments.has(comment))) return backup;
  const lost = [...backupComments].filter((comment) => !comments.has(comment));
  const lineBreak = /\r\n|\r|\n/.exec(readable.jsonc)?.[0] ?? '\n';
  return JsoncDocument.ofWellFormed([readable.jsonc.trimEnd(), ...lost, ''].join(lineBreak), readable.encoding);
}

/** Gives the same result for a key in another case, and for one that is written flat. */
function fold(keys: Keys): string {
  return keys.join('.').toLowerCase().replace(/[_ -]/g, '');
}

/** The values of `data` that `other` lacks under the same keys, by their folded keys. */
function valuesOnlyIn(
  data: PlainObject,
  other: unknown,
  keys: Keys = [],
  found = new Map<string, unknown>(),
): Map<string, unknown> {
  for (const [key, value] of Object.entries(data)) {
    const counterpart = getIn(other, [key]);
    if (counterpart === undefined) found.set(fold([...keys, key]), value);
    if (isPlainObject(value)) valuesOnlyIn(value, counterpart, [...keys, key], found);
  }
  return found;
}
