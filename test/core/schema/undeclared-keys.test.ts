import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { pagesOf } from '../../support/pages.ts';
import { openStore } from '../../support/store.ts';

const volume = z.number().default(50);

test.each([
  ['z.fromJSONSchema', z.fromJSONSchema({ type: 'object', properties: { volume: { type: 'number', default: 50 } } })],
  ['z.looseObject', z.looseObject({ volume })],
  ['.catchall(z.any())', z.object({ volume }).catchall(z.any())],
])('a key of no declared type is for main only, under %s', async (_, schema) => {
  const store = openStore({ volume: 70, licenseKey: 'PRIVATE' }, { definition: defineSettings({ schema }) });
  const { connect, settle } = pagesOf(store.service);
  const page = connect();
  expect([store.settings.get(), page.settings.get()]).toEqual([{ volume: 70, licenseKey: 'PRIVATE' }, { volume: 70 }]);

  store.settings.set('token', 'PRIVATE');
  const [overwrite, reset] = await settle(page.settings.set('licenseKey', 'other'), page.settings.reset());
  expect([overwrite, reset]).toEqual(['unknown-path', 'accepted']);
  expect(page.settings.get()).toEqual({ volume: 50 });
  expect(JSON.stringify(page.wire)).not.toContain('PRIVATE');
  expect(store.restart().settings.get()).toEqual({ volume: 50, licenseKey: 'PRIVATE', token: 'PRIVATE' });
});

test('a key of a typed catch-all is for pages too', () => {
  const definition = defineSettings({ schema: z.object({ volume }).catchall(z.string()) });
  const store = openStore({ nickname: 'Al' }, { definition });
  expect(pagesOf(store.service).connect().settings.get()).toEqual({ volume: 50, nickname: 'Al' });
});
