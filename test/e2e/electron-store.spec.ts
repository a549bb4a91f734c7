// The /electron-store entry point in real Electron, on the built package. The apps are those of docs/guides/moving.md.
import fs from 'node:fs';
import { buildSync, transformSync } from 'esbuild';
import { expect, test } from './support/app.ts';

const ADAPTER = 'electron-settings-service/electron-store';

function sample(mark) {
  const blocks = fs.readFileSync('docs/guides/moving.md', 'utf8').matchAll(/^```ts\n([\s\S]*?)^```/gm);
  const [, code] = [...blocks].find(([, text]) => text.includes(mark));
  return transformSync(code, { loader: 'ts' }).code;
}

/** Resolves to "accepted", or to the code of the error. */
const outcome = (page, body) =>
  page.evaluate(`(async () => { try { await ${body}; return 'accepted'; } catch (error) { return error.code; } })()`);

for (const [system, load] of [
  ['import', `import Store from '${ADAPTER}';`],
  ['require', `const Store = require('${ADAPTER}');`],
]) {
  test(`by ${system}, it takes over electron-store's file, loads only what it uses, and lets the app go back`, ({
    createApp,
  }) => {
    const main = `
      ${load}
      const loaded = () => ['zod', 'ajv', 'semver'].filter((name) =>
        Object.keys(require.cache).some((file) => file.split(/[\\\\/]/).includes(name)));
      const result = { volume: new Store().get('volume'), loaded: loaded(), isOwnDefault: Store.default === Store };
      const ran = [];
      const migrations = { '0.5.0': () => ran.push('0.5.0'), '>=1.0.0': (old) => ran.push(old.get('volume')) };
      const store = new Store({ migrations, schema: { volume: { type: 'number' } }, logger });
      store.set('window.width', 640);
      result.path = store.path;
      result.back = new (require('electron-store-8'))({ migrations }).get('window');
      console.log('RESULT', JSON.stringify({ ...result, ran, logs }));
      store.set('last', true);
      process.kill(process.pid, 'SIGKILL');`;
    const app = createApp({ main });
    const file = app.dataFile('config.json');
    fs.writeFileSync(file, JSON.stringify({ volume: 7, __internal__: { migrations: { version: '0.9.0' } } }));
    const { stdout, stderr } = app.runToEnd();
    expect(JSON.parse(/RESULT (.*)/.exec(stdout)?.[1] ?? JSON.stringify(stderr))).toEqual({
      volume: 7,
      loaded: [],
      isOwnDefault: true,
      path: file,
      back: { width: 640 },
      ran: [7],
      logs: [],
    });
    expect(app.stored('config.json')).toMatchObject({ last: true, __internal__: { migrations: { version: '1.0.0' } } });
  });
}

test('sandboxed pages use the store, and then a zod definition takes over the file', async ({ createApp }) => {
  const files = { 'adapter.js': sample('renderers: {'), 'zod.js': sample('Number(stored') };
  const main = `
    globalThis.main = await import(process.env.RELEASE);
    if (main.store) globalThis.again = new main.store.constructor({ name: 'private', defaults: { token: 'PRIVATE' } });`;
  const page = `
    ${sample('PageDefinition')}
    import { useSetting } from 'electron-settings-service/react';
    import { createElement } from 'react';
    import { createRoot } from 'react-dom/client';
    function Volume() {
      const [volume, setVolume] = useSetting(settings, 'volume');
      return createElement('button', { onClick: () => setVolume(volume + 1) }, volume);
    }
    createRoot(document.body.appendChild(document.createElement('div'))).render(createElement(Volume));
    Object.assign(globalThis, { settings, connectSettings });`;
  const app = createApp({ main, page, files });
  const old = { volume: 0.25, token: 'PRIVATE', licence: 'PRIVATE' };
  fs.writeFileSync(app.dataFile('config.json'), JSON.stringify(old));

  let electron = await app.launch({ env: { RELEASE: './adapter.js' } });
  const [one, other] = [await electron.open(), await electron.open()];
  expect(await one.evaluate(() => [settings.get(), typeof require])).toEqual([
    { theme: 'light', volume: 25 },
    'undefined',
  ]);
  await electron.evaluate(() => {
    globalThis.heard = [];
    main.store.onDidChange('volume', (volume) => heard.push(volume));
    main.store.set('theme', 'dark');
  });
  await expect(other.locator('body')).toHaveAttribute('data-theme', 'dark');
  await one.getByRole('button').click();
  await expect(other.getByRole('button')).toHaveText('26');

  const before = fs.readFileSync(app.dataFile('config.json'), 'utf8');
  expect(await outcome(one, "settings.set({ theme: 'light', volume: 101 })")).toBe('invalid-value');
  expect(await outcome(one, "settings.set('volume', '30')")).toBe('invalid-value');
  expect(await outcome(one, "settings.get('token')")).toBe('unknown-path');
  expect(await outcome(one, "settings.set('licence', '')")).toBe('unknown-path');
  expect(await outcome(one, "connectSettings({ name: 'private' })")).toBe('not-connected');
  await expect(one.evaluate("connectSettings({ name: 'private' })")).rejects.toThrow(
    'serve pages only if you give them the `renderers` option',
  );
  expect(fs.readFileSync(app.dataFile('config.json'), 'utf8')).toBe(before);
  expect(await one.evaluate(() => settings.get())).toEqual({ theme: 'dark', volume: 26 });
  expect(await electron.evaluate(() => heard)).toEqual([26]);
  await electron.close();

  electron = await app.launch({ env: { RELEASE: './zod.js' } });
  const later = await electron.open();
  await later.getByRole('button', { name: '26' }).click();
  await expect.poll(() => app.stored('config.json')).toMatchObject({ ...old, theme: 'dark', volume: 27 });
  expect(await electron.evaluate(() => main.settings.get('token'))).toBe('PRIVATE');
  await electron.close();

  // A user who has skipped the release with the adapter.
  fs.writeFileSync(app.dataFile('config.json'), JSON.stringify(old));
  electron = await app.launch({ env: { RELEASE: './zod.js' } });
  expect(await electron.evaluate(() => main.settings.get('volume'))).toBe(25);
});

test('an app that bundles its main process keeps the schema, the migrations and the pages', async ({ createApp }) => {
  const page = `${sample('PageDefinition')}; globalThis.settings = settings;`;
  const app = createApp({ main: "require('./bundle.cjs');", page });
  const stdin = { contents: sample('renderers: {'), resolveDir: app.folder };
  buildSync({ stdin, bundle: true, platform: 'node', external: ['electron'], outfile: `${app.folder}/bundle.cjs` });
  fs.writeFileSync(app.dataFile('config.json'), '{ "volume": 0.5 }');
  const window = await (await app.launch()).open();
  expect(await outcome(window, "settings.update('volume', (volume) => volume * 3)")).toBe('invalid-value');
  expect(await outcome(window, "settings.update('volume', (volume) => volume * 2)")).toBe('accepted');
  expect(app.stored('config.json').volume).toBe(100);
});

test('stores with the same options serve pages together, and others of that name are refused', ({ createApp }) => {
  const main = `
    import Store from '${ADAPTER}';
    const open = (access) => {
      try {
        return new Store({ defaults: { token: '' }, renderers: { access } }).size;
      } catch (error) {
        return error.code;
      }
    };
    console.log(['RESULT', open({}), open({}), open({ token: 'main-only' })].join(' '));
    electron.app.exit();`;
  expect(createApp({ main }).runToEnd().stdout).toContain('RESULT 1 1 invalid-option');
});

test('`new Store()` in a page says what to do instead, whether the page is bundled or has Node', async ({
  createApp,
}) => {
  const main = `import Store from '${ADAPTER}'; Store.initRenderer(); globalThis.store = new Store();`;
  const app = createApp({ main, page: `import Store from '${ADAPTER}'; globalThis.Store = Store;` });
  const electron = await app.launch();
  const advice = /works only in Electron's main process.*connectSettings\(\{ name: "notes" \}\)/;
  const sandboxed = await electron.open();
  await expect(sandboxed.evaluate(() => new Store({ name: 'notes' }))).rejects.toThrow(advice);

  const webPreferences = { preload: undefined, sandbox: false, contextIsolation: false, nodeIntegration: true };
  const withNode = await electron.open({ webPreferences });
  await expect(withNode.evaluate((name) => new (require(name))({ name: 'notes' }), ADAPTER)).rejects.toThrow(advice);
  // Such a page may stay on electron-store itself for now.
  await withNode.evaluate(() => new (require('electron-store-8'))().set('theme', 'dark'));
  await expect.poll(() => electron.evaluate(() => store.get('theme'))).toBe('dark');
});
