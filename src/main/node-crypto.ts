import type * as Crypto from 'node:crypto';

/** Loads `node:crypto` at its first use. It takes several milliseconds, and most apps start without needing it. */
export function nodeCrypto(): typeof Crypto {
  return process.getBuiltinModule('node:crypto');
}
