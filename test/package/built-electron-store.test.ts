import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import Published from 'electron-store';
import { expect, onTestFinished, test, vi } from 'vitest';

const BuiltIn = createRequire(import.meta.url)('../../dist/cjs/lazy.cjs').requireElectronStore().default;

function scratch() {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-built-'));
  onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
  return cwd;
}

test.each(['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'])(
  "the built-in electron-store and the published one read each other's %s files",
  (encryptionAlgorithm) => {
    for (const [Writing, Reading] of [
      [Published, BuiltIn],
      [BuiltIn, Published],
    ]) {
      const options = { cwd: scratch(), encryptionKey: 'key', encryptionAlgorithm };
      new Writing(options).set('first', 'plain words');
      expect(fs.readFileSync(path.join(options.cwd, 'config.json'), 'latin1')).not.toContain('plain words');
      expect({ ...new Reading(options).store }).toEqual({ first: 'plain words' });
    }
  },
);

test('the built-in electron-store makes a new file and syncs it, with no read and no rename', () => {
  const store = new BuiltIn({ cwd: scratch(), configFileMode: 0o600 });
  const spies = ['fsyncSync', 'readFileSync', 'renameSync'].map((name) => vi.spyOn(fs, name));
  onTestFinished(() => void vi.restoreAllMocks());
  store.store = { first: 1 };
  expect(spies.map(({ mock }) => mock.calls.length)).toEqual([1, 0, 0]);
  expect(fs.statSync(store.path).mode & 0o777).toBe(0o600);
  expect(() => {
    store.store = { second: 2 };
  }).toThrow('EEXIST');
  expect({ ...store.store }).toEqual({ first: 1 });
});

test('THIRD-PARTY-NOTICES.md names exactly the packages that are built in', () => {
  const files = fs.readdirSync('dist', { recursive: true }).filter((name) => /\.c?js$/.test(name));
  const code = files.map((name) => fs.readFileSync(path.join('dist', name), 'utf8')).join('\n');
  const names = (text, pattern) => [...new Set([...text.matchAll(pattern)].map(([, name]) => name))].sort();
  const builtIn = names(code, /#region \S*node_modules\/([^/]+)/g);
  expect(builtIn).toContain('electron-store');
  expect(names(fs.readFileSync('THIRD-PARTY-NOTICES.md', 'utf8'), /`([^`]+)`/g)).toEqual(builtIn);
});
