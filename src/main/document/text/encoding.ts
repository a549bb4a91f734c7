import { isUtf8 } from 'node:buffer';

export interface Encoding {
  readonly name: 'utf-8' | 'utf-16le' | 'utf-16be';
  readonly bom: boolean;
  /** The bytes were not UTF-8 and were read as Windows-1252. They are written back as UTF-8. */
  readonly guessed?: boolean;
}

export const UTF8: Encoding = { name: 'utf-8', bom: false };

const BOM = '\ufeff';
// 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some Node versions' TextDecoder mixes the two up.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function decodeText(bytes: Buffer): { text: string; encoding: Encoding } {
  const name = detect(bytes);
  const guessed = name === 'utf-8' && !isUtf8(bytes);
  const text = guessed ? decodeLegacy(bytes) : name === 'utf-8' ? bytes.toString() : decodeUtf16(bytes, name);
  const bom = text.startsWith(BOM);
  return { text: text.replace(/^\ufeff+/, ''), encoding: { name, bom, guessed } };
}

export function encodeText(text: string, { name, bom }: Encoding): Buffer {
  const bytes = Buffer.from(bom ? BOM + text : text, name === 'utf-8' ? 'utf8' : 'utf16le');
  return name === 'utf-16be' ? bytes.swap16() : bytes;
}

/** Without a mark, UTF-16 shows in the zero halves of its first two characters. */
function detect([first, second, third, fourth]: Buffer): Encoding['name'] {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf-16be';
  return 'utf-8';
}

function decodeUtf16(bytes: Buffer, name: Encoding['name']): string {
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (name === 'utf-16be' ? even.swap16() : even).toString('utf16le');
}

/** Decides for each string by itself, so that one stray byte does not garble the UTF-8 in the others. */
function decodeLegacy(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/^\xef\xbb\xbf|[^"\r\n]+/g, (run) => {
    if (!/[\x80-\xff]/.test(run)) return run;
    const raw = Buffer.from(run, 'latin1');
    if (isUtf8(raw)) return raw.toString();
    return run.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  });
}
