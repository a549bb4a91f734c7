import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings, SettingsError } from '../../src/index.ts';
import { createTestSettings } from '../../src/testing.ts';
import { failureOf, openStore, standard } from '../support/store.ts';

const topFrameOf = (error) => error.stack.split('\n').find((line) => /^\s+at /.test(line));

describe('the stack of a refused write in main', () => {
  const plugin = defineSettings({ schema: z.object({ size: z.int().default(1) }) });
  const host = defineSettings({ schema: z.object({ plugins: z.object({}) }), extensible: ['plugins'] });

  test.each([
    ['set', (settings) => settings.set('editor.fontSize', 1)],
    ['a batch', (settings) => settings.set({ theme: 'blue' })],
    ['update', (settings) => settings.update('editor.fontSize', () => 1)],
    ['reset', (settings) => settings.reset('nothing')],
    ['a plugin', () => openStore(undefined, { definition: host }).settings.extend('plugins.a', plugin).set('size', '')],
  ])("starts at the app's line: %s", (_name, write) => {
    const error = failureOf(() => write(openStore().settings));
    expect(error).toBeInstanceOf(SettingsError);
    expect(error.stack).toContain(error.message);
    expect(topFrameOf(error)).toContain('handle.test');
  });

  test("is left alone when the app's own `change` threw", () => {
    const own = new SettingsError('invalid-value', 'Not today.');
    const { stack } = own;
    const error = failureOf(() =>
      openStore().settings.update('theme', () => {
        throw own;
      }),
    );
    expect([error, error.stack]).toEqual([own, stack]);
  });
});

test('an update that is given a value in place of a function names the call to use', async () => {
  const refusal = { code: 'invalid-value', message: expect.stringContaining('call set()') };
  const { settings } = openStore();
  expect(failureOf(() => settings.update('theme', 'dark'))).toMatchObject(refusal);
  const page = createTestSettings(standard);
  await expect(page.update('theme', 'dark')).rejects.toMatchObject(refusal);
  expect([settings.get('theme'), page.get('theme')]).toEqual(['system', 'system']);
});

describe("electron-store's get(key, fallback)", () => {
  test('is warned of once in main, without the value', () => {
    const { settings, logs } = openStore();
    expect([settings.get('lastRun', 'PRIVATE'), settings.get('theme', false)]).toEqual([undefined, 'system']);
    expect(logs).toEqual([expect.stringContaining('get(path) ?? fallback')]);
    expect(logs[0]).not.toContain('PRIVATE');
  });

  test('is warned of once in a page', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const settings = createTestSettings(standard);
    expect([settings.get('lastRun', null), settings.get('theme', 'dark')]).toEqual([undefined, 'system']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('get(path) ?? fallback')]]);
  });

  test('is not mistaken for `paths.map(settings.get)`', () => {
    const { settings, logs } = openStore();
    expect(['theme', 'editor.fontSize'].map(settings.get)).toEqual(['system', 14]);
    expect(logs).toEqual([]);
  });
});
