import { contentOf } from '../../shared/list-items.ts';

/** How far a busy page may lag behind an item that never rests. */
const KEPT_MS = 30_000;

/** The values that one item of a list has had lately. It keeps their fingerprints, since an item may be large. */
export class ItemHistory {
  /** Oldest first, with the time of each. */
  readonly #fingerprints = new Map<number, number>();

  has(item: unknown): boolean {
    return this.#fingerprints.has(fingerprintOf(item));
  }

  add(item: unknown): void {
    const [fingerprint, now] = [fingerprintOf(item), performance.now()];
    this.#fingerprints.delete(fingerprint);
    this.#fingerprints.set(fingerprint, now);
    for (const [old, time] of this.#fingerprints) {
      if (now - time < KEPT_MS) break;
      this.#fingerprints.delete(old);
    }
  }
}

/** 53 bits, from two multiplying hashes. Not `node:crypto`, since `/testing` also runs in a browser. */
function fingerprintOf(item: unknown): number {
  const content = contentOf(item);
  let [high, low] = [0x811c9dc5, 0x811c9dc5];
  for (let index = 0; index < content.length; index++) {
    low = Math.imul(low ^ content.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x5bd1e995);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
