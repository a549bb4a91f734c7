// Well-formed JSON with comments. Its data comes from `JSON.parse`, and its text is split up only where it is needed.
import { type Fields, isPlainObject, MAX_DEPTH } from '../../../shared/values.ts';

/** A member's text is its parts from `lead` to `trail`, in this order. */
export interface Member {
  /** In a list, the index. */
  readonly key: string | number;
  /** From the end of the line before. */
  readonly lead: string;
  /** The key and the colon. */
  readonly label: string;
  readonly node: Node;
  readonly beforeComma: string;
  readonly comma: string;
  /** The rest of its line. */
  readonly trail: string;
  /** Whether its key comes again, so that it does not count. */
  shadowed: boolean;
}

/** What stands between the brackets of an object or a list. `head` is the rest of the first line. */
export interface Parts {
  readonly head: string;
  readonly members: readonly Member[];
  readonly tail: string;
}

/** The text of one value. An edit makes new nodes along its path, and shares the others. */
export interface Node {
  readonly text: string;
  parts?: Parts;
}

const GAP = /[ \t\r\n\xa0]+|\/\/[^\r\n]*|\/\*.*?\*\//sy;
const SCALAR = /[\w.+-]*/y;
const NESTING = /["{}[\]/]/g;

/** The data and the number of keys written, or undefined unless the text is a well-formed object within the depth limit. */
export function readJsonc(text: string): { data: Fields; keyCount: number } | undefined {
  // A hole of NULs may start within a comment.
  if (text.includes('\0')) return undefined;
  const marks = /[^"{}[\]/:\xa0]*./sy;
  let [json, copied, depth, keyCount] = ['', 0, 0, 0];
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
  const isScalar = text[start] !== '{' && text[start] !== '[';
  const pattern = isScalar ? SCALAR : NESTING;
  pattern.lastIndex = start;
  for (let depth = 0; pattern.test(text) && !isScalar; ) {
    const at = pattern.lastIndex - 1;
    if (text[at] === '"') pattern.lastIndex = endOfString(text, at);
    else if (text[at] === '/') pattern.lastIndex = endOfGap(text, at);
    else if (text[at] === '{' || text[at] === '[') depth++;
    else if (--depth === 0) break;
  }
  return { text: text.slice(start, pattern.lastIndex) };
}

export function isContainer({ text }: Node): boolean {
  return text[0] === '{' || text[0] === '[';
}

export function partsOf(container: Node): Parts {
  if (container.parts) return container.parts;
  const { text } = container;
  const members: Member[] = [];
  const counting = new Map<unknown, Member>();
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
    const earlier = counting.get(key);
    if (earlier) earlier.shadowed = true;
    if (keyEnd) counting.set(key, member);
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

/** Past white space and comments. */
export function endOfGap(text: string, at: number): number {
  for (GAP.lastIndex = at; GAP.test(text); ) at = GAP.lastIndex;
  return at;
}

/** By hand, since a pattern runs out of stack on a long text with many escapes. */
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
