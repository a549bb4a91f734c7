import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import Published from 'electron-store';
import { expect, onTestFinished, test } from 'vitest';

const BuiltIn = createRequire(import.meta.url)('../../dist/cjs/lazy.cjs').requireElectronStore().default;

test.each(['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'])(
  "the built-in electron-store and the published one read each other's %s files",
  (encryptionAlgorithm) => {
    const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-built-'));
    onTestFinished(() => fs.rmSync(cwd, { recursive: true }));
    const options = { cwd, encryptionKey: 'key', encryptionAlgorithm };
    new Published(options).set('first', 'plain words');
    new BuiltIn(options).set('second', 2);
    expect(fs.readFileSync(path.join(cwd, 'config.json'), 'latin1')).not.toContain('plain words');
    expect({ ...new Published(options).store }).toEqual({ first: 'plain words', second: 2 });
  },
);

test('THIRD-PARTY-NOTICES.md names exactly the packages that are built in', () => {
  const files = fs.readdirSync('dist', { recursive: true }).filter((name) => /\.c?js$/.test(name));
  const code = files.map((name) => fs.readFileSync(path.join('dist', name), 'utf8')).join('\n');
  const names = (text, pattern) => [...new Set([...text.matchAll(pattern)].map(([, name]) => name))].sort();
  const builtIn = names(code, /#region \S*node_modules\/([^/]+)/g);
  expect(builtIn).toContain('electron-store');
  expect(names(fs.readFileSync('THIRD-PARTY-NOTICES.md', 'utf8'), /`([^`]+)`/g)).toEqual(builtIn);
});
