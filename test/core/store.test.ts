import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings, SettingsError } from '../../src/index.ts';
import { failureOf, openStore } from '../support/store.ts';

describe('get and set', () => {
  test('defaults come from the schema, and no file is made until something is set', async () => {
    const { settings, folder } = openStore();
    expect(settings.get()).toEqual({
      theme: 'system',
      editor: { fontSize: 14, font: 'mono', wrap: false },
      recentFiles: [],
      zoomBySite: {},
    });
    await settings.flush();
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  test('the file holds only what was set, even when that equals the default', async () => {
    const { settings, stored } = openStore();
    settings.set('editor.fontSize', 14);
    await settings.flush();
    expect(stored()).toEqual({ $version: '0.0.0', editor: { fontSize: 14 } });
    expect(settings.inspect('editor.fontSize')).toEqual({ value: 14, defaultValue: 14, source: 'user', locked: false });
  });

  test("a new file is its owner's alone, and a mode chosen later is kept", async ({ skip }) => {
    skip(process.platform === 'win32', 'Windows has no file modes.');
    const { settings, file } = openStore();
    settings.set('theme', 'dark');
    await settings.flush();
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    fs.chmodSync(file, 0o640);
    settings.set('theme', 'light');
    await settings.flush();
    expect(fs.statSync(file).mode & 0o777).toBe(0o640);
  });

  test('an array path reaches a key that holds dots', () => {
    const store = openStore();
    store.settings.set(['zoomBySite', 'example.com'], 2);
    store.settings.set('zoomBySite.local', 3);
    const { settings } = store.restart();
    expect(settings.get('zoomBySite')).toEqual({ 'example.com': 2, local: 3 });
    settings.reset(['zoomBySite', 'example.com']);
    expect(settings.get('zoomBySite')).toEqual({ local: 3 });
  });

  test.each([
    ['editor.fontSize', '14', 'invalid-value', 'editor.fontSize'],
    ['editor.fontSize', 7, 'invalid-value', 'editor.fontSize'],
    ['editor.fontSize', undefined, 'invalid-value', 'editor.fontSize'],
    ['theme', 'Dark', 'invalid-value', 'theme'],
    ['editor', 5, 'invalid-value', 'editor'],
    ['editor', { size: 5 }, 'unknown-path', 'editor.size'],
    ['editor.size', 5, 'unknown-path', 'editor.size'],
    ['theme.length', 5, 'unknown-path', 'theme.length'],
    [['zoomBySite', 'a.b'], 'big', 'invalid-value', ['zoomBySite', 'a.b']],
    ['zoomBySite.a', Number.NaN, 'invalid-value', 'zoomBySite.a'],
    ['anything', () => {}, 'invalid-value', 'anything'],
    ['anything', new URL('https://example.com'), 'invalid-value', 'anything'],
    ['anything', JSON.parse('{"__proto__":{"a":1}}'), 'invalid-value', 'anything'],
    ['lastRun', new Date(Number.NaN), 'invalid-value', 'lastRun'],
    ['__proto__.polluted', 1, 'unknown-path', undefined],
    ['anything.constructor.prototype.polluted', 1, 'unknown-path', undefined],
    [5, 1, 'unknown-path', undefined],
  ])('set(%j, %o) is refused, and changes nothing', (path, value, code, errorPath) => {
    const { settings } = openStore();
    const before = settings.get();
    const error = failureOf(() => settings.set(path, value));
    expect(error).toBeInstanceOf(SettingsError);
    expect([error.code, error.path]).toEqual([code, errorPath]);
    expect(settings.get()).toBe(before);
    expect({}.polluted).toBeUndefined();
  });

  test('set without a path is refused, and does not wipe the settings', () => {
    const { settings } = openStore({ theme: 'dark' });
    for (const call of [() => settings.set(undefined, {}), () => settings.update(undefined, () => ({}))]) {
      expect(failureOf(call)?.code).toBe('unknown-path');
    }
    expect(settings.get('theme')).toBe('dark');
  });

  test('a value that holds itself is too large', () => {
    const loop = [];
    loop.push(loop);
    expect(failureOf(() => openStore().settings.set('anything', loop)).code).toBe('too-large');
  });

  test('a batch is all or nothing, and is one event', () => {
    const { settings } = openStore();
    const heard = vi.fn();
    settings.subscribe(heard);
    expect(failureOf(() => settings.set({ theme: 'dark', 'editor.fontSize': 1 })).path).toBe('editor.fontSize');
    expect(settings.get('theme')).toBe('system');
    settings.set({ theme: 'dark', 'editor.fontSize': 9 });
    expect(heard.mock.calls).toEqual([
      [
        [
          { path: 'theme', value: 'dark', previous: 'system', source: 'user' },
          { path: 'editor.fontSize', value: 9, previous: 14, source: 'user' },
        ],
      ],
    ]);
  });

  test('update reads, changes and writes', () => {
    const { settings } = openStore({ recentFiles: ['a'] });
    settings.update('recentFiles', (files) => [...files, 'b']);
    expect(settings.get('recentFiles')).toEqual(['a', 'b']);
  });

  test("updating a group makes only what changed the user's choice", async () => {
    const { settings, stored } = openStore();
    settings.update('editor', (editor) => ({ ...editor, wrap: true }));
    await settings.flush();
    expect(stored().editor).toEqual({ wrap: true });
  });

  test('reset removes a value, a group or all, but no unknown key', async () => {
    const { settings, stored } = openStore({
      theme: 'dark',
      editor: { fontSize: 9, wrap: true },
      recentFiles: [],
      x: 1,
    });
    settings.reset('theme');
    settings.reset('editor');
    await settings.flush();
    expect(stored()).toEqual({ $version: '0.0.0', recentFiles: [], x: 1 });
    settings.reset();
    await settings.flush();
    expect(stored()).toEqual({ $version: '0.0.0', x: 1 });
  });

  test('after dispose, get works and set does not', () => {
    const { settings, stored } = openStore();
    settings.set('theme', 'dark');
    settings.dispose();
    expect([settings.get('theme'), stored().theme]).toEqual(['dark', 'dark']);
    expect(failureOf(() => settings.set('theme', 'light')).code).toBe('disposed');
  });
});

describe('values', () => {
  test('are read-only copies', () => {
    const { settings } = openStore();
    const given = { list: [1], date: new Date(0), map: new Map([[1, {}]]), set: new Set() };
    settings.set('anything', given);
    given.list.push(2);
    const { list, date, map, set } = settings.get('anything');
    expect(list).toEqual([1]);
    const changes = [
      () => list.push(3),
      () => date.setTime(5),
      () => map.clear(),
      () => Object.assign(map.get(1), { a: 1 }),
      () => set.add(1),
      () => Object.assign(settings.get('editor'), { wrap: true }),
    ];
    for (const change of changes) expect(change).toThrow(TypeError);
  });

  test('keep their identity until they change', async () => {
    const { settings, write } = openStore({ recentFiles: ['a'], anything: { a: [1], b: [2] } });
    const before = settings.get();
    settings.set('recentFiles', ['a']);
    expect(settings.get()).toBe(before);
    settings.set('anything', { a: [1], b: [3] });
    expect(settings.get('anything.a')).toBe(before.anything.a);
    await settings.flush();
    write({ recentFiles: ['a'], theme: 'dark' });
    await expect.poll(() => settings.get('theme')).toBe('dark');
    expect(settings.get('recentFiles')).toBe(before.recentFiles);
    expect(settings.get('editor')).toBe(before.editor);
  });
});

describe('subscribe', () => {
  test('tells a setting, its group and an entry of their own changes only', () => {
    const { settings } = openStore();
    const heard = [];
    const listen = (path) => settings.subscribe(path, (value, previous) => heard.push([path, value, previous]));
    const [stop] = ['theme', 'editor', 'zoomBySite.a'].map(listen);
    settings.set('theme', 'system');
    settings.set('zoomBySite.b', 1);
    expect(heard).toEqual([]);
    settings.set({ theme: 'dark', 'editor.wrap': true, 'zoomBySite.a': 2 });
    stop();
    settings.set('theme', 'light');
    expect(heard).toEqual([
      ['theme', 'dark', 'system'],
      ['editor', expect.objectContaining({ wrap: true }), expect.objectContaining({ wrap: false })],
      ['zoomBySite.a', 2, undefined],
    ]);
  });

  test('a listener that throws is logged, and stops no other', () => {
    const { settings, logs } = openStore();
    const heard = vi.fn();
    settings.subscribe('theme', () => {
      throw new Error('first');
    });
    settings.subscribe('theme', heard);
    settings.set('theme', 'dark');
    expect(heard).toHaveBeenCalledOnce();
    expect(logs).toEqual([expect.stringContaining('first')]);
  });

  test('a listener that calls set keeps events in order', () => {
    const { settings } = openStore();
    const heard = [];
    settings.subscribe('editor.fontSize', (size) => size < 22 && settings.set('editor.fontSize', size + 1));
    settings.subscribe('editor.fontSize', (...values) => heard.push(values));
    settings.set('editor.fontSize', 20);
    expect(heard).toEqual([
      [20, 14],
      [21, 20],
      [22, 21],
    ]);
  });
});

describe('a refinement across settings', () => {
  const range = z
    .object({ low: z.int().default(0), high: z.int().default(10), label: z.string().default('') })
    .refine(({ low, high }) => low <= high, { error: 'low is above high', path: ['low'] });
  const definition = defineSettings({ schema: z.object({ range }) });

  test('holds for set, a batch and reset', () => {
    const { settings } = openStore(undefined, { definition });
    expect(failureOf(() => settings.set('range.low', 20))).toMatchObject({ code: 'invalid-value', path: 'range.low' });
    settings.set({ 'range.low': 20, 'range.high': 30 });
    expect(failureOf(() => settings.reset('range.high')).code).toBe('invalid-value');
    settings.reset('range');
    expect(settings.get('range.low')).toBe(0);
  });

  test('costs a file only the value to blame, until it fits', () => {
    const { settings, codes } = openStore({ range: { low: 20, high: 15, label: 'a' } }, { definition });
    expect([settings.get('range'), codes()]).toEqual([{ low: 0, high: 15, label: 'a' }, ['invalid-value']]);
    settings.set('range.high', 25);
    expect([settings.get('range.low'), codes()]).toEqual([20, []]);
  });
});

describe('saving', () => {
  test('is due within 250 ms of the first change, even under constant change', () => {
    vi.useFakeTimers();
    try {
      const { settings, stored } = openStore();
      for (let time = 0; time < 2000; time += 10) {
        settings.set('anything', time);
        vi.advanceTimersByTime(10);
        if (time >= 240) expect(time - stored().anything).toBeLessThan(250);
      }
    } finally {
      vi.useRealTimers();
    }
  });

  test('does not wait for the event loop', () => {
    const { settings, file } = openStore();
    const giveUpAt = Date.now() + 30_000;
    for (let count = 0; !fs.existsSync(file) && Date.now() < giveUpAt; count++) settings.set('anything', count);
    expect(fs.existsSync(file)).toBe(true);
  });
});
