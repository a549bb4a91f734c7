import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { pagesOf } from '../../support/pages.ts';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

describe('inside a record of objects', () => {
  const serversOf = (server) => using({ servers: z.record(z.string(), z.object(server)).default({}) });
  const plain = serversOf({ host: z.string().default(''), port: z.int().default(22), color: z.string().optional() });

  test.each([
    ['has a default', plain],
    ['is required', serversOf({ host: z.string().default(''), port: z.int() })],
    ['is required, like the rest', serversOf({ host: z.string(), port: z.int(), keyFile: z.string() })],
  ])('setting a bad value that %s changes only it', async (_, options) => {
    const store = openStore({ ...V, servers: { work: { host: 'H', port: '22x', keyFile: 'K' } } }, options);
    store.settings.set('servers.work.port', 22);
    expect(store.settings.get('servers.work')).toMatchObject({ host: 'H', port: 22 });
    await store.settings.flush();
    expect(store.stored().servers).toEqual({ work: { host: 'H', port: 22, keyFile: 'K' } });
    expect(copiesOf(store)[0].servers.work.port).toBe('22x');
  });

  test('a hand edit and a change that waits both hold', async () => {
    const store = openStore({ ...V, servers: { work: { host: 'H' } } }, plain);
    store.settings.set('servers.work.color', 'red');
    store.write({ ...V, servers: { work: { host: 'by hand' }, home: {} } });
    await store.settings.flush();
    expect(store.stored().servers).toEqual({ work: { host: 'by hand', color: 'red' }, home: {} });
    expect([store.settings.get('servers.work.host'), copiesOf(store)]).toEqual(['by hand', []]);
  });

  test.each([[{}], [{ home: { host: 'H' } }]])(
    'both hold in an entry that each of them begins, beside %j',
    async (rest) => {
      const store = openStore({ ...V, servers: rest }, plain);
      store.settings.set('servers.work.color', 'red');
      store.write({ ...V, servers: { ...rest, work: { host: 'by hand' } } });
      await store.settings.flush();
      expect([store.stored().servers.work, copiesOf(store)]).toEqual([{ host: 'by hand', color: 'red' }, []]);
    },
  );

  test('a hand edit that a waiting change overrules is kept in a copy', async () => {
    const store = openStore({ ...V, servers: { work: { host: 'H' } } }, plain);
    store.settings.set('servers.work.host', 'by the app');
    store.write({ ...V, servers: { work: { host: 'by hand' } } });
    await store.settings.flush();
    expect([store.stored(), ...copiesOf(store)].map((data) => data.servers.work.host)).toEqual([
      'by the app',
      'by hand',
    ]);
  });

  test('a change that waits follows a key that a hand edit respells', async () => {
    const store = openStore({ ...V, servers: { work: { Port: 1 } } }, plain);
    store.settings.set('servers.work.port', 2);
    store.write({ ...V, servers: { work: { port: 1 } } });
    await store.settings.flush();
    expect(store.stored().servers).toEqual({ work: { port: 2 } });
  });

  test('keys in another case and loose values stay as they were typed', async () => {
    const store = openStore({ ...V, servers: { work: { Host: 'H', PORT: '23' } } }, plain);
    store.settings.set('servers.work.host', 'I');
    await store.settings.flush();
    expect(store.stored().servers).toEqual({ work: { Host: 'I', PORT: '23' } });
  });
});

test.each([
  [
    'an update',
    { byName: { w: { host: 'H', port: '22x' } } },
    (settings) => settings.update('byName.w.port', () => 22),
  ],
  [
    'a key in another case',
    { byName: { w: { host: 'H', Port: '22x' } } },
    (settings) => settings.set('byName.w.port', 22),
  ],
  [
    'an item',
    { list: [5, { proxy: { host: 'H', port: '22x' } }] },
    (settings) => settings.set('list.0.proxy.port', 22),
  ],
])('a part that could not be read is repaired where it stands, also through %s', async (_, data, change) => {
  const server = z.object({ host: z.string(), port: z.int() });
  const shape = {
    byName: z.record(z.string(), server).default({}),
    list: z.array(z.object({ proxy: server.optional() })).default([]),
  };
  const store = openStore({ ...V, ...data }, using(shape));
  const before = store.text();
  change(store.settings);
  await store.settings.flush();
  expect(store.text()).toBe(before.replace('"22x"', '22'));
});

test.each([
  ['a plain file', '{"$version":"0.0.0","zoomBySite":{"a":1,"b":2}}'],
  ['one with comments and a bad entry', '{ // mine\n "zoomBySite": { "a": "1", "b": 2, "x": "bad" } }'],
])("a record's new order is kept, in pages and in %s", async (_, written) => {
  const store = openStore(written);
  const { connect, settle } = pagesOf(store.service);
  const page = connect();
  store.settings.update('zoomBySite', ({ a, b }) => ({ c: 3, b, a }));
  expect(Object.keys(store.restart().settings.get('zoomBySite'))).toEqual(['c', 'b', 'a']);
  await settle();
  expect(Object.keys(page.settings.get('zoomBySite'))).toEqual(['c', 'b', 'a']);
  const again = store.restart();
  again.settings.set('zoomBySite', { a: 1, c: 3, b: 2 });
  expect(Object.keys(again.restart().settings.get('zoomBySite'))).toEqual(['a', 'c', 'b']);
});

test('a null that is typed by hand, and that a waiting change overrules, is kept in a backup', async () => {
  const proxy = { host: 'a', port: 1 };
  const shape = { proxy: z.object({ host: z.string(), port: z.int() }).nullable().default(proxy) };
  const store = openStore({ ...V, proxy }, using(shape));
  store.settings.set('proxy.port', 2);
  store.write({ ...V, proxy: null });
  await store.settings.flush();
  expect([store.stored().proxy, copiesOf(store)]).toEqual([{ host: 'a', port: 2 }, [{ ...V, proxy: null }]]);
});

test('a list that stands where an object belongs is not recovered by setting one key', async () => {
  const proxy = z.object({ host: z.string(), port: z.int().default(22) }).nullable();
  const store = openStore({ ...V, proxy: [true] }, using({ proxy: proxy.default({ host: 'a', port: 8080 }) }));
  store.settings.set('proxy.host', 'b');
  await store.settings.flush();
  expect([store.stored().proxy, copiesOf(store)]).toEqual([{ host: 'b', port: 8080 }, [{ ...V, proxy: [true] }]]);
});
