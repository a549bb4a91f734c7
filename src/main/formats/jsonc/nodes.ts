// Reads well-formed JSON with comments. The data comes from `JSON.parse`, which is fast. The text is split into nodes
// only along the paths that are changed or looked up.
import { isPlainObject, MAX_DEPTH, type PlainObject } from '../../../shared/values.ts';

/** A member's text is its parts from `lead` to `trail`, in this order. */
export interface Member {
  /** In a list, the index. */
  readonly key: string | number;
  /** From the end of the line before. */
  readonly lead: string;
  /** The key and the colon. */
  readonly label: string;
  readonly node: Node;
  /** White space and comments between the value and its comma. */
  readonly beforeComma: string;
  readonly comma: string;
  /** The rest of its line. */
  readonly trail: string;
  /** Whether its key comes again, so that it does not count. */
  shadowed: boolean;
}

/** What stands between the brackets of an object or a list. `head` is the rest of the first line, and `tail` leads to the closing bracket. */
export interface Parts {
  readonly head: string;
  readonly members: readonly Member[];
  readonly tail: string;
}

/** The text of one value. A change makes new nodes along its path, and shares the others. */
export interface Node {
  readonly text: string;
  /** For an object or list, once `partsOf` has split it. */
  parts?: Parts;
}

const GAP = /[ \t\r\n\xa0]+|\/\/[^\r\n]*|\/\*.*?\*\//sy;
const SCALAR = /[\w.+-]*/y;
const NESTING = /["{}[\]/]/g;

/** The data and the number of keys written, or undefined unless the text is a well-formed object within the depth limit. */
export function readJsonc(text: string): { data: PlainObject; keyCount: number } | undefined {
  // A hole of NULs may start within a comment.
  if (text.includes('\0')) return undefined;
  // Each match ends at the next character that matters.
  const marks = /[^"{}[\]/:\xa0]*./sy;
  // `json` is the text up to the offset `copied`, without its comments and trailing commas.
  let json = '';
  let copied = 0;
  let depth = 0;
  let keyCount = 0;
  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    const mark = text[at];
    if (mark === '"') marks.lastIndex = endOfString(text, at);
    else if (mark === ':') keyCount++;
    else if (mark === '{' || mark === '[') {
      if (++depth > MAX_DEPTH || text[endOfGap(text, at + 1)] === ',') return undefined;
    } else {
      // A closing bracket or a comment. The comment is left out, and so is a trailing comma before either.
      if (mark === '}' || mark === ']') depth--;
      const end = endOfGap(text, at);
      let before = at - 1;
      while (before >= copied && ' \t\r\n'.includes(text.charAt(before))) before--;
      const isTrailing = before >= copied && text[before] === ',' && (text[end] === '}' || text[end] === ']');
      if (end === at && !isTrailing) continue;
      json += `${text.slice(copied, isTrailing ? before : at)} `;
      copied = end;
      marks.lastIndex = Math.max(end, at + 1);
    }
  }
  try {
    const data: unknown = JSON.parse(json + text.slice(copied));
    return isPlainObject(data) ? { data, keyCount } : undefined;
  } catch {
    return undefined;
  }
}

/** The value that starts at `start`. */
export function nodeAt(text: string, start: number): Node {
  if (text[start] === '"') return { text: text.slice(start, endOfString(text, start)) };
  if (text[start] !== '{' && text[start] !== '[') {
    SCALAR.lastIndex = start;
    SCALAR.test(text);
    return { text: text.slice(start, SCALAR.lastIndex) };
  }
  NESTING.lastIndex = start;
  let depth = 0;
  while (NESTING.test(text)) {
    const at = NESTING.lastIndex - 1;
    if (text[at] === '"') NESTING.lastIndex = endOfString(text, at);
    else if (text[at] === '/') NESTING.lastIndex = endOfGap(text, at);
    else if (text[at] === '{' || text[at] === '[') depth++;
    else if (--depth === 0) break;
  }
  return { text: text.slice(start, NESTING.lastIndex) };
}

export function isContainer({ text }: Node): boolean {
  return text[0] === '{' || text[0] === '[';
}

export function partsOf(container: Node): Parts {
  if (container.parts) return container.parts;
  const { text } = container;
  const members: Member[] = [];
  const lastByKey = new Map<unknown, Member>();
  let at = endOfGap(text, 1);
  let [head, lead] = splitAtLineEnd(text.slice(1, at));
  while (at < text.length - 1) {
    const keyEnd = text[0] === '{' ? endOfString(text, at) : undefined;
    const key = keyEnd ? (JSON.parse(text.slice(at, keyEnd)) as string) : members.length;
    const label = keyEnd ? text.slice(at, endOfGap(text, endOfGap(text, keyEnd) + 1)) : '';
    const node = nodeAt(text, at + label.length);
    const end = at + label.length + node.text.length;
    const next = endOfGap(text, end);
    const comma = text[next] === ',' ? ',' : '';
    at = comma ? endOfGap(text, next + 1) : next;
    const [trail, rest] = splitAtLineEnd(text.slice(comma ? next + 1 : end, at));
    const member = {
      key,
      lead,
      label,
      node,
      beforeComma: comma && text.slice(end, next),
      comma,
      trail,
      shadowed: false,
    };
    const earlier = lastByKey.get(key);
    if (earlier) earlier.shadowed = true;
    if (keyEnd) lastByKey.set(key, member);
    members.push(member);
    lead = rest;
  }
  container.parts = { head, members, tail: lead };
  return container.parts;
}

/** Calls `visit` with each member, and the offset of its label in the container's text. */
export function eachMember(container: Node, visit: (member: Member, offset: number, index: number) => void): void {
  const { head, members } = partsOf(container);
  let offset = 1 + head.length;
  members.forEach((member, index) => {
    const { lead, label, node, beforeComma, comma, trail } = member;
    visit(member, offset + lead.length, index);
    offset += lead.length + label.length + node.text.length + beforeComma.length + comma.length + trail.length;
  });
}

export function commentsIn(text: string): string[] {
  const comments: string[] = [];
  const marks = /"|\/\/[^\r\n]*|\/\*.*?\*\//gs;
  for (let match = text.includes('/') && marks.exec(text); match; match = marks.exec(text)) {
    if (match[0] === '"') marks.lastIndex = endOfString(text, match.index);
    else comments.push(match[0]);
  }
  return comments;
}

/** The offset after the white space and comments that start at `at`. */
export function endOfGap(text: string, at: number): number {
  let end = at;
  GAP.lastIndex = at;
  while (GAP.test(text)) end = GAP.lastIndex;
  return end;
}

/** The offset after the closing quote. A regular expression would run out of stack on a long text with many escapes. */
function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text[before] === '\\') before--;
    if ((at - before) % 2 === 1) return at + 1;
  }
  return text.length;
}

function splitAtLineEnd(gap: string): [string, string] {
  // A line break within a block comment does not count.
  const masked = gap.includes('/*') ? gap.replace(/\/\/[^\r\n]*|\/\*.*?\*\//gs, (it) => ' '.repeat(it.length)) : gap;
  const lineEnd = Math.max(0, masked.search(/[\r\n]/));
  return [gap.slice(0, lineEnd), gap.slice(lineEnd)];
}
