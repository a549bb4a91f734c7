// What a file holds, whatever that is. Reading never throws.
import fs from 'node:fs';
import path from 'node:path';
import { MAX_DEPTH } from '../../shared/values.ts';
import { Document } from '../document/text/document.ts';
import { decodeText } from '../document/text/encoding.ts';
import { TooDeepError } from '../document/text/parse.ts';
import type { DamagedText } from '../document/text/salvage.ts';
import type { Finding } from '../problems.ts';
import { codeOf } from './faults.ts';
import { isAway } from './paths.ts';

export { codeOf };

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
export function readContent(file: string, known?: Content): Content {
  const read = readBytes(file);
  if (Buffer.isBuffer(read)) return known?.bytes?.equals(read) ? known : interpret(file, read);
  const sameRefusal =
    read.kind === 'refused' && known?.kind === 'refused' && read.finding.message === known.finding.message;
  return sameRefusal ? known : read;
}

/** "… is not valid JSON: …" and what follows, with the place of the fault. */
export function describeDamage(file: string, { syntax }: Damaged, code: Finding['code'], sequel: string): Finding {
  const { reason, line, column } = syntax.fault ?? {};
  return { code, message: `${path.basename(file)} is not valid JSON: ${reason}. ${sequel}`, file, line, column };
}

function interpret(file: string, bytes: Buffer): Content {
  const { text, encoding } = decodeText(bytes);
  try {
    const parsed = Document.from(text, encoding);
    if (parsed instanceof Document) return { kind: 'good', bytes, document: parsed };
    if (!looksEncrypted(bytes, text)) return { kind: 'damaged', bytes, text, encoding, syntax: parsed };
    const remedy = 'Open it with electron-store and its key, and save the values without one.';
    return refuse(file, 'file-encrypted', `was written with electron-store's encryptionKey. ${remedy}`, bytes);
  } catch (error) {
    if (!(error instanceof TooDeepError)) throw error;
    return refuse(file, 'too-large', `is nested over ${MAX_DEPTH} deep. Flatten it, or move it away.`, bytes);
  }
}

/** electron-store writes 16 random bytes, a colon and the cipher text. */
function looksEncrypted(bytes: Buffer, text: string): boolean {
  const startsAsJson = /^\s*(\{\s*["/]|\/[/*])/.test(text);
  return bytes[16] === 0x3a && !startsAsJson && /[^\t\n\r -~]/.test(text.slice(0, 16));
}

function refuse(file: string, code: Finding['code'], predicate: string, bytes?: Buffer): Refused {
  return { kind: 'refused', finding: { code, message: `${path.basename(file)} ${predicate}`, file }, bytes };
}
