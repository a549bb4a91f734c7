// Parses JSON with comments. Past a fault it goes on, but keeps only the values that are certain.
import type { Keys } from '../../../shared/paths.ts';
import { type Fields, MAX_DEPTH } from '../../../shared/values.ts';
import { setOwn } from './draft.ts';
import { type Position, type Token, tokenize } from './tokens.ts';

export interface Node {
  readonly start: number;
  readonly end: number;
  readonly value: unknown;
  /** For an object or a list. */
  readonly members?: readonly Member[];
  /** Whether something in it was cut off or could not be read. */
  readonly partial?: boolean;
}

export interface Member extends Position {
  /** In a list, the index. */
  readonly key: string;
  /** Where its key starts or, in a list, its value. */
  readonly start: number;
  readonly node: Node;
  /** The offset of the comma after it. */
  readonly comma: number | undefined;
}

export interface Syntax {
  /** Undefined unless the text starts with an object. */
  readonly root: Node | undefined;
  /** The first fault. Its reason never quotes the text. */
  readonly fault: (Position & { readonly reason: string }) | undefined;
  readonly missingCommas: readonly number[];
  /** Where a key stands again, with the earlier value, which does not count. */
  readonly duplicates: readonly (Position & { readonly keys: Keys; readonly value: unknown })[];
}

export class TooDeepError extends Error {}

const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const VALUE_STARTS = new Set(['{', '[', 'string', 'number', 'literal']);

function describeBadValue(written: string): string {
  if (written.startsWith("'")) return 'text needs double quotes';
  return /^".*\\/.test(written) ? 'a backslash in text must be doubled' : 'a value was expected';
}

/** Throws only a `TooDeepError`. */
export function parse(text: string): Syntax {
  const next = tokenize(text);
  const missingCommas: number[] = [];
  const duplicates: (Position & { keys: Keys; value: unknown })[] = [];
  const keys: string[] = [];
  let fault: Syntax['fault'];
  let token = next();
  let ahead = next();

  const isOver = (): boolean => token.kind === 'end' || token.kind === 'lost';
  const atCloser = (): boolean => token.kind === '}' || token.kind === ']';
  const atKey = (): boolean =>
    ahead.kind === ':' && (token.kind === 'string' || (token.kind === 'junk' && /^[a-z_$][\w$.-]*$/i.test(token.text)));

  function take(): Token {
    const taken = token;
    if (isOver()) return taken;
    token = ahead;
    ahead = next();
    return taken;
  }

  function fail(reason: string): void {
    fault ??= { reason: token.kind === 'end' ? 'it ends too early' : reason, line: token.line, column: token.column };
  }

  function giveUp(): void {
    token = { ...token, kind: 'lost' };
  }

  function parseValue(): Node | undefined {
    if (token.kind === '{' || token.kind === '[') return parseContainer();
    const { kind, start, end } = token;
    const word = kind === 'literal' || kind === 'junk' ? WORDS.get(token.text.toLowerCase()) : undefined;
    if (!VALUE_STARTS.has(kind)) fail(describeBadValue(token.text));
    if (kind !== 'string' && kind !== 'number' && word === undefined) return undefined;
    const written = take().text;
    // "16" may be what is left of "160".
    if (kind === 'number' && isOver() && token.start === end) return undefined;
    return { start, end, value: kind === 'string' ? written : kind === 'number' ? Number(written) : word };
  }

  function parseMember(isList: boolean, index: number): Member | undefined {
    const { start, line, column } = token;
    if (!isList && (token.kind !== 'string' || !atKey())) fail('a key in double quotes and a colon were expected');
    if (!isList && !atKey()) return undefined;
    const key = isList ? String(index) : take().text;
    if (!isList) take();
    keys.push(key);
    const node = parseValue();
    keys.pop();
    if (!node) return undefined;

    const comma = token.kind === ',' ? take().start : undefined;
    while (token.kind === ',') {
      fail('a comma is doubled');
      take();
    }
    // "1,5" and "1 000" are each one number, badly written.
    const runsOn = typeof node.value === 'number' && token.kind === 'number' && token.line === line;
    if (runsOn && (!isList || comma === undefined)) {
      fail('a number is not written as JSON has it');
      return undefined;
    }
    if (comma === undefined && !atCloser() && !isOver()) {
      fail('a comma is missing');
      const nextIsWhole = isList ? VALUE_STARTS.has(token.kind) : atKey() || token.line > line;
      if (!nextIsWhole && !node.members) return undefined;
      missingCommas.push(node.end);
    }
    return { key, start, line, column, node, comma };
  }

  function skipJunk(isList: boolean): void {
    while (!isOver() && !atCloser() && (isList || !atKey())) {
      // A stray colon means that a bracket is missing, and so every key after it would land in the wrong place.
      if (token.kind === ':') giveUp();
      else if (token.kind === '{' || token.kind === '[') {
        keys.push('');
        parseContainer();
        keys.pop();
      } else take();
    }
  }

  function parseContainer(): Node {
    if (keys.length >= MAX_DEPTH) throw new TooDeepError();
    const opener = take();
    const isList = opener.kind === '[';
    const members: Member[] = [];
    let partial = false;
    while (!isOver() && !atCloser()) {
      const member = parseMember(isList, members.length);
      if (member) members.push(member);
      else skipJunk(isList);
      partial ||= !member || Boolean(member.node.partial);
    }
    if (token.kind !== (isList ? ']' : '}')) {
      fail('a bracket, quote or comment is not closed');
      giveUp();
      partial = true;
    }
    const value = isList ? members.map((member) => member.node.value) : toObject(members);
    return { start: opener.start, end: take().end, value, members, partial };
  }

  function toObject(members: readonly Member[]): Fields {
    const object: Fields = {};
    for (const { key, node, line, column } of members) {
      if (Object.hasOwn(object, key)) duplicates.push({ keys: [...keys, key], value: object[key], line, column });
      setOwn(object, key, node.value);
    }
    return object;
  }

  const root = token.kind === '{' ? parseContainer() : undefined;
  if (!root && token.kind === 'end') fault = { reason: 'it is empty', line: 1, column: 1 };
  else if (!root) fail('it does not start with an object');
  else if (token.kind !== 'end') fail('something follows the closing brace');
  return { root, fault, missingCommas, duplicates };
}
