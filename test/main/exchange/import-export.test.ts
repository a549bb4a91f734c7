import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv';
import * as ini from 'ini';
import { describe, expect, test, vi } from 'vitest';
import * as yaml from 'yaml';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { importSample } from '../../support/samples.ts';
import { fileWith, openStore, schema, scratchFolder } from '../../support/store.ts';

const VALUES = {
  theme: 'dark',
  editor: { fontSize: 16, font: '007; "é"', wrap: true },
  recentFiles: ['C:\\a b.txt', '5'],
  zoomBySite: { 'example.com': 1.5 },
  lastRun: new Date(5),
};
const target = (name = 'export') => path.join(scratchFolder(), name);

describe('exportTo', () => {
  test("writes the user's values only, unsaved ones too, with $version", async () => {
    const { settings } = openStore(
      { theme: 'dark', junk: 1 },
      { overrides: { 'editor.wrap': true }, policyFile: fileWith('p', { theme: 'light' }) },
    );
    settings.set('editor.fontSize', 14);
    const file = target();
    await settings.exportTo(file);
    expect(JSON.parse(fs.readFileSync(file))).toEqual({ $version: '0.0.0', theme: 'dark', editor: { fontSize: 14 } });
  });

  test("refuses the store's own file, and a place that cannot be written", async () => {
    const { settings, file } = openStore({});
    await expect(settings.exportTo(file)).rejects.toMatchObject({ code: 'invalid-option' });
    await expect(settings.exportTo(path.join(file, 'inside'))).rejects.toMatchObject({ code: 'write-failed' });
  });

  test.each([
    ['JSON', undefined],
    ['YAML', yaml],
    ['INI', ini],
  ])('and importFrom make the round trip in %s', async (_, format) => {
    const [from, to, file] = [openStore().settings, openStore().settings, target()];
    from.set(VALUES);
    await from.exportTo(file, { format });
    expect(await to.importFrom(file, { format })).toMatchObject({ skipped: [], warnings: [] });
    expect(to.get()).toEqual(VALUES);
  });
});

describe('importFrom', () => {
  const written =
    '\ufeff// mine\r\n{ "Theme": "Light", "editor.fontSize": 500, "editor": { "wrap": "yes", "font": "x" }, "thme": 1, }';

  function prepared() {
    const store = openStore(
      { theme: 'dark', recentFiles: ['a'] },
      { policyFile: fileWith('p', { editor: { font: 'ours' } }) },
    );
    const heard = vi.fn();
    store.settings.subscribe(heard);
    return { ...store, heard, source: fileWith('theirs.json', Buffer.from(written, 'utf16le')) };
  }
  const report = {
    applied: ['theme', 'editor.wrap'],
    skipped: [
      { code: 'unknown-key', path: 'thme', line: 2 },
      { code: 'invalid-value', path: 'editor.fontSize', line: 2 },
      { code: 'locked', path: 'editor.font' },
    ],
  };

  test('merges as one change, and says what it skipped and why', async () => {
    const { settings, heard, source, restart } = prepared();
    expect(await settings.importFrom(source)).toMatchObject({ ...report, removed: [] });
    expect(heard).toHaveBeenCalledOnce();
    expect(restart().settings.get()).toMatchObject({ theme: 'light', editor: { wrap: true }, recentFiles: ['a'] });
  });

  test('replaces, and a dry run gives the same report alone', async () => {
    const { settings, heard, source } = prepared();
    const dry = await settings.importFrom(source, { mode: 'replace', dryRun: true });
    expect(dry).toMatchObject({ ...report, removed: ['recentFiles'] });
    expect(heard).not.toHaveBeenCalled();
    expect(await settings.importFrom(source, { mode: 'replace' })).toEqual(dry);
    expect([settings.get('recentFiles'), heard.mock.calls.length]).toEqual([[], 1]);
  });

  test('runs migrations, and warns of a newer file', async () => {
    const definition = defineSettings({
      schema,
      migrations: { '2.0.0': (stored) => stored.rename('size', 'editor.fontSize') },
    });
    const { settings } = openStore(undefined, { definition });
    await settings.importFrom(fileWith('old', { $version: '1.0.0', size: 20 }));
    const { warnings } = await settings.importFrom(fileWith('new', { $version: '3.0.0', theme: 'dark' }));
    expect([settings.get('editor.fontSize'), settings.get('theme'), warnings[0].code]).toEqual([
      20,
      'dark',
      'newer-file',
    ]);
  });

  test('skips what breaks a refinement', async () => {
    const range = z.object({ low: z.int().default(0), high: z.int().default(9) }).refine(({ low, high }) => low < high);
    const { settings } = openStore(undefined, { definition: defineSettings({ schema: range }) });
    expect(await settings.importFrom(fileWith('a', { low: 20, high: 30 }))).toMatchObject({ skipped: [] });
    expect(await settings.importFrom(fileWith('a', { high: 1 }))).toMatchObject({
      applied: [],
      skipped: [{ path: 'high' }],
    });
  });

  test.each([
    ['missing', undefined, undefined],
    ['empty', '', undefined],
    ['cut short', '{ "theme": "light", "edi', undefined],
    ['a list', '[]', undefined],
    ['bad YAML', 'theme: [light', yaml],
    ['prose for YAML', 'Dear reader', yaml],
    ['prose for INI', 'Dear reader', ini],
    ['binary for INI', 'theme\0\0', ini],
    ["another app's", '{ "name": "package", "version": "1.0.0" }', undefined],
  ])('a file that is %s changes nothing', async (_, content, format) => {
    const { settings } = openStore({ theme: 'dark' });
    const file = content === undefined ? target() : fileWith('bad', content);
    await expect(settings.importFrom(file, { mode: 'replace', format })).rejects.toMatchObject({
      code: 'file-unreadable',
    });
    expect(settings.get('theme')).toBe('dark');
  });

  test('types the strings of an INI file as a person writes it', async () => {
    const { settings } = openStore();
    const text =
      '; mine\r\nTheme = Dark\r\nrecentFiles[] = a\r\n[Editor]\r\nfont_size = 16\r\nwrap = yes\r\nfont = 007\r\n[zoomBySite]\r\nexample.com = 1.5';
    expect((await settings.importFrom(fileWith('a.ini', text), { format: ini })).skipped).toEqual([]);
    expect(settings.get()).toEqual({
      theme: 'dark',
      editor: { fontSize: 16, wrap: true, font: '007' },
      recentFiles: ['a'],
      zoomBySite: { 'example.com': 1.5 },
    });
  });

  test('reads a .NET user.config with the format in the docs', async () => {
    const { userConfig } = await importSample('docs/guides/import-export.md', 'export const userConfig');
    const { settings } = openStore();
    const { skipped } = await settings.importFrom('test/fixtures/user.config', { format: userConfig });
    expect(settings.get()).toEqual({
      theme: 'dark',
      editor: { fontSize: 16, font: '007 & Söhne', wrap: true },
      recentFiles: ['C:\\Notes\\a.txt'],
      zoomBySite: {},
    });
    expect(skipped).toMatchObject([{ code: 'invalid-value', path: 'lastRun' }]);
  });
});

describe('the JSON Schema', () => {
  const rich = schema.extend({
    count: z.bigint().default(5n).meta({ description: 'How many' }),
    tags: z.set(z.string()).default(new Set(['a'])),
    seen: z.map(z.string(), z.date()).default(new Map()),
    since: z.date().default(new Date(0)),
  });

  test('is opt-in', () => {
    expect(openStore({}).copies('schema')).toEqual([]);
  });

  test('is linked from the file, accepts what the library writes, and marks mistakes', async () => {
    const { settings, stored } = openStore(
      { theme: 'dark' },
      { definition: defineSettings({ schema: rich }), jsonSchema: true },
    );
    const jsonSchema = stored(stored().$schema);
    const check = new Ajv({ strict: false }).compile(jsonSchema);
    settings.set({ ...VALUES, count: 7n, tags: new Set(['b']), seen: new Map([['a', new Date(0)]]) });
    await settings.flush();
    expect([check(stored()), check({}), check({ editor: {} }), settings.problems]).toEqual([true, true, true, []]);
    for (const bad of [{ theme: 'pink' }, { thme: 1 }, { editor: { fontSize: 500 } }, { count: 'many' }])
      expect(check(bad)).toBe(false);
    expect(jsonSchema.properties.count).toMatchObject({ default: '5', description: 'How many' });
  });
});
