import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test as base } from '@playwright/test';

export { expect } from '@playwright/test';

export const makeScratch = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'settings-e2e-')));
export const removeScratch = (folder) => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
export const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));

export function writeFiles(folder, files) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
}

export const test = base.extend({
  /** An empty folder outside the checkout. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
  scratch: async ({}, use) => {
    const folder = makeScratch();
    await use(folder);
    removeScratch(folder);
  },
  /** Takes an app that is starting, and closes it before `scratch` is removed. */
  closeLater: async ({ scratch: _ }, use) => {
    const running = [];
    await use(async (starting) => {
      const app = await starting;
      running.push(app.electron ?? app);
      return app;
    });
    for (const electron of running) await electron.close();
  },
});
