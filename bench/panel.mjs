// An Electron app that times the preferences panel: from a blank page to the first frame that shows its rows.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { app, BrowserWindow } from 'electron';
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { z } from 'zod';
import { median } from './timing.mjs';
import { schemaOf, valuesOf } from './workload.mjs';

const OPENINGS = 7;
const { folder, size } = JSON.parse(process.env.BENCH);
app.setPath('userData', folder);
app.on('window-all-closed', () => {});
fs.writeFileSync(path.join(folder, 'panel.json'), JSON.stringify(valuesOf(size)));
createSettings(defineSettings({ schema: schemaOf(z, size) }), { name: 'panel' });

/** Runs in the page. Loading the code, connecting and main's describing of the schema all count. */
async function open(...entries) {
  const started = performance.now();
  const [{ connectSettings }] = await Promise.all(entries.map((entry) => import(entry)));
  const panel = document.body.appendChild(document.createElement('settings-panel'));
  panel.style.height = '100vh';
  panel.settings = connectSettings({ name: 'panel' });
  while (!panel.shadowRoot.querySelector('[part=input]')) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - started;
}

app.whenReady().then(async () => {
  const preload = createRequire(import.meta.url).resolve('electron-settings-service/preload.cjs');
  const entries = ['renderer', 'panel'].map((entry) => import.meta.resolve(`electron-settings-service/${entry}`));
  const times = [];
  for (let round = 0; round < OPENINGS; round++) {
    const window = new BrowserWindow({ webPreferences: { preload, sandbox: true, spellcheck: false } });
    await window.loadFile('index.html');
    times.push(await window.webContents.executeJavaScript(`(${open})(...${JSON.stringify(entries)})`));
    window.destroy();
  }
  console.log(JSON.stringify({ firstMs: times[0], medianMs: median(times) }));
  app.quit();
});
