import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These run on Node for Windows. See scripts/windows.mjs.
    exclude: ['test/windows/**'],
    reporters: ['default', './scripts/reporters/vitest.mjs'],
    // Its default leaves one core idle, which of two is half.
    maxWorkers: '100%',
    // Only to end a hang: the compiler and the property tests need over a minute on a busy machine.
    testTimeout: 180_000,
    expect: { poll: { timeout: 15_000, interval: 10 } },
    // Main requires `electron`, which in plain Node would otherwise start to download its binary.
    env: { ELECTRON_OVERRIDE_DIST_PATH: 'unused' },
  },
});
