// Preloads, workers, and more than one copy of the library.
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from './support/app.ts';
import { definition, mainWith, page } from './support/settings-app.ts';

/** Bundles a preload as Forge's Vite template does, which leaves nothing of `process.env`. */
function bundlePreload(app, name, contents) {
  const outfile = path.join(app.folder, name);
  const define = { 'process.env': '{}', 'global.process.env': '{}', 'globalThis.process.env': '{}' };
  const stdin = { contents, resolveDir: app.folder };
  buildSync({ stdin, outfile, define, bundle: true, format: 'cjs', external: ['electron'] });
  return outfile;
}

const EXPOSING = `import { exposeSettings } from 'electron-settings-service/preload'; exposeSettings();`;

test("an app's own preload works without process.env, and is told when it was not bundled", async ({ createApp }) => {
  const files = { 'unbundled.cjs': `require('electron-settings-service/preload').exposeSettings();` };
  const app = createApp({ main: mainWith(), page, files });
  const preload = bundlePreload(app, 'bundled.cjs', EXPOSING);
  const electron = await app.launch();
  for (const sandbox of [true, false]) {
    const window = await electron.open({ webPreferences: { preload, sandbox } });
    expect(await window.evaluate(() => firstTheme)).toBe('system');
  }
  const unbundled = await electron.open({ webPreferences: { preload: path.join(app.folder, 'unbundled.cjs') } });
  expect((await unbundled.evaluate(() => failureOf(() => connectSettings()))).message).toContain('must be bundled');
});

test('a page hands a port to a web worker, which connects over it', async ({ createApp }) => {
  const app = createApp({ main: mainWith('renderers: false') });
  const contents = `import { connectSettings } from 'electron-settings-service/worker';
  onmessage = async ({ ports }) => (await connectSettings(ports[0])).update('volume', (volume) => volume + 5);`;
  buildSync({ stdin: { contents, resolveDir: app.folder }, outfile: path.join(app.folder, 'web.js'), bundle: true });
  const preload = bundlePreload(
    app,
    'ports.cjs',
    `require('electron').ipcRenderer.on('port', ({ ports }) => new Worker('web.js').postMessage(0, ports));`,
  );
  const electron = await app.launch();
  await electron.open({ webPreferences: { preload } });
  await electron.evaluate(({ BrowserWindow, MessageChannelMain }) => {
    const { port1, port2 } = new MessageChannelMain();
    settings.serve(port1);
    BrowserWindow.getAllWindows()[0].webContents.postMessage('port', 0, [port2]);
  });
  await expect.poll(() => electron.evaluate(() => settings.get('volume'))).toBe(5);
});

test('a preload connects by itself, under the same rule, and the page gets nothing', async ({ createApp }) => {
  const app = createApp({ main: mainWith(), page });
  const preload = bundlePreload(
    app,
    'private.cjs',
    `import { ipcRenderer } from 'electron';
    import { connectSettings } from 'electron-settings-service/preload';
    // The debugger makes the preload run in the window's first, empty document too.
    const tell = (news) => location.href === 'about:blank' || ipcRenderer.send('news', news);
    try {
      const settings = connectSettings();
      tell(settings.get('theme'));
      settings.subscribe('theme', tell);
      settings.update('volume', (volume) => volume + 1);
      settings.set('updateUrl', 'https://example.org/').catch(({ code }) => tell('write ' + code));
    } catch ({ code }) { tell('connect ' + code); }`,
  );
  const electron = await app.launch();
  await electron.evaluate(({ ipcMain }) => {
    globalThis.news = [];
    ipcMain.on('news', (_event, item) => news.push(item));
  });
  const hears = (...items) => expect.poll(() => electron.evaluate(() => news)).toEqual(items);

  for (const sandbox of [true, false]) {
    await electron.evaluate(() => void settings.reset('theme'));
    await electron.evaluate(() => void news.splice(0));
    const window = await electron.open({ webPreferences: { preload, sandbox } });
    await hears('system', 'write forbidden');
    await electron.evaluate(() => settings.set('theme', 'dark'));
    await hears('system', 'write forbidden', 'dark');
    expect(await window.evaluate(() => [connectError, typeof electronSettingsService])).toEqual([
      'not-connected',
      'undefined',
    ]);
    await window.goto('data:text/html,elsewhere');
    await hears('system', 'write forbidden', 'dark', 'connect forbidden');
  }
  expect(await electron.evaluate(() => settings.get('volume'))).toBe(2);
});

test('an unsandboxed page that connects too early gets an error, and can connect later', async ({ createApp }) => {
  const main = `globalThis.load = () => import('./late.js').then(() => {});`;
  const app = createApp({ main, page, files: { 'late.js': definition } });
  const electron = await app.launch();
  const open = () => electron.open({ webPreferences: { sandbox: false } });
  const beforeImport = await open();
  await electron.evaluate(() => load());
  const beforeStore = await open();
  for (const window of [beforeImport, beforeStore])
    expect(await window.evaluate(() => connectError)).toBe('not-connected');

  await electron.evaluate(() => void createSettings(globalThis.definition, { logger }));
  for (const window of [beforeImport, beforeStore]) {
    await expect.poll(() => window.evaluate(() => failureOf(() => connectSettings()))).toBeUndefined();
    await window.reload();
    expect(await window.evaluate(() => firstTheme)).toBe('system');
  }
});

test('both builds and a second evaluation serve their stores and save at exit', async ({ createApp }) => {
  const main = `${mainWith()}
  const again = await import(import.meta.resolve('electron-settings-service/main') + '?again');
  const commonJs = require('electron-settings-service/main');
  const schema = z.object({ volume: z.number().default(0) });
  globalThis.stores = [
    settings,
    again.createSettings(defineSettings({ schema }), { name: 'again', logger }),
    commonJs.createSettings(require('electron-settings-service').defineSettings({ schema }), { name: 'cjs', logger }),
  ];
  globalThis.copies = new Set([createSettings, again.createSettings, commonJs.createSettings]).size;
  try { again.createSettings(globalThis.definition, { logger }); } catch ({ code }) { globalThis.sameName = code; }`;
  const app = createApp({ main, page });
  const electron = await app.launch();
  const window = await electron.open();
  expect(await electron.evaluate(() => [copies, sameName])).toEqual([3, 'invalid-option']);
  const names = ['settings', 'again', 'cjs'];
  for (const name of names) {
    const refusal = await window.evaluate(async (name) => {
      const store = connectSettings({ name });
      await store.set('volume', 1);
      await store.flush();
      return failureOf(() => store.set('volume', 'loud'));
    }, name);
    expect([refusal.code, app.stored(`${name}.json`).volume]).toEqual(['invalid-value', 1]);
  }
  await electron.evaluate(({ app }) => {
    setImmediate(() => {
      for (const store of stores) store.set('volume', 2);
      app.exit();
    });
  });
  await electron.exited;
  expect(names.map((name) => app.stored(`${name}.json`).volume)).toEqual([2, 2, 2]);
});

// Runs each function that it is sent, with `settings` connected over the port that its argument names.
const WORKER = `
import { parentPort as threadPort, workerData } from 'node:worker_threads';
import { connectSettings } from 'electron-settings-service/worker';
const parent = threadPort ?? process.parentPort;
globalThis.connectSettings = connectSettings;
globalThis.codeOf = async (call) => { try { await call(); } catch ({ code }) { return code; } };
globalThis.load = (name) => import(name);
globalThis.port = workerData ?? parent;
parent.on('message', async (received) => {
  if (received.ports?.[0]) globalThis.port = received.ports[0];
  const { run } = received.data ?? received;
  if (run) parent.postMessage({ result: await (0, eval)(run)().catch((error) => error.message) });
});`;

const WORKERS = `${mainWith('renderers: false')}
import { MessageChannel, Worker } from 'node:worker_threads';
const file = require.resolve('./worker.js');
const starters = {
  'a utility process': () => { const child = electron.utilityProcess.fork(file); return [child, child]; },
  'a MessagePortMain': () => {
    const child = electron.utilityProcess.fork(file);
    const { port1, port2 } = new electron.MessageChannelMain();
    child.postMessage({}, [port2]);
    return [child, port1];
  },
  'a worker thread': () => { const child = new Worker(file); return [child, child]; },
  "Node's MessagePort": () => {
    const { port1, port2 } = new MessageChannel();
    return [new Worker(file, { workerData: port2, transferList: [port2] }), port1];
  },
};
globalThis.start = async (kind) => {
  await electron.app.whenReady();
  [globalThis.child, globalThis.port] = starters[kind]();
};
globalThis.inWorker = (run) => new Promise((resolve) => {
  const hear = (message) => { if ('result' in message) { child.off('message', hear); resolve(message.result); } };
  child.on('message', hear).postMessage({ run });
});`;

async function launchWorkers(createApp) {
  const files = {
    'worker.js': WORKER,
    'requires-main.cjs': `require('electron-settings-service/main');`,
    'imports-main.js': `import { createSettings } from 'electron-settings-service/main';`,
  };
  const app = createApp({ main: WORKERS, files });
  const electron = await app.launch();
  return { app, electron, inWorker: (body) => electron.evaluate((_, run) => inWorker(run), String(body)) };
}

test("a worker gets a page's mirror and access levels over each kind of port", async ({ createApp }) => {
  const { app, electron, inWorker } = await launchWorkers(createApp);
  for (const kind of ['a utility process', 'a MessagePortMain', 'a worker thread', "Node's MessagePort"]) {
    await test.step(kind, async () => {
      await electron.evaluate((_, kind) => start(kind), kind);
      await electron.evaluate(() => {
        settings.reset();
        settings.set('theme', 'light');
      });
      // Before main serves the port.
      await inWorker(async () => {
        globalThis.connecting = Promise.all([connectSettings(port), connectSettings(port)]);
      });
      await electron.evaluate(() => {
        globalThis.stop = settings.serve(port);
      });
      const first = await inWorker(async () => {
        const [one, other] = await connecting;
        globalThis.settings = one;
        globalThis.heard = [];
        one.subscribe('theme', (theme) => heard.push(theme));
        const written = one.set('anything', new Date(5));
        const shared = +other.get('anything');
        other.dispose();
        await Promise.all([written, one.update('volume', (volume) => volume + 3), one.flush()]);
        const refusals = [
          () => one.set('editor.fontSize', 1),
          () => one.set('updateUrl', 'https://example.org/'),
          () => one.get('editor.licence'),
        ];
        return [one.get('theme'), shared, one.get('editor'), await Promise.all(refusals.map(codeOf))];
      });
      expect(first).toEqual([
        'light',
        5,
        expect.not.objectContaining({ licence: 'TOP-SECRET' }),
        ['invalid-value', 'forbidden', 'unknown-path'],
      ]);
      expect(app.stored().volume).toBe(3);
      await electron.evaluate(() => settings.set('theme', 'dark'));
      await expect.poll(() => inWorker(async () => heard)).toEqual(['dark']);

      await electron.evaluate(() => stop());
      const stopped = await inWorker(async () => [
        await codeOf(() => settings.set('volume', 9)),
        await codeOf(() => settings.flush()),
        settings.get('volume'),
      ]);
      expect(stopped).toEqual(['not-connected', 'not-connected', 3]);

      // After main serves the port.
      await electron.evaluate(() => void settings.serve(port));
      const again = await inWorker(async () => {
        globalThis.settings = await connectSettings(port);
        await settings.set('volume', 4);
        return settings.get('volume');
      });
      expect(again).toBe(4);
    });
  }

  await test.step("a thread's last writes are kept, and its port is let go", async () => {
    await electron.evaluate(
      () =>
        new Promise((resolve) => {
          port.once('close', resolve);
          inWorker('async () => { for (let n = 1; n <= 100; n++) settings.set("volume", n); process.exit(); }');
        }),
    );
    expect(await electron.evaluate(() => [settings.get('volume'), port.listenerCount('message')])).toEqual([100, 0]);
  });

  await test.step('mistakes are named, and dispose ends the serving', async () => {
    await electron.evaluate(() => start('a worker thread'));
    const codes = await electron.evaluate(() =>
      [
        () => settings.serve({}),
        () => settings.serve(),
        () => void settings.serve(port),
        () => settings.serve(port),
      ].map((call) => {
        try {
          return call();
        } catch ({ code }) {
          return code;
        }
      }),
    );
    expect(codes).toEqual(['invalid-option', 'invalid-option', undefined, 'invalid-option']);
    const leftOver = await inWorker(async () => {
      const before = port.listenerCount('message');
      const code = await codeOf(() => connectSettings(port, { at: 'nowhere' }));
      await new Promise(setImmediate);
      return [code, port.listenerCount('message') - before];
    });
    expect(leftOver).toEqual([expect.any(String), 0]);
    const inThere = await inWorker(async () => {
      globalThis.settings = await connectSettings(port);
      return [await codeOf(() => connectSettings(null)), await codeOf(() => connectSettings(port, { name: 'a' }))];
    });
    expect(inThere).toEqual(['invalid-option', 'invalid-option']);
    await electron.evaluate(() => settings.dispose());
    expect(await inWorker(() => codeOf(() => settings.set('volume', 1)))).toBe('not-connected');
    await expect(electron.evaluate(() => settings.serve(port))).rejects.toThrow('disposed');
  });
});

test('importing /main in a worker says what to do instead', async ({ createApp }) => {
  const { electron, inWorker } = await launchWorkers(createApp);
  for (const kind of ['a utility process', 'a worker thread']) {
    await electron.evaluate((_, kind) => start(kind), kind);
    for (const file of ['./imports-main.js', './requires-main.cjs']) {
      expect(await inWorker(`() => load('${file}').then(() => 'loaded')`)).toMatch(
        /only in Electron's main process.*settings\.serve\(port\).*\/worker/,
      );
    }
  }
});

test('main finds Electron when it is bundled to an ES module, which has no require', ({ createApp }) => {
  const app = createApp({ main: '' });
  const contents = `import { app } from 'electron';
  app.setPath('userData', process.env.TEST_USER_DATA);
  const logger = console;
  ${mainWith()}
  console.log('theme: ' + settings.get('theme'));
  app.exit();`;
  const outfile = path.join(app.folder, 'main.js');
  const stdin = { contents, resolveDir: app.folder };
  buildSync({ stdin, outfile, bundle: true, platform: 'node', format: 'esm', external: ['electron'] });
  expect(app.runToEnd().stdout).toContain('theme: system');
});
