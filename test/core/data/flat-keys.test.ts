import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

describe('flat keys', () => {
  test('that are unknown stay when a setting of the same first name is set', async () => {
    const { settings, stored } = openStore({ ...V, 'font.size': 3 }, using({ font: z.string().default('mono') }));
    settings.set('font', 'serif');
    await settings.flush();
    expect(stored()).toEqual({ ...V, font: 'serif', 'font.size': 3 });
  });

  const zoom = z.record(z.string(), z.number()).default({});

  test('count before the record as after it, and an entry given twice is reported', async () => {
    const store = openStore({ ...V, 'zoom.example.com': 1, 'zoom.b': 5, zoom: { a: 2, b: 3 } }, using({ zoom }));
    expect(store.settings.get('zoom')).toEqual({ a: 2, b: 3, 'example.com': 1 });
    expect(store.settings.problems).toMatchObject([{ code: 'duplicate-key', path: 'zoom.b' }]);
    store.settings.set('zoom.c', 4);
    expect(store.restart().settings.get('zoom')).toEqual({ a: 2, b: 3, c: 4, 'example.com': 1 });
  });

  test('stay flat, with their comments, when an entry is set', async () => {
    const written = '{\n  "$version": "0.0.0",\n  "zoom.a.com": 1, // mine\n  "zoom.b.com": 2\n}';
    const store = openStore(written, using({ zoom: zoom.default({ home: 9 }) }));
    store.settings.set(['zoom', 'b.com'], 3);
    await store.settings.flush();
    expect(store.text()).toBe(written.replace(': 2', ': 3'));
  });

  const sites = { 'shop.com': 1, 'shop.com.au': 2 };
  const migrated = (data, shape, step) => openStore(data, using(shape, { migrations: { '1.0.0': step } })).stored();

  test.each([
    ['has', { zoom }],
    ['no longer has', { other: zoom }],
  ])("are not made of a record's keys, which the schema %s", (_, shape) => {
    const seen = [];
    const look = (stored) => void seen.push(stored.has(['zoom', 'shop.com']), stored.get(['zoom', 'shop.com']));
    expect([migrated({ zoom: sites }, shape, look).zoom, seen]).toEqual([sites, [true, 1]]);
    expect(migrated({ zoom: sites }, shape, (stored) => stored.delete(['zoom', 'shop.com'])).zoom).toEqual({
      'shop.com.au': 2,
    });
  });

  test('are left as they are by a migration that only reads', () => {
    const data = { 'Editor.Size': 9, 'old.a': 1, 'old.b': 2, 'zoom.a.com': 3 };
    const seen = [];
    const look = (stored) =>
      void seen.push(...['editor', 'editor.size', 'old', 'OLD.a', 'zoom'].map((path) => stored.get(path)));
    const shape = { zoom, editor: z.object({ size: z.int().default(1) }) };
    expect(migrated(data, shape, look)).toEqual({ $version: '1.0.0', ...data });
    expect(seen).toEqual([{ size: 9 }, 9, { a: 1, b: 2 }, 1, { 'a.com': 3 }]);
  });

  test.each([
    ['rename', (stored) => stored.rename('font_size', 'fontSize')],
    ['set, then delete', (stored) => [stored.set('fontSize', stored.get('font_size')), stored.delete('font_size')]],
    ['set, then get', (stored) => [stored.set('fontSize', 1), stored.rename('font_size', 'fontSize')]],
  ])('a migration may respell a key by %s', (_, step) => {
    expect(migrated({ font_size: 9 }, { fontSize: z.int().default(1) }, step)).toEqual({
      $version: '1.0.0',
      fontSize: 9,
    });
  });

  test('a migration may change in place what it got, however that is written', () => {
    const step = (stored) => {
      stored.get('zoom').b = 2;
      stored.get('list').push('x');
    };
    const shape = { zoom, list: z.array(z.string()).default([]) };
    expect(migrated({ 'zoom.a': 1, list: [] }, shape, step)).toEqual({
      $version: '1.0.0',
      zoom: { a: 1, b: 2 },
      list: ['x'],
    });
  });
});

describe('a new key', () => {
  const group = z.object({ font: z.string().default(''), size: z.int().default(1) });
  const options = using({ theme: z.string().default(''), editor: group, terminal: group });

  test.each([
    [
      'flat in a file whose keys are all flat',
      { theme: 'dark', 'editor.font': 'f' },
      { 'editor.size': 2, 'terminal.size': 2 },
    ],
    [
      'nested beside a nested group',
      { 'editor.font': 'f', terminal: { font: 'f' } },
      { editor: { size: 2 }, terminal: { font: 'f', size: 2 } },
    ],
    ['nested in a file with no flat key', { theme: 'dark' }, { editor: { size: 2 }, terminal: { size: 2 } }],
  ])('is written %s', (_, data, added) => {
    const store = openStore({ ...V, ...data }, options);
    store.settings.set({ 'editor.size': 2, 'terminal.size': 2 });
    expect(store.restart().stored()).toEqual({ ...V, ...data, ...added });
  });
});
