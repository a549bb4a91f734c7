import fs from 'node:fs';
import { expect, test } from './support/app.ts';
import { definition, mainWith, page } from './support/settings-app.ts';

const standard = { main: mainWith(), page };

test("a sandboxed page's first get gives the stored value", async ({ createApp }) => {
  const app = createApp(standard);
  fs.writeFileSync(app.dataFile(), '{ "theme": "dark" }');
  const electron = await app.launch();
  const window = await electron.open();
  expect(await window.evaluate(() => firstTheme)).toBe('dark');
  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true });
  expect(await window.evaluate(() => Object.keys(electronSettingsService))).toEqual(['connect']);
});

test('a change reaches main, the other window and the disk, and only it travels', async ({ createApp }) => {
  const app = createApp(standard);
  const electron = await app.launch();
  const [one, other] = [await electron.open(), await electron.open()];
  await other.evaluate(() => {
    globalThis.heard = [];
    globalThis.wire = [];
    settings.subscribe('editor.fontSize', (...values) => heard.push(values));
    electronSettingsService.connect('settings', 'settings', (message) => wire.push(message));
  });
  const atOnce = await one.evaluate(async () => {
    const accepted = settings.set('editor.fontSize', 18);
    const shown = settings.get('editor.fontSize');
    await accepted;
    await settings.flush();
    return shown;
  });
  expect(atOnce).toBe(18);
  expect(app.stored()).toEqual({ $version: '0.0.0', editor: { fontSize: 18 } });
  await expect.poll(() => other.evaluate(() => heard)).toEqual([[18, 14]]);
  await expect
    .poll(() => other.evaluate(() => wire.map(JSON.parse)))
    .toEqual([{ changes: [[['editor', 'fontSize'], 'user', 18]] }]);
  expect(await other.evaluate(() => settings.inspect('editor.fontSize'))).toEqual({
    value: 18,
    defaultValue: 14,
    source: 'user',
    locked: false,
  });
});

test('a refused value rejects with a SettingsError and rolls back', async ({ createApp }) => {
  const window = await (await createApp(standard).launch()).open();
  const failure = await window.evaluate(() => failureOf(() => settings.set({ theme: 'dark', 'editor.fontSize': 2 })));
  expect(failure).toMatchObject({ name: 'SettingsError', code: 'invalid-value', path: 'editor.fontSize' });
  expect(await window.evaluate(() => [settings.get('theme'), settings.get('editor.fontSize')])).toEqual(['system', 14]);
});

test('Date, Map, Set and bigint cross the bridge and a restart', async ({ createApp }) => {
  const app = createApp(standard);
  const first = await app.launch();
  await (await first.open()).evaluate(() => settings.set('anything', [new Date(5), new Map([[1n, new Set(['a'])]])]));
  await first.close();
  const window = await (await app.launch()).open();
  const back = await window.evaluate(() => {
    const [date, map] = settings.get('anything');
    return [date.getTime(), map.get(1n).has('a')];
  });
  expect(back).toEqual([5, true]);
});

test('windows that write at once, reload and crash all end on the value in main', async ({ createApp }) => {
  const electron = await createApp(standard).launch();
  const windows = [await electron.open(), await electron.open(), await electron.open()];
  const writeFrom = (name) =>
    Promise.all(
      Array.from({ length: 40 }, (_, index) => [
        settings.update('recentFiles', (files) => [...files, `${name}${index}`]),
        settings.set('editor.fontSize', index).catch(() => {}),
      ]).flat(),
    );
  await Promise.all([
    windows[0].evaluate(writeFrom, 'a'),
    windows[1].evaluate(writeFrom, 'b'),
    windows[2].reload(),
    electron.evaluate(async () => {
      const win = await openWindow();
      await win.webContents.executeJavaScript(
        'setInterval(() => settings.set("volume", Math.random()), 1); settings.set("volume", 1)',
      );
      const gone = new Promise((resolve) => win.webContents.once('render-process-gone', resolve));
      process.kill(win.webContents.getOSProcessId(), 'SIGKILL');
      await gone;
      settings.set('theme', 'dark');
    }),
  ]);
  const { editor, ...inMain } = await electron.evaluate(() => settings.get());
  for (const name of 'ab') {
    expect(inMain.recentFiles.filter((file) => file[0] === name)).toEqual(
      Array.from({ length: 40 }, (_, index) => name + index),
    );
  }
  for (const window of windows) {
    await expect
      .poll(() => window.evaluate(() => settings.get()))
      .toEqual({ ...inMain, editor: { fontSize: editor.fontSize } });
  }
});

test('a crashed window that reloads is in step again', ({ createApp }) => {
  const main = `${mainWith()}
  openWindow().then(async ({ webContents }) => {
    const gone = new Promise((resolve) => webContents.once('render-process-gone', () => setImmediate(resolve)));
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await gone;
    settings.set('theme', 'dark');
    await webContents.loadFile('index.html');
    await webContents.executeJavaScript('globalThis.next = new Promise((resolve) => settings.subscribe("volume", resolve)); 0');
    settings.set('volume', 3);
    console.log(await webContents.executeJavaScript('next.then((volume) => "saw " + [firstTheme, volume])'));
    electron.app.exit();
  });`;
  expect(createApp({ main, page }).runToEnd().stdout).toContain('saw dark,3');
});

test('a dragged slider never jumps back to an older echo', async ({ createApp }) => {
  const window = await (await createApp(standard).launch()).open();
  const seen = await window.evaluate(async () => {
    const values = [];
    settings.subscribe('volume', (value) => values.push(value));
    for (let volume = 1; volume <= 300; volume++) {
      settings.set('volume', volume);
      // Lets echoes in between the moves.
      if (volume % 3 === 0) await new Promise((resolve) => setTimeout(resolve));
    }
    await settings.flush();
    return values;
  });
  expect(seen).toEqual(Array.from({ length: 300 }, (_, index) => index + 1));
});

test('two connections in one page agree, and one outlives the other', async ({ createApp }) => {
  const electron = await createApp(standard).launch();
  const window = await electron.open();
  const agree = await window.evaluate(async () => {
    const second = connectSettings();
    second.set('recentFiles', ['a']);
    const same = second.get('recentFiles') === settings.get('recentFiles');
    second.dispose();
    await settings.set('theme', 'dark');
    return [same, (await failureOf(() => second.set('theme', 'light'))).code];
  });
  expect(agree).toEqual([true, 'disposed']);
  expect(await electron.evaluate(() => [settings.get('theme'), settings.get('recentFiles')])).toEqual(['dark', ['a']]);
});

test('named stores are apart, and a missing one is an error, not a hang', async ({ createApp }) => {
  const main = `${mainWith()} createSettings(globalThis.definition, { name: 'second' }); createSettings(globalThis.definition, { name: 'inner', renderers: false });`;
  const app = createApp({ main, page });
  const window = await (await app.launch()).open();
  await window.evaluate(async () => {
    const second = connectSettings({ name: 'second' });
    second.set('theme', 'dark');
    await second.flush();
  });
  expect([app.stored('second.json').theme, await window.evaluate(() => settings.get('theme'))]).toEqual([
    'dark',
    'system',
  ]);
  for (const name of ['absent', 'inner']) {
    const failure = await window.evaluate((name) => failureOf(() => connectSettings({ name })), name);
    expect(failure).toMatchObject({ code: 'not-connected', message: expect.stringContaining(`"${name}"`) });
  }
  expect((await window.evaluate(() => failureOf(() => connectSettings('absent')))).code).toBe('invalid-option');
});

test('with no store at all a page gets an error, and can connect once there is one', async ({ createApp }) => {
  const electron = await createApp({ main: definition, page }).launch();
  const window = await electron.open();
  expect(await window.evaluate(() => connectError)).toBe('not-connected');
  await electron.evaluate(() => void createSettings(globalThis.definition, { logger }));
  await expect.poll(() => window.evaluate(() => failureOf(() => connectSettings()))).toBeUndefined();
});

test('a page without the preload is told to add it', async ({ createApp }) => {
  const electron = await createApp(standard).launch();
  const window = await electron.open({ webPreferences: { preload: undefined } });
  expect((await window.evaluate(() => failureOf(() => connectSettings()))).message).toContain('exposeSettings()');
});

test('after main disposes the store, writes are refused and roll back', async ({ createApp }) => {
  const electron = await createApp(standard).launch();
  const window = await electron.open();
  await electron.evaluate(() => settings.dispose());
  expect(await window.evaluate(() => failureOf(() => settings.set('theme', 'dark')))).toMatchObject({
    code: 'not-connected',
  });
  expect(await window.evaluate(() => settings.get('theme'))).toBe('system');
});

test('a hand edit and its problems reach the page', async ({ createApp }) => {
  const app = createApp(standard);
  const window = await (await app.launch()).open();
  await window.evaluate(() => {
    globalThis.heard = [];
    settings.onProblem(({ code, path, line }) => heard.push({ code, path, line }));
  });
  fs.writeFileSync(app.dataFile(), '{\n"theme": "dark",\n"volume": "loud",\n"editor": { "licence": 5 }\n}');
  await expect.poll(() => window.evaluate(() => settings.get('theme'))).toBe('dark');
  expect(await window.evaluate(() => heard)).toEqual([{ code: 'invalid-value', path: 'volume', line: 3 }]);
});

test('opening and closing 100 windows leaves nothing behind', async ({ createApp }) => {
  test.slow();
  const electron = await createApp(standard).launch();
  const { before, after, sends } = await electron.evaluate(async ({ app, ipcMain }) => {
    const count = (emitter) => emitter.eventNames().map((name) => [String(name), emitter.listenerCount(name)]);
    const ours = ['did-frame-navigate', 'render-process-gone', 'destroyed'];
    let sends = 0;
    const cycle = async (url) => {
      const win = await openWindow({ show: false, url });
      const contents = win.webContents;
      if (!url) await contents.executeJavaScript('settings.update("volume", (volume) => volume + 1)');
      const frame = contents.mainFrame;
      const destroyed = new Promise((resolve) => contents.once('destroyed', resolve));
      win.close();
      await destroyed;
      Object.defineProperties(frame, { isDestroyed: { value: () => false }, send: { value: () => sends++ } });
      return ours.map((name) => contents.listenerCount(name));
    };
    // electron-store adds its one listener at the first save.
    settings.set('volume', 0);
    await settings.flush();
    const before = { contents: await cycle('about:blank'), emitters: [app, ipcMain, process].map(count) };
    let contents;
    for (let round = 0; round < 100; round++) contents = await cycle();
    settings.set('theme', 'dark');
    return { before, after: { contents, emitters: [app, ipcMain, process].map(count) }, sends };
  });
  expect(after).toEqual(before);
  expect(sends).toBe(0);
  expect(await electron.evaluate(() => settings.get('volume'))).toBe(100);
});
