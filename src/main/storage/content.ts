// What a file holds, whatever that is. Reading never throws.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { Finding } from '../../core/problems.ts';
import { MAX_DEPTH } from '../../shared/values.ts';
import { Document } from '../formats/jsonc/document.ts';
import { decodeText, UTF8 } from '../formats/jsonc/encoding.ts';
import { parse, TooDeepError } from '../formats/jsonc/parse.ts';
import type { DamagedText } from '../formats/jsonc/salvage.ts';
import { type Encryption, looksEncrypted } from './encryption.ts';
import { codeOf } from './faults.ts';
import { isAway, lastGoodName } from './paths.ts';

export const MAX_FILE_BYTES = 32 * 1024 * 1024;

export interface Damaged extends DamagedText {
  readonly kind: 'damaged';
  readonly bytes: Buffer;
}

/** A file that must be left as it is. */
export interface Refused {
  readonly kind: 'refused';
  readonly finding: Finding;
  readonly bytes?: Buffer | undefined;
  /** The system's error, if there was one. */
  readonly cause?: unknown;
}

export type Content =
  | { readonly kind: 'missing'; readonly bytes?: undefined }
  | { readonly kind: 'good'; readonly bytes: Buffer; readonly document: Document }
  | Damaged
  | Refused;

const MISSING = { kind: 'missing' } as const;

export function readBytes(file: string): Buffer | typeof MISSING | Refused {
  try {
    // Opening a named pipe would never return.
    const stats = fs.statSync(file);
    if (!stats.isFile()) return refuse(file, 'file-unreadable', 'is not a plain file. Move it out of the way.');
    if (stats.size > MAX_FILE_BYTES) return refuse(file, 'too-large', 'is over 32 MiB. Trim it, or move it away.');
    return fs.readFileSync(file);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') {
      const away = 'lies behind a link that leads nowhere. Connect its drive, or remove the link.';
      return isAway(file) ? refuse(file, 'file-unreadable', away) : MISSING;
    }
    const remedy = 'Check its permissions, and whether another program holds it.';
    return { ...refuse(file, 'file-unreadable', `cannot be read (${codeOf(error)}). ${remedy}`), cause: error };
  }
}

/** Returns `known` itself when the file is still the same. */
export function readContent(file: string, encryption?: Encryption, known?: Content): Content {
  const read = readBytes(file);
  if (Buffer.isBuffer(read)) {
    if (known?.bytes?.equals(read)) return known;
    return encryption ? decrypt(file, read, encryption) : interpret(file, read);
  }
  const sameRefusal =
    read.kind === 'refused' && known?.kind === 'refused' && read.finding.message === known.finding.message;
  return sameRefusal ? known : read;
}

/** "… is not valid JSON: …" and what follows, with the place of the fault. */
export function describeDamage(file: string, { syntax }: Damaged, code: Finding['code'], sequel: string): Finding {
  const { reason, line, column } = syntax.fault ?? {};
  return { code, message: `${path.basename(file)} is not valid JSON: ${reason}. ${sequel}`, file, line, column };
}

function interpret(file: string, bytes: Buffer, plain: Buffer = bytes): Content {
  const { text, encoding } = decodeText(plain);
  try {
    const parsed = Document.from(text, encoding);
    if (parsed instanceof Document) return { kind: 'good', bytes, document: parsed };
    if (!looksEncrypted(plain)) return { kind: 'damaged', bytes, text, encoding, syntax: parsed };
    const remedy = 'Give createSettings() the same `encryptionKey`.';
    return refuse(file, 'file-encrypted', `was written with electron-store's encryptionKey. ${remedy}`, bytes);
  } catch (error) {
    if (!(error instanceof TooDeepError)) throw error;
    return refuse(file, 'too-large', `is nested over ${MAX_DEPTH} deep. Flatten it, or move it away.`, bytes);
  }
}

/** What may be another key's work is refused. Where the file cannot show whose it is, its last good copy may. */
function decrypt(file: string, bytes: Buffer, encryption: Encryption): Content {
  const opened = encryption.decrypt(bytes);
  const isPlain = (opened?.state ?? 'doubtful') === 'doubtful' && !looksEncrypted(bytes);
  const content =
    isPlain || opened?.state === 'whole' ? interpret(file, bytes, isPlain ? bytes : opened?.plain) : undefined;
  if (content && content.kind !== 'damaged') return content;

  const read = readBytes(lastGoodName(file));
  const copy = Buffer.isBuffer(read) && looksEncrypted(read) ? read : undefined;
  const copyState = copy && encryption.decrypt(copy)?.state;
  const isOurs = isPlain
    ? copy
      ? copyState !== undefined
      : !mayLackIv(bytes)
    : (opened && opened.state !== 'doubtful') || (copy && copyState === 'whole' && (opened || endsAlike(bytes, copy)));
  if (!isOurs) {
    const remedy = 'Give createSettings() those that it was written with, or move the file away.';
    return refuse(file, 'file-encrypted', `does not open with this encryptionKey and algorithm. ${remedy}`, bytes);
  }
  if (isPlain && content) return content;
  // A cipher hides where the damage starts, so the text counts only if there is nothing better.
  const text = copyState === 'whole' ? '' : (opened?.plain.toString().split('\ufffd', 1)[0] ?? '');
  const syntax = parse('');
  const fault = syntax.fault && { ...syntax.fault, reason: 'its cipher text is cut off or altered' };
  return { kind: 'damaged', bytes, text, encoding: UTF8, syntax: { ...syntax, fault } };
}

/** electron-store 8 still reads an older format, of cipher blocks alone. */
function mayLackIv(bytes: Buffer): boolean {
  return bytes.length % 16 === 0 && !isUtf8(bytes.subarray(0, 16)) && decodeText(bytes).text[0] !== '{';
}

/** Two encryptions never share their first or last block, so these were one. */
function endsAlike(one: Buffer, other: Buffer): boolean {
  return one.subarray(0, 16).equals(other.subarray(0, 16)) || one.subarray(-16).equals(other.subarray(-16));
}

function refuse(file: string, code: Finding['code'], predicate: string, bytes?: Buffer): Refused {
  return { kind: 'refused', finding: { code, message: `${path.basename(file)} ${predicate}`, file }, bytes };
}
