import type { Keys } from '../../../shared/paths.ts';
import type { Fields } from '../../../shared/values.ts';
import { type Encoding, encodeText, UTF8 } from '../encoding.ts';
import type { Document, ParseResult, SyntaxFault } from '../format.ts';
import { countWhile, type Position, positionsIn } from '../positions.ts';
import { isMisreadPath, mayHoldMisreadPath } from './backslashes.ts';
import { eachMember, endOfGap, isContainer, type Node, nodeAt, readJsonc } from './nodes.ts';
import { parse, type Syntax } from './parse.ts';
import { type Plain, writePlainly } from './plain.ts';
import { rewrite } from './rewrite.ts';

/** A key that stands again, with the earlier value, which does not count. Or a path whose backslashes JSON misreads. */
interface Oddity {
  readonly kind: 'duplicate' | 'path';
  readonly keys: Keys;
  readonly offset: number;
  readonly value?: unknown;
}

interface Known {
  readonly jsonc: string;
  /** How `jsonc` was made, if the text is not well-formed as it stands. */
  readonly syntax?: Syntax | undefined;
  /** Whether there can be an oddity. Most files are spared the search. */
  readonly mayBeOdd: boolean;
  root?: { readonly start: number; readonly node: Node };
  /** Whether `JSON.stringify` gives exactly this text, so that nothing in it is a person's. */
  isPlain?: boolean;
  members?: Plain['members'];
}

/** The offsets count from the start of the member's container. */
interface LocatedMember {
  readonly node: Node;
  readonly keyOffset: number;
  readonly valueOffset: number;
}

const oddities = new WeakMap<Node, readonly Oddity[]>();
const locatedMembers = new WeakMap<Node, Map<string, LocatedMember>>();

/** The text and data of a file whose meaning is plain. It never changes. */
export class JsoncDocument implements Document {
  static readonly EMPTY = JsoncDocument.ofWellFormed('{}\n', UTF8);

  readonly text: string;
  readonly data: Fields;
  readonly encoding: Encoding;
  readonly #known: Known;
  readonly #positionAt: (offset: number) => Position;

  private constructor(text: string, data: Fields, encoding: Encoding, known: Known) {
    this.text = text;
    this.data = data;
    this.encoding = encoding;
    this.#known = known;
    this.#positionAt = positionsIn(text);
  }

  /** Reads a text as people type it. Throws only a `TooDeepError`. */
  static parse(text: string, encoding: Encoding): ParseResult<JsoncDocument> {
    const strict = readJsonc(text);
    const syntax = strict ? undefined : parse(text);
    if (syntax?.fault) return { fault: syntax.fault };
    const jsonc = syntax?.jsonc ?? text;
    const { data, keyCount } = strict ?? (readJsonc(jsonc) as NonNullable<typeof strict>);
    const mayBeOdd = keyCount !== countKeys(data) || mayHoldMisreadPath(jsonc);
    return { document: new JsoncDocument(text, data, encoding, { jsonc, syntax, mayBeOdd }) };
  }

  /** For a text that is known to have no fault. */
  static ofWellFormed(text: string, encoding: Encoding): JsoncDocument {
    return JsoncDocument.parse(text, encoding).document as JsoncDocument;
  }

  /** The same text as well-formed JSONC, changed just enough to say `data`. With nothing to change, it stays as typed. */
  with(data: Fields): JsoncDocument {
    const known = this.#known;
    const { jsonc, mayBeOdd } = known;
    const encoding = { ...this.encoding, guessed: undefined };
    const plainly = (some: Fields): Plain => {
      const { text, members } = writePlainly(some, /^\{\n([ \t]{1,8})/.exec(jsonc)?.[1] ?? '  ', known.members);
      known.members ??= members;
      return { text: jsonc.endsWith('\n') ? `${text}\n` : text, members };
    };
    known.isPlain ??= /^\{[\n}]/.test(this.text) && plainly(this.data).text === this.text;
    if (known.isPlain) {
      const { text, members } = plainly(data);
      return new JsoncDocument(text, data, encoding, { jsonc: text, mayBeOdd: false, isPlain: true, members });
    }
    const { start, node: old } = this.#root();
    const node = rewrite(jsonc, old, this.data, data);
    if (node === old) return new JsoncDocument(this.text, data, encoding, known);
    const text = jsonc.slice(0, start) + node.text + jsonc.slice(start + old.text.length);
    return new JsoncDocument(text, data, encoding, { jsonc: text, mayBeOdd, root: { start, node }, isPlain: false });
  }

  /** The text in well-formed JSONC. */
  get jsonc(): string {
    return this.#known.jsonc;
  }

  get toleratedFault(): SyntaxFault | undefined {
    return this.#known.syntax?.missingComma;
  }

  /** Text in a guessed encoding is written back as UTF-8, and the guess may be wrong. */
  get isLossy(): boolean {
    return this.encoding.guessed !== undefined;
  }

  toBytes(): Buffer {
    return encodeText(this.text, this.encoding);
  }

  /** Where a key stands again. `value` is the earlier one, which does not count. */
  get duplicates(): readonly (Position & { readonly keys: Keys; readonly value: unknown })[] {
    return this.#find('duplicate');
  }

  /** The texts such as `"D:\temp"`, which look like a path and in which JSON finds a tab or the like. */
  get misreadPaths(): readonly (Position & { readonly keys: Keys })[] {
    return this.#find('path');
  }

  positionOf(keys: Keys): Position | undefined {
    const { keyOffset } = this.#descend(keys);
    return keyOffset === undefined ? undefined : this.#typedAt(keyOffset);
  }

  numberTextAt(keys: Keys): string | undefined {
    const { node, depth } = this.#descend(keys);
    return depth === keys.length && /^-?\d/.test(node.text) ? node.text : undefined;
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

  #find(wanted: Oddity['kind']): JsoncDocument['duplicates'] {
    if (!this.#known.mayBeOdd) return [];
    const { start, node } = this.#root();
    return odditiesIn(node)
      .filter(({ kind }) => kind === wanted)
      .map(({ keys, value, offset }) => ({ keys, value, ...this.#typedAt(start + offset) }));
  }

  #typedAt(offset: number): Position {
    const moves = this.#known.syntax?.moves ?? [];
    return this.#positionAt(offset + (moves[countWhile(moves, ([from]) => from <= offset) - 1]?.[1] ?? 0));
  }

  #root(): NonNullable<Known['root']> {
    const start = endOfGap(this.#known.jsonc, 0);
    this.#known.root ??= { start, node: nodeAt(this.#known.jsonc, start) };
    return this.#known.root;
  }
}

function countKeys(json: object): number {
  const inner: unknown[] = Array.isArray(json) ? json : Object.values(json);
  let count = inner === json ? 0 : inner.length;
  for (let index = 0; index < inner.length; index++) {
    if (typeof inner[index] === 'object' && inner[index]) count += countKeys(inner[index] as object);
  }
  return count;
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

/** Remembered for each node, so that after an edit only its path is searched. */
function odditiesIn(container: Node): readonly Oddity[] {
  const remembered = oddities.get(container);
  if (remembered || !container.text.includes('"')) return remembered ?? [];
  const found: Oddity[] = [];
  const earlier = new Map<unknown, Node>();
  eachMember(container, ({ key, label, node, shadowed }, offset) => {
    const keys = [String(key)];
    const hidden = earlier.get(key);
    if (hidden) found.push({ kind: 'duplicate', keys, offset, value: readJsonc(`{"":${hidden.text}}`)?.data[''] });
    if (shadowed) earlier.set(key, node);
    else if (isMisreadPath(node.text) || isMisreadPath(label)) found.push({ kind: 'path', keys, offset });
    for (const inner of isContainer(node) ? odditiesIn(node) : [])
      found.push({ ...inner, keys: [...keys, ...inner.keys], offset: offset + label.length + inner.offset });
  });
  oddities.set(container, found);
  return found;
}
