import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { launchApp, launchDemo, moveWindow } from '../../scripts/lib/demo-driver.mjs';
import { packageApp } from '../../scripts/lib/package-app.mjs';
import { npm, root } from '../../scripts/lib/run.mjs';
import { readJson, writeFiles } from '../e2e/support/scratch.ts';
import { expect, test } from './support/project.ts';

test.skip(process.platform !== 'linux', 'Runs the Linux package.');

const manifest = readJson(root, 'demo', 'manifest.json');
const BOUNDS = { x: 130, y: 90, width: 700, height: 450 };

// The release that the demo's migration is written for.
const FIRST_MAIN = `
import { app, BrowserWindow } from 'electron';
import { defineSettings } from 'electron-settings-service';
import { createSettings, rememberWindow } from 'electron-settings-service/main';
import { z } from 'zod';
createSettings(defineSettings({ schema: z.object({ darkMode: z.boolean().default(false), fontSize: z.int().default(15) }) }));
app.whenReady().then(() => {
  const placement = rememberWindow('notes', { width: 500, height: 400 });
  const win = new BrowserWindow({ ...placement.options, webPreferences: { preload: __dirname + '/preload.cjs' } });
  placement.track(win);
  win.loadFile('index.html');
});`;
const FIRST_PAGE = `
import { connectSettings } from 'electron-settings-service/renderer';
globalThis.settings = connectSettings();`;

function packageFirstVersion(folder, output) {
  writeFiles(folder, {
    'package.json': JSON.stringify({ ...manifest, version: '1.0.0' }),
    'index.html': '<!doctype html><script src="page.js"></script>',
    'preload.cjs': fs.readFileSync(path.join(root, 'dist', 'preload.cjs')),
  });
  const bundle = (contents, name, options) =>
    buildSync({ stdin: { contents, resolveDir: root }, outfile: path.join(folder, name), bundle: true, ...options });
  bundle(FIRST_MAIN, manifest.main, { platform: 'node', external: ['electron'] });
  bundle(FIRST_PAGE, 'page.js');
  const folders = [`--config.directories.app=${folder}`, `--config.directories.output=${output}`];
  packageApp(['--dir', ...folders], { stdio: 'pipe' });
}

test('a later packaged version migrates the settings and puts the window back', async ({ scratch, closeLater }) => {
  const output = path.join(scratch, 'release');
  const env = { ...process.env, XDG_CONFIG_HOME: path.join(scratch, 'config') };
  // No --user-data-dir: each version has to find the data by itself.
  const installed = () => {
    const unpacked = fs.readdirSync(output).find((name) => name.endsWith('-unpacked'));
    return { executable: path.join(output, unpacked, manifest.name), env };
  };
  const identify = (electron) =>
    electron.evaluate(({ app }) => [app.isPackaged, app.getAppPath().split('/').at(-1), app.getVersion()]);
  const stored = () => readJson(env.XDG_CONFIG_HOME, manifest.productName, 'settings.json');

  packageFirstVersion(path.join(scratch, 'first'), output);
  const first = await closeLater(launchApp(installed()));
  expect(await identify(first)).toEqual([true, 'app.asar', '1.0.0']);
  const page = await first.firstWindow();
  await page.waitForFunction(() => globalThis.settings);
  await page.evaluate(() => settings.set({ darkMode: true, fontSize: 19 }));
  await moveWindow(await first.browserWindow(page), BOUNDS);
  await first.close();
  expect(stored()).toEqual({ $version: '0.0.0', darkMode: true, fontSize: 19 });

  npm(['run', 'package', '--', '--dir', `--config.directories.output=${output}`], { stdio: 'pipe' });
  const demo = await closeLater(launchDemo(installed()));
  expect(await identify(demo.electron)).toEqual([true, 'app.asar', '2.0.0']);
  expect(demo.notes.url()).toContain('/app.asar/pages/');
  await expect.poll(() => demo.look()).toMatchObject({ theme: 'dark', fontSize: 19 });
  await expect.poll(() => demo.bounds()).toEqual(BOUNDS);
  const theme = (await demo.openPreferences()).getByRole('combobox', { name: 'Theme' });
  await expect(theme.locator(':checked')).toHaveText('Dark');
  await demo.quit();
  const { $schema, ...values } = stored();
  expect(values).toEqual({ $version: '2.0.0', theme: 'dark', editor: { fontSize: 19 } });
});
