import type { Keys } from '../../../shared/paths.ts';
import { type Fields, getIn, isPlainObject } from '../../../shared/values.ts';
import { Document } from './document.ts';
import type { Encoding } from './encoding.ts';
import type { Node, Syntax } from './parse.ts';

export interface DamagedText {
  readonly text: string;
  readonly encoding: Encoding;
  readonly syntax: Syntax;
}

/** Whether the object at `keys` is one value, of which a part must not pass for the whole. */
export type IsOneValue = (keys: Keys) => boolean;

/** Every value that is certain in a damaged text, and the rest from `lastGood`. */
export function salvage(damaged: DamagedText, lastGood: Document, isOneValue: IsOneValue): Document {
  const { root } = damaged.syntax;
  if (!root) return lastGood;
  const version = getIn(root.value, ['$version']);
  // Values of two versions must not be mixed.
  const base = version === undefined || version === lastGood.data.$version ? lastGood : Document.EMPTY;
  return (mend(damaged, root) ?? base).with(merge(root, base.data, [], isOneValue));
}

function merge(node: Node, fallback: unknown, keys: Keys, isOneValue: IsOneValue): Fields {
  const entries = new Map(Object.entries(isPlainObject(fallback) ? fallback : {}));
  for (const { key, node: inner } of node.members ?? []) {
    if (!inner.partial) entries.set(key, inner.value);
    else if (isPlainObject(inner.value) && !isOneValue([...keys, key])) {
      const merged = merge(inner, entries.get(key), [...keys, key], isOneValue);
      if (Object.keys(merged).length > 0) entries.set(key, merged);
    }
  }
  return Object.fromEntries(entries);
}

/** The text itself, comments and all, when it only lacks commas or has junk at its end. */
function mend({ text, encoding, syntax }: DamagedText, root: Node): Document | undefined {
  const cuts = [0, ...syntax.missingCommas, root.end];
  const pieces = cuts.slice(1).map((end, index) => text.slice(cuts[index], end));
  const ending = /\r\n|\r|\n/.exec(text)?.[0] ?? '';
  const mended = root.partial ? undefined : Document.from(pieces.join(',') + ending, encoding);
  return mended instanceof Document ? mended : undefined;
}
