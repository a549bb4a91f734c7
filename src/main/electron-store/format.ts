// electron-store's file format: JSON indented with tabs, or what the app's `serialize` and `deserialize` make of it.
import { isPlainObject, type PlainObject } from '../../shared/values.ts';
import { type Encoding, UTF8 } from '../formats/encoding.ts';
import type { DecodedText, Document, FileFormat, IsOneValue, ParseResult } from '../formats/format.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import type { FileOptions } from './options.ts';

export class StoreFormat implements FileFormat {
  readonly name: string;
  readonly empty: Document;
  /** What the app's `deserialize` threw for a file that has no last good copy which it can read. */
  unrecovered: { readonly error: unknown } | undefined;
  readonly #options: FileOptions;
  #lastError: unknown;

  constructor(options: FileOptions) {
    this.#options = options;
    this.name = options.deserialize ? "for the app's `deserialize`" : jsonc.name;
    this.empty = this.#document({ text: '', encoding: UTF8 }, {}, () => false);
  }

  /** Serializes `data`. The document holds what reading that text gives, as a later start would see it. */
  write(data: PlainObject): Document {
    const serialized = this.#serialize(data);
    const text = typeof serialized === 'string' ? serialized : new TextDecoder().decode(serialized);
    const document = this.#document({ text, encoding: UTF8 }, this.#deserialize(text), () => false);
    const bytes = Buffer.from(serialized);
    return { ...document, toBytes: () => bytes };
  }

  parse(text: string, encoding: Encoding): ParseResult {
    try {
      const data = this.#deserialize(text);
      return { document: this.#document({ text, encoding }, data, () => this.#rewritesDifferently(text, data)) };
    } catch (error) {
      this.#lastError = error;
    }
    // The error's own message may quote the file, so it must not be logged.
    if (this.#options.deserialize) return { fault: { reason: 'it threw an error' } };
    // A person may have added a comment or a trailing comma. The next save writes strict JSON again.
    const { document, fault } = jsonc.parse(text, encoding);
    return document ? { document: this.#document(document, document.data, () => true) } : { fault };
  }

  salvage(damaged: DecodedText, lastGood: Document, isOneValue: IsOneValue): Document {
    if (!this.#options.deserialize)
      return this.write(jsonc.salvage(damaged, jsonc.empty.with(lastGood.data), isOneValue).data);
    if (lastGood === this.empty) this.unrecovered = { error: this.#lastError };
    return lastGood;
  }

  /** Whether the app's own format would lose something of `text`, such as a comment. */
  #rewritesDifferently(text: string, data: PlainObject): boolean {
    if (!this.#options.serialize) return false;
    const rewritten = this.write(data).text;
    // A `serialize` that encrypts never gives the same text twice, and has no comments to lose.
    return rewritten !== text && rewritten === this.write(data).text;
  }

  #serialize(data: PlainObject): string | Uint8Array {
    const { serialize } = this.#options;
    const serialized: unknown = serialize ? serialize(data) : JSON.stringify(data, undefined, '\t');
    if (typeof serialized === 'string' || serialized instanceof Uint8Array) return serialized;
    throw new TypeError('The `serialize` option must return a string or a `Uint8Array`.');
  }

  #deserialize(text: string): PlainObject {
    const { deserialize } = this.#options;
    const data: unknown = deserialize ? deserialize(text) : JSON.parse(text);
    if (isPlainObject(data)) return data;
    if (!deserialize) throw new SyntaxError('The file does not hold an object.');
    // YAML gives null for an empty file.
    return typeof data === 'object' && !Array.isArray(data) ? { ...data } : {};
  }

  #document({ text, encoding }: DecodedText, data: PlainObject, isLossy: () => boolean): Document {
    return {
      text,
      encoding,
      data,
      get isLossy() {
        return Boolean(encoding.guessed) || isLossy();
      },
      toleratedFault: undefined,
      duplicates: [],
      misreadPaths: [],
      with: (changed) => this.write(changed),
      toBytes: () => Buffer.from(text),
      positionOf: () => undefined,
      numberTextAt: () => undefined,
    };
  }
}
