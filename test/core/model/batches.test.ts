import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { pagesOf } from '../../support/pages.ts';
import { copiesOf, using, V } from '../../support/shorthand.ts';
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

test('a whole value in a batch makes the entries before it void', () => {
  const { settings } = openStore(undefined, using({ list: z.array(z.int()).default([]) }));
  settings.set({ 'list.1': 5, list: [1, 2] });
  expect(settings.get('list')).toEqual([1, 2]);
});

describe('a save of the whole state', () => {
  const shape = {
    api: z.string().default('default'),
    region: z.string().default('us'),
    size: z.int().default(1),
    sidebar: z.boolean().default(true),
    proxy: z.object({ host: z.string(), port: z.int() }).optional(),
    servers: z.array(z.object({ name: z.string(), port: z.int().default(22) })).default([]),
    view: z.object({ font: z.string().default(''), zoom: z.int().default(1) }),
  };
  const written = `{
  "$version": "0.0.0",
  "api": "MINE",
  "size": "not a number",
  "sidebar": true,
  "proxy": { "host": "mine", "port": 1 },
  "servers": [{ "name": "a", "Port": "23", "later": 1 }, 7],
  "view": { "font": "mine", "zoom": 1 }
}`;
  const open = () =>
    openStore(written, {
      ...using(shape),
      overrides: { api: 'OVERRIDE', 'view.font': 'OVERRIDE', proxy: { host: 'OVERRIDE', port: 2 } },
      systemFile: fileWith('system.json', { region: 'ADMIN' }),
    });

  test.each(['main', 'a page'])('from %s changes only what differs', async (who) => {
    const store = open();
    const { connect, settle } = pagesOf(store.service);
    const caller = who === 'main' ? store.settings : connect().settings;
    await settle(Promise.resolve(caller.set({ ...caller.get(), sidebar: false })));
    await store.settings.flush();
    expect([store.text(), copiesOf(store)]).toEqual([written.replace('true', 'false'), []]);
    expect([caller.inspect('api').source, caller.inspect('region').source]).toEqual(['override', 'system']);
  });

  test("through a group's object does too", async () => {
    const store = open();
    store.settings.set('view', { ...store.settings.get('view'), zoom: 2 });
    await store.settings.flush();
    expect(store.text()).toBe(written.replace('"zoom": 1', '"zoom": 2'));
  });

  test('keeps what it repeats inside a value that it changes', async () => {
    const { settings, stored } = open();
    const { proxy, servers } = settings.get();
    settings.set({ proxy: { ...proxy, port: 3 }, servers: [...servers, { name: 'b', port: 22 }] });
    await settings.flush();
    expect([settings.get('proxy'), stored().proxy]).toEqual([
      { host: 'OVERRIDE', port: 3 },
      { host: 'mine', port: 3 },
    ]);
    expect(stored().servers).toEqual([{ name: 'a', Port: '23', later: 1 }, 7, { name: 'b', port: 22 }]);
  });

  test('replaces a value of which it repeats nothing', async () => {
    const { settings, stored } = open();
    settings.set({ proxy: { host: 'new', port: 9 } });
    await settings.flush();
    expect([stored().proxy, settings.inspect('proxy').source]).toEqual([{ host: 'new', port: 9 }, 'user']);
  });

  test('does not replace a value that a refinement withholds', async () => {
    const range = z
      .object({ low: z.int().default(0), high: z.int().default(9) })
      .refine(({ low, high }) => low <= high);
    const { settings, stored } = openStore(
      { ...V, range: { low: 50 } },
      using({ range, on: z.boolean().default(true) }),
    );
    settings.set({ ...settings.get(), on: false });
    await settings.flush();
    expect(stored().range.low).toBe(50);
  });

  test('differs from a set by path, which records a choice', async () => {
    const { settings, stored } = open();
    settings.set('api', 'OVERRIDE');
    settings.set('region', 'ADMIN');
    await settings.flush();
    expect(stored()).toMatchObject({ api: 'OVERRIDE', region: 'ADMIN' });
  });
});
