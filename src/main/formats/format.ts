// What storage needs from a file format. Only a format knows about syntax and comments.
import type { Keys } from '../../shared/paths.ts';
import type { PlainObject } from '../../shared/values.ts';
import type { Encoding } from './encoding.ts';
import type { Position } from './positions.ts';

export interface FileFormat<D extends Document = Document> {
  /** Completes the message "settings.json is not valid …". */
  readonly name: string;
  /** The document of a file that does not exist yet. */
  readonly empty: D;
  /** Throws only a `TooDeepError`. */
  parse(text: string, encoding: Encoding): ParseResult<D>;
  /** Recovers what is certain from a text that does not parse, and takes the rest from `lastGood`. */
  salvage(damaged: DecodedText, lastGood: D, isOneValue: IsOneValue): D;
}

export type ParseResult<D extends Document = Document> =
  { readonly document: D; readonly fault?: undefined } | { readonly document?: undefined; readonly fault: SyntaxFault };

/** A parsed file: its text and the data that the text holds. A document is immutable. */
export interface Document extends DecodedText {
  readonly data: PlainObject;
  /** A fault that the parser could read past, such as a missing comma. */
  readonly toleratedFault: SyntaxFault | undefined;
  /** Whether `with` may lose something of this text, so that the file needs a backup before it is rewritten. */
  readonly isLossy: boolean;
  /** For the result of `with`: the first value that the text does not give back, because the format cannot hold it. */
  readonly unwritableKeys?: Keys | undefined;
  /** The keys that occur again. `value` is the earlier value, which does not count. */
  readonly duplicates: readonly (KeyPosition & { readonly value: unknown })[];
  /** The strings such as `"D:\temp"`, which look like a Windows path but contain an escape sequence. */
  readonly misreadPaths: readonly KeyPosition[];
  /** A document that holds `data`, and keeps as much of this text as the format can. */
  with(data: PlainObject): Document;
  toBytes(): Buffer;
  /** The position of the key at `keys`, or of the nearest key above it. */
  positionOf(keys: Keys): Position | undefined;
  /** The digits of the number at `keys` as the text has them, such as "1.10". Undefined if the format cannot tell. */
  numberTextAt(keys: Keys): string | undefined;
}

export interface DecodedText {
  readonly text: string;
  readonly encoding: Encoding;
}

export interface SyntaxFault extends Partial<Position> {
  /** Never quotes the text, because it is logged. */
  readonly reason: string;
}

export interface KeyPosition extends Position {
  readonly keys: Keys;
}

/** Whether the object at `keys` is a single value, so that a salvaged part of it must not pass for the whole. */
export type IsOneValue = (keys: Keys) => boolean;

/** The text is nested deeper than `MAX_DEPTH`. */
export class TooDeepError extends Error {}
