// Uses an app from outside, through its page alone: a template's own command starts it, and its fuses bar a debugger in main.
import fs from 'node:fs';
import path from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { unattendedFlags } from '../../../scripts/lib/electron.mjs';
import { readJson, writeFiles } from '../../e2e/support/scratch.ts';

const BOUNDS = [90, 80, 1020, 560];
const FLAGS = [
  ...unattendedFlags,
  '--remote-debugging-port=0',
  '--password-store=basic',
  // Electron would otherwise fetch spelling dictionaries.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost',
];

const QUICK_START_PAGE = { sized: 'body', enlarge: (page) => page.keyboard.press('+') };

async function open(project, command, userData) {
  const running = project.start([...command, ...FLAGS, `--user-data-dir=${userData}`]);
  let ended = false;
  running.exited.then(() => (ended = true));
  const address = () => /DevTools listening on (\S+)\s/.exec(running.output)?.[1];
  await expect.poll(() => ended || address(), { timeout: 300_000, intervals: [100] }).toBeTruthy();
  expect(ended, running.output).toBe(false);

  const browser = await chromium.connectOverCDP(address());
  const find = () =>
    browser
      .contexts()[0]
      .pages()
      .find((page) => /^(file|http):/.test(page.url()));
  await expect.poll(find, { message: running.output, intervals: [100] }).toBeTruthy();
  const page = find();
  await page.waitForLoadState();
  expect(await page.pageErrors()).toEqual([]);
  return {
    page,
    bounds: () => page.evaluate(() => [screenX, screenY, outerWidth, outerHeight]),
    async quit() {
      await page.evaluate(() => void setTimeout(() => close()));
      expect(await running.exited, running.output).toBe(0);
    },
  };
}

/**
 * Starts `command` on a file that needs its migration, changes a setting in the page, moves the window, and finds
 * both after a restart. `url` says where the page must have come from.
 */
export function tryOut(title, project, command, url, { sized, enlarge } = QUICK_START_PAGE) {
  return test.step(title, async () => {
    const userData = fs.mkdtempSync(path.join(project.scratch, 'data-'));
    writeFiles(userData, { 'settings.json': '{ "fontSize": 20 }' });

    const first = await open(project, command, userData);
    expect(first.page.url()).toMatch(url);
    await expect(first.page.locator(sized)).toHaveCSS('font-size', '20px');
    await enlarge(first.page);
    await expect(first.page.locator(sized)).toHaveCSS('font-size', '22px');
    await first.page.evaluate(([, , width, height]) => resizeTo(width, height), BOUNDS);
    await expect.poll(async () => (await first.bounds()).slice(2)).toEqual(BOUNDS.slice(2));
    await first.page.evaluate(([x, y]) => moveTo(x, y), BOUNDS);
    await expect.poll(first.bounds).toEqual(BOUNDS);
    await first.quit();
    expect(readJson(userData, 'settings.json')).toEqual({ $version: '2.0.0', editor: { fontSize: 22 } });

    const second = await open(project, command, userData);
    await expect(second.page.locator(sized)).toHaveCSS('font-size', '22px');
    await expect.poll(second.bounds).toEqual(BOUNDS);
    await second.quit();
  });
}
