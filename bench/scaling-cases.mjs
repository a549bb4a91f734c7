// The heavy pieces of work that scaling.mjs times, each at its size and at a tenth of it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** `limit` is the target for the full size, as a multiple of the floor. */
const CASES = [
  { label: 'A migration that reads and sets each of 4,000 entries', work: 'migration', size: 4000 },
  { label: 'Changing and saving each of 100,000 items on one line', work: 'changing', size: 100_000 },
  ...['compact', 'indented', 'commented'].map((layout) => ({
    label: `Opening a 30 MiB list of numbers, ${layout}, against \`JSON.parse\``,
    work: 'opening',
    layout,
    size: 30,
    limit: 5,
  })),
  { label: 'Saving 20,000 settings with comments, against none', work: 'saving', size: 20_000, limit: 1.5 },
];

/** Gives each case with its `tenth` and `full` figures: `time` and `floor` in microseconds, and `peak` in bytes. */
export function measureScaling(runApp) {
  const once = (given) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-bench-'));
    try {
      return runApp('scaling.mjs', { ...given, folder });
    } finally {
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    }
  };
  return CASES.map((given) => ({ ...given, tenth: once({ ...given, size: given.size / 10 }), full: once(given) }));
}
