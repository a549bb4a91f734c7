import { defineConfig } from '@playwright/test';
import e2e from '../../playwright.config.ts';

// A test may install a whole toolchain with an empty npm cache, and a dev server compiles as its first page loads.
export default defineConfig({
  ...e2e,
  testDir: '.',
  workers: 2,
  fullyParallel: true,
  outputDir: '../../test-results/setups',
  timeout: 900_000,
  expect: { timeout: 60_000 },
});
