// Makes a text say new data, changing as little as it can. No comment is ever deleted.
import { type Fields, isPlainObject } from '../../../shared/values.ts';
import type { Member, Node } from './parse.ts';
import { commentsIn, firstLineBreak } from './tokens.ts';

/** A member of the new object or list. */
interface Slot {
  /** The member whose place and comments it takes over. */
  readonly old?: Member | undefined;
  readonly key?: string;
  readonly value: unknown;
}

/** The text around one member, its comma left out. */
interface Surround {
  /** From the end of the line before. */
  lead: string;
  readonly beforeComma: string;
  /** The rest of its line. */
  readonly trail: string;
}

/** `said` is what the text says now. The parts that `data` shares with it are passed over. */
export function rewrite(text: string, root: Node, said: Fields, data: Fields): string {
  const rewritten = new Rewriter(text, root).render(root, said, data);
  return rewritten === undefined ? text : text.slice(0, root.start) + rewritten + text.slice(root.end);
}

class Rewriter {
  readonly #text: string;
  readonly #eol: string;
  /** One level of indentation; empty when the file is all on one line. */
  readonly #unit: string;

  constructor(text: string, root: Node) {
    this.#text = text;
    this.#eol = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
    const body = text.slice(root.start, root.end);
    const oneLine = root.members?.length && !/[\r\n]/.test(body);
    this.#unit = oneLine ? '' : (/[\r\n]([ \t]{1,8})"/.exec(body)?.[1] ?? '  ');
  }

  /** The node's new text, or undefined when it stays as it is. */
  render(node: Node, said: unknown, value: unknown): string | undefined {
    if (value === said || value === node.value) return undefined;
    const { members = [] } = node;
    if (isPlainObject(node.value) && isPlainObject(value))
      return this.#renderSlots(node, said, matchKeys(members, said as Fields, value));
    if (Array.isArray(node.value) && Array.isArray(value))
      return this.#renderSlots(node, said, matchItems(members, value));
    const indent = this.#indentAt(node.start);
    const comments = commentsIn(this.#text.slice(node.start, node.end));
    return [...comments, this.#stringify(value, indent)].join(this.#eol + indent);
  }

  #renderSlots(node: Node, said: unknown, slots: readonly Slot[]): string | undefined {
    const { members = [] } = node;
    const values = slots.map(({ old, value }) => old && this.render(old.node, (said as Fields)[old.key], value));
    if (slots.length !== members.length || slots.some((slot, index) => slot.old !== members[index])) {
      return this.#rebuild(node, slots, values);
    }
    let result = '';
    let copied = node.start;
    for (const [index, member] of members.entries()) {
      if (values[index] === undefined) continue;
      result += this.#text.slice(copied, member.node.start) + values[index];
      copied = member.node.end;
    }
    return result ? result + this.#text.slice(copied, node.end) : undefined;
  }

  /** For an object or list whose members come, go or move. */
  #rebuild(node: Node, slots: readonly Slot[], values: readonly (string | undefined)[]): string {
    const text = this.#text;
    const { members = [] } = node;
    const [first, last] = [members[0], members.at(-1)];
    const { head, surrounds, tail } = this.#split(node);
    const outer = this.#indentAt(node.start);
    const ownLines = last ? /[\r\n]/.test(surrounds.get(last)?.lead ?? '') : this.#unit !== '';
    const indent = last ? this.#indentAt(last.start) : outer + this.#unit;
    const separator = ownLines ? this.#eol + indent : ' ';
    const firstLead = first ? surrounds.get(first)?.lead : separator;
    const orphans = this.#hoistComments(members, slots, surrounds, this.#eol + indent);

    let result = text.charAt(node.start) + head;
    let mustBreak = head.includes('//');
    const append = (piece: string, indentation: string): void => {
      result += mustBreak && !/^[\r\n]/.test(piece) ? this.#eol + indentation + piece.trimStart() : piece;
    };
    for (const [index, { old, key, value }] of slots.entries()) {
      const { lead = separator, beforeComma = '', trail = '' } = (old && surrounds.get(old)) ?? {};
      const moved = !lead.trim() && (index === 0) !== (old === first);
      const spacing = !moved ? lead : index === 0 && !firstLead?.trim() ? firstLead : separator;
      const body = old
        ? text.slice(old.start, old.node.start) + (values[index] ?? text.slice(old.node.start, old.node.end))
        : (key === undefined ? '' : `${JSON.stringify(key)}: `) + this.#stringify(value, ownLines ? indent : undefined);
      const comma = index < slots.length - 1 || last?.comma !== undefined ? ',' : '';
      append(spacing + body + beforeComma + comma + trail, indent);
      mustBreak = trail.includes('//');
    }
    if (orphans) append(orphans, indent);
    mustBreak ||= orphans !== '' || (!last && ownLines);
    const isEmpty = result.length === 1 && !tail.trim();
    if (isEmpty) return result + text.charAt(node.end - 1);
    append(tail + text.charAt(node.end - 1), outer);
    return result;
  }

  /** Shares out the text between a container's members. `head` is the rest of its first line. */
  #split(node: Node): { head: string; surrounds: Map<Member, Surround>; tail: string } {
    const { members = [] } = node;
    const cut = (start: number, next: Member | undefined): [string, string] => {
      const gap = this.#text.slice(start, next?.start ?? node.end - 1);
      const lineEnd = Math.max(0, firstLineBreak(gap));
      return [gap.slice(0, lineEnd), gap.slice(lineEnd)];
    };
    let [head, lead] = cut(node.start + 1, members[0]);
    const surrounds = new Map<Member, Surround>();
    for (const [index, member] of members.entries()) {
      const { end } = member.node;
      const [trail, rest] = cut(member.comma === undefined ? end : member.comma + 1, members[index + 1]);
      surrounds.set(member, { lead, beforeComma: this.#text.slice(end, member.comma ?? end), trail });
      lead = rest;
    }
    return { head, surrounds, tail: lead };
  }

  /** Hands the comments of removed members to the next one that stays. Returns those with none after them. */
  #hoistComments(
    members: readonly Member[],
    slots: readonly Slot[],
    surrounds: Map<Member, Surround>,
    newLine: string,
  ): string {
    const kept = new Set(slots.map((slot) => slot.old));
    let carried = '';
    for (const member of members) {
      const surround = surrounds.get(member) as Surround;
      const { lead, beforeComma, trail } = surround;
      if (kept.has(member)) {
        if (carried) surround.lead = carried + (/^[\r\n]/.test(lead) ? lead : newLine + lead.trimStart());
        carried = '';
        continue;
      }
      if (lead.trim()) carried += /^[\r\n]/.test(lead) ? lead.trimEnd() : newLine + lead.trim();
      const within = `${this.#text.slice(member.start, member.node.end)}${beforeComma},${trail}`;
      for (const comment of commentsIn(within)) carried += newLine + comment;
    }
    return carried;
  }

  /** Without `indent`, on one line. */
  #stringify(value: unknown, indent: string | undefined): string {
    if (indent === undefined) return JSON.stringify(value);
    return JSON.stringify(value, null, this.#unit).replaceAll('\n', this.#eol + indent);
  }

  #indentAt(offset: number): string {
    if (!this.#unit) return '';
    const lineStart = this.#text.lastIndexOf(this.#eol.at(-1) as string, offset) + 1;
    return /^[ \t]*/.exec(this.#text.slice(lineStart, offset))?.[0] ?? '';
  }
}

/** Old keys keep their order, unless `object` has them in another than `said`. New ones go last, but for those such as "$version". */
function matchKeys(members: readonly Member[], said: Fields, object: Fields): Slot[] {
  const counting = new Map(members.map((member) => [member.key, member]));
  const kept = members
    .filter((old) => Object.hasOwn(object, old.key))
    .map((old) => ({ old, key: old.key, value: counting.get(old.key) === old ? object[old.key] : old.node.value }));
  const keys = Object.keys(object);
  const added = keys.filter((key) => !counting.has(key)).map((key) => ({ key, value: object[key] }));
  const isMeta = ({ key }: { key: string }): boolean => key.startsWith('$');
  const slots = [...added.filter(isMeta), ...kept, ...added.filter((slot) => !isMeta(slot))];
  const staying = (from: Fields, other: Fields): string[] =>
    Object.keys(from).filter((key) => Object.hasOwn(other, key) && key !== '$version' && key !== '$schema');
  const before = staying(said, object);
  if (staying(object, said).every((key, index) => key === before[index])) return slots;
  const ranks = new Map(keys.map((key, index) => [key, index]));
  return slots.sort((one, other) => (ranks.get(one.key) as number) - (ranks.get(other.key) as number));
}

/** Items are known by their content, so that a comment moves with its item. A changed one is edited in its place. */
function matchItems(members: readonly Member[], items: readonly unknown[]): Slot[] {
  const [before, after] = [
    members.map(({ node }) => JSON.stringify(node.value)),
    items.map((item) => JSON.stringify(item)),
  ];
  let [start, end] = [0, members.length];
  const shift = members.length - items.length;
  while (start < end && before[start] === after[start]) start++;
  while (end > start && end - shift > start && before[end - 1] === after[end - 1 - shift]) end--;
  const byContent = new Map<unknown, Member[]>();
  for (let index = end - 1; index >= start; index--) {
    const member = members[index] as Member;
    if (!byContent.get(before[index])?.push(member)) byContent.set(before[index], [member]);
  }
  const matches = after.map((content, index) =>
    index < start ? members[index] : index >= end - shift ? members[index + shift] : byContent.get(content)?.pop(),
  );
  const taken = new Set(matches);
  return items.map((value, index) => ({
    value,
    old: matches[index] ?? (taken.has(members[index]) ? undefined : members[index]),
  }));
}
