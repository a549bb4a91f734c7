/** The heavy pieces of work that scaling.mjs times, each at its size and at a tenth of it. */
export const SCALING_CASES = [
  { label: 'A batch of 2,000 entries into a merged record', work: 'mergedBatch', size: 2000 },
  { label: 'An import of 2,000 entries into a merged record', work: 'mergedImport', size: 2000 },
  { label: 'Loading 100 plugins of 20 settings each', work: 'plugins', size: 100 },
  { label: '`reset` of 10,000 catch-all keys', work: 'catchAllReset', size: 10_000 },
  { label: 'A migration that reads and sets each of 4,000 entries', work: 'migration', size: 4000 },
  { label: 'Changing and saving each of 100,000 items on one line', work: 'changing', size: 100_000 },
  ...['compact', 'indented', 'commented'].map((layout) => ({
    label: `Opening a 30 MiB list of numbers, ${layout}`,
    work: 'opening',
    layout,
    size: 30,
  })),
  { label: 'Saving 20,000 settings with a comment on each group', work: 'saving', size: 20_000 },
];
