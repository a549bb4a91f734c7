import { afterEach, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../src/index.ts';
import { settingStore } from '../src/renderer/bindings/svelte.ts';
import { createTestSettings, migrate } from '../src/testing.ts';

const schema = z.object({
  editor: z.object({ fontSize: z.int().min(8).default(14) }),
  recentFiles: z.array(z.string()).default([]),
  since: z.date().optional(),
  updateUrl: z.url().default('https://example.com/'),
  deviceId: z.string().optional(),
});
const definition = defineSettings({
  schema,
  access: { updateUrl: 'read-only', deviceId: 'main-only' },
  migrations: {
    '2.0.0': (stored) => stored.rename('fontSize', 'editor.fontSize'),
    '1.5.0': (stored) => stored.rename('size', 'fontSize'),
  },
});

afterEach(() => vi.useRealTimers());

describe('createTestSettings', () => {
  test("starts from the given values, as the user's, and shares nothing", async () => {
    const values = { 'editor.fontSize': 20, since: new Date(5), updateUrl: 'https://a.test/', deviceId: 'x' };
    const settings = createTestSettings(definition, values);
    expect(settings.get()).toEqual({
      editor: { fontSize: 20 },
      recentFiles: [],
      since: new Date(5),
      updateUrl: 'https://a.test/',
    });
    expect(settings.inspect('editor.fontSize')).toEqual({ value: 20, defaultValue: 14, source: 'user', locked: false });
    expect(createTestSettings(definition).get('editor.fontSize')).toBe(14);
    await settings.reset();
    expect(settings.get('editor.fontSize')).toBe(14);
  });

  test('takes a group as one value', () => {
    expect(createTestSettings(definition, { editor: { fontSize: 9 } }).get('editor.fontSize')).toBe(9);
  });

  test('refuses starting values that the schema does', () => {
    expect(() => createTestSettings(definition, { 'editor.fontSize': 1 })).toThrow(/editor.fontSize.*>=8/);
    expect(() => createTestSettings(definition, { nope: 1 })).toThrow(/not a setting/);
  });

  test('shows a write at once, and rolls a refused one back', async () => {
    const settings = createTestSettings(definition);
    const seen = [];
    settings.subscribe('editor.fontSize', (value) => seen.push(value));
    await expect(settings.set('editor.fontSize', 1)).rejects.toMatchObject({ code: 'invalid-value' });
    await settings.set('editor.fontSize', 16);
    expect(seen).toEqual([1, 14, 16]);
  });

  test('keeps to the access rules', async () => {
    const settings = createTestSettings(definition);
    await expect(settings.set('updateUrl', 'https://b.test/')).rejects.toMatchObject({ code: 'forbidden' });
    await expect(settings.set('deviceId', 'x')).rejects.toMatchObject({ code: 'unknown-path' });
  });

  test('works under fake timers', async () => {
    vi.useFakeTimers();
    const settings = createTestSettings(definition);
    for (const file of ['a', 'b']) settings.update('recentFiles', (files) => [...files, file]);
    await settings.flush();
    expect(settings.get('recentFiles')).toEqual(['a', 'b']);
  });

  test('serves a binding where there is no DOM', async () => {
    const size = settingStore(createTestSettings(definition), 'editor.fontSize');
    const [values, errors] = [[], []];
    size.subscribe((value) => values.push(value));
    size.error.subscribe((error) => errors.push(error?.code));
    size.set(1);
    await expect.poll(() => errors).toEqual([undefined, 'invalid-value']);
    expect(values).toEqual([14, 1, 14]);
  });
});

describe('migrate', () => {
  test('runs the migrations above $version in order, on a copy', () => {
    const stored = { size: 12, unknown: true };
    expect(migrate(definition, stored)).toEqual({ $version: '2.0.0', editor: { fontSize: 12 }, unknown: true });
    expect(stored).toEqual({ size: 12, unknown: true });
    expect(migrate(definition, { $version: '1.5.0', size: 12 })).toEqual({ $version: '2.0.0', size: 12 });
  });

  test.each(['3.0.0', 'soon'])('refuses the version %s', ($version) => {
    expect(() => migrate(definition, { $version })).toThrow(/Give 2.0.0 or an older one/);
  });

  test('names a migration that throws', () => {
    const broken = defineSettings({ schema, migrations: { '1.0.0': (stored) => stored.get('a').b } });
    expect(() => migrate(broken, {})).toThrow(/migration 1.0.0 failed/);
  });
});

test('the panel can be imported where there is no DOM', async () => {
  expect((await import('../src/renderer/panel/index.ts')).SettingsPanel).toBeTypeOf('function');
});
