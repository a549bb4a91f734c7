import type { Reading } from './observation.ts';

/** Bounds and state arrive in separate events, and agree only once those stop. */
export const QUIET_MS = 100;
/** A long drag is saved this often, in case the app crashes during it. */
const LONGEST_BURST_MS = 1000;

/** Collects the readings of a window until its events stop, and then hands them over together. */
export class Burst {
  readonly #onEnd: (readings: readonly Reading[]) => void;
  #readings: Reading[] = [];
  #startedAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(onEnd: (readings: readonly Reading[]) => void) {
    this.#onEnd = onEnd;
  }

  add(reading: Reading): void {
    if (this.#readings.length === 0) this.#startedAt = performance.now();
    this.#readings.push(reading);
    clearTimeout(this.#timer);
    if (performance.now() - this.#startedAt > LONGEST_BURST_MS) this.end();
    else this.#timer = setTimeout(() => this.end(), QUIET_MS);
  }

  end(): void {
    const readings = this.#readings;
    this.discard();
    if (readings.length > 0) this.#onEnd(readings);
  }

  discard(): void {
    clearTimeout(this.#timer);
    this.#readings = [];
  }
}
