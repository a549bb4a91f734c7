/** Prints each skipped test with its reason. Returns false if `NO_SKIPS` is set, as in CI on Linux, and there is one. */
export function reportSkipped(tests) {
  for (const { name, reason } of tests) console.log(`Skipped: ${name}\n  ${reason || 'It gives no reason.'}`);
  if (tests.length === 0 || !process.env.NO_SKIPS) return true;
  console.error(`NO_SKIPS is set, and ${tests.length} tests were skipped.`);
  return false;
}
