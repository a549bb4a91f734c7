import type { Keys } from '../../../shared/paths.ts';
import type { Fields } from '../../../shared/values.ts';
import { isMisreadPath, mayHoldMisreadPath } from './backslashes.ts';
import { type Encoding, encodeText, UTF8 } from './encoding.ts';
import { eachMember, endOfGap, isContainer, type Node, nodeAt, readJsonc } from './jsonc.ts';
import { parse, type Syntax } from './parse.ts';
import { type Plain, writePlainly } from './plain.ts';
import { countWhile, type Position, positionsIn } from './positions.ts';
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

const oddities = new WeakMap<Node, readonly Oddity[]>();
const places = new WeakMap<Node, Map<string, [Node, label: number, value: number]>>();

/** The text and data of a file whose meaning is plain. It never changes. */
export class Document {
  static readonly EMPTY = Document.from('{}\n', UTF8) as Document;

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

  /** A document, or for a text with a fault what could be made of it. Throws a `TooDeepError`. */
  static from(text: string, encoding: Encoding): Document | Syntax {
    const strict = readJsonc(text);
    const syntax = strict ? undefined : parse(text);
    if (syntax?.fault) return syntax;
    const jsonc = syntax?.jsonc ?? text;
    const { data, keyCount } = strict ?? (readJsonc(jsonc) as NonNullable<typeof strict>);
    const mayBeOdd = keyCount !== countKeys(data) || mayHoldMisreadPath(jsonc);
    return new Document(text, data, encoding, { jsonc, syntax, mayBeOdd });
  }

  /** The same text as well-formed JSONC, changed just enough to say `data`. With nothing to change, it stays as typed. */
  with(data: Fields): Document {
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
      return new Document(text, data, encoding, { jsonc: text, mayBeOdd: false, isPlain: true, members });
    }
    const { start, node: old } = this.#root();
    const node = rewrite(jsonc, old, this.data, data);
    if (node === old) return new Document(this.text, data, encoding, known);
    const text = jsonc.slice(0, start) + node.text + jsonc.slice(start + old.text.length);
    return new Document(text, data, encoding, { jsonc: text, mayBeOdd, root: { start, node }, isPlain: false });
  }

  /** The text in well-formed JSONC. */
  get jsonc(): string {
    return this.#known.jsonc;
  }

  /** For a text that lacks a comma: that as a fault, for whoever mends files. */
  get slip(): Syntax | undefined {
    const { syntax } = this.#known;
    return syntax?.slip && { ...syntax, fault: syntax.slip };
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

  /** Where the key at `keys` stands, or the nearest one above it. */
  place(keys: Keys): Position | undefined {
    let { start, node } = this.#root();
    let found: number | undefined;
    for (const key of keys) {
      const place = isContainer(node) && placesIn(node).get(key);
      if (!place) break;
      [node, found, start] = [place[0], start + place[1], start + place[2]];
    }
    return found === undefined ? undefined : this.#typedAt(found);
  }

  #find(wanted: Oddity['kind']): Document['duplicates'] {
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

function placesIn(container: Node): NonNullable<ReturnType<typeof places.get>> {
  const found = places.get(container) ?? new Map();
  if (found.size === 0)
    eachMember(container, ({ key, label, node }, offset) =>
      found.set(String(key), [node, offset, offset + label.length]),
    );
  places.set(container, found);
  return found;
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
