// What importing the built /main loads, and when.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { build, createServer } from 'vite';
import { BRIDGE } from '../../src/shared/protocol.ts';
import { expect, test } from './support/app.ts';

const report = ({ stdout, stderr }) => JSON.parse(/^\{.*/m.exec(stdout)?.[0] ?? stderr);

const LOADERS = { import: 'await import', require: 'require' };

for (const [name, load] of Object.entries(LOADERS)) {
  test(`by ${name}, electron-store loads at the first save and electron-log at the first line`, ({ createApp }) => {
    const main = `
    const { defineSettings } = ${load}('electron-settings-service');
    const { createSettings } = ${load}('electron-settings-service/main');
    const { z } = ${load}('zod');
    const definition = defineSettings({ schema: z.object({ volume: z.int().default(1) }) });
    const loaded = () => [/node_modules.electron-store.index/, /electron-log/].map((name) => Object.keys(require.cache).some((file) => name.test(file)));
    const listeners = () => [process, electron.ipcMain].flatMap((emitter) => emitter.eventNames().flatMap((event) => emitter.listeners(event).map(() => String(event))));

    const settings = createSettings(definition);
    const read = { volume: settings.get('volume'), loaded: loaded(), hasCrypto: process.moduleLoadList.includes('NativeModule crypto'), hasSemver: Object.keys(require.cache).some((file) => /node_modules.semver/.test(file)) };
    settings.set('volume', 3);
    const before = listeners();
    await settings.flush();
    const saved = { loaded: loaded(), listeners: listeners() };
    createSettings(definition, { name: 'wrong' });
    console.log(JSON.stringify({ read, before, saved, logged: loaded() }));
    electron.app.exit();`;
    const app = createApp({ main });
    fs.writeFileSync(app.dataFile(), '{ "$version": "0.0.0", "volume": 2 }');
    fs.writeFileSync(app.dataFile('wrong.json'), '{ "volume": "loud" }');
    const { read, before, saved, logged } = report(app.runToEnd());
    expect(read).toEqual({ volume: 2, loaded: [false, false], hasCrypto: false, hasSemver: false });
    expect(saved.loaded).toEqual([true, false]);
    // These two are all that electron-store listens for. A signal listener would take the signal from Electron.
    expect(saved.listeners.sort()).toEqual([...before, 'exit', 'electron-store-get-data'].sort());
    expect(logged).toEqual([true, true]);
    expect(app.stored().volume).toBe(3);
  });
}

test('a logger that cannot load leaves the settings open, and logs to the console', ({ createApp }) => {
  const main = `
  import { defineSettings } from 'electron-settings-service';
  import { createSettings } from 'electron-settings-service/main';
  import { z } from 'zod';
  // As another copy of the logger, bundled into the app, would have.
  electron.ipcMain.handle('__ELECTRON_LOG__', () => {});
  const settings = createSettings(defineSettings({ schema: z.object({ volume: z.int().default(1), name: z.string().default('') }) }));
  console.log(JSON.stringify(settings.get()));
  electron.app.exit();`;
  const app = createApp({ main });
  fs.writeFileSync(app.dataFile(), '{ "volume": "loud", "name": "kept" }');
  const result = app.runToEnd();
  expect(report(result)).toEqual({ volume: 1, name: 'kept' });
  expect(result.stderr).toMatch(/electron-log could not be loaded[\s\S]*invalid-value/);
});

for (const [name, load] of Object.entries(LOADERS)) {
  test(`by ${name}, an app with no secrets never reads safeStorage, which can open the keychain`, ({ createApp }) => {
    // This sees what is read through `require`. test/package/main-imports.test.ts rules out an ES import of Electron.
    const main = `
    const electron = require('electron');
    electron.app.setPath('userData', process.env.TEST_USER_DATA);
    const read = new Set();
    const watched = new Proxy(electron, { get: (_, name) => read.add(name) && electron[name] });
    const Module = require('node:module');
    const loadModule = Module._load;
    Module._load = (name, ...rest) => (name === 'electron' ? watched : loadModule(name, ...rest));
    electron.app.whenReady().then(async () => {
      const { defineSettings } = ${load}('electron-settings-service');
      const { createSettings, rememberWindow } = ${load}('electron-settings-service/main');
      const z = ${load}('zod');
      const settings = createSettings(defineSettings({ schema: z.object({ volume: z.int().default(1) }) }));
      rememberWindow('main', { width: 800, height: 600 });
      settings.set('volume', 2);
      await settings.flush();
      console.log(JSON.stringify({ app: read.has('app'), safeStorage: read.has('safeStorage') }));
      electron.app.exit();
    });`;
    const files = { 'package.json': '{ "name": "app", "version": "1.0.0" }', 'index.js': main };
    expect(report(createApp({ main: '', files }).runToEnd())).toEqual({ app: true, safeStorage: false });
  });
}

test("a refused page learns nothing from electron-store's channel through the preload", async ({ createApp }) => {
  const main = `
  import { defineSettings } from 'electron-settings-service';
  import { createSettings } from 'electron-settings-service/main';
  import * as z from 'zod';
  const settings = createSettings(defineSettings({ schema: z.object({ volume: z.int().default(1) }) }), { logger });
  settings.set('volume', 2);
  globalThis.saved = settings.flush();`;
  const app = createApp({ main });
  const electron = await app.launch();
  const answering = await electron.evaluate(async ({ ipcMain }) => {
    await saved;
    const count = ipcMain.listenerCount('electron-store-get-data');
    globalThis.asked = 0;
    ipcMain.prependListener('electron-store-get-data', () => asked++);
    return count;
  });
  expect(answering).toBe(1);

  const win = await electron.open({ url: 'data:text/html,<p>Not one of the pages of the app' });
  const learned = await win.evaluate(
    async ([bridgeName, channel]) => {
      const bridge = globalThis[bridgeName];
      const answers = [];
      for (const [kind, name] of [
        ['settings', 'settings'],
        ['settings', channel],
        [channel, channel],
      ]) {
        const link = bridge.connect(kind, name, (message) => answers.push(message));
        link.send(channel);
        answers.push(link.greeting, await link.ask(channel).catch(String));
      }
      return {
        offered: Object.keys(bridge),
        hasNode: typeof require !== 'undefined',
        answers: JSON.stringify(answers),
      };
    },
    [BRIDGE, 'electron-store-get-data'],
  );
  expect(learned).toMatchObject({ offered: ['connect'], hasNode: false, answers: expect.stringContaining('error') });
  expect(learned.answers).not.toContain(path.basename(app.scratch));
  expect(learned.answers).not.toMatch(/defaultCwd|1\.0\.0|volume/);
  expect(await electron.evaluate(() => asked)).toBe(0);
});

for (const [format, usesElectronStore] of [
  ['cjs', true],
  ['esm', false],
]) {
  test(`bundled to one ${format} file, an app saves ${usesElectronStore ? 'through' : 'without'} electron-store`, ({
    createApp,
  }) => {
    const contents = `
    import { app, ipcMain } from 'electron';
    import { defineSettings } from 'electron-settings-service';
    import { createSettings } from 'electron-settings-service/main';
    import * as z from 'zod';
    app.setPath('userData', process.env.TEST_USER_DATA);
    const schema = z.object({ volume: z.int().default(1), muted: z.boolean().default(false) });
    const migrations = { '2.0.0': (stored) => stored.rename('silent', 'muted') };
    const settings = createSettings(defineSettings({ schema, migrations }));
    settings.set('volume', 2);
    settings.flush().then(async () => {
      settings.set('volume', 3);
      await settings.flush();
      console.log(JSON.stringify({ usesElectronStore: ipcMain.listenerCount('electron-store-get-data') > 0 }));
      app.exit();
    });`;
    const manifest = { name: 'app', version: '1.0.0', main: 'main.js', type: format === 'esm' ? 'module' : 'commonjs' };
    const app = createApp({ main: '', files: { 'package.json': JSON.stringify(manifest) } });
    const files = { stdin: { contents, resolveDir: app.folder }, outfile: path.join(app.folder, 'main.js') };
    buildSync({ ...files, bundle: true, platform: 'node', format, external: ['electron'] });
    fs.writeFileSync(app.dataFile(), '{ "$version": "1.0.0", "silent": true }');
    const result = app.runToEnd();
    expect(report(result)).toEqual({ usesElectronStore });
    expect(result.stderr.match(/electron-store could not be loaded/g) ?? []).toHaveLength(usesElectronStore ? 0 : 1);
    expect(app.stored()).toEqual({ $version: '2.0.0', muted: true, volume: 3 });
  });
}

test.describe('importing /main in a page says so', () => {
  const WORDS = /runs only in Electron's main process, and this is a page.*connectSettings.*import type/;
  const files = {
    'mistake.html': '<script type="module" src="./mistake.js"></script>',
    'mistake.js': "import { createSettings } from 'electron-settings-service/main'; console.log(createSettings);",
  };
  const viteConfig = (app) => ({
    root: app.folder,
    base: './',
    configFile: false,
    logLevel: 'silent',
    cacheDir: path.join(app.scratch, 'cache'),
    // Vite treats only what is inside node_modules as an installed package.
    resolve: { preserveSymlinks: true },
  });

  async function errorIn(app, url) {
    const win = await (await app.launch()).open();
    const [error] = await Promise.all([win.waitForEvent('pageerror'), win.goto(url)]);
    return error.message;
  }

  test('when Vite has built it', async ({ createApp }) => {
    const app = createApp({ main: '', files });
    await build({ ...viteConfig(app), build: { rollupOptions: { input: path.join(app.folder, 'mistake.html') } } });
    expect(await errorIn(app, pathToFileURL(path.join(app.folder, 'dist', 'mistake.html')).href)).toMatch(WORDS);
  });

  test("from Vite's dev server", async ({ createApp }) => {
    const app = createApp({ main: '', files });
    const server = await createServer({ ...viteConfig(app), server: { host: '127.0.0.1', port: 0 } });
    try {
      await server.listen();
      expect(await errorIn(app, `${server.resolvedUrls.local[0]}mistake.html`)).toMatch(WORDS);
    } finally {
      await server.close();
    }
  });
});
