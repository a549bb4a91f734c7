// jsonc-parser's scanner, with names for its const enums, which do not exist at run time.
import { createScanner } from 'jsonc-parser';

const KINDS = '? { } [ ] , : literal literal literal string number comment comment break space junk end'.split(' ');
const UNCLOSED_COMMENT = 1;
const UNCLOSED_STRING = 2;
const CONTROL_CHARACTER = 6;

export interface Position {
  /** From 1, as is `column`. */
  readonly line: number;
  readonly column: number;
}

export interface Token extends Position {
  /** `lost` is where the structure can no longer be followed. */
  readonly kind: '{' | '}' | '[' | ']' | ',' | ':' | 'literal' | 'string' | 'number' | 'junk' | 'lost' | 'end';
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Returns a function that gives the next token each time, passing over comments and white space. */
export function tokenize(text: string): () => Token {
  // A power cut leaves a hole of NULs, and what follows it may belong anywhere.
  const hole = text.indexOf('\0');
  const scanner = createScanner(hole < 0 ? text : text.slice(0, hole));
  return () => {
    for (;;) {
      let kind = KINDS[scanner.scan()];
      const error: number = scanner.getTokenError();
      const value = scanner.getTokenValue();
      if (error === UNCLOSED_COMMENT || (kind === 'end' && hole >= 0)) kind = 'lost';
      else if (error === UNCLOSED_STRING && /[[\]{}]/.test(value)) kind = 'lost';
      else if (error && (error !== CONTROL_CHARACTER || !hasOnlyTabsAmiss(text, scanner))) kind = 'junk';
      // The scanner takes a no-break space, as pasted from a web page, for junk.
      if (kind === 'comment' || kind === 'break' || kind === 'space' || (!error && kind === 'junk' && !value.trim()))
        continue;
      return {
        kind: kind as Token['kind'],
        start: scanner.getTokenOffset(),
        end: scanner.getPosition(),
        text: kind === 'junk' ? text.slice(scanner.getTokenOffset(), scanner.getPosition()) : value,
        line: scanner.getTokenStartLine() + 1,
        column: scanner.getTokenStartCharacter() + 1,
      };
    }
  };
}

function hasOnlyTabsAmiss(text: string, scanner: ReturnType<typeof createScanner>): boolean {
  try {
    JSON.parse(text.slice(scanner.getTokenOffset(), scanner.getPosition()).replaceAll('\t', ' '));
    return true;
  } catch {
    return false;
  }
}

export function commentsIn(text: string): string[] {
  if (!text.includes('/')) return [];
  const scanner = createScanner(text);
  const comments: string[] = [];
  for (let kind = KINDS[scanner.scan()]; kind !== 'end'; kind = KINDS[scanner.scan()]) {
    if (kind === 'comment') comments.push(text.slice(scanner.getTokenOffset(), scanner.getPosition()));
  }
  return comments;
}

/** The offset of the first line break outside a comment, or -1. */
export function firstLineBreak(text: string): number {
  if (!text.includes('/')) return text.search(/[\r\n]/);
  const scanner = createScanner(text);
  for (let kind = KINDS[scanner.scan()]; kind !== 'end'; kind = KINDS[scanner.scan()]) {
    if (kind === 'break') return scanner.getTokenOffset();
  }
  return -1;
}
