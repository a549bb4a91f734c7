// The text that gets encrypted: a checksum, then the value as JSON.
// On Linux and macOS `safeStorage` does not authenticate, and about one wrong key in 256 "decrypts" to garbage.
// JSON also carries what it would lose, such as half a surrogate pair.
import { nodeCrypto } from '../node-crypto.ts';

const CHECKSUM_LENGTH = 64;

export function wrap(name: string, value: string): string {
  const checksum = nodeCrypto()
    .createHash('sha256')
    .update(JSON.stringify([name, value]));
  return checksum.digest('hex') + JSON.stringify(value);
}

/** Undefined unless `text` is exactly what `wrap` made for this name. */
export function unwrap(name: string, text: string): string | undefined {
  try {
    const value: unknown = JSON.parse(text.slice(CHECKSUM_LENGTH));
    return typeof value === 'string' && wrap(name, value) === text ? value : undefined;
  } catch {
    return undefined;
  }
}
