import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import plist from 'plist';
import { root } from '../../scripts/lib/run.mjs';
import { lacking } from '../support/needs.ts';
import { expect, test } from './support/app.ts';

const PEERS = ['native-reg', 'bplist-parser', 'plist'];

// Each store is opened as on another system, with /etc and /Library led into the app's own folder.
const MAIN = `
import fs from 'node:fs';
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { managedSettings } from 'electron-settings-service/managed';
import { z } from 'zod';

for (const name of ['statSync', 'readFileSync']) {
  const real = fs[name];
  const lead = (file) => (/^\\/(etc\\/acme|Library)/.test(file) ? process.env.TEST_TOP + file : file);
  fs[name] = (file, ...rest) => real(lead(file), ...rest);
}
const definition = defineSettings({ schema: z.object({ theme: z.string().default('system'), size: z.int().default(14) }) });
globalThis.openAs = (system) => {
  const { platform } = process;
  Object.defineProperty(process, 'platform', { value: system });
  const managed = managedSettings({ windows: 'Acme', mac: 'com.acme.notes', linux: 'acme-notes' });
  Object.defineProperty(process, 'platform', { value: platform });
  const settings = createSettings(definition, { name: system, managed, logger: globalThis.logger });
  const peers = ${JSON.stringify(PEERS)}.filter((name) => Object.keys(require.cache).some((file) => file.includes('node_modules/' + name + '/')));
  return { values: settings.get(), problems: settings.problems.map(({ message }) => message), peers };
};`;

test.skip(...lacking('Linux', 'plistutil'));

function administer({ scratch }) {
  const put = (name, text) => {
    const file = path.join(scratch, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
    return file;
  };
  put('etc/acme-notes/policy.json', '{ "theme": "etc" }');
  put(`Library/Managed Preferences/${os.userInfo().username}/com.acme.notes.plist`, plist.build({ size: 20 }));
  const profile = (theme) => {
    const machine = path.join(scratch, 'Library/Managed Preferences/com.acme.notes.plist');
    execFileSync('plistutil', ['-i', put('profile.xml', plist.build({ theme })), '-o', machine]);
  };
  profile('profile');
  return { env: { TEST_TOP: scratch }, profile };
}

const openAs = (electron, system) => electron.evaluate((_, name) => openAs(name), system);

test('each system loads only its own peers, and a page sees a lock and its change', async ({ createApp }) => {
  const page = `import { connectSettings } from 'electron-settings-service/renderer';
    globalThis.settings = connectSettings({ name: 'darwin' });`;
  const app = createApp({ main: MAIN, page });
  const { env, profile } = administer(app);
  const electron = await app.launch({ env });
  expect(await openAs(electron, 'linux')).toEqual({ values: { theme: 'etc', size: 14 }, problems: [], peers: [] });
  expect(await openAs(electron, 'darwin')).toEqual({
    values: { theme: 'profile', size: 20 },
    problems: [],
    peers: ['bplist-parser', 'plist'],
  });

  const window = await electron.open();
  expect(await window.evaluate(() => settings.set('theme', 'mine').catch(({ code }) => code))).toBe('locked');
  profile('changed');
  await expect.poll(() => window.evaluate(() => settings.get('theme')), { timeout: 10_000 }).toBe('changed');
});

test('a bundled app needs no peer to start, and says which to install', async ({ createApp }) => {
  const prelude = `import { app } from 'electron'; app.setPath('userData', process.env.TEST_USER_DATA);
    globalThis.logger = { info() {}, warn() {}, error() {} };`;
  const launch = async (external) => {
    const manifest = JSON.stringify({ name: 'bundled', version: '1.0.0', main: 'bundle.cjs' });
    const app = createApp({ main: '', files: { 'package.json': manifest } });
    buildSync({
      stdin: { contents: prelude + MAIN, resolveDir: app.folder },
      outfile: path.join(app.folder, 'bundle.cjs'),
      bundle: true,
      platform: 'node',
      external: ['electron', ...external],
    });
    for (const folder of [app.scratch, app.folder]) fs.rmSync(path.join(folder, 'node_modules'), { recursive: true });
    return app.launch({ env: administer(app).env });
  };

  const whole = await launch(['native-reg']);
  expect(await openAs(whole, 'darwin')).toMatchObject({ values: { theme: 'profile', size: 20 }, problems: [] });
  expect((await openAs(whole, 'win32')).problems).toEqual([expect.stringContaining('`npm install native-reg`')]);

  const { values, problems } = await openAs(await launch(PEERS), 'darwin');
  expect(values).toEqual({ theme: 'system', size: 14 });
  expect(problems).toEqual(Array(3).fill(expect.stringContaining('`npm install bplist-parser plist@3`')));
});

test('an app that does not import /managed holds nothing of it', () => {
  const { outputFiles } = buildSync({
    stdin: { contents: "export * from './dist/main.js'; export * from './dist/cjs/main.cjs';", resolveDir: root },
    bundle: true,
    platform: 'node',
    external: ['electron', 'electron-log', 'zod'],
    write: false,
  });
  expect(outputFiles[0].text).toContain('function createSettings');
  expect(outputFiles[0].text.match(/native-reg|plist|HKEY_/g)).toBeNull();
});
