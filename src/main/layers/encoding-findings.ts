import path from 'node:path';
import type { Finding } from '../../core/problems.ts';
import type { Encoding } from '../formats/encoding.ts';

/** Reports a file whose encoding had to be guessed. */
export function encodingFindings(file: string, { guessed }: Encoding): Finding[] {
  if (!guessed) return [];
  const message = `${path.basename(file)} has text that is not UTF-8. It was read as ${guessed}, which is a guess from the system's language. Check its letters, and save it as UTF-8.`;
  return [{ code: 'encoding-guessed', message, file }];
}
