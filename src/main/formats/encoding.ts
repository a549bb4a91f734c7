import buffer from 'node:buffer';

export interface Encoding {
  readonly name: 'utf-8' | 'utf-16le' | 'utf-16be';
  readonly bom: boolean;
  /** The code page in which bytes that were not UTF-8 were read. They are written back as UTF-8. */
  readonly guessed?: string | undefined;
}

export const UTF8: Encoding = { name: 'utf-8', bom: false };

const BOM = '\ufeff';
// 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some Node versions' TextDecoder mixes the two up.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The code pages of Windows, by language or else by script. */
const CODE_PAGES = {
  'Windows-1250': 'cs hr hu pl ro sk sl sq tk bs-Latn sr-Latn',
  'Windows-1254': 'tr az-Latn uz-Latn',
  'Windows-1257': 'et lt lv',
  'Windows-1258': 'vi',
  'Windows-1251': 'Cyrl',
  'Windows-1253': 'Grek',
  'Windows-1255': 'Hebr',
  'Windows-1256': 'Arab',
  'Windows-874': 'Thai',
  Shift_JIS: 'Jpan',
  'EUC-KR': 'Kore',
  GBK: 'Hans',
  Big5: 'Hant',
};
const WESTERN = 'Windows-1252';
/** In bytes read as Latin-1: a UTF-8 character of several bytes, or else a stray byte. */
const NOT_ASCII = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** Bytes that are not UTF-8 or UTF-16 are read in the code page of `locale`, which by default is the system's. */
export function decodeText(bytes: Buffer, locale?: string): { text: string; encoding: Encoding } {
  const name = detect(bytes);
  const guessed = name === 'utf-8' && !buffer.isUtf8(bytes) ? codePageOf(locale) : undefined;
  let text: string;
  if (guessed) text = decodeLegacy(bytes, guessed);
  else text = name === 'utf-8' ? bytes.toString() : decodeUtf16(bytes, name);
  const bom = text.startsWith(BOM);
  return { text: text.replace(/^\ufeff+/, ''), encoding: { name, bom, guessed } };
}

export function encodeText(text: string, { name, bom }: Encoding): Buffer {
  const bytes = Buffer.from(bom ? BOM + text : text, name === 'utf-8' ? 'utf8' : 'utf16le');
  return name === 'utf-16be' ? bytes.swap16() : bytes;
}

/** Without a BOM, UTF-16 shows in the zero halves of its first two characters. */
function detect([first, second, third, fourth]: Buffer): Encoding['name'] {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf-16be';
  return 'utf-8';
}

function decodeUtf16(bytes: Buffer, name: Encoding['name']): string {
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  return (name === 'utf-16be' ? even.swap16() : even).toString('utf16le');
}

function codePageOf(locale: string = new Intl.DateTimeFormat().resolvedOptions().locale): string {
  const { language, script } = new Intl.Locale(locale).maximize();
  const fitsLocale = (tag: string): boolean => [language, script, `${language}-${script}`].includes(tag);
  return Object.entries(CODE_PAGES).find(([, tags]) => tags.split(' ').some(fitsLocale))?.[0] ?? WESTERN;
}

/** Text that is mostly UTF-8 is read so, and only its stray bytes are guessed. This is decided for the file, then for each string. */
function decodeLegacy(bytes: Buffer, codePage: string): string {
  const decoder = codePage === WESTERN ? undefined : new TextDecoder(codePage);
  const legacy = (raw: string): string =>
    decoder?.decode(Buffer.from(raw, 'latin1')) ??
    raw.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  // Two bytes of Chinese, Japanese or Korean often pass for a Greek, Cyrillic or Arabic letter in UTF-8.
  const weightOf = (character: string): number =>
    !codePage.startsWith('Windows') && /^[\xc6-\xdf]/.test(character) ? 0.25 : 1;
  const isLegacy = (raw: string): boolean => {
    let strays = 0;
    let weight = 0;
    for (const [, character] of raw.matchAll(NOT_ASCII)) {
      if (character) weight += weightOf(character);
      else strays++;
    }
    // One stray byte counts against such letters only if the code page can read all of the text.
    return strays > weight && (strays > 1 || weight === 0 || !legacy(raw).includes('\ufffd'));
  };
  const mixed = (raw: string): string =>
    raw.replace(NOT_ASCII, (stray, character) => (character ? Buffer.from(stray, 'latin1').toString() : legacy(stray)));
  const whole = bytes.toString('latin1');
  // Western text is hardly ever UTF-8 by chance, as a word in the other code pages can be.
  if (decoder && !whole.startsWith('\xef\xbb\xbf') && isLegacy(whole)) return legacy(whole);
  return whole.replace(/^\xef\xbb\xbf|[^"\r\n]+/g, (run) => (isLegacy(run) ? legacy(run) : mixed(run)));
}
