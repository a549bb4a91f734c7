import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from './support/app.ts';
import { mainWith, page } from './support/settings-app.ts';

const standard = { main: mainWith(), page };

/** The app's own page, in a folder beside the app's. */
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

const refusalIn = (frame) => frame.evaluate(() => failureOf(connectSettings));

test('a refused page and the log are told the real cause, and its remedy works', async ({ createApp }) => {
  const app = createApp({ ...standard, files: { 'outer.html': '<iframe src="index.html"></iframe>' } });
  const electron = await app.launch();
  const openIframe = async (webPreferences) => {
    const url = pathToFileURL(path.join(app.folder, 'outer.html')).href;
    const frame = (await electron.open({ url, webPreferences })).frames()[1];
    await frame.waitForFunction(() => globalThis.failureOf);
    return frame;
  };
  const outside = await electron.open({ url: copyOutside(app) });
  const iframe = await openIframe({ nodeIntegrationInSubFrames: true });
  for (const [frame, cause] of [
    [outside, 'outside app.getAppPath()'],
    [iframe, 'Only top-level pages'],
  ]) {
    const { code, message } = await refusalIn(frame);
    const logged = (await electron.evaluate(() => logs)).at(-1);
    expect(code).toBe('forbidden');
    for (const text of [message, logged]) {
      expect(text).toContain(cause);
      expect(text).toContain('allow(frame)');
      expect(text).not.toContain('origins');
    }
    expect(message).not.toContain(app.folder);
  }
  expect(await refusalIn(await openIframe({}))).toMatchObject({
    code: 'not-connected',
    message: expect.stringMatching(/No preload has called exposeSettings.*nodeIntegrationInSubFrames/),
  });
  expect(await refusalIn(await electron.open({ webPreferences: { preload: undefined } }))).toMatchObject({
    code: 'not-connected',
    message: expect.stringMatching(/No preload has called exposeSettings.*webPreferences.preload/),
  });

  await electron.evaluate(() => {
    settings.dispose();
    createSettings(globalThis.definition, { renderers: { allow: (frame) => frame.url.startsWith('file:') } });
  });
  expect([await refusalIn(outside), await refusalIn(iframe)]).toEqual([undefined, undefined]);
});

test('a page is judged by the URL that it was loaded from, whatever it tells `history`', async ({ createApp }) => {
  const app = createApp(standard);
  const ownUrl = pathToFileURL(path.join(app.folder, 'index.html')).href;
  const outsideUrl = copyOutside(app);
  const electron = await app.launch();
  const window = await electron.open();
  const urlInMain = () =>
    electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.mainFrame.url);
  async function connectAt(method, url) {
    await window.evaluate(([method, url]) => history[method]({}, '', url), [method, url]);
    await expect.poll(urlInMain).toBe(new URL(url, ownUrl).href);
    // Straight over the bridge, since `connectSettings` would share the connection that the page made as it loaded.
    return window.evaluate(
      () =>
        JSON.parse(electronSettingsService.connect('settings', 'settings', () => {}).greeting).error?.[0] ?? 'served',
    );
  }

  expect(await connectAt('pushState', '/preferences')).toBe('served');
  expect(await connectAt('replaceState', outsideUrl)).toBe('served');
  await window.evaluate(() => settings.set('theme', 'dark'));

  await window.goto(`${outsideUrl}?again`);
  expect(await connectAt('pushState', ownUrl)).toBe('forbidden');
  expect(await connectAt('replaceState', `${ownUrl}#/preferences`)).toBe('forbidden');
  expect((await electron.evaluate(() => logs)).at(-1)).toContain(outsideUrl);

  await window.goto(`${ownUrl}?again`);
  expect(await window.evaluate(() => firstTheme)).toBe('dark');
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

test('a page is served from a folder whose name holds %, and one beside it is not', async ({ createApp }) => {
  const app = createApp({ ...standard, folder: '100% app #1 é%' });
  const electron = await app.launch();
  expect(await (await electron.open()).evaluate(() => firstTheme)).toBe('system');
  const beside = copyOutside(app).replaceAll('%25', '%');
  expect(await (await electron.open({ url: beside })).evaluate(() => connectError)).toBe('forbidden');
});

test('renderers.origins adds the top-level pages of exactly those origins', async ({ createApp }) => {
  // The app answers every https request itself, so none leaves the process.
  const main = `${mainWith(`renderers: { origins: ['app://Bundle', 'https://chat.example.com:443/', 'plain://ui'] }`)}
  import fs from 'node:fs';
  import { createSecrets } from 'electron-settings-service/main';
  createSecrets({ logger, renderers: { names: ['token'], origins: ['app://bundle'] } });
  globalThis.createSecrets = createSecrets;
  electron.protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true } }]);
  const script = fs.readFileSync(require.resolve('./page.js'), 'utf8');
  const respond = ({ url }) => new Response(
    url.endsWith('/outer') ? '<iframe src="/"></iframe>' : '<script>' + script + '</script>',
    { headers: { 'content-type': 'text/html', ...(url.endsWith('/upload') && { 'content-security-policy': 'sandbox allow-scripts' }) } },
  );
  electron.app.whenReady().then(() => {
    for (const scheme of ['app', 'plain', 'http', 'https']) electron.protocol.handle(scheme, respond);
  });`;
  const electron = await createApp({ main, page }).launch();
  const window = await electron.open({ webPreferences: { nodeIntegrationInSubFrames: true } });
  expect(await window.evaluate(() => firstTheme)).toBe('system');

  const expected = {
    'app://bundle/index.html': 'settings, secrets',
    'plain://ui/index.html': 'settings',
    'https://chat.example.com/room?id=1': 'settings',
    'app://other/': '',
    'app://bundle.other/': '',
    'plain://bundle/': '',
    'http://chat.example.com/': '',
    'https://chat.example.com:8443/': '',
    'https://sub.chat.example.com/': '',
    'https://chat.example.com/upload': '',
    'data:text/html,app://bundle': '',
  };
  const served = {};
  for (const url of Object.keys(expected)) {
    await window.goto(url);
    served[url] = await window.evaluate(() =>
      ['settings', 'secrets']
        .filter((kind) => !JSON.parse(electronSettingsService.connect(kind, kind, () => {}).greeting).error)
        .join(', '),
    );
  }
  expect(served).toEqual(expected);
  await window.goto('app://bundle/outer');
  await expect.poll(() => window.frames()[1]?.evaluate(() => globalThis.connectError)).toBe('forbidden');

  const bad = ['app://bundle/ui', 'chat.example.com', 'https://*.example.com', 'file://', 'data:', 'null', 5];
  const options = [
    { origins: [], allow: true },
    { origins: 'app://bundle' },
    ...bad.map((one) => ({ origins: [one] })),
  ];
  const codes = await electron.evaluate((_, options) => {
    const codeOf = (call) => {
      try {
        call();
      } catch ({ code }) {
        return code;
      }
    };
    return options.flatMap(({ origins, allow }) => {
      const renderers = { origins, allow: allow && (() => true) };
      return [
        codeOf(() => createSettings(globalThis.definition, { name: 'b', renderers })),
        codeOf(() => createSecrets({ name: 'c', renderers: { names: [], ...renderers } })),
      ];
    });
  }, options);
  expect(codes).toEqual(Array(2 * options.length).fill('invalid-option'));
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
