import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { createTestSettings } from '../../../src/testing.ts';
import { pagesOf } from '../../support/pages.ts';
import { failureOf, fileWith, openStore } from '../../support/store.ts';

const definition = defineSettings({
  schema: z.object({ theme: z.string().default('light'), plugins: z.object({}) }),
  extensible: ['plugins'],
});
const schema = z.object({
  format: z.enum(['12h', '24h']).default('12h').meta({ restart: true }),
  zones: z.array(z.string()).default([]),
  token: z.string().optional(),
});
const clockWith = (migrations) => defineSettings({ schema, access: { token: 'main-only' }, migrations });
const clock = clockWith({ '2.0.0': (stored) => stored.rename('style', 'format') });
const open = (plugins, options = {}) =>
  openStore({ $version: '0.0.0', ...(plugins && { plugins }) }, { definition, ...options });

test("a plugin has a store of its own in the app's file, with its own version", async () => {
  const { settings, stored } = open();
  const plugin = settings.extend('plugins.clock', clock);
  const heard = [];
  plugin.subscribe((changes) => heard.push(changes.map((change) => change.path)));
  plugin.subscribe('format', (format) => heard.push(format));
  settings.set('theme', 'dark');
  plugin.set({ format: '24h' });
  plugin.update('zones', (zones) => [...zones, 'UTC']);
  expect(heard).toEqual(['24h', ['format'], ['zones']]);
  expect([plugin.awaitingRestart, settings.awaitingRestart]).toEqual([['format'], ['plugins.clock.format']]);
  expect([failureOf(() => plugin.set('format', 5)).code, failureOf(() => plugin.get('theme')).code]).toEqual([
    'invalid-value',
    'unknown-path',
  ]);
  await plugin.flush();
  expect(stored()).toEqual({
    $version: '0.0.0',
    theme: 'dark',
    plugins: { clock: { $version: '2.0.0', format: '24h', zones: ['UTC'] } },
  });
  plugin.reset();
  expect(settings.get()).toEqual({ theme: 'dark', plugins: { clock: { format: '12h', zones: [] } } });
});

test('its migrations run once, after a copy, and it shares the layers', async () => {
  const policyFile = fileWith('policy.json', { plugins: { clock: { zones: ['HQ'] } } });
  const store = open(
    { clock: { $version: '1.0.0', style: '24h' } },
    { policyFile, overrides: { 'plugins.clock.token': 'T' } },
  );
  expect(store.codes()).toEqual([]);
  const plugin = store.settings.extend('plugins.clock', clock);
  expect([plugin.get(), plugin.awaitingRestart]).toEqual([{ format: '24h', zones: ['HQ'], token: 'T' }, []]);
  expect(failureOf(() => plugin.set('zones', [])).code).toBe('locked');
  await plugin.flush();
  expect(store.stored().plugins).toEqual({ clock: { $version: '2.0.0', format: '24h' } });
  expect(store.stored('settings.plugins.clock.v1.0.0.json').plugins.clock.style).toBe('24h');
});

test('what no plugin has claimed stays in the file, is no problem, and reaches no page', async () => {
  const parts = { clock: { $version: '2.0.0', token: 'HUSH' }, 'clock.pro': { key: 'HUSH' }, other: { key: 'HUSH' } };
  const store = open(parts);
  const { settings } = store;
  const { connect, settle } = pagesOf(store.service);
  const page = connect();
  settings.extend('plugins.clock', clock).dispose();
  settings.reset();
  settings.set({ theme: 'dark', plugins: {} });
  expect(
    await settle(page.settings.set('plugins.other', 1), page.settings.reset('plugins.other'), page.settings.reset()),
  ).toEqual(['unknown-path', 'unknown-path', 'accepted']);
  expect(failureOf(() => settings.set('plugins.other', 1)).code).toBe('unknown-path');
  await settings.flush();
  expect([store.stored().plugins, store.codes(), settings.get('plugins')]).toEqual([parts, [], {}]);
  expect(page.wire.join()).not.toContain('HUSH');
});

test('a key that stands twice, or a misread path, is no problem in an unclaimed part', () => {
  const text = String.raw`{"$version": "0.0.0", "plugins": {"other": {"key": 1, "key": 2, "folder": "D:\temp"}}}`;
  expect(openStore(text, { definition }).codes()).toEqual([]);
});

test('a name with dots is one name, also beside a shorter one and from a side file', () => {
  const pro = { $version: '2.0.0', format: '24h' };
  const newer = defineSettings({
    schema: z.object({ plugins: z.object({}) }),
    extensible: ['plugins'],
    migrations: { '1.0.0': () => {} },
  });
  const store = open({ 'clock.pro': pro }, { definition: newer });
  store.settings.extend('plugins.clock', clock);
  const older = store.restart({ definition });
  expect(older.stored().plugins).toEqual({ 'clock.pro': pro });
  older.settings.extend(['plugins', 'clock.pro'], clock).set('zones', ['UTC']);
  expect(older.restart({ definition: newer }).stored().plugins).toEqual({ 'clock.pro': { ...pro, zones: ['UTC'] } });
});

test('a part that is typed in while it runs is meant for it as it is', async () => {
  const store = open();
  const plugin = store.settings.extend(
    'plugins.clock',
    clockWith({ '2.0.0': (stored) => stored.set('zones', ['migrated']) }),
  );
  store.write({ $version: '0.0.0', plugins: { clock: { format: '24h' } } });
  await expect.poll(() => plugin.get()).toEqual({ format: '24h', zones: [] });
});

test('a hand edit that its last change overrules is kept in a copy', async () => {
  const part = (token) => ({ $version: '2.0.0', token });
  const store = open({ clock: part('first') });
  const plugin = store.settings.extend('plugins.clock', clock);
  plugin.set('token', 'app');
  plugin.dispose();
  store.write({ $version: '0.0.0', plugins: { clock: part('hand') } });
  await store.settings.flush();
  expect([store.stored().plugins.clock.token, String(store.copies('replaced'))]).toEqual([
    'app',
    expect.stringContaining('hand'),
  ]);
});

test('pages see it appear and go, and connect to it', async () => {
  const store = open({ clock: { $version: '2.0.0', format: '24h' } });
  const { connect, settle } = pagesOf(store.service);
  const page = connect();
  const heard = [];
  page.settings.subscribe('plugins', (plugins) => heard.push(plugins));
  expect([page.settings.has('plugins.clock'), failureOf(() => page.at('plugins.clock')).code]).toEqual([
    false,
    'unknown-path',
  ]);

  const plugin = store.settings.extend('plugins.clock', clock);
  await settle();
  const own = page.at('plugins.clock');
  const formats = [];
  own.subscribe('format', (format) => formats.push(format));
  expect(await settle(own.set('format', '12h'), own.set('token', 'x'))).toEqual(['accepted', 'unknown-path']);
  expect([plugin.get('format'), connect().at('plugins.clock').get('format')]).toEqual(['12h', '12h']);

  plugin.dispose();
  expect([await settle(own.set('zones', [])), own.get('format')]).toEqual([['unknown-path'], undefined]);
  store.settings.extend('plugins.clock', clock);
  await settle();
  expect(formats).toEqual(['12h', undefined, '12h']);
  expect(
    heard.map((plugins) => plugins.clock?.format).filter((format, at, all) => at === 0 || format !== all[at - 1]),
  ).toEqual(['24h', '12h', undefined, '12h']);
});

test('what it set is saved after its dispose, even if the disk fails meanwhile', async () => {
  const store = open({ clock: { $version: '1.0.0', style: '24h' } });
  const plugin = store.settings.extend('plugins.clock', clock);
  const rename = vi.spyOn(fs, 'renameSync').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'EIO' });
  });
  onTestFinished(() => rename.mockRestore());
  plugin.set('zones', ['UTC']);
  plugin.dispose();
  expect([plugin.get('zones'), failureOf(() => plugin.set('zones', [])).code]).toEqual([['UTC'], 'disposed']);
  await expect(store.settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
  rename.mockRestore();
  await store.settings.flush();
  expect(store.stored().plugins).toEqual({ clock: { $version: '2.0.0', format: '24h', zones: ['UTC'] } });
  expect(store.copies('plugins.clock.v1.0.0')).toHaveLength(1);
});

describe.each([
  ['whose migration throws', '1.0.0', clockWith({ '2.0.0': () => JSON.parse('PRIVATE') }), 'migration-failed'],
  ['whose data is newer', '3.0.0', clock, 'newer-file'],
])('a plugin %s', (_, $version, stuck, code) => {
  test('leaves its part alone, works beside it, and affects no other setting', async () => {
    const part = { $version, format: '24h', zones: 5 };
    const store = open({ clock: part });
    const { settings } = store;
    const plugin = settings.extend('plugins.clock', stuck);
    settings.extend('plugins.second', clock).set('format', '24h');
    expect([plugin.get('format'), settings.file]).toEqual(['24h', store.file]);
    expect(settings.problems).toMatchObject([{ code, path: 'plugins.clock' }]);
    plugin.set('zones', ['UTC']);
    settings.set('theme', 'dark');
    const again = store.restart();
    expect(again.stored()).toMatchObject({ theme: 'dark', plugins: { clock: part, second: { format: '24h' } } });
    const back = again.settings.extend('plugins.clock', stuck);
    expect([back.get('zones'), store.logs.join().includes('PRIVATE')]).toEqual([['UTC'], false]);
    back.dispose();
    expect(again.codes()).toEqual([]);
  });
});

test('data with no $version whose migration throws is never taken to be current', async () => {
  const store = open({ clock: { style: '24h' } });
  const plugin = store.settings.extend('plugins.clock', clockWith({ '2.0.0': () => JSON.parse('') }));
  plugin.set('zones', ['UTC']);
  await plugin.flush();
  store.write({ ...store.stored(), theme: 'dark' });
  await expect.poll(() => store.settings.get('theme')).toBe('dark');
  plugin.set('zones', []);
  await plugin.flush();
  expect(store.stored().plugins.clock).toEqual({ style: '24h' });
});

test('a hand edit reaches it, and an export keeps its version for the import', async () => {
  const store = open();
  const plugin = store.settings.extend('plugins.clock', clock);
  store.write({ $version: '0.0.0', plugins: { clock: { $version: '1.0.0', style: '24h' } } });
  await expect.poll(() => plugin.get('format')).toBe('24h');
  const backup = path.join(store.folder, 'backup.json');
  await store.settings.exportTo(backup);
  const other = open().settings;
  const later = other.extend(
    'plugins.clock',
    clockWith({ '2.0.0': (stored) => stored.delete('format'), '3.0.0': (stored) => stored.set('zones', ['3']) }),
  );
  await other.importFrom(backup);
  expect(later.get()).toEqual({ format: '24h', zones: ['3'] });
});

test('a plugin belongs to one store, and a main-only home hides it', async () => {
  const hidden = defineSettings({
    schema: z.object({ plugins: z.object({}) }),
    extensible: ['plugins'],
    access: { plugins: 'main-only' },
  });
  const store = open(undefined, { definition: hidden });
  const { connect, settle } = pagesOf(store.service);
  const page = connect();
  store.settings.extend('plugins.clock', clock).set('format', '24h');
  await settle();
  expect([page.wire.join().includes('clock'), open(undefined, { definition: hidden }).settings.get('plugins')]).toEqual(
    [false, {}],
  );
});

test.each([
  ['theme', clock, 'unknown-path'],
  ['plugins', clock, 'unknown-path'],
  ['plugins.clock.inner', clock, 'unknown-path'],
  ['plugins.clock', clock, 'invalid-option'],
  [['plugins', 'clock@2.0.0'], clock, 'invalid-option'],
  ['plugins.other', {}, 'invalid-definition'],
  ['plugins.other', definition, 'invalid-definition'],
])('extend(%j) is refused', (at, given, code) => {
  const { settings } = open();
  settings.extend('plugins.clock', clock);
  expect(failureOf(() => settings.extend(at, given)).code).toBe(code);
});

test('the test double loads and unloads one', async () => {
  const settings = createTestSettings(definition);
  expect(failureOf(() => settings.extend('plugins.clock', clock, { format: 5 })).code).toBe('invalid-value');
  const plugin = settings.extend('plugins.clock', clock, { format: '24h' });
  await plugin.set('zones', ['UTC']);
  expect([settings.get('plugins'), plugin.awaitingRestart]).toEqual([{ clock: { format: '24h', zones: ['UTC'] } }, []]);
  plugin.dispose();
  await expect.poll(() => settings.get('plugins')).toEqual({});
});

test("in the app's side file, data that loses its $version while the app runs is not migrated again", async () => {
  const doubled = defineSettings({
    schema: z.object({ size: z.int().default(0), shown: z.boolean().default(false) }),
    migrations: { '1.0.0': (stored) => stored.set('size', stored.get('size') * 2) },
  });
  const definition = defineSettings({ schema: z.object({ plugins: z.object({}) }), extensible: ['plugins'] });
  const { settings } = openStore({ $version: '9.0.0' }, { definition });
  const plugin = settings.extend('plugins.doubled', doubled);
  await settings.flush();
  fs.writeFileSync(settings.file, JSON.stringify({ $version: '0.0.0', plugins: { doubled: { size: 2 } } }));
  plugin.set('shown', true);
  await settings.flush();
  expect(plugin.get()).toEqual({ size: 2, shown: true });
});
