// Rewrites a JSONC text to hold new data, changing as little as it can. No comment is ever deleted.

import { matchItems } from '../../../shared/list-items.ts';
import { append as appendTo, isPlainObject, type PlainObject } from '../../../shared/values.ts';
import { stringify } from './backslashes.ts';
import { commentsIn, eachMember, endOfGap, type Member, type Node, partsOf } from './nodes.ts';

/** A member of the new object or list: an old one, whose position and comments it takes over, or else its key or index. */
type Slot = Member | string | number;

interface Layout {
  readonly eol: string;
  /** One level of indentation; empty when the file is all on one line. */
  readonly unit: string;
  /** The indentation of the line on which the value starts. */
  readonly indent: string;
}

/** `root` is the object in `text`, and `oldData` what it holds now. Returns `root` itself when nothing differs. */
export function rewrite(text: string, root: Node, oldData: PlainObject, data: PlainObject): Node {
  const oneLine = partsOf(root).members.length > 0 && !/[\r\n]/.test(root.text);
  const unit = oneLine ? '' : (/[\r\n]([ \t]{1,8})"/.exec(root.text)?.[1] ?? '  ');
  return render(root, oldData, data, { eol: /\r\n|\r|\n/.exec(text)?.[0] ?? '\n', unit, indent: '' });
}

function render(node: Node, oldValue: unknown, value: unknown, layout: Layout): Node {
  if (value === oldValue) return node;
  let slots: readonly Slot[];
  if (isPlainObject(oldValue) && isPlainObject(value)) slots = matchKeys(partsOf(node).members, oldValue, value);
  else if (Array.isArray(oldValue) && Array.isArray(value)) slots = matchMembers(node, oldValue, value);
  else return { text: [...commentsIn(node.text), write(value, layout)].join(layout.eol + layout.indent) };

  const valueAt = (slot: Slot, index: number): unknown =>
    Array.isArray(value) ? value[index] : value[typeof slot === 'object' ? slot.key : slot];
  const renew = (old: Member, index: number): Member => {
    const before = (oldValue as PlainObject)[old.key];
    const after = valueAt(old, index);
    if (before === after || old.shadowed) return old;
    const inner = render(old.node, before, after, within(old, layout));
    if (inner === old.node) return old;
    // Comments from within a replaced value come before the new one.
    const start = endOfGap(inner.text, 0);
    return {
      ...old,
      label: old.label + inner.text.slice(0, start),
      node: start ? { text: inner.text.slice(start) } : inner,
    };
  };
  const parts = partsOf(node);
  if (slots.length !== parts.members.length || slots.some((slot, index) => slot !== parts.members[index])) {
    const body = (slot: Slot, index: number, inner: Layout): string => {
      if (typeof slot !== 'object')
        return (typeof slot === 'string' ? `${stringify(slot)}: ` : '') + write(valueAt(slot, index), inner);
      const { label, node } = renew(slot, index);
      return label + node.text;
    };
    return { text: rebuild(node, slots, body, layout) };
  }
  const members = parts.members.map(renew);
  // The members are the same ones in the same order, so only the changed values are spliced into the text.
  let text = '';
  let copied = 0;
  eachMember(node, (old, offset, index) => {
    const member = members[index] as Member;
    if (member === old) return;
    text += node.text.slice(copied, offset) + member.label + member.node.text;
    copied = offset + old.label.length + old.node.text.length;
  });
  return text ? { text: text + node.text.slice(copied), parts: { ...parts, members } } : node;
}

/** For an object or list whose members come, go or move. */
function rebuild(
  node: Node,
  slots: readonly Slot[],
  body: (slot: Slot, index: number, layout: Layout) => string,
  layout: Layout,
): string {
  const { head, members, tail } = partsOf(node);
  const first = members[0];
  const last = members.at(-1);
  const { eol, unit, indent: outer } = layout;
  const ownLines = last ? /[\r\n]/.test(last.lead) : unit !== '';
  const indent = last ? within(last, layout).indent : outer + unit;
  const inner = { eol, indent, unit: ownLines ? unit : '' };
  const inlineSeparator = members[1]?.lead === '' ? '' : ' ';
  const separator = ownLines ? eol + indent : inlineSeparator;
  const firstLead = first?.lead ?? separator;
  const { leads, orphans } = hoistComments(members, slots, eol + indent);

  let result = node.text.charAt(0) + head;
  // After a `//` comment the next piece must start a new line.
  let mustBreak = head.includes('//');
  const append = (piece: string, indentation: string): void => {
    result += mustBreak && !/^[\r\n]/.test(piece) ? eol + indentation + piece.trimStart() : piece;
  };
  for (const [index, slot] of slots.entries()) {
    const old = typeof slot === 'object' ? slot : undefined;
    const { beforeComma = '', trail = '' } = old ?? {};
    const lead = old ? (leads.get(old) ?? old.lead) : separator;
    // The first member may be spaced unlike the others, as in `[1, 2]`, so that spacing stays with the first position.
    const needsRespacing = !lead.trim() && (index === 0) !== (slot === first);
    let spacing = lead;
    if (needsRespacing) spacing = index === 0 && !firstLead.trim() ? firstLead : separator;
    const comma = index < slots.length - 1 || last?.comma ? ',' : '';
    append(spacing + body(slot, index, inner) + beforeComma + comma + trail, indent);
    mustBreak = trail.includes('//');
  }
  if (orphans) append(orphans, indent);
  mustBreak ||= orphans !== '' || (!last && ownLines);
  const isEmpty = result.length === 1 && !tail.trim();
  if (isEmpty) return result + node.text.slice(-1);
  append(tail + node.text.slice(-1), outer);
  return result;
}

/** Hands the comments of removed members to the next one that stays. `orphans` have none after them. */
function hoistComments(
  members: readonly Member[],
  slots: readonly Slot[],
  newLine: string,
): { leads: Map<Member, string>; orphans: string } {
  const kept = new Set(slots);
  const leads = new Map<Member, string>();
  let carried = '';
  for (const member of members) {
    const { lead, label, node, beforeComma, trail } = member;
    if (kept.has(member)) {
      if (carried) leads.set(member, carried + (/^[\r\n]/.test(lead) ? lead : newLine + lead.trimStart()));
      carried = '';
      continue;
    }
    if (lead.trim()) carried += /^[\r\n]/.test(lead) ? lead.trimEnd() : newLine + lead.trim();
    for (const comment of commentsIn(`${label}${node.text}${beforeComma},${trail}`)) carried += newLine + comment;
  }
  return { leads, orphans: carried };
}

/** The layout for the value of a member. */
function within({ lead }: Member, layout: Layout): Layout {
  const indent = /[\r\n]([ \t]*)(?![ \t])[^\r\n]*$/.exec(lead)?.[1];
  return indent === undefined ? layout : { ...layout, indent };
}

function write(value: unknown, { eol, unit, indent }: Layout): string {
  return stringify(value, unit).replaceAll('\n', eol + indent);
}

/** Old keys keep the text's order, unless `object` has them in another than `oldData`. A new one goes before its successor. */
function matchKeys(members: readonly Member[], oldData: PlainObject, object: PlainObject): readonly Slot[] {
  const after = Object.keys(object);
  if (members.length === after.length && members.every(({ key }, index) => key === after[index])) return members;
  const staying = (keys: string[], other: PlainObject): string[] =>
    keys.filter((key) => Object.hasOwn(other, key) && key !== '$version' && key !== '$schema');
  const kept = members.filter(({ key }) => Object.hasOwn(object, key));
  const order = staying(Object.keys(oldData), object);
  if (staying(after, oldData).some((key, index) => key !== order[index])) {
    const ranks = new Map<unknown, number>(after.map((key, index) => [key, index]));
    kept.sort((one, other) => (ranks.get(one.key) as number) - (ranks.get(other.key) as number));
  }
  const newBefore = new Map<unknown, string[]>();
  const added: string[] = [];
  const last: string[] = [];
  for (const key of after) {
    // JavaScript puts keys that are numbers first, so their order says nothing.
    if (!Object.hasOwn(oldData, key)) (/^\d+$/.test(key) ? last : added).push(key);
    else if (added.length > 0) newBefore.set(key, added.splice(0));
  }
  return [...kept.flatMap((old) => [...((!old.shadowed && newBefore.get(old.key)) || []), old]), ...added, ...last];
}

/** Items are known by their content, so that a comment moves with its item. A changed item is rewritten where it is. */
function matchMembers(list: Node, oldItems: readonly unknown[], items: readonly unknown[]): Slot[] {
  const { members } = partsOf(list);
  const matches = matchEqualItems(members, oldItems, items);
  const taken = new Set(matches);
  // An object may have both moved and changed. That takes longer to find, and only its comments show it.
  const hasChangedObject = items.some((item, index) => !matches[index] && typeof item === 'object');
  if (hasChangedObject && commentsIn(list.text).length > 0) {
    for (const [index, origin] of matchItems(oldItems, items).entries()) {
      if (matches[index] || taken.has(members[origin])) continue;
      matches[index] = members[origin];
      taken.add(members[origin]);
    }
  }
  // Any other item takes over the old member at its index, if that is free.
  return matches.map((match, index) => match ?? (taken.has(members[index]) ? index : (members[index] ?? index)));
}

/** For each of `items`, an old member with the same content. */
function matchEqualItems(
  members: readonly Member[],
  oldItems: readonly unknown[],
  items: readonly unknown[],
): (Member | undefined)[] {
  const contentOf = (item: unknown): unknown => (typeof item === 'number' ? item : JSON.stringify(item));
  const isSame = (one: unknown, other: unknown): boolean => one === other || contentOf(one) === contentOf(other);
  // Most changes leave a long start and end alone, so only the old items from `start` to `end` are indexed.
  const shrinkage = oldItems.length - items.length;
  let start = 0;
  let end = oldItems.length;
  while (start < end && isSame(oldItems[start], items[start])) start++;
  while (end > start && end - shrinkage > start && isSame(oldItems[end - 1], items[end - 1 - shrinkage])) end--;
  const byContent = new Map<unknown, Member[]>();
  for (let index = end - 1; index >= start; index--)
    appendTo(byContent, contentOf(oldItems[index]), members[index] as Member);
  return items.map((item, index) => {
    if (index < start) return members[index];
    if (index >= end - shrinkage) return members[index + shrinkage];
    return byContent.get(contentOf(item))?.pop();
  });
}
