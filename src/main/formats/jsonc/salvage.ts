import { Draft } from '../../../core/data/draft.ts';
import type { Keys } from '../../../shared/paths.ts';
import { type Fields, getIn, isPlainObject } from '../../../shared/values.ts';
import type { DecodedText, IsOneValue } from '../format.ts';
import { JsoncDocument } from './document.ts';
import { commentsIn } from './nodes.ts';
import { parse } from './parse.ts';

/** Every value that is certain in a damaged text, and its comments. `lastGood` fills in only what could not be read. */
export function salvage(
  { text, encoding }: DecodedText,
  lastGood: JsoncDocument,
  isOneValue: IsOneValue,
): JsoncDocument {
  const { jsonc, holes } = parse(text, lastGood.data);
  if (jsonc === undefined) return lastGood;
  const mended = JsoncDocument.ofWellFormed(jsonc, encoding);
  const { $version = lastGood.data.$version } = mended.data;
  // Values of two versions must not be mixed.
  const base = $version === lastGood.data.$version ? lastGood : JsoncDocument.EMPTY;
  const draft = new Draft($version === mended.data.$version ? mended.data : { $version, ...mended.data });
  const [added, gone] = [spelledOnlyIn(mended.data, base.data), spelledOnlyIn(base.data, mended.data)];
  const oldAt = (keys: Keys): unknown =>
    [getIn(base.data, keys), gone.get(fold(keys))].find((old) => old !== undefined);

  const fill = (keys: Keys, old: unknown): void => {
    for (const [key, value] of Object.entries(isPlainObject(old) ? old : {})) {
      const inner = [...keys, key];
      if (getIn(mended.data, inner) !== undefined || added.has(fold(inner))) continue;
      if (isPlainObject(value) && !isOneValue(inner)) fill(inner, value);
      else draft.put(inner, value);
    }
  };
  for (const { keys, inPart } of holes) {
    const paths = keys.map((_, index) => keys.slice(0, index + 1));
    const whole = paths.find((path) => !isPlainObject(getIn(mended.data, path)) || isOneValue(path));
    if (!whole && inPart) fill(keys, oldAt(keys));
    else if (oldAt(whole ?? keys) === undefined) draft.remove(whole ?? keys, keys.length);
    else draft.put(whole ?? keys, oldAt(whole ?? keys));
  }

  // The comments in a part that was cut off are in the last good copy alone.
  if (!holes.some(({ keys }) => keys.length === 0)) return mended.with(draft.data);
  const [now, before] = [new Set(commentsIn(jsonc)), new Set(commentsIn(base.jsonc))];
  if (before.size > 0 && [...now].every((comment) => before.has(comment))) return base.with(draft.data);
  const lineBreak = /\r\n|\r|\n/.exec(jsonc)?.[0] ?? '\n';
  const lines = [jsonc.trimEnd(), ...[...before].filter((comment) => !now.has(comment)), ''];
  return JsoncDocument.ofWellFormed(lines.join(lineBreak), encoding).with(draft.data);
}

/** The same for a key in another case, and for one that is spelt flat. */
function fold(keys: Keys): string {
  return keys.join('.').toLowerCase().replace(/[_ -]/g, '');
}

/** The values that `other` lacks under the same keys, by their folded keys. */
function spelledOnlyIn(
  data: Fields,
  other: unknown,
  keys: Keys = [],
  found = new Map<string, unknown>(),
): Map<string, unknown> {
  for (const [key, value] of Object.entries(data)) {
    const counterpart = getIn(other, [key]);
    if (counterpart === undefined) found.set(fold([...keys, key]), value);
    if (isPlainObject(value)) spelledOnlyIn(value, counterpart, [...keys, key], found);
  }
  return found;
}
