// What an app gains by changing the import: repair, retried saves, and reads from memory.
import fs from 'node:fs';
import path from 'node:path';
import Store8 from 'electron-store-8';
import Store12 from 'electron-store-12';
import { expect, test, vi } from 'vitest';
import YAML from 'yaml';
import { failing } from '../../support/faults.ts';
import { needs } from '../../support/needs.ts';
import { storeFolder } from './support.ts';

const yaml = { serialize: (value) => YAML.stringify(value), deserialize: (text) => YAML.parse(text) };
const isConfig = (...args) => args.some((arg) => String(arg).endsWith('config.json'));

test('reads come from memory, and a set is on disk when it returns', () => {
  const { open, stored } = storeFolder({ window: { width: 1 } });
  const store = open({ schema: { volume: { default: 5 } } });
  const reads = vi.spyOn(fs, 'readFileSync');
  expect([store.get('window.width'), store.has('volume'), store.size, [...store].length]).toEqual([1, true, 2, 2]);
  expect(reads).not.toHaveBeenCalled();
  reads.mockRestore();
  store.set('volume', 6);
  expect(stored()).toEqual({ window: { width: 1 }, volume: 6 });
});

test.each([
  ['cut off', (text) => text.slice(0, text.indexOf('"token"') + 12)],
  ['empty', () => ''],
  ['all zeros', (text) => '\0'.repeat(text.length)],
])('a file that is %s is repaired and kept, and no migration runs again', async (_, damage) => {
  const { open, quit, write, file, cwd, backups } = storeFolder({ count: 1, token: 'SECRET-token' });
  const options = { projectVersion: '1.0.0', migrations: { '1.0.0': (old) => old.set('count', old.get('count') + 1) } };
  open(options);
  quit();
  const damaged = damage(fs.readFileSync(file, 'utf8'));
  write(damaged);

  const problems = [];
  const store = open({ ...options, clearInvalidConfig: true, onProblem: (problem) => problems.push(problem) });
  expect(store.store).toEqual({ count: 2, token: 'SECRET-token' });
  expect(new Store8({ cwd, ...options }).get('count')).toBe(2);
  expect(backups('damaged')).toEqual([damaged]);
  await expect.poll(() => problems.map(({ code }) => code)).toEqual(['file-damaged']);
});

test('a file with comments opens, and is backed up before it becomes strict JSON again', () => {
  const typed = '{\n  // Loud.\n  "volume": 9,\n}';
  const { open, cwd, backups } = storeFolder(typed);
  open().set('theme', 'dark');
  expect({ ...new Store12({ cwd }).store }).toEqual({ volume: 9, theme: 'dark' });
  expect(backups('replaced')).toEqual([typed]);
});

test.each([
  ['a full disk', 'writeFileSync', 'ENOSPC', () => true],
  ['a file that another program holds', 'renameSync', 'EPERM', isConfig],
])('%s loses nothing, not even an edit that comes meanwhile', async (_, call, code, applies) => {
  const { open, stored, write, logs } = storeFolder({ volume: 1, theme: 'light' });
  const problems = [];
  const store = open({ onProblem: (problem) => problems.push(problem.code) });
  let fault = failing(call, code, applies);
  store.set('token', 'SECRET');
  store.delete('volume');
  expect(open().store).toEqual({ theme: 'light', token: 'SECRET' });
  expect(stored()).toEqual({ volume: 1, theme: 'light' });
  expect(problems).toEqual(['write-failed']);

  fault.clear();
  write({ volume: 1, theme: 'dark' });
  await expect.poll(stored).toEqual({ theme: 'dark', token: 'SECRET' });
  expect(store.store).toEqual(stored());
  expect(logs.join()).not.toContain('SECRET');

  // A short hold is waited out.
  fault = failing('renameSync', 'EPERM', isConfig, 2);
  store.set('volume', 2);
  expect([fault.hits, stored().volume]).toEqual([2, 2]);
});

test('an unsaved set wins over an edit of the same key, which is backed up', async () => {
  const { open, stored, write, backups } = storeFolder({ volume: 1 });
  const store = open();
  const fault = failing('writeFileSync', 'ENOSPC');
  store.set('volume', 2);
  fault.clear();
  write({ volume: 3 });
  await expect.poll(stored).toEqual({ volume: 2 });
  expect(backups('replaced')).toEqual(['{"volume":3}']);
});

test('a file that cannot be read at start gives its last good values, and without any it throws', async () => {
  const { open, quit, stored } = storeFolder({ volume: 1 });
  const options = { defaults: { volume: 5 } };
  let fault = failing('readFileSync', 'EBUSY', isConfig);
  expect(() => open(options)).toThrow(/cannot be read \(EBUSY\)/);
  fault.clear();
  open(options);
  quit();

  fault = failing('readFileSync', 'EBUSY', isConfig);
  expect(open(options).get('volume')).toBe(1);
  fault.clear();
  expect(stored()).toEqual({ volume: 1 });
});

test('a write starts from what another program has just stored, and reads follow without `watch`', async () => {
  const { open, cwd, stored, file } = storeFolder();
  const [store, other] = [open({ defaults: { list: [] } }), new Store12({ cwd })];
  const changes = [];
  store.onDidAnyChange((values) => changes.push(values));
  other.set({ list: [1], theme: 'dark' });
  store.appendToArray('list', 2);
  expect(stored()).toEqual({ list: [1, 2], theme: 'dark' });
  other.set('theme', 'light');
  await expect.poll(() => store.get('theme')).toBe('light');
  expect(changes).toHaveLength(1);

  fs.unlinkSync(file);
  store.set('volume', 1);
  expect(stored()).toEqual({ list: [], volume: 1 });
});

test('with `watch`, listeners hear other stores and programs, and their own writes once', async () => {
  const { open, cwd } = storeFolder();
  const store = open({ watch: true });
  const heard = [];
  store.events.addEventListener('change', () => heard.push(store.get('volume')));
  store.set('volume', 1);
  open().set('volume', 2);
  open({ serialize: (value) => JSON.stringify(value) }).set('volume', 3);
  new Store8({ cwd }).set('volume', 4);
  await expect.poll(() => heard).toEqual([1, 2, 3, 4]);
});

test('a set repairs a file that was broken while the app ran', () => {
  const { open, write, stored, backups } = storeFolder({ volume: 1, theme: 'dark' });
  const store = open();
  write('{"volume": 2, "theme": "li');
  store.set('muted', true);
  expect(stored()).toEqual({ volume: 2, theme: 'dark', muted: true });
  expect(backups('damaged')).toHaveLength(1);
});

test('`clearInvalidConfig` backs up what it clears', () => {
  const refused = storeFolder({ volume: 'loud' });
  const schema = { volume: { type: 'number', default: 5 } };
  expect(refused.open({ schema, clearInvalidConfig: true }).store).toEqual({ volume: 5 });
  expect(refused.backups('replaced')).toEqual(['{"volume":"loud"}']);

  const { open, cwd, file, backups } = storeFolder();
  new Store12({ cwd, encryptionKey: 'old' }).set('volume', 1);
  const encrypted = fs.readFileSync(file, 'utf8');
  expect(() => open({ encryptionKey: 'new' })).toThrow(SyntaxError);
  expect(() => open()).toThrow(SyntaxError);
  open({ encryptionKey: 'new', clearInvalidConfig: true }).set('volume', 2);
  expect(new Store8({ cwd, encryptionKey: 'new' }).get('volume')).toBe(2);
  expect(backups('replaced')).toEqual([encrypted]);
});

test("what the app's `deserialize` cannot read is thrown, unless it can read the last good copy", () => {
  const { open, quit, write, file, backups } = storeFolder('volume: 1 # Loud.\n');
  const locked = () => {
    throw new Error('The keychain is not ready.');
  };
  expect(() => open({ ...yaml, deserialize: locked, clearInvalidConfig: true })).toThrow('keychain is not ready');
  open(yaml).set('volume', 2);
  expect(backups('replaced')).toEqual(['volume: 1 # Loud.\n']);
  quit();
  expect(() => open({ ...yaml, deserialize: locked })).toThrow('keychain is not ready');

  write('volume: [');
  expect(open(yaml).get('volume')).toBe(2);
  expect([fs.readFileSync(file, 'utf8'), backups('damaged')]).toEqual(['volume: 2\n', ['volume: [']]);
});

test('`clearInvalidConfig` leaves a file that `deserialize` can read', () => {
  const { open, stored, backups } = storeFolder('{"volume": ');
  expect(open({ deserialize: JSON.parse, clearInvalidConfig: true }).size).toBe(0);
  expect([stored(), backups('damaged')]).toEqual([{}, ['{"volume": ']]);
});

test('a `serialize` whose text is never the same causes no backup', () => {
  const { open, backups } = storeFolder('0 {"token":"SECRET"}');
  let count = 0;
  const serialize = (values) => `${++count} ${JSON.stringify(values)}`;
  open({ serialize, deserialize: (text) => JSON.parse(text.split(' ')[1]) }).delete('token');
  expect(backups('replaced')).toEqual([]);
});

test.each(['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'])('a short YAML file opens under %s', (encryptionAlgorithm) => {
  const { open, quit, cwd } = storeFolder();
  const options = { ...yaml, encryptionKey: 'key', encryptionAlgorithm };
  new Store12({ cwd, ...options }).set('volume', 1);
  open(options).set('b', 2);
  quit();
  expect(open(options).store).toEqual({ volume: 1, b: 2 });
  expect({ ...new Store12({ cwd, ...options }).store }).toEqual({ volume: 1, b: 2 });
});

test('a deleted token is in no file, and no copy is more open than the file', () => {
  needs('file modes');
  const { open, cwd } = storeFolder();
  const store = open({ configFileMode: 0o600 });
  store.set('token', 'SECRET');
  store.delete('token');
  for (const name of fs.readdirSync(cwd)) {
    expect(fs.readFileSync(path.join(cwd, name), 'utf8')).not.toContain('SECRET');
    expect(fs.statSync(path.join(cwd, name)).mode & 0o777).toBe(0o600);
  }
});
