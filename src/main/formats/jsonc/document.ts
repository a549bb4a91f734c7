import type { Keys } from '../../../shared/paths.ts';
import type { PlainObject } from '../../../shared/values.ts';
import { type Encoding, encodeText, UTF8 } from '../encoding.ts';
import type { Document, ParseResult, SyntaxFault } from '../format.ts';
import { countWhile, type Position, positionsIn } from '../positions.ts';
import { eachMember, endOfGap, isContainer, type Node, nodeAt, readJsonc } from './nodes.ts';
import { parse, type Syntax } from './parse.ts';
import { type PlainMembers, type PlainText, writePlainly } from './plain.ts';
import { rewrite } from './rewrite.ts';
import { mayHaveSuspects, type Suspect, suspectsIn } from './suspects.ts';

/** What has been worked out about a text. The optional parts are filled in when they are first needed. */
interface Analysis {
  /** The text in well-formed JSONC. */
  readonly jsonc: string;
  /** How `jsonc` was made, if the text is not well-formed as it stands. */
  readonly syntax?: Syntax | undefined;
  /** Whether the text may have a duplicate key or a misread path. */
  readonly needsSearch: boolean;
  root?: Root;
  /** Whether `JSON.stringify` gives exactly this text, so that it has no comments or layout to keep. */
  isPlain?: boolean;
  plainMembers?: PlainMembers;
}

/** The outermost object, and its offset in the JSONC. */
interface Root {
  readonly start: number;
  readonly node: Node;
}

/** The offsets count from the start of the member's container. */
interface LocatedMember {
  readonly node: Node;
  readonly keyOffset: number;
  readonly valueOffset: number;
}

const locatedMembers = new WeakMap<Node, Map<string, LocatedMember>>();

/** A JSONC text that has no fault, and its data. */
export class JsoncDocument implements Document {
  static readonly EMPTY = JsoncDocument.ofWellFormed('{}\n', UTF8);

  readonly text: string;
  readonly data: PlainObject;
  readonly encoding: Encoding;
  readonly #analysis: Analysis;
  readonly #positionAt: (offset: number) => Position;

  private constructor(text: string, data: PlainObject, encoding: Encoding, analysis: Analysis) {
    this.text = text;
    this.data = data;
    this.encoding = encoding;
    this.#analysis = analysis;
    this.#positionAt = positionsIn(text);
  }

  /** Reads a text as people type it. Throws only a `TooDeepError`. */
  static parse(text: string, encoding: Encoding): ParseResult<JsoncDocument> {
    const strict = readJsonc(text);
    const syntax = strict ? undefined : parse(text);
    if (syntax?.fault) return { fault: syntax.fault };
    const jsonc = syntax?.jsonc ?? text;
    const { data, keyCount } = strict ?? (readJsonc(jsonc) as NonNullable<typeof strict>);
    const needsSearch = mayHaveSuspects(jsonc, data, keyCount);
    return { document: new JsoncDocument(text, data, encoding, { jsonc, syntax, needsSearch }) };
  }

  /** For a text that is known to have no fault. */
  static ofWellFormed(text: string, encoding: Encoding): JsoncDocument {
    return JsoncDocument.parse(text, encoding).document as JsoncDocument;
  }

  /** The same text as well-formed JSONC, changed just enough to hold `data`. With nothing to change, it stays as typed. */
  with(data: PlainObject): JsoncDocument {
    const encoding = { ...this.encoding, guessed: undefined };
    if (this.#isPlain()) {
      const { text, members } = this.#writePlainly(data);
      return new JsoncDocument(text, data, encoding, {
        jsonc: text,
        needsSearch: false,
        isPlain: true,
        plainMembers: members,
      });
    }
    const { jsonc, needsSearch } = this.#analysis;
    const { start, node: old } = this.#root();
    const node = rewrite(jsonc, old, this.data, data);
    if (node === old) return new JsoncDocument(this.text, data, encoding, this.#analysis);
    const text = jsonc.slice(0, start) + node.text + jsonc.slice(start + old.text.length);
    return new JsoncDocument(text, data, encoding, { jsonc: text, needsSearch, root: { start, node }, isPlain: false });
  }

  /** The text in well-formed JSONC. */
  get jsonc(): string {
    return this.#analysis.jsonc;
  }

  get toleratedFault(): SyntaxFault | undefined {
    return this.#analysis.syntax?.missingComma;
  }

  /** Text in a guessed encoding is written back as UTF-8, and the guess may be wrong. */
  get isLossy(): boolean {
    return this.encoding.guessed !== undefined;
  }

  toBytes(): Buffer {
    return encodeText(this.text, this.encoding);
  }

  get duplicates(): Document['duplicates'] {
    return this.#suspects('duplicate');
  }

  get misreadPaths(): Document['misreadPaths'] {
    return this.#suspects('path');
  }

  positionOf(keys: Keys): Position | undefined {
    const { keyOffset } = this.#descend(keys);
    return keyOffset === undefined ? undefined : this.#typedPosition(keyOffset);
  }

  numberTextAt(keys: Keys): string | undefined {
    const { node, depth } = this.#descend(keys);
    return depth === keys.length && /^-?\d/.test(node.text) ? node.text : undefined;
  }

  #isPlain(): boolean {
    this.#analysis.isPlain ??= /^\{[\n}]/.test(this.text) && this.#writePlainly(this.data).text === this.text;
    return this.#analysis.isPlain;
  }

  /** Keeps this text's indentation and final line break. */
  #writePlainly(data: PlainObject): PlainText {
    const { jsonc, plainMembers } = this.#analysis;
    const indent = /^\{\n([ \t]{1,8})/.exec(jsonc)?.[1] ?? '  ';
    const { text, members } = writePlainly(data, indent, plainMembers);
    this.#analysis.plainMembers ??= members;
    return { text: jsonc.endsWith('\n') ? `${text}\n` : text, members };
  }

  /** Follows `keys` for as far as the text has them. */
  #descend(keys: Keys): { node: Node; depth: number; keyOffset: number | undefined } {
    let { start, node } = this.#root();
    let keyOffset: number | undefined;
    let depth = 0;
    for (const key of keys) {
      const member = isContainer(node) && membersByKey(node).get(key);
      if (!member) break;
      node = member.node;
      keyOffset = start + member.keyOffset;
      start += member.valueOffset;
      depth++;
    }
    return { node, depth, keyOffset };
  }

  #suspects(wanted: Suspect['kind']): Document['duplicates'] {
    if (!this.#analysis.needsSearch) return [];
    const { start, node } = this.#root();
    return suspectsIn(node)
      .filter(({ kind }) => kind === wanted)
      .map(({ keys, value, offset }) => ({ keys, value, ...this.#typedPosition(start + offset) }));
  }

  /** The position in the text as it was typed, for an offset in the JSONC. */
  #typedPosition(offset: number): Position {
    const shifts = this.#analysis.syntax?.shifts ?? [];
    const passed = countWhile(shifts, ([from]) => from <= offset);
    return this.#positionAt(offset + (shifts[passed - 1]?.[1] ?? 0));
  }

  #root(): Root {
    const start = endOfGap(this.#analysis.jsonc, 0);
    this.#analysis.root ??= { start, node: nodeAt(this.#analysis.jsonc, start) };
    return this.#analysis.root;
  }
}

function membersByKey(container: Node): ReadonlyMap<string, LocatedMember> {
  const cached = locatedMembers.get(container);
  if (cached) return cached;
  const members = new Map<string, LocatedMember>();
  eachMember(container, ({ key, label, node }, keyOffset) => {
    members.set(String(key), { node, keyOffset, valueOffset: keyOffset + label.length });
  });
  locatedMembers.set(container, members);
  return members;
}
