import type { Keys } from '../../../shared/paths.ts';
import { type Fields, isDeeperThan, isPlainObject, MAX_DEPTH } from '../../../shared/values.ts';
import { type Encoding, encodeText, UTF8 } from './encoding.ts';
import { type Member, type Node, parse, type Syntax, TooDeepError } from './parse.ts';
import { rewrite } from './rewrite.ts';
import type { Position } from './tokens.ts';

/** How `JSON.stringify` gives exactly a text. Such a text has nothing of a person's in it, and needs no parser of ours. */
interface PlainStyle {
  readonly indent: string;
  readonly ending: string;
}

/** A well-formed file's text and data. It never changes. */
export class Document {
  static readonly EMPTY = new Document('{}\n', {}, UTF8, { indent: '  ', ending: '\n' });

  readonly text: string;
  readonly data: Fields;
  readonly encoding: Encoding;
  readonly #style: PlainStyle | undefined;
  #syntax: Syntax | undefined;

  private constructor(text: string, data: Fields, encoding: Encoding, style?: PlainStyle, syntax?: Syntax) {
    this.text = text;
    this.data = data;
    this.encoding = encoding;
    this.#style = style;
    this.#syntax = syntax;
  }

  /** A document, or for a text with a fault what could be made of it. Throws a `TooDeepError`. */
  static from(text: string, encoding: Encoding): Document | Syntax {
    const data = parseStrictly(text);
    if (data && isDeeperThan(data, MAX_DEPTH)) throw new TooDeepError();
    const style = { indent: /^\{\n([ \t]{1,8})/.exec(text)?.[1] ?? '  ', ending: text.endsWith('\n') ? '\n' : '' };
    if (data && stringify(data, style) === text) return new Document(text, data, encoding, style);
    const syntax = parse(text);
    return syntax.fault ? syntax : new Document(text, syntax.root?.value as Fields, encoding, undefined, syntax);
  }

  /** The same text, changed just enough to say `data`. */
  with(data: Fields): Document {
    const text = this.#style ? stringify(data, this.#style) : rewrite(this.text, this.#root(), this.data, data);
    return new Document(text, data, { ...this.encoding, guessed: false }, this.#style);
  }

  toBytes(): Buffer {
    return encodeText(this.text, this.encoding);
  }

  get duplicates(): Syntax['duplicates'] {
    return this.#style ? [] : this.#parsed().duplicates;
  }

  /** Where the key at `keys` stands, or the nearest one above it. */
  place(keys: Keys): Position | undefined {
    let found: Member | undefined;
    for (const key of keys) {
      const member = (found?.node ?? this.#root()).members?.findLast((candidate) => candidate.key === key);
      if (!member) break;
      found = member;
    }
    return found && { line: found.line, column: found.column };
  }

  #parsed(): Syntax {
    this.#syntax ??= parse(this.text);
    return this.#syntax;
  }

  #root(): Node {
    return this.#parsed().root as Node;
  }
}

function parseStrictly(text: string): Fields | undefined {
  try {
    const data: unknown = JSON.parse(text);
    return isPlainObject(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

function stringify(data: Fields, { indent, ending }: PlainStyle): string {
  return JSON.stringify(data, null, indent) + ending;
}
