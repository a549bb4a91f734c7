import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { failureOf, openStore } from '../../support/store.ts';

const SAVED = {
  theme: 'dark',
  editor: { fontSize: 16, font: 'serif', wrap: true },
  recentFiles: ['a', 'b'],
  zoomBySite: { a: 125, b: 2 },
};

function savedStore() {
  const store = openStore();
  store.settings.set(SAVED);
  store.settings.dispose();
  return store;
}

describe('a damaged file is set aside, and no value is lost:', () => {
  test.each([
    ['empty', () => ''],
    ['white space', () => ' \n'],
    ['all NUL', (text) => '\0'.repeat(text.length)],
    ['a hole of NULs', (text) => text.slice(0, 60) + '\0'.repeat(20) + text.slice(80)],
    ['cut short', (text) => text.slice(0, 90)],
    ['junk after the closing brace', (text) => `${text}ark"\n}`],
    ['a missing comma', (text) => text.replace('"dark",', '"dark"')],
    ['a missing brace', (text) => text.replace('},', ',')],
    ['a missing quote', (text) => text.replace('"serif"', '"serif')],
    ['a list', () => '[1]'],
    ['null', () => 'null'],
    ['binary', () => Buffer.from([0x89, 0x50, 0xff, 0, 1, 2])],
  ])('%s', (_, damage) => {
    const saved = savedStore();
    const bytes = Buffer.from(damage(saved.text()));
    const store = saved.restart({}, bytes);
    expect(store.settings.get()).toEqual(SAVED);
    expect(store.settings.problems.filter(({ code }) => code !== 'encoding-guessed')).toContainEqual(
      expect.objectContaining({
        code: 'file-damaged',
        file: store.file,
        line: expect.any(Number),
        column: expect.any(Number),
      }),
    );
    expect([store.copies('damaged'), store.logs.join()]).toEqual([[bytes], expect.stringContaining('file-damaged')]);
    expect(store.restart().settings.get()).toEqual(SAVED);
  });
});

test('what can be read for certain beats the last good copy, and comments survive a missing comma', () => {
  const written = '{\n  "$version": "0.0.0",\n  "theme": "light" // mine\n  "editor": { "fontSize": 20 }\n}\n';
  const { settings, text } = savedStore().restart({}, written);
  expect(settings.get()).toMatchObject({ theme: 'light', editor: { fontSize: 20 } });
  expect(text()).toContain('"theme": "light", // mine');
});

test('wherever a file is cut, a value is whole or absent', () => {
  const text = savedStore().text();
  const defaults = openStore().settings;
  const paths = ['theme', 'editor.fontSize', 'editor.font', 'editor.wrap', 'recentFiles', 'zoomBySite'];
  const whole = openStore(text).settings;
  let kept = 0;
  for (let length = 0; length < text.length; length++) {
    const { settings } = openStore(text.slice(0, length));
    for (const path of paths) expect([whole.get(path), defaults.get(path)]).toContainEqual(settings.get(path));
    const count = paths.filter((path) => settings.inspect(path).source === 'user').length;
    expect(count).toBeGreaterThanOrEqual(kept);
    kept = count;
    settings.dispose();
  }
  expect(kept).toBe(paths.length);
});

test('the last good copy follows saves and hand edits', async () => {
  const store = openStore();
  store.settings.set('theme', 'dark');
  await store.settings.flush();
  store.write({ $version: '0.0.0', theme: 'light' });
  await expect.poll(() => store.settings.get('theme')).toBe('light');
  expect(store.restart({}, '').settings.get('theme')).toBe('light');
});

test('a deleted file means defaults, and later damage does not bring its values back', () => {
  const saved = savedStore();
  fs.rmSync(saved.file);
  const store = saved.restart();
  expect([store.settings.get('theme'), store.codes()]).toEqual(['system', []]);
  expect(store.restart({}, '').settings.get('theme')).toBe('system');
});

test("old copies and stray temporary files are pruned, and nobody else's", () => {
  let store = savedStore();
  const others = ['settings.damaged-mine.json', 'settings.v1.0.0.json', 'other.json.tmp-0123456789abcdef'];
  for (const name of [...others, 'settings.json.tmp-0123456789abcdef'])
    fs.writeFileSync(path.join(store.folder, name), '');
  for (let round = 0; round < 12; round++) store = store.restart({}, `junk ${round}`);
  expect(store.copies('damaged-2').map(String)).toEqual(Array.from({ length: 10 }, (_, index) => `junk ${index + 2}`));
  expect(
    fs
      .readdirSync(store.folder)
      .filter((name) => !name.includes('damaged-2'))
      .sort(),
  ).toEqual([...others, 'settings.json', 'settings.last-good.json'].sort());
});

describe('limits', () => {
  const nested = (depth) => `{"anything":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;

  test.each([
    ['over 32 MiB', () => `{"anything":"${'a'.repeat(32 * 1024 * 1024)}"}`],
    ['nested 65 deep', () => nested(65)],
    ['nested a million deep', () => nested(1_000_000)],
    ['a million deep with a comment', () => `// mine\n${nested(1_000_000)}`],
  ])('a file %s is refused and left as it is', async (_, make) => {
    const content = make();
    const { settings, codes, text } = openStore(content);
    expect(codes()).toEqual(['too-large']);
    settings.set('theme', 'dark');
    await expect(settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
    settings.dispose();
    expect(text() === content).toBe(true);
  });

  test('a file nested 64 deep opens, and set goes no deeper', () => {
    const store = openStore(nested(64));
    const deepest = store.settings.get('anything');
    expect([Array.isArray(deepest), store.codes()]).toEqual([true, []]);
    expect(failureOf(() => store.settings.set('anything', [deepest])).code).toBe('too-large');
  });

  test('set refuses to grow a file past 32 MiB, saved yet or not', async () => {
    const { settings } = openStore();
    const half = 'a'.repeat(17 * 1024 * 1024);
    settings.set('anything', half);
    expect(failureOf(() => settings.set('editor.font', half))).toMatchObject({
      code: 'too-large',
      path: 'editor.font',
    });
    await settings.flush();
    expect(failureOf(() => settings.set('editor.font', half)).code).toBe('too-large');
    expect(settings.get('editor.font')).toBe('mono');
  });

  test.each([
    ['as the library writes it', undefined],
    ['with comments', '{\n  // mine\n  "recentFiles": ["a"]\n}'],
  ])('a 5 MB value and a list of 100,000 items work in a file %s', async (_, content) => {
    const store = openStore(content);
    const values = {
      anything: 'é"'.repeat(2_500_000),
      recentFiles: Array.from({ length: 100_000 }, (_, index) => `file ${index}`),
    };
    store.settings.set(values);
    await store.settings.flush();
    store.settings.update('recentFiles', (files) => ['first', ...files]);
    const { settings } = store.restart();
    expect(settings.get('anything') === values.anything).toBe(true);
    expect(settings.get('recentFiles').join() === `first,${values.recentFiles}`).toBe(true);
  });
});
