import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from './support/app.ts';
import { mainWith, page } from './support/settings-app.ts';

const standard = { main: mainWith(), page };

/** The app's own page, at a place outside its folder. */
function copyOutside(app) {
  const folder = `${app.folder}-outside`;
  fs.mkdirSync(folder);
  for (const name of ['index.html', 'page.js']) fs.copyFileSync(path.join(app.folder, name), path.join(folder, name));
  return pathToFileURL(path.join(folder, 'index.html')).href;
}

test("a file outside the app's folder is refused, and the log names it and the remedy", async ({ createApp }) => {
  const app = createApp(standard);
  const url = copyOutside(app);
  const electron = await app.launch();
  const window = await electron.open({ url: `${url}?token=hush` });
  expect(await window.evaluate(() => connectError)).toBe('forbidden');
  const log = (await electron.evaluate(() => logs)).join('\n');
  expect(log).toContain(url);
  expect(log).toContain('allow(frame)');
  expect(log).not.toContain('hush');
});

test('a loopback dev server is served while the app is unpackaged', async ({ createApp }) => {
  const app = createApp(standard);
  const server = http.createServer((request, response) => {
    const isScript = request.url.endsWith('.js');
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(fs.readFileSync(path.join(app.folder, isScript ? 'page.js' : 'index.html')));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    const window = await (await app.launch()).open({ url: `http://127.0.0.1:${server.address().port}/` });
    expect(await window.evaluate(() => firstTheme)).toBe('system');
  } finally {
    server.close().closeAllConnections();
  }
});

test('a subframe is refused, even with the preload and an own file', async ({ createApp }) => {
  const files = { 'outer.html': '<iframe src="index.html"></iframe>' };
  const app = createApp({ ...standard, files });
  const url = pathToFileURL(path.join(app.folder, 'outer.html')).href;
  const window = await (await app.launch()).open({ url, webPreferences: { nodeIntegrationInSubFrames: true } });
  await expect.poll(() => window.frames()[1]?.evaluate(() => globalThis.connectError)).toBe('forbidden');
});

test('a window that has navigated away can neither read, write nor hear', async ({ createApp }) => {
  const app = createApp(standard);
  const electron = await app.launch();
  const window = await electron.open();
  await window.goto(copyOutside(app));
  const sends = await electron.evaluate(({ BrowserWindow }) => {
    const frames = Object.getPrototypeOf(BrowserWindow.getAllWindows()[0].webContents.mainFrame);
    const { send } = frames;
    let count = 0;
    frames.send = () => count++;
    settings.set('theme', 'dark');
    frames.send = send;
    return count;
  });
  expect(sends).toBe(0);
  const answers = await window.evaluate(async () => {
    const link = electronSettingsService.connect('settings', 'settings', () => {});
    link.send(JSON.stringify([['set', [[['theme'], 'light']]]]));
    return [link.greeting, await link.ask('["describe"]')].map((answer) => JSON.parse(answer).error[0]);
  });
  expect(answers).toEqual(['forbidden', 'not-connected']);
  expect(await electron.evaluate(() => settings.get('theme'))).toBe('dark');
});

test('renderers.allow replaces the default rule', async ({ createApp }) => {
  const app = createApp({ main: mainWith(`renderers: { allow: (frame) => frame.url.includes('-outside') }`), page });
  const electron = await app.launch();
  expect(await (await electron.open()).evaluate(() => connectError)).toBe('forbidden');
  expect(await (await electron.open({ url: copyOutside(app) })).evaluate(() => firstTheme)).toBe('system');
});

test('main enforces access and refuses bad messages from a page that bypasses the library', async ({ createApp }) => {
  const electron = await createApp(standard).launch();
  const window = await electron.open();
  const { codes, wire } = await window.evaluate(async () => {
    const wire = [];
    let answer;
    const link = electronSettingsService.connect('settings', 'settings', (message) => {
      wire.push(message);
      answer(JSON.parse(message).results[0][0]);
    });
    wire.push(link.greeting, await link.ask('["describe"]'));
    const set = (...entries) => JSON.stringify([['set', entries]]);
    const messages = {
      readOnly: set([['updateUrl'], 'https://example.org/']),
      mainOnly: set([['editor', 'licence'], 'x']),
      throughParent: set([['editor'], { licence: 'x' }]),
      inBatch: set([['theme'], 'dark'], [['updateUrl'], 'https://example.org/']),
      reset: JSON.stringify([['reset', ['editor', 'licence']]]),
      proto: set([['zoomBySite', '__proto__', 'polluted'], 1]),
      viaConstructor: set([['anything', 'constructor', 'prototype', 'polluted'], 1]),
      notJson: '{',
      notText: { a: 1 },
      huge: set([['anything'], 'x'.repeat(8 * 1024 * 1024)]),
      deep: `[["set",[[["anything"],${'['.repeat(65)}${']'.repeat(65)}]]]]`,
      abyss: '['.repeat(1e5) + ']'.repeat(1e5),
    };
    const codes = {};
    for (const [name, message] of Object.entries(messages)) {
      codes[name] = await new Promise((resolve) => {
        answer = resolve;
        link.send(message);
      });
    }
    return { codes, wire: wire.join() };
  });
  expect(codes).toEqual({
    readOnly: 'forbidden',
    mainOnly: 'unknown-path',
    throughParent: 'unknown-path',
    inBatch: 'forbidden',
    reset: 'unknown-path',
    proto: 'unknown-path',
    viaConstructor: 'unknown-path',
    notJson: 'invalid-message',
    notText: 'invalid-message',
    huge: 'too-large',
    deep: 'too-large',
    abyss: 'too-large',
  });
  expect(wire).not.toContain('TOP-SECRET');
  expect(await electron.evaluate(() => [settings.inspect([]).source, {}.polluted])).toEqual(['default', undefined]);
});

test('a value too large for a page fails alone, among the writes around it', async ({ createApp }) => {
  const window = await (await createApp(standard).launch()).open();
  const outcome = await window.evaluate(async () => {
    const writes = Array.from({ length: 100 }, (_, index) =>
      failureOf(() => (index === 70 ? settings.set('anything', 'x'.repeat(9e6)) : settings.set('volume', index))),
    );
    const failures = (await Promise.all(writes)).flatMap((failure, index) => (failure ? [index, failure.code] : []));
    return [failures, settings.get('volume'), settings.get('anything')];
  });
  expect(outcome).toEqual([[70, 'too-large'], 99, undefined]);
});
