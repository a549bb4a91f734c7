// Where the adapter serves both versions of electron-store, or differs from one on purpose.
import fs from 'node:fs';
import Store8 from 'electron-store-8';
import Store12 from 'electron-store-12';
import { expect, test } from 'vitest';
import { failureOf } from '../../support/store.ts';
import { storeFolder } from './support.ts';

test('code for version 8 keeps its emitter, its tuples and its `get()` without a key', () => {
  const schema = { pair: { type: 'array', items: [{ type: 'string' }], minItems: 1, maxItems: 1 }, 'a.b': {} };
  const store = storeFolder().open({ schema });
  const heard = [];
  store.events.once('change', () => heard.push('emitter'));
  store.events.addEventListener('change', () => heard.push('target'), { once: true });
  store.set('pair', ['a']);
  store.set('pair', ['b']);
  expect(heard.sort()).toEqual(['emitter', 'target']);
  expect(() => store.set('pair', [1])).toThrow('Config schema violation: `pair/0` must be string');
  expect(store.get()).toEqual({ pair: ['b'] });
});

test('keys that version 8 stored with backslashes or brackets are still found', () => {
  const { open, cwd, stored } = storeFolder();
  const keys = ['zoom.C:\\notes', 'zoom.draft [old]', 'zoom.list[0]'];
  for (const key of keys) new Store8({ cwd }).set(key, 1);
  const store = open();
  for (const key of keys) store.set(key, store.get(key) + 1);
  expect(stored()).toEqual({ zoom: { 'C:\\notes': 2, 'draft [old]': 2, 'list[0]': 2 } });
});

test('with `cache`, too, `get` gives a copy that may be changed', () => {
  const store = storeFolder({ list: [1] }).open({ cache: true });
  store.get('list').push(2);
  store.store.list.push(3);
  expect(store.get('list')).toEqual([1]);
});

test.each([8, 12])('under `compatibility: %i`, no migration runs twice', (compatibility) => {
  const { open, quit } = storeFolder({});
  const ran = [];
  const migrations = { '>=1.0.0': () => ran.push('range'), '2.0.0': () => ran.push('2.0.0') };
  for (const projectVersion of ['1.0.0', '2.0.0-beta.1', '2.0.0', '1.0.0', '2.5.0']) {
    const store = open({ migrations, projectVersion, compatibility });
    store.clear();
    store.store = { __internal__: {} };
    expect(() => store.delete('__internal__')).toThrow(TypeError);
    expect(store.get('__internal__.migrations.version') !== undefined).toBe(compatibility === 8);
    quit();
  }
  expect(ran).toEqual(['range', '2.0.0']);
});

test('a range that version 8 left as its record counts as the version where it starts', () => {
  const { open, cwd, stored } = storeFolder({});
  const ran = [];
  const migrations = Object.fromEntries(['1.0.0', '>=2.0.0', '3.0.0'].map((key) => [key, () => ran.push(key)]));
  const failing = { ...migrations, '3.0.0': () => JSON.parse('') };
  expect(() => new Store8({ cwd, projectVersion: '3.0.0', migrations: failing })).toThrow();
  expect(stored().__internal__.migrations.version).toBe('>=2.0.0');
  open({ projectVersion: '3.0.0', migrations });
  expect(ran).toEqual(['1.0.0', '>=2.0.0', '3.0.0']);
  expect(stored().__internal__.migrations.version).toBe('3.0.0');
});

test('a value that the schema would refuse once it is JSON is refused at once', () => {
  const store = storeFolder().open({ schema: { when: { type: 'object' } } });
  expect(() => store.set('when', new Date())).toThrow('Config schema violation: `when` must be object');
  store.set('other', new Date(0));
  expect(store.store).toEqual({ other: '1970-01-01T00:00:00.000Z' });
});

test('what cannot be stored is refused, and changes nothing', () => {
  const { open, file } = storeFolder({ volume: 1 });
  const [store, cycle] = [open(), {}];
  cycle.self = cycle;
  for (const value of [1n, [1n], cycle]) expect(() => store.set({ volume: 2, value })).toThrow(TypeError);
  expect(failureOf(() => store.set('large', 'x'.repeat(33 * 2 ** 20))).code).toBe('too-large');
  expect([store.store, fs.readFileSync(file, 'utf8')]).toEqual([{ volume: 1 }, '{"volume":1}']);
});

test('without dot notation, "__proto__" is a key like any other', () => {
  const { open, file } = storeFolder();
  const store = open({ accessPropertiesByDotNotation: false });
  store.set('__proto__', { polluted: true });
  store.set('constructor', 1);
  expect(fs.readFileSync(file, 'utf8').replace(/\s/g, '')).toBe('{"__proto__":{"polluted":true},"constructor":1}');
  expect([store.get('__proto__'), store.get('polluted'), {}.polluted]).toEqual([
    { polluted: true },
    undefined,
    undefined,
  ]);
});

test.each([
  { schema: 7 },
  { schema: { constructor: {} } },
  { rootSchema: { properties: {} } },
  { rootSchema: { type: 'array' } },
  { schema: { volume: { isEven: true } } },
  { defaults: { __internal__: {} } },
  { defaults: { 'a.prototype': 1 } },
  { defaults: { volume: () => {} } },
  { encryptionKey: '' },
  { encryptionAlgorithm: 'rot13' },
  { name: '../outside' },
  { configFileMode: 0o200 },
  { configFileMode: 1.5 },
  { migrations: [] },
  { migrations: {} },
  { migrations: {}, projectVersion: '1.0' },
  { defaults: { volume: 1 }, serialize: () => null },
])('the options %j are refused as in version 12, and leave no file', (options) => {
  const { open, cwd } = storeFolder();
  const [ours, theirs] = [() => open(options), () => new Store12({ cwd, ...options })].map(failureOf);
  expect([ours?.name, fs.readdirSync(cwd)]).toEqual([theirs.name, []]);
});
