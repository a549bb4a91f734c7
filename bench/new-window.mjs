// An Electron app that times what a new window waits for: connecting, and the preferences panel's first rows.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { BrowserWindow } from 'electron';
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { given, runWhenReady } from './app.mjs';
import { median } from './timing.mjs';
import { fileOf, PATH } from './workload.mjs';
import { schemaOf } from './zod-schema.mjs';

const WINDOWS = 7;
const preload = createRequire(import.meta.url).resolve('electron-settings-service/preload.cjs');
const entries = ['renderer', 'panel'].map((entry) => import.meta.resolve(`electron-settings-service/${entry}`));

/** Runs in the page. The code is loaded beforehand, as it is part of an app's bundle. */
async function connect([renderer], key) {
  const { connectSettings } = await import(renderer);
  const started = performance.now();
  if (connectSettings().get(key) !== 42) throw new Error('The values did not arrive.');
  return performance.now() - started;
}

/** Runs in the page. Loading the code, connecting and main's describing of the schema all count. */
async function showPanel(entries) {
  const started = performance.now();
  const [{ connectSettings }] = await Promise.all(entries.map((entry) => import(entry)));
  const panel = document.body.appendChild(document.createElement('settings-panel'));
  panel.style.height = '100vh';
  panel.settings = connectSettings();
  while (!panel.shadowRoot.querySelector('[part=input]')) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - started;
}

async function inNewWindows(work) {
  const times = [];
  for (let round = 0; round < WINDOWS; round++) {
    const window = new BrowserWindow({ webPreferences: { preload, sandbox: true, spellcheck: false } });
    await window.loadFile('index.html');
    times.push(1000 * (await window.webContents.executeJavaScript(`(${work})(...${JSON.stringify([entries, PATH])})`)));
    window.destroy();
  }
  return { first: times[0], median: median(times) };
}

runWhenReady(async () => {
  fs.writeFileSync(path.join(given.folder, 'settings.json'), fileOf(given.size));
  createSettings(defineSettings({ schema: schemaOf(given.size) }));
  return { connect: await inNewWindows(connect), panel: await inNewWindows(showPanel) };
});
