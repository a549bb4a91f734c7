import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { needs } from '../../support/needs.ts';
import { fileWith, openStore, scratchFolder } from '../../support/store.ts';

const file = (body) => `{ "$version": "0.0.0", ${body} }`;

const editors = {
  'writes in place': (target, text) => fs.writeFileSync(target, text, { flag: 'r+' }),
  'truncates first': async (target, text) => {
    const handle = await fs.promises.open(target, 'w');
    await handle.write(text);
    await handle.close();
  },
  'renames over the file': (target, text) => {
    fs.writeFileSync(`${target}~`, text);
    fs.renameSync(`${target}~`, target);
  },
  'moves the file away first': async (target, text) => {
    await fs.promises.rename(target, `${target}~`);
    await fs.promises.writeFile(target, text);
  },
};

describe.each(Object.entries(editors))('an editor that %s', (_, save) => {
  async function expectEditsArrive(settings, target) {
    const heard = [];
    settings.subscribe((changes) => heard.push(...changes.map(({ value }) => value)));
    for (const size of [21, 22, 23]) {
      await save(target, file(`"theme": "dark", "editor": { "fontSize": ${size} }`));
      await expect.poll(() => settings.get('editor.fontSize')).toBe(size);
    }
    expect([heard, settings.problems]).toEqual([[21, 22, 23], []]);
  }

  test('is followed, with no flicker through the defaults', async () => {
    const store = openStore(file('"theme": "dark"'));
    await expectEditsArrive(store.settings, store.file);
  });

  test('is followed through a symlink, which a save keeps', async () => {
    needs('symlinks');
    const target = fileWith('dotfile.json', file('"theme": "dark"'));
    const link = path.join(scratchFolder(), 'settings.json');
    fs.symlinkSync(target, link);
    const { settings } = openStore(undefined, { file: link });
    await expectEditsArrive(settings, target);
    settings.set('theme', 'light');
    await settings.flush();
    expect([fs.lstatSync(link).isSymbolicLink(), JSON.parse(fs.readFileSync(target)).theme]).toEqual([true, 'light']);
  });
});

test('a symlink to a file that is not there yet is kept too', async () => {
  needs('symlinks');
  const [target, link] = [path.join(scratchFolder(), 'dotfile.json'), path.join(scratchFolder(), 'settings.json')];
  fs.symlinkSync(target, link);
  const { settings } = openStore(undefined, { file: link });
  settings.set('theme', 'dark');
  await settings.flush();
  expect([fs.lstatSync(link).isSymbolicLink(), JSON.parse(fs.readFileSync(target)).theme]).toEqual([true, 'dark']);
});

test('our own saves cause no echo', async () => {
  const { settings, write, text } = openStore();
  const heard = [];
  settings.subscribe((changes) => heard.push(...changes.map(({ value }) => value)));
  for (const size of [20, 21, 22]) {
    settings.set('editor.fontSize', size);
    await settings.flush();
  }
  // Once this edit is heard, the watcher has seen all that came before it.
  write(text().replace('{', '{ "theme": "dark",'));
  await expect.poll(() => heard).toEqual([20, 21, 22, 'dark']);
});

test('a save changes only the values concerned', async () => {
  const lines = [
    '// Mine.',
    '{',
    '\t"editor": {',
    '\t\t"wrap" :  true, // long lines',
    '',
    '\t\t/* small */ "fontSize": 1.0e1',
    '\t},',
    '\t"recentFiles": [ "a", /* keep */ "b" ],',
    '\t"theme": "dark", // at night',
    '\t"$version": "0.0.0",',
    '}',
  ];
  const { settings, text } = openStore(lines.join('\r\n'));
  settings.set({ 'editor.wrap': false, 'editor.font': 'serif', recentFiles: ['a', 'b', 'c'] });
  settings.reset('theme');
  await settings.flush();
  const expected = lines
    .with(3, '\t\t"wrap" :  false, // long lines')
    .with(5, '\t\t/* small */ "fontSize": 1.0e1,\r\n\t\t"font": "serif"')
    .with(7, '\t"recentFiles": [ "a", /* keep */ "b", "c" ],')
    .with(8, '\t// at night');
  expect(text()).toBe(expected.join('\r\n'));
});

test('an edit on disk and a pending change to another key or entry both survive', async () => {
  const { settings, write, stored } = openStore(file('"zoomBySite": { "a": 1 }'));
  settings.set({ theme: 'dark', 'zoomBySite.b': 2 });
  write(file('"editor": { "wrap": true }, "zoomBySite": { "a": 1, "c": 3 }'));
  await settings.flush();
  const both = { theme: 'dark', editor: { wrap: true }, zoomBySite: { a: 1, b: 2, c: 3 } };
  expect(stored()).toMatchObject(both);
  expect(settings.get()).toMatchObject(both);
});

describe('while the file is broken mid-edit', () => {
  const BROKEN = '{ "$version": "0.0.0",\n  // half done\n  "editor": { "wrap": true }, "theme": "li';

  async function broken() {
    const store = openStore(file('"theme": "dark"'));
    const heard = vi.fn();
    store.settings.onProblem(heard);
    store.write(BROKEN);
    await expect.poll(() => heard.mock.calls).toMatchObject([[{ code: 'file-broken', file: store.file, line: 3 }]]);
    store.settings.set('editor.fontSize', 20);
    return store;
  }

  test('the last good values hold, it is not overwritten, and changes go in once it is fixed', async () => {
    const { settings, text, write, codes } = await broken();
    await expect(settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
    expect([settings.get('theme'), text()]).toEqual(['dark', BROKEN]);
    write(`${BROKEN}ght" }`);
    await expect.poll(text).toMatch(/half done.*"fontSize": 20.*"light"/s);
    expect([settings.get('theme'), codes()]).toEqual(['light', []]);
  });

  test('quitting sets it aside and saves the changes', async () => {
    const { settings, copies } = (await broken()).restart();
    expect(settings.get()).toMatchObject({ theme: 'dark', editor: { fontSize: 20, wrap: true } });
    expect(copies('damaged').map(String)).toEqual([BROKEN]);
  });
});

test('a deleted file means defaults, and the next change makes it again, folder and all', async () => {
  const { settings, folder, stored } = openStore(file('"theme": "dark"'));
  fs.rmSync(folder, { recursive: true });
  await expect.poll(() => settings.get('theme')).toBe('system');
  settings.set('editor.wrap', true);
  await settings.flush();
  expect(stored()).toEqual({ $version: '0.0.0', editor: { wrap: true } });
});

describe('a lock', () => {
  test.each([
    ['of a process that is gone', '999999999'],
    ['that is empty', ''],
  ])('%s is taken over', async (_, holder) => {
    const { settings, file, stored } = openStore();
    fs.writeFileSync(`${file}.lock`, holder);
    settings.set('theme', 'dark');
    await settings.flush();
    expect([stored().theme, fs.existsSync(`${file}.lock`)]).toEqual(['dark', false]);
  });

  test('of a living process is waited for, until it is stale', async () => {
    const { settings, file, stored } = openStore();
    const [lock, now] = [`${file}.lock`, new Date()];
    fs.writeFileSync(lock, String(process.ppid));
    settings.set('theme', 'dark');
    const saved = settings.flush();
    expect(fs.existsSync(file)).toBe(false);
    fs.utimesSync(lock, now, new Date(now - 60_000));
    await saved;
    expect(stored().theme).toBe('dark');
  });
});
