import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { _electron, test as base } from '@playwright/test';
import { buildSync } from 'esbuild';
import { electronBinary, unattendedFlags } from '../../../scripts/lib/electron.mjs';
import { root } from '../../../scripts/lib/run.mjs';

export { expect } from '@playwright/test';

const PAGE = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Test</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'self'">
</head><body><script type="module" src="page.js"></script></body></html>`;

// Put before each test's main code. The globals are for `electron.evaluate`.
const PRELUDE = `
import * as electron from 'electron';
import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
electron.app.setPath('userData', process.env.TEST_USER_DATA);
electron.app.on('window-all-closed', () => {});
globalThis.logs = [];
const record = (...parts) => logs.push(parts.map((part) => part?.stack ?? part).join(' '));
globalThis.logger = { info: record, warn: record, error: record };
globalThis.webPreferences = {
  preload: require.resolve('electron-settings-service/preload.cjs'),
  sandbox: true, contextIsolation: true, spellcheck: false,
};
globalThis.openWindow = async (options = {}) => {
  await electron.app.whenReady();
  const win = new electron.BrowserWindow({ ...options, webPreferences: { ...webPreferences, ...options.webPreferences } });
  await (options.url ? win.loadURL(options.url) : win.loadFile('index.html'));
  return win;
};
`;

/** A real app in a scratch folder, which uses the built package by its public names. */
class ScratchApp {
  running = [];

  constructor({ main, page = '', files = {}, bundle = {}, folder = 'app' }) {
    this.scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'settings-e2e-')));
    this.folder = path.join(this.scratch, folder);
    this.userData = path.join(this.scratch, 'data');
    fs.mkdirSync(this.userData);
    fs.mkdirSync(path.join(this.folder, 'node_modules'), { recursive: true });
    fs.symlinkSync(root, path.join(this.folder, 'node_modules', 'electron-settings-service'), 'junction');
    fs.symlinkSync(path.join(root, 'node_modules'), path.join(this.scratch, 'node_modules'), 'junction');

    const manifest = { name: 'scratch-app', version: '1.0.0', type: 'module', main: 'main.js' };
    const contents = {
      'package.json': JSON.stringify(manifest),
      'main.js': PRELUDE + main,
      'index.html': PAGE,
      ...files,
    };
    for (const [name, text] of Object.entries(contents)) fs.writeFileSync(path.join(this.folder, name), text);
    buildSync({
      stdin: { contents: page, resolveDir: this.folder, loader: 'tsx' },
      outfile: path.join(this.folder, 'page.js'),
      bundle: true,
      format: 'esm',
      ...bundle,
    });
  }

  /** The command line, for tests that start the app without Playwright. */
  command({ args = [], env = {} } = {}) {
    return {
      executablePath: electronBinary(),
      args: [...unattendedFlags, this.folder, ...args],
      env: { ...process.env, TEST_USER_DATA: this.userData, XDG_CONFIG_HOME: this.scratch, ...env },
    };
  }

  /** Runs the app, with no debugger attached, until it exits by itself. */
  runToEnd(options) {
    const { executablePath, args, env } = this.command(options);
    const result = spawnSync(executablePath, args, { env, encoding: 'utf8', timeout: 60_000, killSignal: 'SIGKILL' });
    if (result.error) throw new Error(`${result.error.message}\n${result.stdout}\n${result.stderr}`);
    return result;
  }

  /** Starts the app, again after a quit if need be, on the same data. */
  async launch(options) {
    const electron = await _electron.launch(this.command(options));
    // The debugger interrupts main wherever it is, even halfway through a save. An app's own code waits its turn.
    const interrupt = electron.evaluate.bind(electron);
    electron.evaluate = (body, arg) =>
      interrupt(new Function('...args', `return new Promise(setImmediate).then(() => (${body})(...args))`), arg);
    const child = electron.process();
    const exited = new Promise((resolve) => child.once('exit', resolve));
    this.running.push({ electron, exited });
    const open = async (windowOptions = {}) => {
      const opened = electron.waitForEvent('window');
      await electron.evaluate((_, given) => globalThis.openWindow(given).then(() => {}), windowOptions);
      return opened;
    };
    return Object.assign(electron, { open, exited });
  }

  dataFile(name = 'settings.json') {
    return path.join(this.userData, name);
  }

  stored(name) {
    return fs.existsSync(this.dataFile(name)) ? JSON.parse(fs.readFileSync(this.dataFile(name), 'utf8')) : undefined;
  }

  async remove() {
    for (const { electron, exited } of this.running) {
      await electron.close().catch(() => {});
      await exited;
    }
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
  createApp: async ({}, use) => {
    const apps = [];
    await use((options) => {
      apps.push(new ScratchApp(options));
      return apps.at(-1);
    });
    for (const app of apps) await app.remove();
  },
});
