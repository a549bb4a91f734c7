// What the parts of the decoder share: where in a value they are, and what they have had to forgive.
import type { $ZodType } from 'zod/v4/core';
import type { Keys } from '../../shared/paths.ts';
import type { Validation } from './validate.ts';

/** A way in which the decoded value differs from the stored JSON. */
export type Remark = {
  /** The keys inside the stored JSON, as they are written there. */
  at: Keys;
  /** The stored JSON at those keys. */
  raw?: unknown;
  /** The stored list or object that holds it. */
  holder?: unknown;
} & (
  | { kind: 'respelled'; meant?: string } // Understood, though in another form: "14" for 14, or the key "Size" for `size`.
  | { kind: 'digits'; text: string } // A number that was read as this text.
  | { kind: 'rejected'; reason: string } // A bad item or entry, which is left out of the value.
  | { kind: 'unknown'; suggest(): string | undefined } // A key that the schema does not name.
  | { kind: 'caught' } // Replaced by the schema itself, as by `.catch()`. That is no problem, but the JSON was not used.
  | { kind: 'generated'; value: unknown } // Filled in by a default that differs between calls. `value` is JSON.
);

/** Whether a remark is about stored JSON that the value does not reflect. */
export function isLoss({ kind }: Remark): boolean {
  return kind === 'rejected' || kind === 'unknown' || kind === 'caught';
}

/** Gives the text of the number at `keys` inside the stored JSON, such as "1.10", or undefined if that is unknown. */
export type NumberText = (keys: Keys) => string | undefined;

export interface Context {
  readonly at: Keys;
  readonly remarks: Remark[];
  /** Whether to accept only what the library itself would have written. A union tries that first. */
  readonly isExact: boolean;
  readonly numberText: NumberText | undefined;
  /** The part of the setting's default at `at`. It stands in for a required key that is missing or bad. */
  readonly fallback: unknown;
  /** Whether the JSON is one layer of a merged record, which is validated together with the default's entries. */
  readonly isMergedLayer?: boolean;
}

/** Decodes the JSON for any schema. Unions and containers are handed it, to decode what is inside them. */
export type Read = (schema: $ZodType, raw: unknown, context: Context) => Validation;

export const NOT_EXACT: Validation = { ok: false, reason: 'It is not in the stored form', at: [] };

/** Why a value failed, and where inside it. */
export function reasonOf({ reason, at }: Validation & { ok: false }): string {
  return at.length > 0 ? `${reason} (at ${JSON.stringify(at.map(String).join('.'))})` : reason;
}

/** A command line or an INI file can only give a list or an object as JSON text. Other text is returned as it is. */
export function parseJsonText(text: string): unknown {
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
