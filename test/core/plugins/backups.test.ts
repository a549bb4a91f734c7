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
