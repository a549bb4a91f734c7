// Keys that a loose schema takes without declaring them, as one from `z.fromJSONSchema` does.
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { pagesOf } from '../../support/pages.ts';
import { copiesOf, V } from '../../support/shorthand.ts';
import { fileWith, openStore } from '../../support/store.ts';

const definition = defineSettings({ schema: z.looseObject({ volume: z.int().default(50) }) });
const data = { ...V, volume: 70, licenseKey: 'KEY' };

test("a page's reset and whole-state save leave them alone", async () => {
  const store = openStore(data, { definition });
  const { connect, settle } = pagesOf(store.service);
  const page = connect();
  await settle(page.settings.set([], { volume: 1 }), page.settings.reset());
  await store.settings.flush();
  expect([store.stored(), page.wire.join().includes('KEY')]).toEqual([{ ...V, licenseKey: 'KEY' }, false]);
});

test.each([
  ['a reset', (settings) => settings.reset()],
  ["the group's object", (settings) => settings.set([], { volume: 1 })],
  ['an import', (settings) => settings.importFrom(fileWith('in.json', { volume: 1 }), { mode: 'replace' })],
])('they are backed up before %s in main drops them', async (_, drop) => {
  const store = openStore(data, { definition });
  await drop(store.settings);
  await store.settings.flush();
  expect([store.stored().licenseKey, copiesOf(store)]).toEqual([undefined, [data]]);
});

test('they do not make a wrong file pass for an import', async () => {
  const { settings } = openStore(data, { definition });
  const wrong = fileWith('package.json', { name: 'notes', version: '1.0.0' });
  await expect(settings.importFrom(wrong, { mode: 'replace' })).rejects.toMatchObject({ code: 'file-unreadable' });
  expect(await settings.importFrom(wrong)).toMatchObject({
    applied: [],
    skipped: [{ path: 'name' }, { path: 'version' }],
  });
  expect(settings.get()).toEqual({ volume: 70, licenseKey: 'KEY' });
});

test('a backup restores them', async () => {
  const { settings } = openStore(undefined, { definition });
  await settings.importFrom(fileWith('backup.json', { ...V, licenseKey: 'KEY' }), { mode: 'replace' });
  expect(settings.get('licenseKey')).toBe('KEY');
});

test('inside a loose object that is one setting, they are backed up before a reset too', async () => {
  const window = z.looseObject({ zoom: z.int().default(1) }).default({ zoom: 1 });
  const options = { definition: defineSettings({ schema: z.object({ window }) }) };
  for (const [stored, backups] of [
    [{ zoom: 2, token: 'T' }, 1],
    [{ zoom: 2 }, 0],
  ]) {
    const store = openStore({ ...V, window: stored }, options);
    store.settings.reset();
    await store.settings.flush();
    expect(copiesOf(store)).toHaveLength(backups);
  }
});
