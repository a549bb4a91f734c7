import fs from 'node:fs';
import { datedCopies, writeCopy } from '../disk/copies.ts';
import { decodeText, encodeText } from '../document/text/encoding.ts';

/**
 * Blanks a secret in the dated copies that were kept of a damaged file, where it would outlive its deletion.
 * They are not valid JSON, so it is found by its name, which may have survived, and by `ciphertext`, which may have.
 */
export function scrubCopies(file: string, name: string, ciphertext: unknown): void {
  for (const copy of datedCopies(file)) {
    const { text, encoding } = decodeText(fs.readFileSync(copy));
    const key = JSON.stringify(name);
    const byName = text
      .split(key)
      .map((part, index) => (index === 0 ? part : part.replace(/^(\s*:\s*")[\w+/=]+/, '$1')))
      .join(key);
    const scrubbed = typeof ciphertext === 'string' ? byName.replaceAll(ciphertext, '') : byName;
    if (scrubbed !== text) writeCopy(file, copy, encodeText(scrubbed, encoding));
  }
}
