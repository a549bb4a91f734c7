import { expect, test } from 'vitest';
import * as z from 'zod';
import { pagesOf } from '../../support/pages.ts';
import { using, V } from '../../support/shorthand.ts';
import { failureOf, fileWith, openStore } from '../../support/store.ts';

test('a batch passes over a value that it may not change and does not, and stores nothing for it', async () => {
  const shape = { theme: z.string().default(''), url: z.string().default('u'), sidebar: z.boolean().default(true) };
  const store = openStore(undefined, {
    ...using(shape, { access: { url: 'read-only' } }),
    policyFile: fileWith('policy.json', { theme: 'dark' }),
  });
  const { connect, settle } = pagesOf(store.service);
  const page = connect().settings;
  const writes = [page.set({ ...page.get(), sidebar: false }), page.set('theme', 'dark'), page.set({ theme: 'light' })];
  expect(await settle(...writes)).toEqual(['accepted', 'locked', 'locked']);
  await store.settings.flush();
  expect(store.stored()).toEqual({ ...V, sidebar: false });
  store.settings.set({ ...store.settings.get(), sidebar: true });
  expect(failureOf(() => store.settings.set('theme', 'dark')).code).toBe('locked');
  expect(store.restart().stored()).toEqual({ ...V, sidebar: true, url: 'u' });
});
