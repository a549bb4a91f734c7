// Reads a file, and says whether it is missing, good, damaged or refused. Reading never throws.
import buffer from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import type { Finding } from '../../core/problems.ts';
import { MAX_DEPTH } from '../../shared/values.ts';
import { decodeText, UTF8 } from '../formats/encoding.ts';
import { type DecodedText, type Document, type FileFormat, type SyntaxFault, TooDeepError } from '../formats/format.ts';
import { jsonc } from '../formats/jsonc/index.ts';
import { type Decrypted, type Encryption, looksEncrypted } from './encryption.ts';
import { codeOf } from './fs-errors.ts';
import { isOnMissingDrive, lastGoodName } from './paths.ts';

export const MAX_FILE_BYTES = 32 * 1024 * 1024;

export interface ReadOptions {
  /** The default is JSONC. */
  readonly format?: FileFormat | undefined;
  readonly encryption?: Encryption | undefined;
}

/** A file that does not parse. */
export interface Damaged extends DecodedText {
  readonly kind: 'damaged';
  readonly bytes: Buffer;
  readonly fault: SyntaxFault;
  readonly formatName: string;
}

/** A file that must not be replaced: it cannot be read, is too large, or has another key. */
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
      return isOnMissingDrive(file) ? refuse(file, 'file-unreadable', away) : MISSING;
    }
    const remedy = 'Check its permissions, and whether another program holds it.';
    return { ...refuse(file, 'file-unreadable', `cannot be read (${codeOf(error)}). ${remedy}`), cause: error };
  }
}

/** Reads and parses a file. Returns `known` itself when the file is still the same. */
export function readContent(file: string, { format = jsonc, encryption }: ReadOptions = {}, known?: Content): Content {
  const read = readBytes(file);
  if (Buffer.isBuffer(read)) {
    if (known?.bytes?.equals(read)) return known;
    return encryption ? decrypt(file, format, read, encryption) : interpret(file, format, read);
  }
  const sameRefusal =
    read.kind === 'refused' && known?.kind === 'refused' && read.finding.message === known.finding.message;
  return sameRefusal ? known : read;
}

/** The problem "settings.json is not valid JSON: …", followed by `advice`. */
export function describeDamage(file: string, damaged: Damaged, code: Finding['code'], advice: string): Finding {
  const { reason, line, column } = damaged.fault;
  const message = `${path.basename(file)} is not valid ${damaged.formatName}: ${reason}. ${advice}`;
  return { code, message, file, line, column };
}

function interpret(file: string, format: FileFormat, bytes: Buffer, plain: Buffer = bytes): Content {
  const { text, encoding } = decodeText(plain);
  try {
    const { document, fault } = format.parse(text, encoding);
    if (document) return { kind: 'good', bytes, document };
    if (!looksEncrypted(plain)) return { kind: 'damaged', bytes, text, encoding, fault, formatName: format.name };
    const remedy = 'Give createSettings() the same `encryptionKey`.';
    return refuse(file, 'file-encrypted', `was written with electron-store's encryptionKey. ${remedy}`, bytes);
  } catch (error) {
    if (!(error instanceof TooDeepError)) throw error;
    return refuse(file, 'too-large', `is nested over ${MAX_DEPTH} deep. Flatten it, or move it away.`, bytes);
  }
}

/** Reads a file that has an encryption key. One that may have been written with another key is refused, not repaired. */
function decrypt(file: string, format: FileFormat, bytes: Buffer, encryption: Encryption): Content {
  const decrypted = encryption.decrypt(bytes);
  const isPlain = (decrypted?.state ?? 'doubtful') === 'doubtful' && !looksEncrypted(bytes);
  let content: Content | undefined;
  if (isPlain) content = interpret(file, format, bytes);
  else if (decrypted?.state === 'whole') content = interpret(file, format, bytes, decrypted.plain);
  if (content && content.kind !== 'damaged') return content;

  // The file is damaged, or has another key. Where the file cannot show which, its last good copy may.
  const lastGood = readEncryptedLastGood(file, encryption);
  const hasOurKey = isPlain ? isDamagedPlainFile(bytes, lastGood) : isDamagedCipherText(bytes, decrypted, lastGood);
  if (!hasOurKey) {
    const remedy = 'Give createSettings() those that it was written with, or move the file away.';
    return refuse(file, 'file-encrypted', `does not open with this encryptionKey and algorithm. ${remedy}`, bytes);
  }
  if (isPlain && content) return content;
  // A cipher hides where the damage starts, so the decrypted text is used only if there is nothing better.
  const text = lastGood?.state === 'whole' ? '' : (decrypted?.plain.toString().split('\ufffd', 1)[0] ?? '');
  const fault = { reason: 'its cipher text is cut off or altered', line: 1, column: 1 };
  return { kind: 'damaged', bytes, text, encoding: UTF8, fault, formatName: format.name };
}

interface EncryptedCopy {
  readonly bytes: Buffer;
  /** Undefined when our key does not fit. */
  readonly state: Decrypted['state'] | undefined;
}

function readEncryptedLastGood(file: string, encryption: Encryption): EncryptedCopy | undefined {
  const bytes = readBytes(lastGoodName(file));
  if (!Buffer.isBuffer(bytes) || !looksEncrypted(bytes)) return undefined;
  return { bytes, state: encryption.decrypt(bytes)?.state };
}

function isDamagedPlainFile(bytes: Buffer, lastGood: EncryptedCopy | undefined): boolean {
  return lastGood ? lastGood.state !== undefined : !mayLackIv(bytes);
}

function isDamagedCipherText(
  bytes: Buffer,
  decrypted: Decrypted | undefined,
  lastGood: EncryptedCopy | undefined,
): boolean {
  if (decrypted && decrypted.state !== 'doubtful') return true;
  return lastGood?.state === 'whole' && (decrypted !== undefined || endsAlike(bytes, lastGood.bytes));
}

/** electron-store 8 still reads an older format, of cipher blocks alone. */
function mayLackIv(bytes: Buffer): boolean {
  return bytes.length % 16 === 0 && !buffer.isUtf8(bytes.subarray(0, 16)) && decodeText(bytes).text[0] !== '{';
}

/** Two encryptions never share their first or last block, so two texts that do came from one. */
function endsAlike(one: Buffer, other: Buffer): boolean {
  return one.subarray(0, 16).equals(other.subarray(0, 16)) || one.subarray(-16).equals(other.subarray(-16));
}

function refuse(file: string, code: Finding['code'], predicate: string, bytes?: Buffer): Refused {
  return { kind: 'refused', finding: { code, message: `${path.basename(file)} ${predicate}`, file }, bytes };
}
