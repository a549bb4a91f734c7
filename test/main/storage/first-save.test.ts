// In a file of its own, because electron-store loads only once in a process.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { openStore } from '../../support/store.ts';

const { cache, resolve } = createRequire(import.meta.url);
const isLoaded = () => resolve('electron-store') in cache;

test('electron-store loads before the lock is taken, since a slow load would let the lock go stale', async () => {
  const { settings } = openStore();
  expect(isLoaded()).toBe(false);
  const loadedAtLock = [];
  const { writeFileSync } = fs;
  vi.spyOn(fs, 'writeFileSync').mockImplementation((file, ...rest) => {
    if (String(file).endsWith('.lock')) loadedAtLock.push(isLoaded());
    return writeFileSync(file, ...rest);
  });
  settings.set('theme', 'dark');
  await settings.flush();
  expect(loadedAtLock[0]).toBe(true);
});
