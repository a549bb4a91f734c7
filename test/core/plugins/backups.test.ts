import path from 'node:path';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { fileWith, openStore } from '../../support/store.ts';

const app = using({ theme: z.string().default(''), plugins: z.object({}) }, { extensible: ['plugins'] });
const clock = defineSettings({ schema: z.object({ format: z.string().default('12h') }) });
const withClock = (format) => ({ ...V, plugins: { clock: { ...V, format } } });

test.each([
  ['is not loaded', withClock('24h'), false],
  ['is loaded', withClock('24h'), true],
  ['is too old for its data', { ...V, plugins: { clock: { $version: '9.0.0', later: 1 } } }, true],
])('an export holds the data of a plugin that %s', async (_, data, isLoaded) => {
  const store = openStore(data, app);
  if (isLoaded) store.settings.extend('plugins.clock', clock);
  await store.settings.exportTo(path.join(store.folder, 'backup.json'));
  expect(store.stored('backup.json')).toEqual(data);
});

test('restoring a backup from before a plugin was loaded keeps its values', async () => {
  const { settings, folder } = openStore(withClock('24h'), app);
  await settings.exportTo(path.join(folder, 'backup.json'));
  const plugin = settings.extend('plugins.clock', clock);
  await settings.importFrom(path.join(folder, 'backup.json'), { mode: 'replace' });
  expect(plugin.get('format')).toBe('24h');
});

test.each(['merge', 'replace'])('an import in %s mode restores a plugin that is not loaded yet', async (mode) => {
  const store = openStore(undefined, app);
  const backup = fileWith('backup.json', withClock('24h'));
  await store.settings.importFrom(backup, { mode, dryRun: true });
  expect(store.restart().settings.extend('plugins.clock', clock).get('format')).toBe('12h');
  const again = store.restart();
  expect(await again.settings.importFrom(backup, { mode })).toMatchObject({ applied: ['plugins.clock'], skipped: [] });
  expect(again.restart().settings.extend('plugins.clock', clock).get('format')).toBe('24h');
});

test('its other data is skipped by a merge, and replaced only after a backup', async () => {
  const store = openStore(withClock('mine'), app);
  const backup = fileWith('backup.json', withClock('24h'));
  expect((await store.settings.importFrom(backup)).skipped).toMatchObject([{ path: 'plugins.clock' }]);
  await store.settings.importFrom(backup, { mode: 'replace' });
  await store.settings.flush();
  expect([store.stored(), copiesOf(store)]).toEqual([withClock('24h'), [withClock('mine')]]);
});

test('a key that no plugin has saved is skipped as unknown', async () => {
  const report = await openStore(undefined, app).settings.importFrom(
    fileWith('in.json', { plugins: { clock: { format: '24h' } } }),
  );
  expect(report).toMatchObject({ applied: [], skipped: [{ code: 'unknown-key', path: 'plugins.clock' }] });
});

test.each(['merge', 'replace'])('%s restores what was set while a plugin was too old for its data', async (mode) => {
  const newer = { $version: '9.0.0', format: 'newer' };
  const store = openStore({ ...V, plugins: { clock: newer } }, app);
  const plugin = store.settings.extend('plugins.clock', clock);
  const backup = path.join(store.folder, 'backup.json');
  plugin.set('format', 'mine');
  await store.settings.exportTo(backup);
  plugin.reset();
  expect(await store.settings.importFrom(backup, { mode })).toMatchObject({
    applied: ['plugins.clock.format'],
    skipped: [],
    warnings: [{ code: 'newer-file' }],
  });
  await store.settings.flush();
  expect(plugin.get('format')).toBe('mine');
  expect(store.stored().plugins).toEqual({ clock: newer, 'clock@0.0.0': { ...V, format: 'mine' } });
});

test('an import does not write under a side key that a loaded plugin is using', async () => {
  const store = openStore({ ...V, plugins: { clock: { $version: '9.0.0' } } }, app);
  const plugin = store.settings.extend('plugins.clock', clock);
  const plugins = { clock: { ...V, format: '24h' }, 'clock@0.0.0': { ...V, format: 'left over' } };
  expect(await store.settings.importFrom(fileWith('in.json', { ...V, plugins }))).toMatchObject({
    applied: ['plugins.clock.format'],
    skipped: [{ path: ['plugins', 'clock@0.0.0'] }],
  });
  expect(plugin.get('format')).toBe('24h');
});

test('a bigint that a format gives for a plugin that is not loaded is saved as digits', async () => {
  const store = openStore(undefined, app);
  await store.settings.importFrom(fileWith('in.toml', ''), { format: { parse: () => withClock(24n) } });
  await store.settings.flush();
  expect(store.stored()).toEqual(withClock('24'));
});

test('data of a plugin that is not loaded is skipped if the file could not be saved with it', async () => {
  const half = 'x'.repeat(17 * 1024 * 1024);
  const store = openStore({ ...V, theme: half }, app);
  const report = await store.settings.importFrom(fileWith('in.json', withClock(half)));
  expect([report.applied, report.skipped.map((one) => one.path)]).toEqual([[], ['plugins.clock']]);
  await expect(store.settings.flush()).resolves.toBeUndefined();
});
