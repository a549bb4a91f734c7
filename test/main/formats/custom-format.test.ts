// The settings file in a format of the app's own, with the real `yaml` and `ini`.
import fs from 'node:fs';
import path from 'node:path';
import ini from 'ini';
import { describe, expect, test } from 'vitest';
import yaml from 'yaml';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { failureOf, fileWith, openStore, schema, scratchFolder } from '../../support/store.ts';

const open = (content, name = 'settings.yaml', options = {}) =>
  openStore(content, { file: path.join(scratchFolder(), name), format: yaml, ...options });
const namesIn = ({ folder }) => fs.readdirSync(folder).sort();
const version = (key, step = () => {}) => ({ definition: defineSettings({ schema, migrations: { [key]: step } }) });

describe.each([
  ['settings.yaml', yaml, '.yaml'],
  ['settings.ini', ini, '.ini'],
  ['.notesrc', yaml, '.txt'],
])('%s', (name, format, extension) => {
  const sibling = (label) => `${path.parse(name).name}.${label}${extension}`;

  test('values of each kind are saved in the format, and come back', async () => {
    const store = open(undefined, name, { format });
    const values = { theme: 'dark', recentFiles: ['a b', 'c'], zoomBySite: { 'a.com': 1.5 }, lastRun: new Date(0) };
    store.settings.set({ ...values, 'editor.fontSize': 20, 'editor.wrap': true });
    await store.settings.flush();
    expect([format.parse(store.text()).theme, namesIn(store)]).toEqual(['dark', [name, sibling('last-good')].sort()]);
    const again = store.restart();
    expect(again.settings.get()).toMatchObject({ ...values, editor: { fontSize: 20, wrap: true } });
    again.settings.set('theme', 'light');
    await again.settings.flush();
    expect([again.codes(), again.copies('replaced')]).toEqual([[], []]);
  });

  test('it is migrated after a backup, and a change on an older release is carried forward', async () => {
    const [older, newer] = [version('1.0.0'), version('2.0.0', (stored) => stored.rename('colours', 'theme'))];
    const text = format.stringify({ $version: '1.0.0', colours: 'dark' });
    let store = open(text, name, { format, ...newer });
    expect([store.settings.get('theme'), store.text(sibling('v1.0.0'))]).toEqual(['dark', text]);
    store = store.restart(older);
    store.settings.set('editor.fontSize', 30);
    expect(path.basename(store.settings.file)).toBe(sibling('v1.0.0'));
    store = store.restart(newer);
    expect(store.settings.get()).toMatchObject({ theme: 'dark', editor: { fontSize: 30 } });
    await store.settings.erase();
    expect(namesIn(store)).toEqual([]);
  });

  test.each(['', '\0\0\0'])('the text %j falls back to the last good copy', async (damaged) => {
    const store = open(format.stringify({ $version: '0.0.0', theme: 'dark' }), name, { format }).restart({}, damaged);
    expect([store.settings.get('theme'), store.codes()]).toEqual(['dark', ['file-damaged']]);
    expect([format.parse(store.text()).theme, store.copies('damaged').map(String)]).toEqual(['dark', [damaged]]);
  });
});

test('a file with comments stays as it is until a change, and is backed up before that is saved', async () => {
  const text = '# mine\n$version: 0.0.0\ntheme: dark\nunknown: 1\n';
  const store = open(text).restart();
  expect([store.text(), store.copies('replaced')]).toEqual([text, []]);
  for (const size of [20, 21]) {
    store.settings.set('editor.fontSize', size);
    await store.settings.flush();
  }
  expect(yaml.parse(store.text())).toEqual({ $version: '0.0.0', theme: 'dark', unknown: 1, editor: { fontSize: 21 } });
  expect(store.copies('replaced').map(String)).toEqual([text]);
});

test('a hand edit is followed, and a broken one is waited for, with its position and none of its text', async () => {
  const store = open('$version: 0.0.0\ntheme: dark\n');
  store.write('$version: 0.0.0\ntheme: light\n');
  await expect.poll(() => store.settings.get('theme')).toBe('light');
  store.write('$version: 0.0.0\ntheme: a: PRIVATE\n');
  await expect.poll(() => store.settings.problems).toMatchObject([{ code: 'file-broken', line: 2 }]);
  expect([store.settings.get('theme'), store.logs.join().includes('PRIVATE')]).toEqual(['light', false]);
  const again = store.restart();
  expect([again.settings.get('theme'), again.codes()]).toEqual(['light', ['file-damaged']]);
});

test('keys that share a YAML anchor change one by one', async () => {
  const pair = z.object({ x: z.int().default(0) });
  const definition = defineSettings({ schema: z.object({ a: pair, b: pair }) });
  const store = open('a: &both { x: 1 }\nb: *both\n', 'settings.yaml', { definition });
  store.settings.set('a.x', 2);
  expect(store.restart().settings.get()).toEqual({ a: { x: 2 }, b: { x: 1 } });
});

test('a value that the format cannot hold is reported, and the others are saved', async () => {
  const store = open(undefined, 'settings.ini', { format: ini });
  store.settings.set({ theme: 'dark', recentFiles: [] });
  await store.settings.flush();
  expect(ini.parse(store.text()).theme).toBe('dark');
  expect(store.settings.problems).toMatchObject([
    { code: 'write-failed', message: expect.stringContaining('"recentFiles"') },
  ]);
  store.settings.set('recentFiles', ['a']);
  await store.settings.flush();
  expect(store.codes()).toEqual([]);
});

test.each([
  ['throws', () => JSON.parse('')],
  ['gives no string', () => undefined],
  ['gives what parse rejects', () => 'a: b: c'],
])('a stringify that %s fails the save, and leaves the file', async (_, stringify) => {
  const text = '$version: 0.0.0\ntheme: dark\n';
  const store = open(text, 'settings.yaml', { format: { parse: yaml.parse, stringify } });
  store.settings.set('theme', 'light');
  await expect(store.settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
  expect([store.text(), store.settings.get('theme')]).toEqual([text, 'light']);
});

test('a format that lacks a function is refused', () => {
  expect(failureOf(() => open(undefined, 'settings.yaml', { format: { parse: yaml.parse } }))?.code).toBe(
    'invalid-option',
  );
});

test("an administrator's file is read in the format if it has its extension, and else as JSON", async () => {
  const systemFile = fileWith('defaults.yaml', 'editor:\n  font: serif\n');
  const policyFile = fileWith('policy.json', '{ /* by IT */ "theme": "dark" }');
  const { settings, codes } = open('editor:\n  wrap: true\n', 'settings.yaml', { systemFile, policyFile });
  expect([settings.get(), codes()]).toMatchObject([{ theme: 'dark', editor: { font: 'serif', wrap: true } }, []]);
  fs.writeFileSync(systemFile, 'editor:\n  font: sans\n');
  await expect.poll(() => settings.get('editor.font')).toBe('sans');
});

test('the JSON Schema stays a .json file', () => {
  const store = open('theme: dark\n', 'settings.yaml', { jsonSchema: true });
  expect([yaml.parse(store.text()).$schema, store.stored('settings.schema.json').type]).toEqual([
    './settings.schema.json',
    'object',
  ]);
});

test.each(['aes-256-cbc', 'aes-256-ctr', 'aes-256-gcm'])(
  'a short file is encrypted with %s, and another key is refused',
  (encryptionAlgorithm) => {
    let store = open('theme: dark\n', 'settings.yaml', { encryptionKey: 'key', encryptionAlgorithm }).restart();
    expect([store.settings.get('theme'), store.codes(), store.text().includes('dark')]).toEqual(['dark', [], false]);
    store = store.restart({ encryptionKey: 'other' });
    expect(store.codes()).toEqual(['file-encrypted']);
    expect(store.restart({ encryptionKey: 'key' }).settings.get('theme')).toBe('dark');
  },
);
