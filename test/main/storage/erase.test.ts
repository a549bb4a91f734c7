import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { defineSettings } from '../../../src/index.ts';
import { failing } from '../../support/faults.ts';
import { needs } from '../../support/needs.ts';
import { fileWith, openStore, schema, scratchFolder } from '../../support/store.ts';

const version = (key) => ({ definition: defineSettings({ schema, migrations: { [key]: () => {} } }) });
const namesIn = ({ folder }) => fs.readdirSync(folder).sort();
const DATE = '2020-01-01T00-00-00-000Z';

test.each([{}, { encryptionKey: 'key' }])(
  'every backup, side file and record goes, and no other file, with %j',
  async (options) => {
    let store = openStore('{ "theme": "dark", junk', { ...version('2.0.0'), ...options }).restart(version('1.0.0'));
    store.settings.set('editor.font', 'mine');
    store = store.restart(version('1.0.0'));
    const others = ['secrets.json', 'settings.deleted-items.json', 'settings.work.json', 'settings.work.v1.0.0.json'];
    const leftovers = [
      `settings.deleted-${DATE}.json`,
      `settings.replaced-${DATE}.json~`,
      'settings.plugins.clock.v0.0.0.json',
    ];
    for (const name of [...others, ...leftovers, 'settings.json.tmp-0123456789abcdef'])
      fs.writeFileSync(path.join(store.folder, name), '{}');
    expect(namesIn(store)).toEqual(expect.arrayContaining(['settings.v1.0.0.split.json', 'settings.migrations.json']));

    const heard = [];
    store.settings.subscribe('theme', (theme) => heard.push(theme));
    store.settings.set('editor.fontSize', 30);
    await store.settings.erase();
    const defaults = schema.parse({ editor: {} });
    expect([store.settings.get(), heard, store.codes(), store.settings.file]).toEqual([
      defaults,
      ['system'],
      [],
      store.file,
    ]);
    await store.settings.flush();
    store = store.restart(version('2.0.0'));
    store.settings.dispose();
    expect([store.settings.get(), namesIn(store)]).toEqual([defaults, others]);
  },
);

test("the store stays open, an administrator's values stay, and the next change makes a new file", async () => {
  const systemFile = fileWith('system.json', { editor: { font: 'serif' } });
  const store = openStore('{ /* mine */ "theme": "dark", "editor": { "font": "mine" }, "unknown": 1 }', { systemFile });
  await store.settings.erase();
  expect([store.settings.get('editor.font'), fs.existsSync(systemFile)]).toEqual(['serif', true]);
  store.settings.set('editor.wrap', true);
  await store.settings.flush();
  expect(store.stored()).toEqual({ $version: '0.0.0', editor: { wrap: true } });
  expect(namesIn(store)).toEqual(['settings.json', 'settings.last-good.json']);
});

test('a second instance sees the defaults, and writes nothing back', async () => {
  const store = openStore({ theme: 'dark' });
  const other = openStore(undefined, { file: store.file });
  await store.settings.erase();
  await expect.poll(() => other.settings.get('theme')).toBe('system');
  other.settings.dispose();
  expect(namesIn(store)).toEqual([]);
});

test('a file that does not parse goes too', async () => {
  const store = openStore({ theme: 'dark' });
  store.write('{ "theme": oops');
  await expect.poll(store.codes).toEqual(['file-broken']);
  await store.settings.erase();
  store.settings.dispose();
  expect([store.settings.get('theme'), namesIn(store)]).toEqual(['system', []]);
});

test('a file that cannot be deleted does not spare the others, and a second call finishes', async () => {
  const store = openStore({ theme: 'dark' }, version('1.0.0'));
  const held = failing('unlinkSync', 'EACCES', (file) => file.endsWith('v0.0.0.json'));
  await expect(store.settings.erase()).rejects.toMatchObject({ code: 'write-failed', cause: { code: 'EACCES' } });
  expect([store.settings.get('theme'), namesIn(store)]).toEqual(['system', ['settings.v0.0.0.json']]);
  held.clear();
  await store.settings.erase();
  expect(namesIn(store)).toEqual([]);
});

test('a store that never had a folder gets none', async () => {
  const store = openStore(undefined, { file: path.join(scratchFolder(), 'new', 'settings.json') });
  store.settings.set('theme', 'dark');
  await store.settings.erase();
  expect([store.settings.get('theme'), fs.existsSync(store.folder)]).toEqual(['system', false]);
});

test("a symlink's target goes, and the link stays in use", async () => {
  needs('symlinks');
  const [target, file] = [fileWith('mine.json', { theme: 'dark' }), path.join(scratchFolder(), 'settings.json')];
  fs.symlinkSync(target, file);
  const store = openStore(undefined, { file });
  await store.settings.erase();
  expect([fs.existsSync(target), store.codes()]).toEqual([false, []]);
  store.settings.set('theme', 'light');
  await store.settings.flush();
  expect(JSON.parse(fs.readFileSync(target, 'utf8')).theme).toBe('light');
});
