import { test as base } from '@playwright/test';
import { onVirtualDisplay } from '../../../scripts/lib/display.mjs';

/** Windows on one screen share the keyboard's focus, so on Linux each worker has a screen of its own. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
  ownScreen: [({}, use) => onVirtualDisplay(() => use(undefined)), { scope: 'worker', auto: true }],
});
