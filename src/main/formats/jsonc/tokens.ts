// Splits a text as people type it into tokens, each with its spelling in JSONC.
import { meaningOf, startsAsPath } from './backslashes.ts';

export interface Token {
  /** `junk` is text that means nothing. `lost` marks the point after which the structure cannot be followed. */
  readonly kind: '{' | '}' | '[' | ']' | ',' | ':' | 'string' | 'number' | 'literal' | 'junk' | 'lost' | 'end';
  readonly start: number;
  readonly end: number;
  readonly startsLine: boolean;
  /** The white space at the start of its line. */
  readonly indent: string;
  /** The white space and comments before it. The parser corrects a text by changing this and `json`. */
  gap: string;
  /** The token in JSONC. */
  json: string;
}

type Read = [kind: Token['kind'], end: number, json: string];

/** Matches, in this order: JSONC's white space and comments; a `#` or `;` comment; a Markdown fence; other white space. */
const GAP =
  /([ \t\r\n]+|\/\/[^\r\n]*|\/\*.*?\*\/)|(?:[#＃]|;(?<=(?:^|[\r\n])[ \t]*;))([^\r\n]*)|((?:```+|~~~+)[ \w=".-]*(?=[\r\n])|(?:```+|~~~+)\w*)|[\s\u200b-\u200f\u2060]/sy;
/** Where a value may stand, this is a colour that lacks its quotes, and no comment. */
const COLOUR = /[#＃][\da-f]{3,8}[ \t]*[,\]}\r\n]/iy;
/** This is no comment either, but the rest of a text with quotes inside, as in `"<a href="#top">",`. */
const REST_OF_TEXT = /(?<=[\s(=]["'])(?:#|\/\/)\w[^\r\n]*["'”’][ \t]*,?[ \t]*(?:[\r\n]|$)/y;
/** Each mark, and what people type for it. */
const PUNCTUATION: Record<string, Token['kind']> = {};
for (const marks of ['{｛', '}｝', '[［', ']］', ',，、;；', ':：='])
  for (const mark of marks) PUNCTUATION[mark] = marks[0] as Token['kind'];
const WORD = /.[^\s\u200b-\u200f\u2060{}[\],:;=｛｝［］，、；：#/"'“”„‘’＂]*/sy;
/** Many plain items of a list pass as one token, so that a long list costs little. */
const ITEMS = /(?:(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|"[ !#-[\]-\uffff]*")(?=,)(?:,[ \t\r\n]*)?){8,999}/y;
const DOUBLE_QUOTES = '"“”„＂';
const SINGLE_QUOTES = "'‘’";
/** What may follow the closing quote of a text. */
const AFTER_TEXT = /[ \t\u3000]*(?:[,:;=}\]，、；：｝］\r\n#]|\/[/*]|$)|\s+["'“‘]|\s+[\w$]+:/y;
/** Words that are no key and no value, as in `''Fira Code', serif'`. */
const MORE_WORDS = /, *(?!true|false|null)\p{L}[\p{L} -]*[,"'”’]/iuy;

/** The last token is `end` or `lost`. */
export function tokenize(whole: string): Token[] {
  // A power cut leaves a hole of NULs, and what follows it may belong anywhere.
  const [text = ''] = whole.split('\0', 1);
  const tokens: Token[] = [];
  const openBrackets: Token['kind'][] = [];
  let offset = 0;
  let indent = '';
  for (;;) {
    const previous = tokens.at(-1)?.kind;
    const { gap, end: start } = readGap(text, offset, previous, openBrackets.at(-1) === '[');
    const lineStart = Math.max(gap.lastIndexOf('\n'), gap.lastIndexOf('\r')) + 1;
    const startsLine = lineStart > 0 || !previous;
    if (startsLine) indent = matchAt(/[ \t]*/y, gap, lineStart)?.[0] ?? '';
    const [kind, end, json]: Read =
      start < text.length ? readToken(text, start, previous) : [text === whole ? 'end' : 'lost', start, ''];
    tokens.push({ kind, start, end, startsLine, indent, gap, json });
    // A text that does not start as an object is not worth reading on.
    if (!previous && kind !== '{') return tokens;
    if (kind === 'end' || kind === 'lost') return tokens;
    if (kind === '{' || kind === '[') openBrackets.push(kind);
    else if (kind === '}' || kind === ']') openBrackets.pop();
    offset = end;
  }
}

/** The white space and comments from `start` on, spelled as JSONC. */
function readGap(
  text: string,
  start: number,
  previous: Token['kind'] | undefined,
  isInList: boolean,
): { gap: string; end: number } {
  let gap = '';
  let end = start;
  for (let match = matchAt(GAP, text, end); match; match = matchAt(GAP, text, end)) {
    const [found, jsonc, otherComment, fence] = match;
    if (otherComment !== undefined && (previous === ':' || isInList) && matchAt(COLOUR, text, end)) break;
    if (previous === 'string' && !gap && matchAt(REST_OF_TEXT, text, end)) break;
    if (jsonc !== undefined) gap += jsonc;
    else if (otherComment !== undefined) gap += `//${otherComment}`;
    else if (!fence && /\s/.test(found)) gap += ' ';
    end += found.length;
  }
  return { gap, end };
}

function readToken(text: string, start: number, previous: Token['kind'] | undefined): Read {
  const first = text.charAt(start);
  const mark = PUNCTUATION[first];
  if (mark) return [mark, start + 1, mark];
  const items = (previous === '[' || previous === ',') && matchAt(ITEMS, text, start)?.[0];
  if (items) return ['literal', start + items.lastIndexOf(','), items.slice(0, items.lastIndexOf(','))];
  if (text.startsWith('/*', start)) return ['lost', start, ''];
  const quotes = [DOUBLE_QUOTES, SINGLE_QUOTES].find((family) => family.includes(first));
  if (quotes) return readString(text, start, quotes);
  return readWord(matchAt(WORD, text, start)?.[0] ?? first, start);
}

/** Reads `true`, `false`, `null` or a number, in any spelling that has one meaning. */
function readWord(word: string, start: number): Read {
  const end = start + word.length;
  const plain = word.normalize('NFKC').toLowerCase().replace('−', '-');
  if (/^(true|false|null)$/.test(plain)) return ['literal', end, plain];
  if (/^0x[\da-f]{1,13}$/.test(plain)) return ['number', end, String(Number(plain))];
  // Not "010", which is 8 to some and 10 to others.
  const [, sign, whole, fraction, exponent = ''] =
    /^([+-]?)(?=\.?\d)(0|[1-9]\d*)?(?:\.(\d*))?(e[+-]?\d+)?$/.exec(plain.replace(/(?<=\d)_(?=\d)/g, '')) ?? [];
  // Normalising has turned "²" and "①" into digits, which they are not.
  if (sign === undefined || /[²³¹⁰-₉①-⓿]/.test(word)) return ['junk', end, word];
  return ['number', end, `${sign === '-' ? sign : ''}${whole ?? 0}${fraction ? `.${fraction}` : ''}${exponent}`];
}

/** A text ends as JSON has it, or else at the first quote of its family after which a text can end. */
function readString(text: string, start: number, quotes: string): Read {
  const isStraight = text[start] === '"';
  const isPath = startsAsPath(text.slice(start + 1, start + 40));
  const stops = /\\[^\r\n]|["“”„＂'‘’\r\n]|$/g;
  stops.lastIndex = start + 1;
  // The first end that is possible but not JSON's, such as a typographic quote. It counts if no better one follows.
  let looseEnd = 0;
  let isInInnerQuotes = false;
  let hasInnerQuote = false;
  for (;;) {
    const { 0: stop, index } = stops.exec(text) as RegExpExecArray;
    const end = index + stop.length;
    const isLineEnd = /^[\r\n]?$/.test(stop);
    if (isLineEnd) {
      if (looseEnd) return stringUpTo(looseEnd, false);
      return [/[[\]{}]/.test(text.slice(start, index)) ? 'lost' : 'junk', index, text.slice(start, index)];
    }
    if (!quotes.includes(stop.slice(-1)) || (stop.length > 1 && !isPath)) continue;
    const goesOn = matchAt(REST_OF_TEXT, text, end) ?? (hasInnerQuote && matchAt(MORE_WORDS, text, end));
    const canEnd = !goesOn && matchAt(AFTER_TEXT, text, end) !== null;
    if (isStraight && stop === '"') return canEnd || !looseEnd ? stringUpTo(end, true) : stringUpTo(looseEnd, false);
    if (!isStraight && canEnd && !isInInnerQuotes) return stringUpTo(end, false);
    if (canEnd && !isInInnerQuotes && end < text.length) looseEnd ||= end;
    isInInnerQuotes = !isInInnerQuotes && !canEnd && /[“„‘]/.test(stop);
    hasInnerQuote = true;
  }

  function stringUpTo(end: number, inJsonQuotes: boolean): Read {
    const typed = text.slice(start + 1, end - 1);
    if (/[^\t -\uffff]/.test(typed)) return ['junk', end, typed];
    const isJson = inJsonQuotes && !/[\t\\]/.test(typed.replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g, ''));
    return ['string', end, isJson ? `"${typed}"` : JSON.stringify(meaningOf(typed, inJsonQuotes))];
  }
}

function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}
