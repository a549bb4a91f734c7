import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openStore, scratchFolder } from '../../support/store.ts';

test('a stale lock in a folder named José is removed, also where fs.rmSync does nothing', async () => {
  const file = path.join(scratchFolder(), 'José', 'settings.json');
  fs.mkdirSync(path.dirname(file));
  fs.writeFileSync(`${file}.lock`, '1');
  fs.utimesSync(`${file}.lock`, 1, 1);
  const { settings, stored } = openStore(undefined, { file });
  // As in Node 23 to 24.13 on Windows, for a path that is not ASCII.
  const rmSync = vi.spyOn(fs, 'rmSync').mockImplementation(() => {});
  onTestFinished(() => rmSync.mockRestore());
  settings.set('theme', 'dark');
  await settings.flush();
  expect([stored().theme, fs.existsSync(`${file}.lock`)]).toEqual(['dark', false]);
});
