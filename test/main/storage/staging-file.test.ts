// electron-store's part in a save.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { afterEach, expect, test, vi } from 'vitest';
import { openStore } from '../../support/store.ts';

// Before electron-store loads, since it keeps its own reference to this function.
const chmod = vi.spyOn(fs, 'chmodSync');
const Store = createRequire(import.meta.url)('electron-store');

afterEach(() => void chmod.mockReset());

test('electron-store is handed the data, and writes the text with its comments', async () => {
  const { settings, text } = openStore('{ "$version": "0.0.0", /* Mine */ "theme": "dark" }');
  const handed = vi.spyOn(Object.getPrototypeOf(Store.prototype), 'store', 'set');
  settings.set('theme', 'light');
  await settings.flush();
  expect(handed.mock.calls).toEqual([[{ $version: '0.0.0', theme: 'light' }]]);
  expect(text()).toBe('{ "$version": "0.0.0", /* Mine */ "theme": "light" }');
});

test('a save succeeds on a drive that has no file modes', async () => {
  const { settings, stored, codes } = openStore();
  chmod.mockImplementation(() => {
    throw Object.assign(new Error('Not supported.'), { code: 'ENOTSUP', syscall: 'chmod' });
  });
  settings.set('theme', 'light');
  await settings.flush();
  expect(chmod).toHaveBeenCalled();
  expect([stored().theme, codes()]).toEqual(['light', []]);
});
