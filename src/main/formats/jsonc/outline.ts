// What a text's brackets and indentation say about its structure. The parser needs that where a bracket is missing.
import type { Token } from './tokens.ts';

export interface Outline {
  /** Opening brackets minus closing ones. It is 0 for a text that was cut short, where the count means nothing. */
  readonly unclosed: number;
  /** No bracket can be missing before this offset, where the last second-level bracket opens. */
  readonly doubtfulFrom: number;
  /** Whether the text was cut short inside a bracket. */
  readonly isCutOpen: boolean;
  /** Whether the text ends with a brace that is not indented, as a whole indented file does. */
  readonly endsAtMargin: boolean;
}

export function outlineOf(tokens: readonly Token[]): Outline {
  const root = tokens[0] as Token;
  const isAtMargin = (token: Token): boolean =>
    token.kind === '}' && token.startsLine && indentOf(token) === indentOf(root);
  // In an indented text a brace at the margin is the last one, whatever comma or word follows it.
  const lastMark = tokens.findLast((token) => isOpener(token) || isCloser(token) || token.kind === ':') ?? root;
  const endsAtMark = isAtMargin(lastMark) && tokens.some((token) => indentOf(token) > indentOf(root));
  const last = endsAtMark ? lastMark : (tokens.at(-2) ?? root);

  let unclosed = 0;
  let doubtfulFrom = 0;
  for (const token of tokens) {
    if (isOpener(token) && ++unclosed === 2) doubtfulFrom = token.start;
    if (isCloser(token)) unclosed--;
  }
  // A text that was cut short lacks closing brackets too, but need not end in one.
  const isCut = !isCloser(last) || tokens.at(-1)?.kind === 'lost';
  return {
    unclosed: isCut ? 0 : unclosed,
    doubtfulFrom,
    isCutOpen: isCut && unclosed > 0,
    endsAtMargin: isAtMargin(last),
  };
}

export function isOpener({ kind }: Token): boolean {
  return kind === '{' || kind === '[';
}

export function isCloser({ kind }: Token): boolean {
  return kind === '}' || kind === ']';
}

/** The indentation of the token's line, in spaces. */
export function indentOf({ indent }: Token): number {
  return indent.replaceAll('\t', '    ').length;
}

/** Whether, going by the layout alone, `token` belongs to what `opener` opens. */
export function looksInside(token: Token, opener: Token): boolean {
  return !token.startsLine || indentOf(token) > indentOf(opener);
}
