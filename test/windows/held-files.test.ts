// A second process really holds the files.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { failing } from '../support/faults.ts';
import { fileWith, openStore } from '../support/store.ts';
import { start } from './support/programs.ts';

const BEFORE = '{ "$version": "0.0.0", "theme": "dark" }';
const LAST_GOOD = 'settings.last-good.json';

test('this is win32, where a file that another process reads cannot be replaced', async () => {
  const [file, other] = [fileWith('a', ''), fileWith('b', '')];
  await start('holder', file);
  expect(process.platform).toBe('win32');
  expect(() => fs.renameSync(other, file)).toThrow('EPERM');
});

test('main never waits for a file that is being read, and saves once it is free', async () => {
  const { settings, file, text, stored, codes, folder } = openStore(BEFORE);
  const holder = await start('holder', file);
  // Each try must give the event loop a turn before the next.
  const turnsOfTries = [];
  let turn = 0;
  const ticker = setInterval(() => turn++, 1);
  failing('renameSync', 'none', (_, to) => void (to === file && turnsOfTries.push(turn)));
  settings.set('theme', 'light');
  await expect(settings.flush()).rejects.toMatchObject({ code: 'write-failed', cause: { code: 'EPERM' } });
  await expect.poll(() => new Set(turnsOfTries).size).toBeGreaterThan(3);
  clearInterval(ticker);
  expect([text(), codes()]).toEqual([BEFORE, ['write-failed']]);

  await holder.stop();
  await expect.poll(codes).toEqual([]);
  expect([stored().theme, fs.readdirSync(folder).sort()]).toEqual(['light', ['settings.json', LAST_GOOD]]);
});

test('a last good copy that is held fails no save, and catches up', async () => {
  const { settings, folder, stored, codes } = openStore(BEFORE);
  const holder = await start('holder', path.join(folder, LAST_GOOD), 'exclusively');
  settings.set('theme', 'light');
  await settings.flush();
  expect([stored().theme, codes()]).toEqual(['light', []]);
  await holder.stop();
  await expect.poll(() => stored(LAST_GOOD).theme).toBe('light');
});

test('a file that is held exclusively at start means the last good values, and changes wait', async () => {
  const first = openStore(BEFORE);
  const holder = await start('holder', first.file, 'exclusively');
  const { settings, codes, stored } = first.restart();
  expect([settings.get('theme'), codes()]).toEqual(['dark', ['file-unreadable']]);
  settings.set('editor.wrap', true);
  await expect(settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
  await holder.stop();
  await expect.poll(codes).toEqual([]);
  expect(stored()).toMatchObject({ theme: 'dark', editor: { wrap: true } });
});

test("a policy file that is held exclusively keeps its locks, and is taken up when it's free", async () => {
  const policyFile = fileWith('policy.json', { theme: 'light' });
  const { settings, codes } = openStore(BEFORE, { policyFile });
  fs.writeFileSync(policyFile, '{ "theme": "system" }');
  const held = fs.openSync(policyFile, 0x10000000);
  await expect.poll(codes).toEqual(['file-unreadable']);
  expect(settings.get('theme')).toBe('light');
  fs.closeSync(held);
  await expect.poll(() => [settings.get('theme'), codes()]).toEqual(['system', []]);
});

test.each(['for reading', 'exclusively'])('the last save at exit waits for a file that is held %s', async (how) => {
  const file = fileWith('settings.json', { $version: '0.0.0' });
  const app = await start('instance', file, 'a', '0');
  const holder = await start('holder', file, how, '500');
  holder.go();
  app.go();
  expect(await Promise.all([app.ended, holder.ended])).toEqual([0, 0]);
  expect(JSON.parse(fs.readFileSync(file, 'utf8')).zoomBySite).toEqual({ 'a-last': 1 });
});

test('an app ends even if the file stays held, and the file stays whole', async () => {
  const file = fileWith('settings.json', '{ "$version": "0.0.0" }');
  const app = await start('instance', file, 'a', '0');
  await start('holder', file);
  app.go();
  expect([await app.ended, fs.readFileSync(file, 'utf8')]).toEqual([0, '{ "$version": "0.0.0" }']);
});

test('two instances take turns, and lose nothing', async () => {
  const file = fileWith('settings.json', { $version: '0.0.0' });
  const apps = await Promise.all(['a', 'b'].map((name) => start('instance', file, name, '60')));
  for (const app of apps) app.go();
  expect(await Promise.all(apps.map((app) => app.ended))).toEqual([0, 0]);
  expect(Object.keys(JSON.parse(fs.readFileSync(file, 'utf8')).zoomBySite)).toHaveLength(2 * 61);
});

test('the lock of a living process is waited for, and taken over once that is killed', async () => {
  const { settings, file, text, stored } = openStore(BEFORE);
  const other = await start('holder', fileWith('a', ''));
  const second = new Date(Date.now() - 1000);
  fs.writeFileSync(`${file}.lock`, String(other.pid));
  fs.utimesSync(`${file}.lock`, second, second);
  settings.set('theme', 'light');
  const saved = settings.flush();
  expect(text()).toBe(BEFORE);
  await other.stop();
  await saved;
  expect(stored().theme).toBe('light');
});
