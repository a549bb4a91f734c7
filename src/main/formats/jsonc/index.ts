import type { FileFormat } from '../format.ts';
import { JsoncDocument } from './document.ts';
import { salvage } from './salvage.ts';

/** The default format: JSON with comments, read as people type it and rewritten without disturbing their layout. */
export const jsonc: FileFormat<JsoncDocument> = {
  name: 'JSON',
  empty: JsoncDocument.EMPTY,
  parse: JsoncDocument.parse,
  salvage,
};
