import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { buildDemo } from '../../scripts/lib/demo.mjs';
import { launchDemo } from '../../scripts/lib/demo-driver.mjs';
import { electronBinary, unattendedFlags } from '../../scripts/lib/electron.mjs';
import { root } from '../../scripts/lib/run.mjs';
import { test as base, expect, readJson, writeFiles } from './support/scratch.ts';

let folder;
base.beforeAll(() => {
  folder = buildDemo();
});

const test = base.extend({
  start: ({ scratch, closeLater }, use) =>
    use((options) => closeLater(launchDemo({ folder, userData: scratch, ...options }))),
});

function menuItem({ electron }, label) {
  return electron.evaluateHandle(({ Menu }, wanted) => {
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
    return items.find((item) => item.label === wanted);
  }, label);
}

const choose = async (demo, label) => (await menuItem(demo, label)).evaluate((item) => void item.click());

/** Playwright cannot reach native dialogs, so this picks `file` in them. Returns a reader of the messages shown. */
async function answerDialogs({ electron }, file) {
  const messages = await electron.evaluateHandle(({ dialog }, filePath) => {
    const shown = [];
    dialog.showOpenDialog = async () => ({ filePaths: [filePath] });
    dialog.showSaveDialog = async () => ({ filePath });
    dialog.showMessageBox = async (options) => shown.push(options);
    return shown;
  }, file);
  return () => messages.jsonValue();
}

test('theme and font follow the preferences live', async ({ start }) => {
  const demo = await start();
  const preferences = await demo.openPreferences();
  const paper = () => demo.notes.evaluate(() => getComputedStyle(document.body).backgroundColor);

  for (const [label, theme, colour] of [
    ['Dark', 'dark', 'rgb(29, 30, 34)'],
    ['Light', 'light', 'rgb(255, 254, 252)'],
  ]) {
    await preferences.locator('settings-panel').getByRole('combobox', { name: 'Theme' }).selectOption(label);
    await expect.poll(() => demo.electron.evaluate(({ nativeTheme }) => nativeTheme.themeSource)).toBe(theme);
    await expect.poll(paper).toBe(colour);
  }

  await demo.setFontSize(preferences, 21);
  await preferences.getByRole('combobox', { name: 'Font' }).selectOption('Monospace');
  await expect.poll(() => demo.look()).toEqual({ theme: 'light', font: 'monospace', fontSize: 21 });
});

test('the menu checkbox, the switch and the sidebar agree, whichever is used', async ({ start }) => {
  const demo = await start();
  const toggle = (await demo.openPreferences()).getByRole('switch', { name: 'Show sidebar' });
  const item = await menuItem(demo, 'Show sidebar');
  const states = () =>
    Promise.all([item.evaluate(({ checked }) => checked), toggle.isChecked(), demo.notes.isVisible('#sidebar')]);

  await toggle.click();
  await expect.poll(states).toEqual([false, false, false]);
  await choose(demo, 'Show sidebar');
  await expect.poll(states).toEqual([true, true, true]);
  await choose(demo, 'Show sidebar');
  await expect.poll(states).toEqual([false, false, false]);

  await demo.quit();
  expect(await (await menuItem(await start(), 'Show sidebar')).evaluate(({ checked }) => checked)).toBe(false);
});

test('the View menu zooms both windows, and the zoom is kept', async ({ start }) => {
  const demo = await start();
  const scaleOf = (page) => page.evaluate(() => devicePixelRatio);
  const zoomed = 1.1 * (await scaleOf(demo.notes));
  const preferences = await demo.openPreferences();
  await choose(demo, 'Zoom in');
  for (const page of [demo.notes, preferences]) await expect.poll(() => scaleOf(page)).toBeCloseTo(zoomed);
  await demo.quit();

  const again = await start();
  await expect.poll(() => scaleOf(again.notes)).toBeCloseTo(zoomed);
  await choose(again, 'Actual size');
  await expect.poll(() => scaleOf(again.notes)).toBeCloseTo(zoomed / 1.1);
});

test('a snippet reaches the Insert menu, and the plugin the notes window', async ({ start }) => {
  const demo = await start();
  const preferences = await demo.openPreferences();
  await preferences.getByRole('tab', { name: 'Plugins' }).click();
  await preferences.getByRole('switch', { name: 'Count towards a goal' }).check();
  await expect(demo.notes.locator('#words')).toHaveText(/^\d+ words of 500$/);

  await preferences.getByRole('tab', { name: 'Insert' }).click();
  await preferences.getByRole('button', { name: 'Add to Snippets' }).click();
  for (const keys of [...'Hi', 'Tab', ...'Hello', 'Tab', 'Enter', 'Alt+h']) await preferences.keyboard.press(keys);
  await expect.poll(async () => (await menuItem(demo, 'Hi')).evaluate((item) => item?.accelerator)).toBe('Alt+H');
  await demo.notes.getByRole('button', { name: 'New note' }).click();
  await choose(demo, 'Hi');
  await expect(demo.notes.locator('#editor')).toHaveValue('Hello');
});

test('both pages are sandboxed, load without errors, and run no inline script', async ({ start }) => {
  const demo = await start();
  for (const page of [demo.notes, await demo.openPreferences()]) {
    const errors = (await page.consoleMessages()).filter((message) => message.type() === 'error');
    expect([...errors.map((message) => message.text()), ...(await page.pageErrors())]).toEqual([]);

    const win = await demo.electron.browserWindow(page);
    const given = await win.evaluate(({ webContents }) => webContents.getLastWebPreferences());
    expect(given).toMatchObject({ sandbox: true, contextIsolation: true });

    const blocked = await page.evaluate(
      () =>
        new Promise((resolve) => {
          globalThis.ran = () => resolve('nothing');
          addEventListener('securitypolicyviolation', ({ blockedURI }) => resolve(blockedURI));
          document.head.append(Object.assign(document.createElement('script'), { textContent: 'ran()' }));
        }),
    );
    expect(blocked).toBe('inline');
  }
});

test("version 1's settings are migrated", async ({ start, scratch }) => {
  const old = '{ "darkMode": true, "fontSize": 18 }';
  writeFiles(scratch, { 'settings.json': old });
  const demo = await start();
  await expect.poll(() => demo.look()).toMatchObject({ theme: 'dark', fontSize: 18 });
  await demo.quit();

  const { $schema, ...stored } = readJson(scratch, 'settings.json');
  expect(stored).toEqual({ $version: '2.0.0', theme: 'dark', editor: { fontSize: 18 } });
  expect(fs.readFileSync(path.join(scratch, 'settings.v0.0.0.json'), 'utf8')).toBe(old);
});

test('notes outlast a restart, and a reset of all settings', async ({ start }) => {
  const demo = await start();
  await demo.notes.getByRole('button', { name: 'New note' }).click();
  await demo.notes.locator('#editor').pressSequentially('<b>Plums</b> and lemons');
  const preferences = await demo.openPreferences();
  await demo.setFontSize(preferences, 21);
  await expect.poll(() => demo.look()).toMatchObject({ fontSize: 21 });
  await preferences.getByRole('button', { name: 'Reset all' }).click();
  await preferences.locator('dialog').getByRole('button', { name: 'Reset' }).click();
  await expect.poll(() => demo.look()).toMatchObject({ fontSize: 15 });
  await demo.quit();

  const { notes } = await start();
  await expect(notes.locator('#editor')).toHaveValue('<b>Plums</b> and lemons');
  await expect(notes.locator('#list strong').first()).toHaveText('<b>Plums</b> and lemons');
});

test('--settings-dir keeps settings and placements in that folder', async ({ start, scratch }) => {
  const chosen = path.join(scratch, 'my settings');
  writeFiles(chosen, { 'settings.json': '{ "$version": "2.0.0", "editor": { "fontSize": 24 } }' });
  const userData = path.join(scratch, 'data');
  const demo = await start({ userData, cwd: scratch, args: ['--settings-dir', 'my settings'] });
  expect(await demo.look()).toMatchObject({ fontSize: 24 });
  await demo.setFontSize(await demo.openPreferences(), 12);
  await demo.move({ x: 40, y: 50, width: 600, height: 400 });
  await expect.poll(() => demo.look()).toMatchObject({ fontSize: 12 });
  await demo.quit();

  expect(readJson(chosen, 'settings.json').editor).toEqual({ fontSize: 12 });
  expect(fs.readdirSync(chosen)).toContain('window-state.json');
  expect(fs.readdirSync(userData).filter((name) => /^(settings|notes|window-state)\./.test(name))).toEqual([]);
});

test('--settings-dir without a folder says so and exits', ({ scratch }) => {
  const args = [...unattendedFlags, `--user-data-dir=${scratch}`, folder, '--settings-dir'];
  const result = spawnSync(electronBinary(), args, { encoding: 'utf8', timeout: 60_000 });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('--settings-dir needs a folder') });
});

test('Reset window positions moves the window back, for good', async ({ start }) => {
  let demo = await start();
  const initial = await demo.bounds();
  const moved = { x: 40, y: 50, width: 600, height: 400 };
  await demo.move(moved);
  await demo.quit();

  demo = await start();
  await expect.poll(() => demo.bounds()).toEqual(moved);
  await choose(demo, 'Reset window positions');
  await expect.poll(() => demo.bounds()).toEqual(initial);
  await demo.quit();

  expect(await (await start()).bounds()).toEqual(initial);
});

test('Export and Import carry settings over, and say what did not work', async ({ start, scratch }) => {
  writeFiles(scratch, {
    'settings.json': '{ "$version": "2.0.0", "editor": { "fontSize": 24 } }',
    'partly.json': '{ "$version": "2.0.0", "editor": { "font": "serif", "fontSize": 900 } }',
  });
  const exported = path.join(scratch, 'exported.json');
  const from = await start();
  await answerDialogs(from, exported);
  await choose(from, 'Export settings…');
  await expect.poll(() => fs.existsSync(exported)).toBe(true);
  await from.quit();

  const to = await start({ userData: path.join(scratch, 'other') });
  for (const [name, message, look] of [
    ['exported.json', { type: 'info', message: 'Settings imported: 1. Skipped: 0.' }, { fontSize: 24 }],
    ['partly.json', { type: 'warning', detail: expect.stringContaining('fontSize') }, { font: 'serif', fontSize: 24 }],
    ['gone.json', { type: 'error', detail: expect.stringContaining('gone.json') }, { font: 'serif', fontSize: 24 }],
  ]) {
    const messages = await answerDialogs(to, path.join(scratch, name));
    await choose(to, 'Import settings…');
    await expect.poll(messages).toMatchObject([message]);
    await expect.poll(() => to.look()).toMatchObject(look);
  }
});

test.describe('@linux', () => {
  test.skip(process.platform !== 'linux', 'These use xdg-open and Xvfb.');

  test('Open settings file starts an editor, and its edit shows at once', async ({ start, scratch }) => {
    const editor = `#!/bin/sh\necho '{ "$version": "2.0.0", "editor": { "fontSize": 30 } }' > "$1"\n`;
    fs.writeFileSync(path.join(scratch, 'xdg-open'), editor, { mode: 0o755 });
    const demo = await start({ env: { ...process.env, PATH: `${scratch}:${process.env.PATH}` } });
    await choose(demo, 'Open settings file');
    await expect.poll(() => demo.look()).toMatchObject({ fontSize: 30 });
  });

  function startWithoutDisplay(scratch, ...args) {
    const env = { ...process.env, DISPLAY: '', XDG_CONFIG_HOME: scratch };
    return spawnSync('npm', ['start', '--', ...args], { cwd: root, env, encoding: 'utf8', timeout: 110_000 });
  }

  test('npm start with no display takes the trip and saves a screenshot', ({ scratch }) => {
    const screenshot = path.join(root, 'test-results', 'demo.png');
    fs.rmSync(screenshot, { force: true });
    const { status, stdout, stderr } = startWithoutDisplay(scratch);
    expect(status, stdout + stderr).toBe(0);
    expect(stdout).toContain('There is no display');
    expect(stdout).toMatch(/^ok +Quit and start again.*: the dark theme and 17 px/m);
    expect(stdout).toMatch(/^ok +Look at the restored window: 780×540 at 60,70/m);
    expect(fs.readFileSync(screenshot).toString('latin1', 1, 4)).toBe('PNG');
  });

  test('npm start fails when a step does', ({ scratch }) => {
    // The override hides the saved size again after the restart.
    const { status, stderr } = startWithoutDisplay(scratch, '--setting', 'editor.fontSize=12');
    expect(stderr).toMatch(/^FAILED +Quit and start again.*expected .* 17 px .*, but saw .* 12 px/m);
    expect(status).toBe(1);
  });
});
