// Makes well-formed JSONC of a text as people type it. Past a fault it goes on, but keeps only what is certain.
import type { Keys } from '../../../shared/paths.ts';
import { type Fields, getIn, MAX_DEPTH } from '../../../shared/values.ts';
import { TooDeepError } from '../format.ts';
import { type Position, positionsIn } from '../positions.ts';
import { type Token, tokenize } from './tokens.ts';

export interface Syntax {
  /** Has the text's comments, and without a fault its lines. Undefined unless the text starts with an object. */
  readonly jsonc: string | undefined;
  /** From each of these offsets in `jsonc` on, what to add for the offset in the text. */
  readonly moves: readonly (readonly [from: number, by: number])[];
  /** The first fault. Its reason never quotes the text. */
  readonly fault: (Position & { readonly reason: string }) | undefined;
  /** The first missing comma, which costs nothing. */
  readonly missingComma?: Syntax['fault'];
  /** The values that could not be read or, with `inPart`, that may have had more members. */
  readonly holes: readonly { readonly keys: Keys; readonly inPart?: boolean }[];
}

const UNBALANCED = 'a bracket, quote or comment is not closed';
const isOpener = ({ kind }: Token): boolean => kind === '{' || kind === '[';
const isCloser = ({ kind }: Token): boolean => kind === '}' || kind === ']';
const isScalar = ({ kind }: Token): boolean => kind === 'string' || kind === 'number' || kind === 'literal';
const depthOf = ({ indent }: Token): number => indent.replaceAll('\t', '    ').length;
const isInside = (some: Token, opener: Token): boolean => !some.startsLine || depthOf(some) > depthOf(opener);

/** `lastGood` helps to tell where a bracket is missing, and `mayClose` allows putting it in. Throws only a `TooDeepError`. */
export function parse(text: string, lastGood: Fields = {}, mayClose = true): Syntax {
  const tokens = tokenize(text);
  const root = tokens[0] as Token;
  // In an indented text a brace at the margin is the last one, whatever comma or word follows it.
  const isAtMargin = (some: Token): boolean => some.kind === '}' && some.startsLine && depthOf(some) === depthOf(root);
  const lastMark = tokens.findLast((some) => isOpener(some) || isCloser(some) || some.kind === ':') ?? root;
  const last =
    isAtMargin(lastMark) && tokens.some((some) => depthOf(some) > depthOf(root)) ? lastMark : (tokens.at(-2) ?? root);
  const holes: Syntax['holes'][number][] = [];
  const keys: string[] = [];
  let fault: Syntax['fault'];
  let missingComma: Syntax['fault'];
  let [at, token] = [0, root];

  // A text that was cut short lacks closing brackets too, but need not end in one.
  let [unclosed, doubtFrom] = [0, 0];
  for (const each of tokens) {
    if (isOpener(each) && ++unclosed === 2) doubtFrom = each.start;
    if (isCloser(each)) unclosed--;
  }
  const isCut = !isCloser(last) || tokens.at(-1)?.kind === 'lost';
  const isCutOpen = isCut && unclosed > 0;
  if (isCut) unclosed = 0;
  const endsAtMargin = isAtMargin(last);

  const peek = (distance: number): Token => tokens[at + distance] ?? token;
  const isOver = (): boolean => token.kind === 'end' || token.kind === 'lost';
  const atKey = (): boolean =>
    peek(1).kind === ':' && (token.kind === 'string' || /^[\p{L}\p{N}_$@][\p{L}\p{M}\p{N}_$.-]*$/u.test(typed()));
  const typed = (): string => text.slice(token.start, token.end);
  const keyHere = (): string => (token.kind === 'string' ? JSON.parse(token.json) : typed());

  function take(): Token {
    const taken = token;
    if (!isOver()) token = tokens[++at] as Token;
    return taken;
  }

  function fail(reason: string): false {
    fault ??= { reason: token.kind === 'end' ? 'it ends too early' : reason, ...positionsIn(text)(token.start) };
    return false;
  }

  function giveUp(): void {
    fail(UNBALANCED);
    token = { ...token, kind: 'lost' };
  }

  /** Comments stay. */
  function erase(from: number, to: number): void {
    for (const each of tokens.slice(from, to)) [each.json, each.gap] = ['', each.gap.trim() && each.gap];
  }

  function parseValue(key: Token | undefined): boolean {
    if (isOpener(token)) return parseContainer(take());
    if (key && atKey() && (unclosed < 0 || !token.startsLine || depthOf(token) > depthOf(key))) {
      if (unclosed >= 0 && token.startsLine) giveUp();
      if (unclosed >= 0) return fail('a value was expected');
      fail('an opening brace is missing');
      unclosed++;
      peek(-1).json += ' {';
      return parseContainer({ ...key, kind: '{' });
    }
    if (/^-?(NaN|Infinity)$/.test(typed())) return fail('a number must be finite');
    if (!isScalar(token) || atKey())
      return fail(/^\p{L}/u.test(typed()) ? 'text needs double quotes' : 'a value was expected');
    const value = take();
    // "16" may be what is left of "160".
    if (isOver()) return value.kind !== 'number' || token.start > value.end;
    // "1,5" and "1 000" are each one number, badly written.
    const next = key && token.kind === ',' ? 1 : 0;
    if (value.kind === 'number' && /^\d/.test(peek(next).json) && !peek(next).startsLine && peek(next + 1).kind !== ':')
      return fail('a number is not written as JSON has it');
    const isApart = token.start > value.end && (!key || atKey() || token.startsLine);
    return (
      token.kind === ',' ||
      isCloser(token) ||
      isApart ||
      (token.kind === 'string' && atKey()) ||
      fail('a quote or a comma is amiss')
    );
  }

  /** Up to the next member. Returns whether a key may have been among it. */
  function skipJunk(isList: boolean): boolean {
    const { start } = token;
    const atMember = (): boolean => (token.startsLine || peek(-1).kind === ',') && atKey();
    for (let depth = 0; !isOver() && (depth > 0 || !(isCloser(token) || atMember())); take()) {
      depth += Number(isOpener(token)) - Number(isCloser(token));
    }
    if (isList && atKey() && (unclosed <= 0 || token.start === start)) giveUp();
    return /[:：]/.test(text.slice(start, token.start));
  }

  function isIndented(opener: Token, first: Token): boolean {
    return depthOf(opener) > depthOf(root) || (first.startsLine && isInside(first, opener));
  }

  /** Where closing brackets are missing: whether one belongs here. Undefined when nothing tells. */
  function endsHere(opener: Token, first: Token, seen: Map<string, Token>): boolean | undefined {
    if (isCloser(token) && token.kind !== closerOf(opener)) return true;
    if (isCloser(token)) return token.startsLine && depthOf(token) < depthOf(opener) && (endsAtMargin || undefined);
    if (opener.kind === '[' ? atKey() : isOpener(token)) return true;
    const hasIndent = isIndented(opener, first);
    if (hasIndent && isInside(token, opener)) return false;
    if (hasIndent && isInside(first, opener) && endsAtMargin) return true;
    if (opener.kind === '[' || !atKey() || (token === first && !hasIndent)) return false;
    const key = keyHere();
    const [here, above] = [keys, keys.slice(0, -1)].map((path) => getIn(lastGood, [...path, key]) !== undefined);
    return seen.has(key) || (here === above ? undefined : above);
  }

  function parseContainer(opener: Token): true {
    if (keys.length >= MAX_DEPTH) throw new TooDeepError();
    const [isList, closer, first] = [opener.kind === '[', closerOf(opener), token];
    const seen = new Map<string, Token>();
    const lose = (key: string): unknown => holes.push({ keys: [...keys, key] });
    let [key, inPart, lacksCloser] = ['', false, false];
    /** The end of the last member, and the comma after it. */
    let end: Token | undefined;
    let comma: Token | undefined;

    while (!isOver()) {
      if (token.kind === ',') {
        if (end && !comma) comma = take();
        else take().json = '';
        continue;
      }
      if (unclosed > 0 && opener !== root && opener.start >= doubtFrom) {
        const ends = endsHere(opener, first, seen);
        lacksCloser = ends === true && mayClose;
        if (ends !== false && !lacksCloser) giveUp();
        if (ends !== false) break;
      }
      // Brackets cannot be counted in a text that was cut, so one may be missing where the indentation ends.
      if (isCutOpen && opener !== root && !isCloser(token) && isIndented(opener, first) && !isInside(token, opener)) {
        giveUp();
        break;
      }
      const [from, start] = [at, token];
      if (isCloser(token)) {
        if (unclosed >= 0 || (token.kind === closer && !(token.startsLine && depthOf(token) > depthOf(opener)))) break;
        // What is indented under a bracket that nothing opened belongs to something else.
        fail('a closing bracket has no opening one');
        unclosed++;
        const strays = [...seen].filter(
          ([name, its]) => depthOf(its) > depthOf(start) || (name === key && start.kind !== closer),
        );
        for (const [name] of strays) lose(name);
        inPart ||= strays.length > 0;
        seen.clear();
        take();
        erase(from, at);
        continue;
      }
      const isMember = isList || atKey() || fail('a key and a colon were expected');
      if (isMember && !isList) {
        key = keyHere();
        seen.set(key, token);
        if (token.kind !== 'string') token.json = JSON.stringify(key);
        take();
        take();
      }
      keys.push(key);
      const isWhole = isMember && parseValue(isList ? undefined : start);
      keys.pop();
      if (isWhole) {
        if (end && !comma) {
          end.json += ',';
          missingComma ??= { reason: 'a comma is missing', ...positionsIn(text)(start.start) };
        }
        [end, comma] = [peek(-1), undefined];
        continue;
      }
      if (isMember) lose(key);
      inPart = skipJunk(isList) || !isMember || inPart;
      erase(from, at);
    }

    if (!lacksCloser && token.kind === closer) {
      if (comma && !peek(-1).json) comma.json = '';
      take();
    } else {
      if (lacksCloser) unclosed--;
      else giveUp();
      fail(UNBALANCED);
      // The bracket that closed the last member may have been this one's.
      const isInDoubt = lacksCloser && end?.kind === closer && !end.startsLine;
      if (isInDoubt) lose(key);
      inPart ||= isInDoubt || !lacksCloser;
      if (comma) comma.json = '';
      const lineBreak = end && first.startsLine ? (/\r\n|\r|\n/.exec(text)?.[0] ?? '') + opener.indent : '';
      if (comma && !comma.gap.trim()) comma.gap = '';
      peek(-1).json += lineBreak + closer;
    }
    if (inPart) holes.push({ keys: [...keys], inPart });
    return true;
  }

  const moves: [number, number][] = [];
  if (root.kind !== '{') {
    const reason = root.kind === 'end' ? 'it is empty' : 'it does not start with an object';
    return { jsonc: undefined, moves, fault: { reason, ...positionsIn(text)(root.start) }, holes };
  }
  const lacking = unclosed;
  parseContainer(take());
  // Brackets that were put in are believed only if they make the text balance.
  if (unclosed > 0 && unclosed < lacking) return parse(text, lastGood, false);
  while (token.kind === ',') take().json = '';
  if (token.kind !== 'end') fail('something follows the closing brace');
  if (tokens.slice(at).some(({ kind }) => kind === ':')) holes.push({ keys: [], inPart: true });
  erase(at, tokens.length - 1);
  let jsonc = '';
  for (const { kind, gap, json, start } of tokens) {
    jsonc += gap;
    if (start - jsonc.length !== moves.at(-1)?.[1]) moves.push([jsonc.length, start - jsonc.length]);
    if (kind !== 'lost') jsonc += json;
  }
  return { jsonc, moves, fault, missingComma, holes };
}

function closerOf(opener: Token): '}' | ']' {
  return opener.kind === '[' ? ']' : '}';
}
