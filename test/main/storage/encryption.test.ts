import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import Store8 from 'electron-store-8';
import Store10 from 'electron-store-10';
import Store12 from 'electron-store-12';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineSettings } from '../../../src/index.ts';
import { readContent } from '../../../src/main/storage/content.ts';
import { encryptionFrom } from '../../../src/main/storage/encryption.ts';
import { failureOf, openStore, schema, scratchFolder } from '../../support/store.ts';

const ALGORITHMS = ['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'];
const raw = Uint8Array.from({ length: 24 }, (_, index) => 200 + index);
const KEYS = ['pässword', Buffer.from(raw), new Uint16Array(raw.buffer, 4, 6), new DataView(raw.buffer, 3, 9)];
const VALUES = { theme: 'dark', editor: { font: 'PRIVATE é' } };
const at = (...keys) => ({
  definition: defineSettings({ schema, migrations: Object.fromEntries(keys.map((key) => [key, () => {}])) }),
});

function written(Store, options, values = VALUES) {
  const store = new Store({ cwd: scratchFolder(), ...options });
  store.store = values;
  return store.path;
}
const readBy = (Store, file, options) => ({
  ...new Store({ cwd: path.dirname(file), name: path.basename(file, '.json'), ...options }).store,
});
const everyFile = (folder) =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));
const exposed = (folder) =>
  Object.entries(everyFile(folder)).flatMap(([name, text]) => (text.includes('PRIVATE') ? name : []));

test.each([
  [8, 'aes-256-cbc', Store8],
  [10, 'aes-256-cbc', Store10],
  ...ALGORITHMS.map((algorithm) => [12, algorithm, Store12]),
])('electron-store %i with %s reads its file again after we have, for each type of key', (_, algorithm, Store) => {
  for (const encryptionKey of KEYS) {
    const options = { encryptionKey, ...(algorithm !== 'aes-256-cbc' && { encryptionAlgorithm: algorithm }) };
    const file = written(Store, options);
    const { settings, folder } = openStore(undefined, { file, ...options, ...at('1.0.0') });
    expect([settings.get('editor.font'), settings.problems]).toEqual(['PRIVATE é', []]);
    settings.set('theme', 'light');
    settings.dispose();
    expect(readBy(Store, file, options)).toEqual({ ...VALUES, theme: 'light', $version: '1.0.0' });
    expect(exposed(folder)).toEqual([]);
  }
});

describe.each(ALGORITHMS)('with %s', (encryptionAlgorithm) => {
  const options = { encryptionKey: 'key', encryptionAlgorithm };

  test('no plain text is ever written, from a plain start through damage, side files and deletion', async () => {
    let store = openStore(VALUES, at('1.0.0')).restart(at('1.0.0', '2.0.0')).restart(at('1.0.0'));
    store.settings.set('editor.fontSize', 30);
    store.settings.dispose();
    const { folder, file } = store;
    fs.writeFileSync(path.join(folder, 'settings.damaged-2020-01-01T00-00-00-000Z.json'), 'PRIVATE');
    fs.writeFileSync(path.join(folder, 'settings.v1.0.0.json.tmp-0123456789abcdef'), '{"PRIVATE');
    const others = ['settings.work.json', 'settings.work.v1.0.0.json'];
    for (const name of others) fs.writeFileSync(path.join(folder, name), '"PRIVATE"');
    const spies = [vi.spyOn(fs, 'writeFileSync'), vi.spyOn(fs, 'writeSync')];
    onTestFinished(() => vi.restoreAllMocks());

    const latest = at('1.0.0', '2.0.0', '3.0.0');
    store = store.restart({ ...options, ...latest });
    expect([store.settings.get('editor.fontSize'), exposed(folder)]).toEqual([30, others]);
    store = store.restart(at('1.0.0', '2.0.0'));
    store.settings.set('editor.wrap', true);
    await store.settings.flush();
    expect([store.copies('split').length, exposed(folder)]).toEqual([1, others]);
    store = store.restart(latest);
    expect(store.settings.get('editor')).toEqual({ font: 'PRIVATE é', fontSize: 30, wrap: true });
    store = store.restart({}, fs.readFileSync(file).subarray(0, 60));
    fs.rmSync(file);
    store.restart().settings.dispose();

    for (const kind of ['damaged', 'replaced', 'deleted', 'v2.0.0']) expect(store.copies(kind)).not.toEqual([]);
    expect(exposed(folder)).toEqual(others);
    const writes = spies.flatMap((spy) => spy.mock.calls.map(([, data]) => String(data)));
    expect([writes.length > 10, writes.filter((data) => data.includes('PRIVATE'))]).toEqual([true, []]);
  });

  test.each([
    ['comments', '// PRIVATE note\n{ theme: "dark", }', 'replaced'],
    ['UTF-16', Buffer.from('\ufeff{"theme":"dark","x":"PRIVATE note"}', 'utf16le'), 'replaced'],
    ['damage', '{"theme":"dark", /* PRIVATE note */ "editor": {', 'damaged'],
  ])('a plain file with %s becomes JSON, after an encrypted copy', (_, content, kind) => {
    const { file, folder, copies } = openStore(content, options);
    expect([readBy(Store12, file, options).theme, exposed(folder)]).toEqual(['dark', []]);
    expect(String(encryptionFrom(options).decrypt(copies(kind)[0]).plain)).toContain('PRIVATE note');
  });

  test('a wrong key or algorithm changes no file, even beside a cut-off one', async () => {
    const file = written(Store12, options);
    openStore(undefined, { file, ...options }).settings.dispose();
    const whole = fs.readFileSync(file);
    const other = ALGORITHMS.find((name) => name !== encryptionAlgorithm);
    for (const length of [whole.length, 50, 20, 5]) {
      for (const wrong of [{ encryptionKey: 'wrong' }, { encryptionAlgorithm: other }]) {
        fs.writeFileSync(file, whole.subarray(0, length));
        const before = everyFile(path.dirname(file));
        const { settings, codes, folder } = openStore(undefined, { file, ...options, ...wrong });
        expect(codes()).toEqual(['file-encrypted']);
        settings.set('theme', 'light');
        await expect(settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
        settings.dispose();
        expect(everyFile(folder)).toEqual(before);
      }
    }
  });

  test('a file that another key has rewritten is left alone, though the last good copy opens', () => {
    const foreign = fs.readFileSync(written(Store12, { ...options, encryptionKey: 'new' }));
    const { settings, codes, file } = openStore(VALUES, options).restart({}, foreign);
    expect(codes()).toEqual(['file-encrypted']);
    settings.set('theme', 'light');
    settings.dispose();
    expect(fs.readFileSync(file)).toEqual(foreign);
  });

  test('a cut-off or altered file falls back on the last good copy', () => {
    let store = openStore(VALUES, options);
    const cuts = [0, 9, 17, 18, 32, 33, 49, -16, -3].map((end) => (bytes) => bytes.subarray(0, end));
    const holes = [2, 20, 40].map((start) => (bytes) => bytes.fill(0, start, start + 12));
    for (const harm of [...cuts, ...holes]) {
      store = store.restart({}, harm(fs.readFileSync(store.file)));
      expect(store.codes()).toEqual(['file-damaged']);
      expect(readBy(Store12, store.file, options)).toMatchObject(VALUES);
    }
  });

  test('without such a copy, what comes before the cut is kept', () => {
    const bytes = fs.readFileSync(written(Store12, options)).subarray(0, 55);
    const { settings, copies } = openStore(bytes, options);
    expect([settings.get('theme'), copies('damaged')]).toEqual(['dark', [bytes]]);
  });

  test("electron-store's shortest files open, and its writes are seen while the app runs", async () => {
    for (const values of [{}, { a: 1 }]) {
      const file = written(Store12, options, values);
      const { settings, codes } = openStore(undefined, { file, ...options });
      expect(codes().filter((code) => code.startsWith('file'))).toEqual([]);
      new Store12({ cwd: path.dirname(file), ...options }).set('theme', 'dark');
      await expect.poll(() => settings.get('theme')).toBe('dark');
    }
  });
});

test('a wrong key whose CBC padding fits is a wrong key', () => {
  const file = written(Store12, { encryptionKey: 'key' });
  const bytes = fs.readFileSync(file);
  const iv = bytes.subarray(0, 16);
  const key = crypto.pbkdf2Sync('wrong', iv, 10_000, 32, 'sha512');
  // Rather than search for such a key, this gives the file a last block whose padding fits this one.
  const last = crypto.createCipheriv('aes-256-cbc', key, bytes.subarray(-16)).final();
  const decipher = crypto.createDecipheriv('aes-256-cbc', key, iv);
  decipher.update(Buffer.concat([bytes.subarray(17), last]));
  expect(() => decipher.final()).not.toThrow();
  fs.appendFileSync(file, last);
  expect(readContent(file, { encryption: encryptionFrom({ encryptionKey: 'wrong' }) }).finding.code).toBe(
    'file-encrypted',
  );
});

test('a file in the format without an IV is left alone', () => {
  const cipher = crypto.createCipheriv('aes-256-cbc', Buffer.alloc(32), Buffer.alloc(16));
  const bytes = Buffer.concat([cipher.update(JSON.stringify(VALUES)), cipher.final()]);
  const { codes, file } = openStore(bytes, { encryptionKey: 'key' });
  expect([codes(), fs.readFileSync(file)]).toEqual([['file-encrypted'], bytes]);
});

test('an IV that begins as JSON does is no damage', () => {
  const bytes = Buffer.concat([Buffer.from('{"aaaaaaaaaaaaaa:'), crypto.createHash('sha512').update('x').digest()]);
  for (const options of [{}, { encryptionKey: 'key' }])
    expect(openStore(bytes, options).codes()).toEqual(['file-encrypted']);
});

test.each([{ encryptionKey: '' }, { encryptionKey: 5 }, { encryptionKey: null }, { encryptionAlgorithm: 'des' }])(
  '%j is refused',
  (options) => expect(failureOf(() => openStore(VALUES, options)).code).toBe('invalid-option'),
);
