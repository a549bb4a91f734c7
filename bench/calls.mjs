// An Electron app that times the calls, in main and from pages, at one size.
import fs from 'node:fs';
import path from 'node:path';
import { BrowserWindow, ipcMain } from 'electron';
import { given, runWhenReady } from './app.mjs';
import { openStores } from './stores.mjs';
import { mapValues, ON_DISK_MS, race, repeat, repeatAwaited, WITH_SAVES_MS } from './timing.mjs';
import { PATH } from './workload.mjs';

const { folder, size } = given;
const { ours, commented, adapter, peers } = openStores(folder, size);

ipcMain.handle('empty', () => {});
ipcMain.handle('get', (_event, name, key) => peers[name].get(key));
ipcMain.handle('set', (_event, name, key, value) => peers[name].set(key, value));

async function openPage() {
  const window = new BrowserWindow({
    show: false,
    webPreferences: {
      preload: path.join(folder, 'preload.cjs'),
      sandbox: true,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  await window.loadFile('index.html');
  const run = (code) => window.webContents.executeJavaScript(code);
  await run(fs.readFileSync(path.join(folder, 'page.js'), 'utf8'));
  return (name, ...args) => run(`bench.${name}(...${JSON.stringify(args)})`);
}

const saving = (settings) => (number) => {
  settings.set(PATH, number);
  return settings.flush();
};

async function inMain() {
  const stores = { ours, adapter, ...peers };
  const writingAtOnce = mapValues({ adapter, ...peers }, (store) => repeat((number) => store.set(PATH, number)));
  return {
    mainGet: await race(mapValues(stores, (store) => repeat(() => store.get(PATH)))),
    mainSet: await race({ ours: repeat((number) => ours.set(PATH, number)) }, WITH_SAVES_MS),
    onDisk: await race(
      { ours: repeatAwaited(saving(ours)), commented: repeatAwaited(saving(commented)), ...writingAtOnce },
      ON_DISK_MS,
    ),
    stall: { ours: await longestSave(ours) },
  };
}

/** A save is synchronous, so its length is the stall. */
async function longestSave(settings) {
  let longest = 0;
  for (let number = 0; number < 50; number++) {
    const started = performance.now();
    await saving(settings)(number);
    longest = Math.max(longest, performance.now() - started);
  }
  return longest * 1000;
}

async function burst(page) {
  const heaps = async () => {
    await ours.flush();
    globalThis.gc();
    return { main: process.memoryUsage().heapUsed, page: await page('heap') };
  };
  const before = await heaps();
  const saves = [];
  const watcher = fs.watch(folder, (_event, name) => name === 'settings.json' && saves.push(performance.now()));
  const started = performance.now();
  let [last, stall] = [started, 0];
  const ticker = setInterval(() => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  }, 1);
  await page('burst', 100_000);
  const took = performance.now() - started;
  clearInterval(ticker);
  watcher.close();
  const after = await heaps();
  const busiestSecond = Math.max(
    0,
    ...saves.map((from) => saves.filter((at) => at >= from && at < from + 1000).length),
  );
  return {
    took: took * 1000,
    stall: stall * 1000,
    busiestSecond,
    growth: mapValues(after, (bytes, side) => bytes - before[side]),
  };
}

async function fromPages() {
  const page = await openPage();
  const results = { ...(await page('calls', Object.keys(peers))), burst: await burst(page) };
  const second = await openPage();
  await second('answer', true);
  results.seenIn2 = await page('seenElsewhere');
  await second('answer', false);
  let last;
  for (let count = 2; count < 10; count++) last = await openPage();
  // Main tells windows in the order in which they connected.
  await last('answer', true);
  results.seenIn10 = await page('seenElsewhere');
  return results;
}

runWhenReady(async () => ({ ...(await inMain()), ...(await fromPages()) }));
