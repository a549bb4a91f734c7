// Turns an app's `{ parse, stringify }` into a file format. Such a format rewrites the whole text at each save.
import { SettingsError } from '../../shared/errors.ts';
import type { Keys } from '../../shared/paths.ts';
import { getIn, isDeeperThan, isEqual, isPlainObject, MAX_DEPTH, type PlainObject } from '../../shared/values.ts';
import { type Encoding, encodeText, UTF8 } from './encoding.ts';
import { type Document, type FileFormat, type ParseResult, type SyntaxFault, TooDeepError } from './format.ts';

/** Reads and writes a format other than JSON. The modules `yaml` and `ini` each fit as they are. */
export interface Format {
  /** Gives an object of settings, nested or by dotted path. Text values are typed by the schema. */
  parse(text: string): unknown;
  stringify(data: Record<string, unknown>): string;
}

/** `name` is for messages, such as "YAML". */
export function customFormat(format: Format, name: string): FileFormat {
  return {
    name,
    empty: new CustomDocument(format, { text: '', encoding: UTF8, data: {}, isLossy: false }),
    parse: (text, encoding) => parse(format, text, encoding),
    // A parser that gives all or nothing leaves nothing to salvage.
    salvage: (_damaged, lastGood) => lastGood,
  };
}

function parse(format: Format, text: string, encoding: Encoding): ParseResult {
  // A crash leaves a file empty or full of NULs, which a lenient parser would read as a file with no settings.
  if (text.trim() === '') return { fault: { reason: 'it is empty' } };
  if (text.includes('\0')) return { fault: { reason: 'it holds NUL characters' } };
  let parsed: unknown;
  try {
    // YAML gives null for a file that holds only comments.
    parsed = format.parse(text) ?? {};
  } catch (error) {
    return { fault: faultOf(error) };
  }
  if (!isPlainObject(parsed)) return { fault: { reason: 'it does not hold keys and values' } };
  if (isDeeperThan(parsed, MAX_DEPTH)) throw new TooDeepError();
  return { document: new CustomDocument(format, { text, encoding, data: copyOf(parsed) }) };
}

/** The parser's own message is left out, because it quotes the text. `linePos` is how `yaml` gives the position. */
function faultOf(error: unknown): SyntaxFault {
  const reason = 'its parser rejects it';
  const position = (error as { linePos?: { line: number; col: number }[] } | undefined)?.linePos?.[0];
  return position ? { reason, line: position.line, column: position.col } : { reason };
}

interface Parts {
  readonly text: string;
  readonly encoding: Encoding;
  readonly data: PlainObject;
  /** Left out when it is still to be worked out. */
  readonly isLossy?: boolean;
  readonly unwritableKeys?: Keys | undefined;
}

class CustomDocument implements Document {
  readonly text: string;
  readonly encoding: Encoding;
  readonly data: PlainObject;
  readonly unwritableKeys: Keys | undefined;
  readonly toleratedFault = undefined;
  readonly duplicates = [];
  readonly misreadPaths = [];
  readonly #format: Format;
  #isLossy: boolean | undefined;

  constructor(format: Format, parts: Parts) {
    this.text = parts.text;
    this.encoding = parts.encoding;
    this.data = parts.data;
    this.unwritableKeys = parts.unwritableKeys;
    this.#format = format;
    this.#isLossy = parts.isLossy;
  }

  /** A text that the format would not write as it stands has comments or a layout that a person gave it. */
  get isLossy(): boolean {
    try {
      this.#isLossy ??= this.encoding.guessed !== undefined || this.#stringify(this.data) !== this.text;
    } catch {
      this.#isLossy = true;
    }
    return this.#isLossy;
  }

  with(data: PlainObject): Document {
    if (isEqual(data, this.data, true)) return this;
    const text = this.#stringify(data);
    const encoding = { ...this.encoding, guessed: undefined };
    const readBack = parse(this.#format, text, encoding).document;
    if (!readBack) throw new SettingsError('write-failed', "The format's parse() rejects what its stringify() gives.");
    const unwritableKeys = firstDifference(data, readBack.data, []);
    return new CustomDocument(this.#format, { text, encoding, data, isLossy: false, unwritableKeys });
  }

  toBytes(): Buffer {
    return encodeText(this.text, this.encoding);
  }

  positionOf(): undefined {
    return undefined;
  }

  numberTextAt(): undefined {
    return undefined;
  }

  #stringify(data: PlainObject): string {
    let text: unknown;
    try {
      text = this.#format.stringify(copyOf(data));
    } catch (cause) {
      const error = new SettingsError('write-failed', "The format's stringify() threw an error.");
      error.cause = cause;
      throw error;
    }
    if (typeof text !== 'string') throw new SettingsError('write-failed', "The format's stringify() gave no string.");
    return text;
  }
}

/** A deep copy in which no two keys share an object, as they do after a YAML alias. */
function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner)])) as T;
}

/** Where the data that was read back differs from what was written. `14` may come back as `"14"`: the schema types it. */
function firstDifference(written: unknown, read: unknown, keys: Keys): Keys | undefined {
  if (!isPlainObject(written) && !Array.isArray(written)) {
    const isSameText = typeof read !== 'object' && read !== undefined && String(read) === String(written);
    return isSameText || isEqual(written, read) ? undefined : keys;
  }
  if (Array.isArray(written) ? !Array.isArray(read) : !isPlainObject(read)) return keys;
  for (const [key, inner] of Object.entries(written)) {
    const difference = firstDifference(inner, getIn(read, [key]), [...keys, key]);
    if (difference) return difference;
  }
  return undefined;
}
