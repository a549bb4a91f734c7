// Turns a text as people type it into well-formed JSONC, by correcting its tokens. It reads on after a fault, but keeps
// only what is certain, so that no value ends up under another key.
import type { Keys } from '../../../shared/paths.ts';
import { getIn, MAX_DEPTH, type PlainObject } from '../../../shared/values.ts';
import { type SyntaxFault, TooDeepError } from '../format.ts';
import { positionsIn } from '../positions.ts';
import { indentOf, isCloser, isOpener, looksInside, type Outline, outlineOf } from './outline.ts';
import { type Token, tokenize } from './tokens.ts';

export interface Syntax {
  /** Has the text's comments and, if there is no fault, its lines. Undefined unless the text starts with an object. */
  readonly jsonc: string | undefined;
  /** Maps offsets in `jsonc` back to the text: from each offset on, what to add to it. */
  readonly shifts: readonly Shift[];
  /** The first fault. */
  readonly fault: SyntaxFault | undefined;
  /** The first missing comma, which loses no value and so does not count as a fault. */
  readonly missingComma?: SyntaxFault | undefined;
  readonly holes: readonly Hole[];
}

type Shift = readonly [from: number, by: number];

/** A value that could not be read. With `isPartial`, an object or list that may have had more members. */
export interface Hole {
  readonly keys: Keys;
  readonly isPartial?: boolean;
}

/** An object or list that is being read. */
interface Container {
  readonly opener: Token;
  readonly closer: '}' | ']';
  readonly isList: boolean;
  /** The token after the opener. */
  readonly first: Token;
  /** The token of each key so far. */
  readonly keyTokens: Map<string, Token>;
  lastKey: string;
  /** The last token of the last whole member. */
  memberEnd?: Token;
  /** The comma after that member. */
  comma?: Token | undefined;
  isPartial: boolean;
}

const UNBALANCED = 'a bracket, quote or comment is not closed';
const BARE_KEY = /^[\p{L}\p{N}_$@][\p{L}\p{M}\p{N}_$.-]*$/u;

/** The keys of `lastGood` help to tell where a bracket is missing. Throws only a `TooDeepError`. */
export function parse(text: string, lastGood: PlainObject = {}): Syntax {
  const parser = new Parser(text, lastGood, { addsClosers: true });
  const syntax = parser.run();
  // Closing brackets that were added are believed only if they make the text balance.
  return parser.isPartlyClosed ? new Parser(text, lastGood, { addsClosers: false }).run() : syntax;
}

class Parser {
  readonly #text: string;
  readonly #lastGood: PlainObject;
  readonly #addsClosers: boolean;
  readonly #tokens: Token[];
  readonly #root: Token;
  readonly #outline: Outline;
  /** The path of the value that is being read. */
  readonly #keys: string[] = [];
  readonly #holes: Hole[] = [];
  #index = 0;
  #token: Token;
  /** How many closing brackets are still missing. It is negative while opening brackets are. */
  #unclosed: number;
  #fault: SyntaxFault | undefined;
  #missingComma: SyntaxFault | undefined;

  constructor(text: string, lastGood: PlainObject, { addsClosers }: { addsClosers: boolean }) {
    this.#text = text;
    this.#lastGood = lastGood;
    this.#addsClosers = addsClosers;
    this.#tokens = tokenize(text);
    this.#root = this.#tokens[0] as Token;
    this.#token = this.#root;
    this.#outline = outlineOf(this.#tokens);
    this.#unclosed = this.#outline.unclosed;
  }

  /** Whether `run` has added some of the missing closing brackets, but not all. */
  get isPartlyClosed(): boolean {
    return this.#unclosed > 0 && this.#unclosed < this.#outline.unclosed;
  }

  run(): Syntax {
    if (this.#root.kind !== '{') {
      const reason = this.#root.kind === 'end' ? 'it is empty' : 'it does not start with an object';
      return { jsonc: undefined, shifts: [], fault: this.#faultAt(this.#root, reason), holes: [] };
    }
    this.#readContainer(this.#take());
    while (this.#token.kind === ',') this.#take().json = '';
    if (this.#token.kind !== 'end') this.#fail('something follows the closing brace');
    const hasMoreKeys = this.#tokens.slice(this.#index).some(({ kind }) => kind === ':');
    if (hasMoreKeys) this.#holes.push({ keys: [], isPartial: true });
    this.#drop(this.#index, this.#tokens.length - 1);
    return { ...join(this.#tokens), fault: this.#fault, missingComma: this.#missingComma, holes: this.#holes };
  }

  #readContainer(opener: Token): void {
    if (this.#keys.length >= MAX_DEPTH) throw new TooDeepError();
    const isList = opener.kind === '[';
    const container: Container = {
      opener,
      closer: isList ? ']' : '}',
      isList,
      first: this.#token,
      keyTokens: new Map(),
      lastKey: '',
      isPartial: false,
    };
    const lacksCloser = this.#readMembers(container);
    if (!lacksCloser && this.#token.kind === container.closer) {
      // What followed the last comma has been dropped, so that comma would be a new trailing one.
      if (container.comma && !this.#peek(-1).json) container.comma.json = '';
      this.#take();
    } else this.#addCloser(container, lacksCloser);
    if (container.isPartial) this.#holes.push({ keys: [...this.#keys], isPartial: true });
  }

  /** Reads up to the end of the container. Returns whether that is a point where its closing bracket is missing. */
  #readMembers(container: Container): boolean {
    const { opener } = container;
    const isNested = opener !== this.#root;
    while (!this.#isOver()) {
      const token = this.#token;
      if (token.kind === ',') {
        if (container.memberEnd && !container.comma) container.comma = this.#take();
        else this.#take().json = '';
        continue;
      }
      if (isNested && this.#unclosed > 0 && opener.start >= this.#outline.doubtfulFrom) {
        const endsHere = this.#endsHere(container);
        if (endsHere === 'yes' && this.#addsClosers) return true;
        if (endsHere !== 'no') return this.#giveUp();
      }
      // Brackets cannot be counted in a text that was cut, so one may be missing where the indentation ends.
      const mayLackCloser = isNested && this.#outline.isCutOpen && !isCloser(token);
      if (mayLackCloser && this.#isIndented(container) && !looksInside(token, opener)) return this.#giveUp();

      if (!isCloser(token)) this.#readMember(container);
      else if (this.#isStrayCloser(container)) this.#dropStrayCloser(container);
      else break;
    }
    return false;
  }

  #readMember(container: Container): void {
    const { isList } = container;
    const startIndex = this.#index;
    const start = this.#token;
    const isMember = isList || this.#isAtKey() || this.#fail('a key and a colon were expected');
    if (isMember && !isList) {
      container.lastKey = this.#key();
      container.keyTokens.set(container.lastKey, start);
      if (start.kind !== 'string') start.json = JSON.stringify(container.lastKey);
      this.#take();
      this.#take();
    }
    this.#keys.push(container.lastKey);
    const isWhole = isMember && this.#readValue(isList ? undefined : start);
    this.#keys.pop();

    if (isWhole) {
      if (container.memberEnd && !container.comma) {
        container.memberEnd.json += ',';
        this.#missingComma ??= this.#faultAt(start, 'a comma is missing');
      }
      container.memberEnd = this.#peek(-1);
      container.comma = undefined;
      return;
    }
    if (isMember) this.#noteHole(container.lastKey);
    const mayHaveSkippedKey = this.#skipToNextMember(isList);
    if (mayHaveSkippedKey || !isMember) container.isPartial = true;
    this.#drop(startIndex, this.#index);
  }

  /** Returns whether the value is certain. `key` is the token of its key, unless it is a list's item. */
  #readValue(key: Token | undefined): boolean {
    const token = this.#token;
    if (isOpener(token)) {
      this.#readContainer(this.#take());
      return true;
    }
    const isAtInnerKey =
      key && this.#isAtKey() && (this.#unclosed < 0 || !token.startsLine || indentOf(token) > indentOf(key));
    if (isAtInnerKey) return this.#readObjectWithoutOpener(key);
    if (/^-?(NaN|Infinity)$/.test(this.#typed())) return this.#fail('a number must be finite');
    const isScalar = token.kind === 'string' || token.kind === 'number' || token.kind === 'literal';
    if (isScalar && !this.#isAtKey()) return this.#endsCleanly(this.#take(), key !== undefined);
    return this.#fail(/^\p{L}/u.test(this.#typed()) ? 'text needs double quotes' : 'a value was expected');
  }

  /** A key stands where a value should. That starts an object only if the text lacks an opening brace. */
  #readObjectWithoutOpener(key: Token): boolean {
    if (this.#unclosed >= 0) {
      if (this.#token.startsLine) this.#giveUp();
      return this.#fail('a value was expected');
    }
    this.#fail('an opening brace is missing');
    this.#unclosed++;
    this.#peek(-1).json += ' {';
    this.#readContainer({ ...key, kind: '{' });
    return true;
  }

  /** Whether what follows the scalar `value` shows that it is whole. */
  #endsCleanly(value: Token, hasKey: boolean): boolean {
    const token = this.#token;
    const hasGap = token.start > value.end;
    // "16" may be what is left of "160".
    if (this.#isOver()) return value.kind !== 'number' || hasGap;
    // "1,5" and "1 000" are each one number, badly written.
    const distance = hasKey && token.kind === ',' ? 1 : 0;
    const next = this.#peek(distance);
    const hasMoreDigits = /^\d/.test(next.json) && !next.startsLine && this.#peek(distance + 1).kind !== ':';
    if (value.kind === 'number' && hasMoreDigits) return this.#fail('a number is not written as JSON has it');
    if (token.kind === ',' || isCloser(token)) return true;
    // The next member may follow without its comma.
    if (hasGap && (!hasKey || this.#isAtKey() || token.startsLine)) return true;
    return (token.kind === 'string' && this.#isAtKey()) || this.#fail('a quote or a comma is missing or misplaced');
  }

  /** Returns whether a key may have been among the skipped tokens. */
  #skipToNextMember(isList: boolean): boolean {
    const { start } = this.#token;
    const isAtMember = (): boolean => (this.#token.startsLine || this.#peek(-1).kind === ',') && this.#isAtKey();
    let depth = 0;
    while (!this.#isOver() && (depth > 0 || !(isCloser(this.#token) || isAtMember()))) {
      const skipped = this.#take();
      if (isOpener(skipped)) depth++;
      if (isCloser(skipped)) depth--;
    }
    // A key in a list means that the list has ended, and it is unknown where.
    if (isList && this.#isAtKey() && (this.#unclosed <= 0 || this.#token.start === start)) this.#giveUp();
    return /[:：]/.test(this.#text.slice(start, this.#token.start));
  }

  /** In a text that lacks closing brackets: whether the container ends before the current token. */
  #endsHere(container: Container): 'yes' | 'no' | 'unknown' {
    const { opener, first, isList } = container;
    const { endsAtMargin } = this.#outline;
    const token = this.#token;
    if (isCloser(token)) {
      if (token.kind !== container.closer) return 'yes';
      const isOutdented = token.startsLine && indentOf(token) < indentOf(opener);
      if (!isOutdented) return 'no';
      return endsAtMargin ? 'yes' : 'unknown';
    }
    if (isList ? this.#isAtKey() : isOpener(token)) return 'yes';
    const isIndented = this.#isIndented(container);
    if (isIndented && looksInside(token, opener)) return 'no';
    if (isIndented && looksInside(first, opener) && endsAtMargin) return 'yes';
    if (isList || !this.#isAtKey() || (token === first && !isIndented)) return 'no';

    // The layout does not tell, so the key must: it is a repeat, or the last good copy has it at just one of two levels.
    const key = this.#key();
    if (container.keyTokens.has(key)) return 'yes';
    const isKnownHere = getIn(this.#lastGood, [...this.#keys, key]) !== undefined;
    const isKnownAbove = getIn(this.#lastGood, [...this.#keys.slice(0, -1), key]) !== undefined;
    if (isKnownHere === isKnownAbove) return 'unknown';
    return isKnownAbove ? 'yes' : 'no';
  }

  #isIndented({ opener, first }: Container): boolean {
    return indentOf(opener) > indentOf(this.#root) || (first.startsLine && looksInside(first, opener));
  }

  /** In a text that lacks opening brackets: whether the current closing bracket is not this container's. */
  #isStrayCloser({ opener, closer }: Container): boolean {
    const token = this.#token;
    return this.#unclosed < 0 && (token.kind !== closer || (token.startsLine && indentOf(token) > indentOf(opener)));
  }

  /** The members that are indented under a bracket which nothing opened belong to some other, unknown key. */
  #dropStrayCloser(container: Container): void {
    const stray = this.#token;
    this.#fail('a closing bracket has no opening one');
    this.#unclosed++;
    for (const [key, keyToken] of container.keyTokens) {
      const isUnderStray = indentOf(keyToken) > indentOf(stray);
      const endsLastValue = key === container.lastKey && stray.kind !== container.closer;
      if (!isUnderStray && !endsLastValue) continue;
      this.#noteHole(key);
      container.isPartial = true;
    }
    container.keyTokens.clear();
    this.#drop(this.#index, this.#index + 1);
    this.#take();
  }

  /** With `isKnownEnd` the bracket belongs right here. Otherwise the rest of the container is lost. */
  #addCloser(container: Container, isKnownEnd: boolean): void {
    const { opener, closer, first, memberEnd, comma } = container;
    if (isKnownEnd) this.#unclosed--;
    else this.#giveUp();
    this.#fail(UNBALANCED);
    // The bracket that closed the last member may have been this container's.
    const isLastMemberInDoubt = isKnownEnd && memberEnd?.kind === closer && !memberEnd.startsLine;
    if (isLastMemberInDoubt) this.#noteHole(container.lastKey);
    if (isLastMemberInDoubt || !isKnownEnd) container.isPartial = true;
    if (comma) {
      comma.json = '';
      if (!comma.gap.trim()) comma.gap = '';
    }
    const lineBreak = memberEnd && first.startsLine ? (/\r\n|\r|\n/.exec(this.#text)?.[0] ?? '') + opener.indent : '';
    this.#peek(-1).json += lineBreak + closer;
  }

  #take(): Token {
    const taken = this.#token;
    if (!this.#isOver()) this.#token = this.#tokens[++this.#index] as Token;
    return taken;
  }

  #peek(distance: number): Token {
    return this.#tokens[this.#index + distance] ?? this.#token;
  }

  #isOver(): boolean {
    return this.#token.kind === 'end' || this.#token.kind === 'lost';
  }

  /** The current token as the text has it. */
  #typed(): string {
    return this.#text.slice(this.#token.start, this.#token.end);
  }

  #isAtKey(): boolean {
    return this.#peek(1).kind === ':' && (this.#token.kind === 'string' || BARE_KEY.test(this.#typed()));
  }

  #key(): string {
    return this.#token.kind === 'string' ? JSON.parse(this.#token.json) : this.#typed();
  }

  /** Leaves tokens out of the result. The comments between them stay. */
  #drop(from: number, to: number): void {
    for (const token of this.#tokens.slice(from, to)) {
      token.json = '';
      if (!token.gap.trim()) token.gap = '';
    }
  }

  #noteHole(key: string): void {
    this.#holes.push({ keys: [...this.#keys, key] });
  }

  /** Notes a fault at the current token, unless there was an earlier one. */
  #fail(reason: string): false {
    this.#fault ??= this.#faultAt(this.#token, this.#token.kind === 'end' ? 'it ends too early' : reason);
    return false;
  }

  /** Stops reading, because nothing after the current token can be assigned to a key for certain. */
  #giveUp(): false {
    this.#fail(UNBALANCED);
    this.#token = { ...this.#token, kind: 'lost' };
    return false;
  }

  #faultAt(token: Token, reason: string): SyntaxFault {
    return { reason, ...positionsIn(this.#text)(token.start) };
  }
}

function join(tokens: readonly Token[]): Pick<Syntax, 'jsonc' | 'shifts'> {
  const shifts: Shift[] = [];
  let jsonc = '';
  for (const { kind, gap, json, start } of tokens) {
    jsonc += gap;
    const shift = start - jsonc.length;
    if (shift !== shifts.at(-1)?.[1]) shifts.push([jsonc.length, shift]);
    if (kind !== 'lost') jsonc += json;
  }
  return { jsonc, shifts };
}
