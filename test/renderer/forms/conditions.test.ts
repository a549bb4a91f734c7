import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { createDraft, describeSetting, watchConditions } from '../../../src/renderer/index.ts';
import { openWithPage } from './connect.ts';

const syncs = { path: 'syncs', is: true };
const server = z.object({
  secure: z.boolean().default(false),
  port: z
    .int()
    .default(443)
    .meta({ when: { path: 'secure', is: true } }),
});
const definition = defineSettings({
  schema: z.object({
    syncs: z.boolean().default(false),
    sync: z
      .object({
        automatic: z.boolean().default(true),
        minutes: z
          .int()
          .min(1)
          .default(5)
          .meta({ enabledWhen: { not: { path: 'sync.automatic', is: false } }, when: { path: 'nowhere', is: 1 } }),
      })
      .meta({ when: syncs, enabledWhen: syncs }),
    servers: z.array(server).default([{ secure: false, port: 443 }]),
  }),
});

async function watched(settings, path) {
  const heard = [];
  const stop = watchConditions(settings, await describeSetting(settings, path), (status) => heard.push(status));
  return { heard, stop };
}

test("a description has its own conditions and its groups', but no invalid one", async () => {
  const { page } = openWithPage(definition);
  const { when, enabledWhen } = await describeSetting(page, 'sync.minutes');
  const outer = { path: 'syncs', is: [true] };
  expect(when).toEqual(outer);
  expect(enabledWhen).toEqual({ all: [outer, { not: { path: 'sync.automatic', is: [false] } }] });
  expect((await describeSetting(page)).children[1].children[1].enabledWhen).toEqual(enabledWhen);
});

test('their paths start where the connection does, and those outside it are left out', async () => {
  const { when, enabledWhen } = await describeSetting(openWithPage(definition).at(['sync']), 'minutes');
  expect([when, enabledWhen]).toEqual([undefined, { not: { path: 'automatic', is: [false] } }]);
});

test('a watcher hears at once, then of each change, until it stops', async () => {
  const { page } = openWithPage(definition);
  const { heard, stop } = await watched(page, 'sync.minutes');
  await page.set('syncs', true);
  await page.set('sync.minutes', 9);
  await page.set('sync.automatic', false);
  stop();
  await page.set('syncs', false);
  expect(heard).toEqual([
    { shown: false, enabled: false },
    { shown: true, enabled: true },
    { shown: true, enabled: false },
  ]);
});

test("an item's field follows the other fields of that item, and outlives it", async () => {
  const { page } = openWithPage(definition);
  const { heard } = await watched(page, ['servers', 0, 'port']);
  await page.set('servers.0.secure', true);
  await page.set('servers', []);
  expect(heard.map(({ shown }) => shown)).toEqual([false, true, false]);
});

test('a field whose error holds up a draft stays within reach', async () => {
  const draft = createDraft(openWithPage(definition).page);
  await draft.set({ syncs: true, 'sync.minutes': 0 });
  const { heard } = await watched(draft, 'sync.minutes');
  await draft.set('syncs', false);
  expect(heard).toEqual([{ shown: true, enabled: true }]);
  await draft.set('sync.minutes', 2);
  expect(heard.at(-1)).toEqual({ shown: false, enabled: false });
});
