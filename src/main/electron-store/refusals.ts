// The keys and values that electron-store refuses. The messages are its own, because apps match on them.
import { type Parts, RECORD_KEY } from './keys.ts';
import type { FileOptions } from './options.ts';

export function assertNotRecord(parts: Parts): void {
  if (parts[0] !== RECORD_KEY) return;
  throw new TypeError(
    `Please don't use the ${RECORD_KEY} key, as it's used to manage this module internal operations.`,
  );
}

export function assertStorable(key: string, value: unknown, { serialize }: Pick<FileOptions, 'serialize'>): void {
  const type = typeof value;
  if (type === 'undefined' || type === 'function' || type === 'symbol' || (type === 'bigint' && !serialize))
    throw new TypeError(
      `Setting a value of type \`${type}\` for key \`${key}\` is not allowed as it's not supported by JSON`,
    );
  // Throws a TypeError for a cycle, or for a bigint further down.
  if (!serialize) JSON.stringify(value);
}

export function assertCallback(callback: unknown): void {
  if (typeof callback === 'function') return;
  throw new TypeError(`Expected \`callback\` to be of type \`function\`, got ${typeof callback}`);
}
