// Runs each page of docs/recipes, and the README's smallest example, from their own text.
import fs from 'node:fs';
import path from 'node:path';
import { section } from '../setups/support/recipe.ts';
import { lacking } from '../support/needs.ts';
import { RECIPES } from '../support/recipes.ts';
import { expect } from './support/app.ts';
import { test } from './support/desktop.ts';
import { recipeApp } from './support/recipe-app.ts';

const tested = [];
function testRecipe(name, title, body) {
  tested.push(name);
  test(`${name}: ${title}`, body);
}

const MENU_ITEM = `globalThis.menuItem = (label) =>
  electron.Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items).find((item) => item.label === label);`;
/** A test cannot reach a native dialog. This notes each message, and presses the button that \`answer\` names. */
const DIALOGS = `globalThis.messages = [];
  electron.dialog.showMessageBox = async ({ message }) => (messages.push(message), { response: globalThis.answer });`;

async function start(app, options = undefined) {
  const electron = await app.launch(options);
  await electron.evaluate(({ app }) => app.whenReady());
  return electron;
}

const set = (electron, key, value) => electron.evaluate((_, given) => settings.set(...given), [key, value]);

testRecipe('dark-mode', 'the window and the page are dark from the start, and follow', async ({ createApp }) => {
  const app = recipeApp(createApp, 'dark-mode', {
    stored: { theme: 'dark' },
    before: `electron.app.on('browser-window-created', (_, win) => {
      globalThis.win = win;
      win.webContents.once('did-start-loading', () => (globalThis.firstColour = win.getBackgroundColor()));
    });`,
    files: { 'renderer.ts': 'globalThis.firstColour = getComputedStyle(document.documentElement).backgroundColor;' },
  });
  const electron = await start(app);
  const page = await electron.firstWindow();
  await page.waitForLoadState();
  expect(await electron.evaluate(() => firstColour)).toBe('#1D1E22');
  expect(await page.evaluate(() => firstColour)).toBe('rgb(29, 30, 34)');

  await set(electron, 'theme', 'light');
  await expect(page.locator('html')).toHaveCSS('background-color', 'rgb(255, 254, 252)');
  await expect.poll(() => electron.evaluate(() => win.getBackgroundColor())).toBe('#FFFEFC');
});

testRecipe('menu-checkbox', 'the menu, the tray and the setting agree', async ({ createApp }) => {
  const before = `${MENU_ITEM}
    const { setContextMenu } = electron.Tray.prototype;
    electron.Tray.prototype.setContextMenu = function (menu) {
      globalThis.trayItem = menu.items[0];
      setContextMenu.call(this, menu);
    };`;
  const app = recipeApp(createApp, 'menu-checkbox', { before, stored: { notifications: false } });
  fs.copyFileSync('docs/screenshot.png', path.join(app.folder, 'tray.png'));
  const electron = await start(app);
  const states = () =>
    electron.evaluate(() => [menuItem('Show notifications').checked, trayItem.checked, settings.get('notifications')]);

  expect(await states()).toEqual([false, false, false]);
  await electron.evaluate(() => trayItem.click());
  expect(await states()).toEqual([true, true, true]);
  await electron.evaluate(() => menuItem('Show notifications').click());
  expect(await states()).toEqual([false, false, false]);
  await electron.evaluate(() => settings.reset());
  expect(await states()).toEqual([true, true, true]);
});

const PACKAGED = `Object.defineProperty(electron.app, 'isPackaged', { value: true });`;

testRecipe(
  'launch-at-login',
  'on Linux, the autostart file and the setting follow each other',
  async ({ createApp }) => {
    test.skip(...lacking('Linux'));
    const app = recipeApp(createApp, 'launch-at-login', { before: PACKAGED });
    const file = path.join(app.scratch, 'autostart', 'scratch-app.desktop');
    const first = await start(app);
    await set(first, 'launchAtLogin', true);
    expect(fs.readFileSync(file, 'utf8')).toContain(`\nExec="${await first.evaluate(() => process.execPath)}"\n`);
    await set(first, 'launchAtLogin', false);
    expect(fs.existsSync(file)).toBe(false);
    await set(first, 'launchAtLogin', true);
    await first.close();

    fs.rmSync(file);
    expect(await (await start(app)).evaluate(() => settings.get('launchAtLogin'))).toBe(false);
    expect(fs.existsSync(file)).toBe(false);
  },
);

testRecipe(
  'launch-at-login',
  'with Windows’ answers stood in, a disabled item turns the setting off',
  async ({ createApp }) => {
    const before = `${PACKAGED}
    globalThis.calls = [];
    electron.app.getLoginItemSettings = () => ({ openAtLogin: true, executableWillLaunchAtLogin: false });
    electron.app.setLoginItemSettings = (given) => calls.push(given);
    electron.app.whenReady().then(() => Object.defineProperty(process, 'platform', { value: 'win32' }));`;
    const electron = await start(recipeApp(createApp, 'launch-at-login', { before, stored: { launchAtLogin: true } }));
    expect(await electron.evaluate(() => [settings.get('launchAtLogin'), calls])).toEqual([false, []]);
    await set(electron, 'launchAtLogin', true);
    expect(await electron.evaluate(() => calls)).toEqual([{ openAtLogin: true }]);
  },
);

testRecipe(
  'zoom',
  'windows open at the saved zoom, and the menu changes it within its limits',
  async ({ createApp }) => {
    const electron = await start(recipeApp(createApp, 'zoom', { before: MENU_ITEM, stored: { zoom: 190 } }));
    const page = await electron.open();
    const scale = await electron.evaluate(({ screen }) => screen.getPrimaryDisplay().scaleFactor);
    const isAt = (zoom) => expect.poll(() => page.evaluate(() => devicePixelRatio)).toBeCloseTo((scale * zoom) / 100);
    const choose = (label) => electron.evaluate((_, wanted) => menuItem(wanted).click(), label);

    await isAt(190);
    await choose('Zoom in');
    await choose('Zoom in');
    await isAt(200);
    await choose('Actual size');
    await choose('Zoom out');
    await isAt(90);
  },
);

test.describe(() => {
  test.skip(...lacking('Xorg and openbox'));

  testRecipe('shortcuts', 'real key presses follow the settings', async ({ createApp, desktop }) => {
    const app = recipeApp(createApp, 'shortcuts', { before: DIALOGS });
    const electron = await start(app, { env: desktop.env });
    await electron.open();
    await electron.evaluate(({ BrowserWindow }) => {
      globalThis.win = BrowserWindow.getAllWindows()[0];
      globalThis.sent = [];
      win.webContents.send = (channel) => sent.push(channel);
    });
    const press = (keys) => desktop.run('xdotool', 'key', keys);
    const read = (body) => expect.poll(() => electron.evaluate(body));
    await read(() => win.isFocused()).toBe(true);

    await set(electron, 'shortcuts', { newNote: 'CmdOrCtrl+J', showApp: 'CmdOrCtrl+Alt+J' });
    press('ctrl+n');
    press('ctrl+j');
    await read(() => sent).toEqual(['new-note']);
    await read(({ globalShortcut }) => globalShortcut.isRegistered('CmdOrCtrl+Alt+N')).toBe(false);
    await electron.evaluate(() => win.hide());
    await read(() => win.isVisible()).toBe(false);
    press('ctrl+alt+j');
    await read(() => win.isVisible()).toBe(true);

    await set(electron, 'shortcuts', { newNote: 'No such key', showApp: 'No such key' });
    await set(electron, 'shortcuts', { newNote: '', showApp: '' });
    await electron.evaluate(() => settings.reset('shortcuts'));
    await read(({ globalShortcut }) => globalShortcut.isRegistered('CmdOrCtrl+Alt+N')).toBe(true);
    await read(() => messages).toEqual(['No such key is not available. Choose another shortcut.']);
    await read(() => sent).toEqual(['new-note']);
  });
});

testRecipe('before-ready', 'a change offers a restart, and applies after it', async ({ createApp }) => {
  // The tests always run without a GPU, so the call is noted. Electron throws if it comes too late.
  const before = `${DIALOGS}
    const { disableHardwareAcceleration } = electron.app;
    electron.app.disableHardwareAcceleration = () => {
      disableHardwareAcceleration.call(electron.app);
      globalThis.disabled = true;
    };
    electron.app.relaunch = () => require('node:fs').writeFileSync(process.env.TEST_USER_DATA + '/relaunched', '');`;
  const app = recipeApp(createApp, 'before-ready', { before, stored: { displayScale: '1' } });
  const effects = async (electron) => [
    await electron.evaluate(() => globalThis.disabled === true),
    await (await electron.open()).evaluate(() => devicePixelRatio),
  ];
  const first = await start(app);
  expect(await effects(first)).toEqual([false, 1]);
  for (const value of ['2', '1', '2']) await set(first, 'displayScale', value);
  expect(await first.evaluate(() => messages)).toHaveLength(2);
  await first.evaluate(() => {
    globalThis.answer = 0;
    setImmediate(() => settings.set('hardwareAcceleration', false));
  });
  expect(await first.exited).toBe(0);
  expect(fs.existsSync(app.dataFile('relaunched'))).toBe(true);

  expect(await effects(await start(app))).toEqual([true, 2]);
});

testRecipe('language', 'main, the page and zod speak the chosen language after a restart', async ({ createApp }) => {
  const app = recipeApp(createApp, 'language', { stored: { language: 'en' } });
  const words = async (electron) => [
    await (await electron.open()).locator('body').textContent(),
    await electron.evaluate(({ Menu }) => Menu.getApplicationMenu().items[0].label),
    await set(electron, 'language', 'xx').catch((error) => error.message),
  ];
  const first = await start(app);
  expect(await words(first)).toEqual(['Welcome', 'File', expect.stringContaining('Invalid option')]);
  await set(first, 'language', 'de');
  await first.close();
  expect(await words(await start(app))).toEqual(['Willkommen', 'Datei', expect.stringContaining('Ungültige Option')]);
});

for (const library of ['zustand', 'redux', 'pinia', 'solid', 'angular']) {
  testRecipe(
    library,
    'the page shows the saved value, writes it, rolls back and follows main',
    async ({ createApp }) => {
      const stored = { $version: '2.0.0', editor: { fontSize: 70 } };
      const electron = await start(recipeApp(createApp, library, { stored }));
      const page = await electron.open();
      const button = page.getByRole('button');
      await expect(button).toHaveText('Text size: 70');

      await button.click();
      await expect.poll(() => electron.evaluate(() => settings.get('editor.fontSize'))).toBe(72);
      await button.click();
      await expect(page.getByRole('alert')).toContainText('72');
      await expect(button).toHaveText('Text size: 72');

      await electron.evaluate(() => settings.set({ 'editor.fontSize': 20, theme: 'dark' }));
      await expect(button).toHaveText('Text size: 20');
      await button.click();
      await expect(button).toHaveText('Text size: 22');
      await expect(page.getByRole('alert')).toBeEmpty();
      if (library === 'angular') await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
      const errors = (await page.consoleMessages()).filter((message) => message.type() === 'error');
      expect([...errors.map((message) => message.text()), ...(await page.pageErrors())]).toEqual([]);
    },
  );
}

test('the README’s usage prints what its comment says', ({ createApp }) => {
  const [usage] = section('README.md', 'Usage').blocks;
  const app = createApp({ main: `${usage}\nelectron.app.whenReady().then(() => electron.app.quit());` });
  expect(app.runToEnd().stdout).toMatch(/^light$/m);
  expect(app.runToEnd().stdout).toMatch(/^dark$/m);
});

test('every recipe is run by a test', () => {
  expect([...new Set(tested)].sort()).toEqual(RECIPES.toSorted());
});
