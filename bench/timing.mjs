// Used in main and in pages.
const ROUNDS = 11;

/** For work that causes batched saves: a shorter sample would hold either none of them or far more than its share. */
export const WITH_SAVES_MS = 400;

/** For work that waits for the disk: in a short sample, what the store before has left the disk to do would count too. */
export const ON_DISK_MS = 200;

export const median = (numbers) => numbers.toSorted((one, other) => one - other)[numbers.length >> 1];

/**
 * Microseconds for one call of each work, as the median of its samples. A work gets a count, and makes that many calls.
 * The works take turns, so that a noisy moment hits all alike.
 */
export async function race(works, sampleMs = 20) {
  const sample = async (work, count) => {
    const started = performance.now();
    await work(count);
    return performance.now() - started;
  };
  const entrants = [];
  for (const [name, work] of Object.entries(works)) {
    let count = 1;
    // Twice, so that a cold first call does not settle the count.
    while ((await sample(work, count)) < sampleMs || (await sample(work, count)) < sampleMs) count *= 2;
    entrants.push({ name, work, count, samples: [] });
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { work, count, samples } of entrants) samples.push(((await sample(work, count)) * 1000) / count);
  }
  return Object.fromEntries(entrants.map(({ name, samples }) => [name, median(samples)]));
}

let counter = 100;

/** Loops over `call`, giving it a new number each time. Using the result keeps the compiler from dropping the call. */
export const repeat = (call) => (count) => {
  for (let index = 0; index < count; index++) if (call(counter++) === null) throw new Error('No value.');
};

export const repeatAwaited = (call) => async (count) => {
  for (let index = 0; index < count; index++) await call(counter++);
};

export const mapValues = (things, make) =>
  Object.fromEntries(Object.entries(things).map(([name, thing]) => [name, make(thing, name)]));
