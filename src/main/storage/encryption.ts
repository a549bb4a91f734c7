// electron-store's encrypted format: a 16-byte IV, a colon, the cipher text and, for GCM, a 16-byte tag.
// Its own cipher cannot be called on a copy's bytes, tell a wrong key from damage, or write what its older versions read.
import buffer from 'node:buffer';
import type { CipherGCM, DecipherGCM } from 'node:crypto';
import { SettingsError } from '../../shared/errors.ts';
import { decodeText } from '../formats/encoding.ts';

const ALGORITHMS = ['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'] as const;
const BLOCK = 16;
const COLON = 0x3a;

export interface EncryptionOptions {
  /** electron-store's option of this name. The file and its copies are encrypted with it. */
  encryptionKey?: string | NodeJS.ArrayBufferView | undefined;
  /** electron-store's option of this name. The default is "aes-256-cbc". */
  encryptionAlgorithm?: (typeof ALGORITHMS)[number] | undefined;
}

export interface Decrypted {
  readonly plain: Buffer;
  /** `damaged`: the key is right, and the rest is not. `doubtful`: too little is left to tell whether the key is right. */
  readonly state: 'whole' | 'damaged' | 'doubtful';
}

/** `isJson` is false for a file in the app's own format. */
export function encryptionFrom(options: EncryptionOptions, { isJson = true } = {}): Encryption | undefined {
  const { encryptionKey: key, encryptionAlgorithm: algorithm = 'aes-256-cbc' } = options;
  if (!ALGORITHMS.includes(algorithm))
    throw new SettingsError('invalid-option', `\`encryptionAlgorithm\` must be one of ${ALGORITHMS.join(', ')}.`);
  if (key === undefined) return undefined;
  if (typeof key === 'string' && key) return new Encryption(Buffer.from(key), algorithm, isJson);
  if (ArrayBuffer.isView(key))
    return new Encryption(Buffer.from(new Uint8Array(key.buffer, key.byteOffset, key.byteLength)), algorithm, isJson);
  const kinds = 'a string that is not empty, a Buffer, a typed array or a DataView';
  throw new SettingsError('invalid-option', `\`encryptionKey\` must be ${kinds}.`);
}

/** Whether the bytes are encrypted, with any key. An IV can begin as JSON does, so the bytes after it count too. */
export function looksEncrypted(bytes: Buffer): boolean {
  if (bytes[BLOCK] !== COLON) return false;
  const start = bytes.toString('latin1', 0, 16 * BLOCK);
  // Without its zeros, UTF-16 reads as the rest does.
  const startsAsJson = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(\{\s*["/]|\/[/*])/.test(start.replaceAll('\0', ''));
  const hasBinaryIv = /[^\t\n\r -\ufffc]/.test(new TextDecoder().decode(bytes.subarray(0, BLOCK)));
  if (hasBinaryIv && !startsAsJson) return true;
  const controls = start.replace(/[\0\t\n\r -\xff]/g, '').length;
  return !start.slice(0, 4).includes('\0') && controls > 1 + start.length / 32;
}

export class Encryption {
  readonly #key: Buffer;
  readonly #algorithm: string;
  readonly #hasTag: boolean;
  readonly #isJson: boolean;
  readonly #crypto = process.getBuiltinModule('node:crypto');

  constructor(key: Buffer, algorithm: (typeof ALGORITHMS)[number], isJson: boolean) {
    this.#isJson = isJson;
    this.#key = key;
    this.#algorithm = algorithm;
    this.#hasTag = algorithm === 'aes-256-gcm';
  }

  encrypt(plain: Buffer): Buffer {
    // electron-store 12 salts the key with the IV, and 8 and 10 with the IV read as UTF-8. In ASCII the two are the same.
    const iv = Buffer.from(this.#crypto.randomBytes(BLOCK).map((byte) => byte & 0x7f));
    // A control character, so that it never passes for text.
    iv[0] = 0x10 | (iv.readUint8(0) & 0x0f);
    const cipher = this.#crypto.createCipheriv(this.#algorithm, this.#derive(iv), iv);
    const parts = [iv, Buffer.of(COLON), cipher.update(plain), cipher.final()];
    return Buffer.concat(this.#hasTag ? [...parts, (cipher as CipherGCM).getAuthTag()] : parts);
  }

  /** Encrypts the bytes for a backup, unless they are encrypted already. */
  encryptIfPlain(bytes: Buffer): Buffer {
    return this.isPlain(bytes) ? this.encryptAnyText(bytes) : bytes;
  }

  /** Recodes the text as UTF-8 and pads a short one, because `decrypt` tells the right key by the text that it gives. */
  encryptAnyText(bytes: Buffer): Buffer {
    const text = Buffer.from(decodeText(bytes).text);
    return this.encrypt(isText(text) ? text : Buffer.concat([text, Buffer.alloc(2 * BLOCK, ' ')]));
  }

  isPlain(bytes: Buffer): boolean {
    return !looksEncrypted(bytes) && (this.decrypt(bytes)?.state ?? 'doubtful') === 'doubtful';
  }

  /** Undefined for plain bytes, and for those of another key or algorithm. */
  decrypt(bytes: Buffer): Decrypted | undefined {
    if (bytes[BLOCK] !== COLON) return undefined;
    const iv = bytes.subarray(0, BLOCK);
    const body = bytes.subarray(BLOCK + 1);
    let doubtful: Decrypted | undefined;
    for (const salt of buffer.isUtf8(iv) ? [iv] : [iv, iv.toString()]) {
      const key = this.#derive(salt);
      const whole = this.#decryptWhole(key, iv, body);
      // Only GCM proves the key. CTR accepts any key and CBC one in 256, so there the text has to prove it.
      if (whole && (this.#hasTag || isText(whole))) return { plain: whole, state: 'whole' };
      if (whole && !this.#isJson && looksEncrypted(bytes) && isPrintable(whole))
        return { plain: whole, state: 'whole' };
      const plain = this.#crypto.createDecipheriv(this.#algorithm, key, iv).setAutoPadding(false).update(body);
      if (!startsAsObject(plain)) continue;
      if (plain.length >= BLOCK) return { plain, state: 'damaged' };
      doubtful = { plain, state: 'doubtful' };
    }
    return doubtful;
  }

  #decryptWhole(key: Buffer, iv: Buffer, body: Buffer): Buffer | undefined {
    try {
      const decipher = this.#crypto.createDecipheriv(this.#algorithm, key, iv);
      if (this.#hasTag && body.length < BLOCK) return undefined;
      if (this.#hasTag) (decipher as DecipherGCM).setAuthTag(body.subarray(-BLOCK));
      return Buffer.concat([decipher.update(this.#hasTag ? body.subarray(0, -BLOCK) : body), decipher.final()]);
    } catch {
      return undefined;
    }
  }

  #derive(salt: Buffer | string): Buffer {
    return this.#crypto.pbkdf2Sync(this.#key, salt, 10_000, 32, 'sha512');
  }
}

/** Random bytes start like a JSON object less than once in a billion times. */
function startsAsObject(plain: Buffer): boolean {
  const start = new TextDecoder().decode(plain.subarray(0, BLOCK), { stream: true });
  return /^(\{\s*(["}][\t\n\r -\ufffc]*)?)?$/.test(start);
}

/** Random bytes do not stay valid UTF-8 for long, so only a short text also has to look like JSON. */
function isText(plain: Buffer): boolean {
  if (!buffer.isUtf8(plain)) return false;
  return plain.length >= 2 * BLOCK || /^\{\s*("[^"]*"\s*:.+)?\}\s*$/s.test(plain.toString());
}

/** A short text in a format other than JSON has no shape to check, so it only has to be printable. */
function isPrintable(plain: Buffer): boolean {
  return buffer.isUtf8(plain) && /^[\t\n\r\P{Cc}]+$/u.test(plain.toString());
}
