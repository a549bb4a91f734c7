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
  const pagesAt = (url) =>
    browser
      .contexts()[0]
      .pages()
      .filter((page) => url.test(page.url()));
  const find = () => pagesAt(/^(file|http):(?!.*preferences\.html)/)[0];
  await expect.poll(find, { message: running.output, intervals: [100] }).toBeTruthy();
  const page = find();
  await page.waitForLoadState();
  expect(await page.pageErrors()).toEqual([]);
  return {
    page,
    pagesAt,
    bounds: () => page.evaluate(() => [screenX, screenY, outerWidth, outerHeight]),
    async quit() {
      await page.evaluate(() => void setTimeout(() => close()));
      expect(await running.exited, running.output).toBe(0);
    },
  };
}

/**
 * Starts `command` on a file that needs its migration, changes a setting in the page, moves the window, and finds
 * both after a restart. `url` says where the page must have come from. With `preferences`, it uses that window too.
 */
export function tryOut(title, project, command, url, options = {}) {
  const { sized, enlarge, preferences } = { ...QUICK_START_PAGE, ...options };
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

    const second = await open(project, preferences ? [...command, '--preferences'] : command, userData);
    await expect(second.page.locator(sized)).toHaveCSS('font-size', '22px');
    await expect.poll(second.bounds).toEqual(BOUNDS);
    if (preferences) await tryPreferences(second, sized);
    await second.quit();
  });
}

/** Changes the font size in the preferences window, sees the change in the first window, and closes the former. */
async function tryPreferences(app, sized) {
  const windows = () => app.pagesAt(/preferences\.html$/);
  await expect.poll(() => windows().length).toBe(1);
  const [page] = windows();
  const field = page
    .getByRole('spinbutton', { name: 'Font size' })
    .or(page.getByRole('textbox', { name: 'Font size' }));
  await page.getByRole('tab', { name: 'Editor' }).click();
  await field.fill('30');
  await field.press('Enter');
  await expect(app.page.locator(sized)).toHaveCSS('font-size', '30px');

  await expect(page.locator('settings-panel')).toHaveCSS('height', `${await page.evaluate(() => innerHeight)}px`);
  const complaints = (await page.consoleMessages()).filter((message) => ['error', 'warning'].includes(message.type()));
  expect([...complaints.map((message) => message.text()), ...(await page.pageErrors())]).toEqual([]);
  const blocked = await page.evaluate(
    () =>
      new Promise((resolve) => {
        globalThis.ran = () => resolve('nothing');
        addEventListener('securitypolicyviolation', ({ blockedURI }) => resolve(blockedURI));
        const script = document.createElement('script');
        script.textContent = 'ran()';
        document.head.append(script);
      }),
  );
  expect(blocked).toBe('inline');
  expect(windows()).toHaveLength(1);
  await page.evaluate(() => void setTimeout(() => close()));
}
