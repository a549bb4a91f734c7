// All that main knows of the places where administrators keep settings.

import type { Reading } from '../../core/data/read-values.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import type { Fields } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';

export type Found = Pick<Reading, 'values' | 'findings'>;

/** Migrates data and reads it. `document` is the text that it came from, if any. */
export type Reader = (data: Fields, document?: Document) => Found;

/** A file or a Registry key, which is never written. */
export interface Readable {
  /** Its path, as problems give it. */
  readonly name: string;
  /** Puts what it holds through `reader`. `root` differs from call to call as plugins come and go. */
  read(root: GroupField, reader: Reader): Found;
}

export interface AdminSource extends Readable {
  close(): void;
}

/** The path of a JSON file, or what opens any other source. */
export type Place = string | ((onChange: () => void) => AdminSource);

/** By layer, each lowest first. */
export type Places = Readonly<Record<'system' | 'policy', readonly Place[]>>;

/** The result of `managedSettings`. */
export interface ManagedSettings {
  /** Not for apps. */
  readonly '~places': unknown;
}
