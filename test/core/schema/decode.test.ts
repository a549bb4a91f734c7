import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { openStore } from '../../support/store.ts';

const CLEAN = '{\n  "$version": "0.0.0",\n  "theme": "dark",\n  "editor": { "fontSize": 16, "font": "Café – €" }\n}\n';
const VALUES = {
  theme: 'dark',
  editor: { fontSize: 16, font: 'Café – €', wrap: false },
  recentFiles: [],
  zoomBySite: {},
};
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a file gives the values of a clean one', () => {
  const encodings = {
    'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
    'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
    'UTF-16 LE with no BOM': utf16,
    'UTF-16 BE with no BOM': (text) => utf16(text).swap16(),
    CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'comments and trailing commas': (text) => Buffer.from(`// mine\n${text.replace('" }', '", /* a */ },')}`),
    tabs: (text) => Buffer.from(text.replaceAll('  ', '\t')),
    'no-break spaces': (text) => Buffer.from(text.replaceAll('  ', '\u00a0\u00a0')),
  };

  test.each(Object.entries(encodings))('in %s, which a save keeps', async (_, encode) => {
    const { settings, file } = openStore(encode(CLEAN));
    expect([settings.get(), settings.problems]).toEqual([VALUES, []]);
    settings.set('editor.fontSize', 9);
    await settings.flush();
    expect(fs.readFileSync(file)).toEqual(encode(CLEAN.replace('16', '9')));
  });

  test('in Windows-1252, which is reported as a guess and copied before it is rewritten', async () => {
    const bytes = Buffer.from(CLEAN.replace('–', '\x96').replace('€', '\x80'), 'latin1');
    const { settings, codes, text, copies } = openStore(bytes);
    expect([settings.get(), codes()]).toEqual([VALUES, ['encoding-guessed']]);
    settings.set('editor.fontSize', 9);
    await settings.flush();
    expect([text(), copies('replaced'), codes()]).toEqual([CLEAN.replace('16', '9'), [bytes], []]);
  });

  test('with flat keys and keys in the wrong case, whose spelling a save keeps', async () => {
    const written = '{ "$version": "0.0.0", "Theme": "dark", "editor.fontSize": 16, "EDITOR": { "Font": "Café – €" } }';
    const { settings, text } = openStore(written);
    expect([settings.get(), settings.problems]).toEqual([VALUES, []]);
    settings.set({ theme: 'light', 'editor.fontSize': 9, 'editor.wrap': true });
    await settings.flush();
    expect(text()).toBe(written.replace('dark', 'light').replace('16', '9').replace('€"', '€", "wrap": true'));
  });

  test.each([
    ['{\n "editor": { "fontSize": 9,\n  "fontSize": 16 } }', 3, 3],
    ['{\n "editor": { "fontSize": 9 },\n "editor.fontSize": 16 }', 3, 2],
  ])('with a key twice, of which the last wins: %j', async (written, line, column) => {
    const store = openStore(written.replace('{', '{ "$version": "0.0.0",'));
    const { settings, file } = store;
    expect(settings.get('editor.fontSize')).toBe(16);
    expect(settings.problems).toMatchObject([{ code: 'duplicate-key', path: 'editor.fontSize', file, line, column }]);
    settings.reset('editor.fontSize');
    expect(store.restart().settings.get('editor.fontSize')).toBe(14);
  });
});

function read(setting, raw) {
  const definition = defineSettings({ schema: z.object({ it: setting.optional() }) });
  const { settings } = openStore({ $version: '0.0.0', it: raw }, { definition });
  return [settings.get('it'), settings.problems.map((problem) => problem.path)];
}

test.each([
  ['14', z.int(), 14],
  [' -1.5e3 ', z.number(), -1500],
  ['True', z.boolean(), true],
  ['OFF', z.boolean(), false],
  [1, z.boolean(), true],
  ['Dark', z.enum(['dark', 'light']), 'dark'],
  ['2', z.literal([1, 2]), 2],
  [12, z.bigint(), 12n],
  ['2026-03-04 05:06', z.date(), new Date(2026, 2, 4, 5, 6)],
  ['2026-03-04 05:06:07 +0100', z.date(), new Date('2026-03-04T04:06:07Z')],
  ['2026-03-04 05:06:07Z', z.iso.datetime(), '2026-03-04T05:06:07Z'],
  ['NULL', z.int().nullable(), null],
  ['14', z.union([z.literal('auto'), z.int()]), 14],
  ['14', z.union([z.string(), z.int()]), '14'],
  [[{ Size: '3' }], z.array(z.object({ size: z.int() })), [{ size: 3 }]],
  [{ a: '1' }, z.map(z.string(), z.int()), new Map([['a', 1]])],
  ['false', z.coerce.boolean(), false],
  [['false', 1], z.array(z.coerce.boolean()), [false, true]],
  ['false', z.string().pipe(z.coerce.boolean()), false],
  ['14', z.coerce.number(), 14],
  [null, z.coerce.number().nullable(), null],
  [1772582400000, z.coerce.date(), new Date(1772582400000)],
  ['80', z.string().pipe(z.coerce.number()), 80],
  [80, z.string().pipe(z.coerce.number()), 80],
  ['big', z.int().catch(1), 1],
  [[2, 'big'], z.array(z.int().catch(1)), [2, 1]],
  [{ size: 'big' }, z.object({ size: z.int() }).catch({ size: 1 }), { size: 1 }],
])('%j is understood', (raw, setting, value) => {
  expect(read(setting, raw)).toEqual([value, []]);
});

test.each([
  ['03/04/2026', z.date()],
  ['2026-02-30', z.date()],
  [1772582400, z.date()],
  ['1,234', z.number()],
  ['1 000', z.number()],
  ['', z.number()],
  ['0x10', z.number()],
  ['14px', z.number()],
  [true, z.number()],
  [2 ** 60, z.bigint()],
  [true, z.string()],
  ['maybe', z.boolean()],
  ['DARK', z.enum(['dark', 'Dark'])],
  ['1', z.union([z.boolean(), z.int()])],
  ['maybe', z.coerce.boolean()],
  [null, z.coerce.boolean()],
  [null, z.coerce.number()],
  ['', z.coerce.number()],
  [true, z.coerce.number()],
  [[], z.coerce.number()],
  [null, z.union([z.coerce.number(), z.literal('auto')])],
  [null, z.coerce.date()],
  [null, z.coerce.string()],
  [{}, z.coerce.string()],
])('%j is reported, and not guessed', (raw, setting) => {
  expect(read(setting, raw)).toEqual([undefined, ['it']]);
});

describe('a value that the schema rejects', () => {
  const written =
    '{\n  "$version": "0.0.0",\n  "theme": "dark",\n  "editor": { "fontSize": "PRIVATE", "wrap": true }\n}';

  test('falls back alone, with its place, and is not logged', () => {
    const { settings, file, logs } = openStore(written);
    expect(settings.get()).toMatchObject({ theme: 'dark', editor: { fontSize: 14, wrap: true } });
    expect(settings.problems).toEqual([
      {
        code: 'invalid-value',
        path: 'editor.fontSize',
        file,
        line: 4,
        column: 15,
        message: expect.stringContaining('Correct it'),
      },
    ]);
    expect(logs).toEqual([expect.stringContaining(`${file}:4:15`)]);
    expect(logs.join()).not.toContain('PRIVATE');
  });

  test.each([
    ['set', (settings) => settings.set('editor.fontSize', 14)],
    ['reset', (settings) => settings.reset('editor.fontSize')],
  ])('stays in the file until it is %s', async (_, change) => {
    const { settings, text } = openStore(written);
    settings.set({ theme: 'light', 'editor.wrap': false });
    await settings.flush();
    expect(text()).toContain('PRIVATE');
    change(settings);
    await settings.flush();
    expect([text().includes('PRIVATE'), settings.problems]).toEqual([false, []]);
  });

  test('costs a list or record that entry only, which is never thrown away', async () => {
    const data = { $version: '0.0.0', recentFiles: ['a', true, 'b'], zoomBySite: { 'a.com': 'big', 'b.com': 2 } };
    const { settings, stored, copies } = openStore(data);
    expect(settings.get()).toMatchObject({ recentFiles: ['a', 'b'], zoomBySite: { 'b.com': 2 } });
    expect(settings.problems.map((problem) => problem.path)).toEqual(['recentFiles.1', ['zoomBySite', 'a.com']]);
    settings.set(['zoomBySite', 'c.com'], 3);
    await settings.flush();
    expect(stored().zoomBySite).toEqual({ 'a.com': 'big', 'b.com': 2, 'c.com': 3 });
    settings.update('recentFiles', (files) => [...files, 'c']);
    await settings.flush();
    expect([stored().recentFiles, copies('replaced')]).toEqual([['a', true, 'b', 'c'], []]);
    settings.set('recentFiles', ['d']);
    await settings.flush();
    expect(copies('replaced').map((bytes) => JSON.parse(bytes).recentFiles)).toEqual([['a', true, 'b', 'c']]);
  });

  test('may stand where a group belongs', async () => {
    const { settings, stored, codes, copies } = openStore({ editor: 'vim' });
    expect([settings.get('editor.fontSize'), codes()]).toEqual([14, ['invalid-value']]);
    settings.set('editor.wrap', true);
    await settings.flush();
    expect([stored().editor, JSON.parse(copies('replaced')[0]).editor]).toEqual([{ wrap: true }, 'vim']);
  });
});

test('an unknown key is kept, with a suggestion where one is close', async () => {
  const { settings, stored } = openStore({ thmee: 'dark', fontSize: 9, editor: { fontsiz: 9 }, plugin: { a: 1 } });
  expect(settings.problems.map(({ path, message }) => [path, /Did you mean "(.*)"/.exec(message)?.[1]])).toEqual([
    ['thmee', 'theme'],
    ['fontSize', 'editor.fontSize'],
    ['editor.fontsiz', 'editor.fontSize'],
    ['plugin', undefined],
  ]);
  settings.reset();
  settings.set('editor.wrap', true);
  await settings.flush();
  expect(stored()).toMatchObject({ thmee: 'dark', fontSize: 9, editor: { fontsiz: 9 }, plugin: { a: 1 } });
});

test('keys such as __proto__ are only text, in the values, the file and the log', async () => {
  const written =
    '{ "__proto__": { "polluted": 1 }, "zoomBySite.__proto__": 1, "anything": { "__proto__": 1 }, "a\\nb": 1, "theme": "dark" }';
  const { settings, text, logs } = openStore(written);
  settings.set('editor.wrap', true);
  await settings.flush();
  expect([{}.polluted, settings.get('theme')]).toEqual([undefined, 'dark']);
  expect(text()).toContain(written.slice(2, -2));
  expect(logs.join()).not.toContain('\n');
});

test('a file of junk keys cannot flood the problems', () => {
  const { settings } = openStore(Object.fromEntries(Array.from({ length: 5000 }, (_, index) => [`junk${index}`, 1])));
  expect(settings.problems).toHaveLength(101);
});
