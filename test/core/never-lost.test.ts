// A change reaches the file without costing anything else in it.
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../src/index.ts';
import { pagesOf } from '../support/pages.ts';
import { openStore } from '../support/store.ts';

const using = (shape, rest = {}) => ({ definition: defineSettings({ schema: z.object(shape), ...rest }) });
const V = { $version: '0.0.0' };
const copiesOf = (store) => store.copies('replaced').map((bytes) => JSON.parse(bytes));

describe('a record whose keys an enum requires', () => {
  const keys = z.record(z.enum(['save', 'open', 'print']), z.string()).default({ save: 'S', open: 'O', print: 'P' });

  test("gains a key: the user's entries stay, and the new one has its default", async () => {
    const store = openStore({ ...V, keys: { save: 'F2', open: 'F3' } }, using({ keys }));
    expect([store.settings.get('keys'), store.codes()]).toEqual([{ save: 'F2', open: 'F3', print: 'P' }, []]);
    store.settings.set('keys.print', 'F9');
    await store.settings.flush();
    expect([store.stored().keys, copiesOf(store)]).toEqual([{ save: 'F2', open: 'F3', print: 'F9' }, []]);
  });

  test('has a bad entry and a retired one, which cost only themselves', async () => {
    const store = openStore({ ...V, keys: { save: 5, open: 'F3', quit: 'Q' } }, using({ keys }));
    expect(store.settings.get('keys')).toEqual({ save: 'S', open: 'F3', print: 'P' });
    expect(store.settings.problems.map(({ path }) => path)).toEqual(['keys.save', 'keys.quit']);
    store.settings.set('keys.open', 'F4');
    await store.settings.flush();
    expect(store.stored().keys).toEqual({ save: 5, open: 'F4', quit: 'Q' });
  });

  test('may be one option of a union', () => {
    const either = z.union([z.literal(false), keys.unwrap()]).default({ save: 'S', open: 'O', print: 'P' });
    expect(openStore({ either: { save: 'F2' } }, using({ either })).settings.get('either')).toEqual({
      save: 'F2',
      open: 'O',
      print: 'P',
    });
  });

  test('is like an object that gains a required key', () => {
    const proxy = z.object({ host: z.string(), port: z.int() }).nullable().default({ host: '', port: 80 });
    expect(openStore({ proxy: { host: 'H' } }, using({ proxy })).settings.get('proxy')).toEqual({
      host: 'H',
      port: 80,
    });
  });
});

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
])('a part that could not be read is mended in its place, also through %s', async (_, data, change) => {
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

describe('in a list', () => {
  const item = z.object({ type: z.literal(['note', 'link']), name: z.string(), pinned: z.boolean().default(false) });
  const options = using({ items: z.array(item).max(3).default([]) });
  const note = (name) => ({ type: 'note', name });
  const foreign = { type: 'board', name: 'from the future' };

  test('one that is over its limit is copied before an update replaces it', async () => {
    const items = ['a', 'b', 'c', 'd'].map(note);
    const store = openStore({ ...V, items }, options);
    store.settings.update('items', (all) => [...all, note('e')]);
    await store.settings.flush();
    expect([store.stored().items.length, copiesOf(store)[0].items]).toEqual([1, items]);
  });

  test.each([
    ['renames another', (all) => all.map((one) => (one.name === 'b' ? { ...one, name: 'B' } : one)), ['a', 0, 'B']],
    ['removes another', (all) => all.slice(1), [0, 'b']],
    ['reverses the others', (all) => all.toReversed(), ['b', 'a', 0]],
    ['empties it', () => [], [0]],
  ])('an entry of an unknown type stays when an update %s', async (_, change, names) => {
    const written = (name) => (name === 0 ? foreign : { ...note(name), later: name.toLowerCase() });
    const store = openStore({ ...V, items: ['a', 0, 'b'].map(written) }, options);
    store.settings.update('items', change);
    await store.settings.flush();
    expect(store.stored().items).toEqual(names.map(written));
  });

  const server = z.object({
    name: z.string(),
    url: z.string(),
    on: z.boolean().default(true),
    muted: z.boolean().default(false),
  });
  const withServers = using({ servers: z.array(server).default([]) });
  const [a, b] = [
    { name: 'A', url: 'a' },
    { name: 'B', url: 'b' },
  ];

  test('a new item does not inherit what was not understood of the one that it replaces', async () => {
    const store = openStore({ ...V, servers: [a, { ...b, token: 'T' }] }, withServers);
    store.settings.update('servers', ([first, second]) => [first, { ...second, name: 'C', url: 'c' }]);
    await store.settings.flush();
    expect([store.text().includes('token'), copiesOf(store)[0].servers[1].token]).toEqual([false, 'T']);
  });

  test('nor does one that is set by its index, however alike they are', async () => {
    const store = openStore({ ...V, servers: [a, { ...b, token: 'T' }] }, withServers);
    store.settings.set('servers.1', { ...b, url: 'c' });
    await store.settings.flush();
    expect([store.text().includes('token'), copiesOf(store)[0].servers[1].token]).toEqual([false, 'T']);
  });

  test.each([
    ['moves and renames it', [{ ...b, name: 'B2' }, a], [{ name: 'B2', url: 'b', on: false }, a], 0],
    ['deletes it, after a copy', [a], [a, { ...b, on: false }], 1],
  ])('a change that waits holds when a hand edit %s', async (_, typed, saved, copies) => {
    const store = openStore({ ...V, servers: [a, b] }, withServers);
    store.settings.set('servers.1.on', false);
    store.write({ ...V, servers: typed });
    await store.settings.flush();
    expect([store.stored().servers, copiesOf(store).length]).toEqual([saved, copies]);
  });

  test("a Map's pairs are known by their keys, and a tuple's items by their places", async () => {
    const shape = { map: z.map(z.string(), z.int()).optional(), size: z.tuple([z.int(), z.int()]).optional() };
    const store = openStore(
      {
        ...V,
        map: [
          ['a', 1],
          ['b', 2],
        ],
        size: [1, 2],
      },
      using(shape),
    );
    store.settings.update('map', (map) => new Map([...map, ['b', 5]]));
    store.settings.set('size.0', 7);
    store.write({
      ...V,
      map: [
        ['a', 1],
        ['c', 2],
      ],
      size: [1, 1],
    });
    await store.settings.flush();
    expect(store.stored()).toEqual({
      ...V,
      map: [
        ['a', 1],
        ['c', 2],
        ['b', 5],
      ],
      size: [7, 1],
    });

    const overridden = store.restart({ overrides: { map: [['a', 7]], size: [1, 3] } });
    overridden.settings.update('map', () => new Map([['a', 8]]));
    overridden.settings.set('size.0', 9);
    expect(overridden.restart().stored()).toEqual({
      ...V,
      map: [
        ['a', 8],
        ['c', 2],
        ['b', 5],
      ],
      size: [9, 1],
    });
  });

  test('a change that waits follows its item when a hand edit shifts the list', async () => {
    const store = openStore({ ...V, items: ['a', 'b'].map(note) }, options);
    store.settings.set('items.1.pinned', true);
    store.write({ ...V, items: ['z', 'a', 'b'].map(note) });
    await store.settings.flush();
    expect(store.stored().items).toEqual([note('z'), note('a'), { ...note('b'), pinned: true }]);
  });
});

test.each([
  ['a value that `.catch()` replaced', { size: z.int().catch(1).default(1) }, { size: 'big' }, ['size', 2]],
  ['a value that the schema rejects', { size: z.int().default(1) }, { size: 'big' }, ['size', 2]],
  ['a key that was overruled', { size: z.int().default(1) }, { Size: 3, size: 4 }, ['size']],
  [
    'a value that a refinement held back',
    { range: z.object({ low: z.int().default(0), high: z.int().default(9) }).refine(({ low, high }) => low <= high) },
    { range: { low: 50 } },
    ['range.low', 2],
  ],
])('%s is copied before it goes', async (_, shape, data, [path, value]) => {
  const store = openStore({ ...V, ...data }, using(shape));
  if (value) store.settings.set(path, value);
  else store.settings.reset(path);
  await store.settings.flush();
  expect(copiesOf(store)).toEqual([{ ...V, ...data }]);
});

describe('flat keys', () => {
  test('that are unknown stay when a setting of the same first name is set', async () => {
    const { settings, stored } = openStore({ ...V, 'font.size': 3 }, using({ font: z.string().default('mono') }));
    settings.set('font', 'serif');
    await settings.flush();
    expect(stored()).toEqual({ ...V, font: 'serif', 'font.size': 3 });
  });

  const zoom = z.record(z.string(), z.number()).default({});

  test('count before the record as after it, and an entry given twice is reported', async () => {
    const store = openStore({ ...V, 'zoom.example.com': 1, 'zoom.b': 5, zoom: { a: 2, b: 3 } }, using({ zoom }));
    expect(store.settings.get('zoom')).toEqual({ a: 2, b: 3, 'example.com': 1 });
    expect(store.settings.problems).toMatchObject([{ code: 'duplicate-key', path: 'zoom.b' }]);
    store.settings.set('zoom.c', 4);
    expect(store.restart().settings.get('zoom')).toEqual({ a: 2, b: 3, c: 4, 'example.com': 1 });
  });

  test('stay flat, with their comments, when an entry is set', async () => {
    const written = '{\n  "$version": "0.0.0",\n  "zoom.a.com": 1, // mine\n  "zoom.b.com": 2\n}';
    const store = openStore(written, using({ zoom: zoom.default({ home: 9 }) }));
    store.settings.set(['zoom', 'b.com'], 3);
    await store.settings.flush();
    expect(store.text()).toBe(written.replace(': 2', ': 3'));
  });

  const sites = { 'shop.com': 1, 'shop.com.au': 2 };
  const migrated = (data, shape, step) => openStore(data, using(shape, { migrations: { '1.0.0': step } })).stored();

  test.each([
    ['has', { zoom }],
    ['no longer has', { other: zoom }],
  ])("are not made of a record's keys, which the schema %s", (_, shape) => {
    const seen = [];
    const look = (stored) => void seen.push(stored.has(['zoom', 'shop.com']), stored.get(['zoom', 'shop.com']));
    expect([migrated({ zoom: sites }, shape, look).zoom, seen]).toEqual([sites, [true, 1]]);
    expect(migrated({ zoom: sites }, shape, (stored) => stored.delete(['zoom', 'shop.com'])).zoom).toEqual({
      'shop.com.au': 2,
    });
  });

  test('are left as they are by a migration that only reads', () => {
    const data = { 'Editor.Size': 9, 'old.a': 1, 'old.b': 2, 'zoom.a.com': 3 };
    const seen = [];
    const look = (stored) =>
      void seen.push(...['editor', 'editor.size', 'old', 'OLD.a', 'zoom'].map((path) => stored.get(path)));
    const shape = { zoom, editor: z.object({ size: z.int().default(1) }) };
    expect(migrated(data, shape, look)).toEqual({ $version: '1.0.0', ...data });
    expect(seen).toEqual([{ size: 9 }, 9, { a: 1, b: 2 }, 1, { 'a.com': 3 }]);
  });

  test.each([
    ['rename', (stored) => stored.rename('font_size', 'fontSize')],
    ['set, then delete', (stored) => [stored.set('fontSize', stored.get('font_size')), stored.delete('font_size')]],
    ['set, then get', (stored) => [stored.set('fontSize', 1), stored.rename('font_size', 'fontSize')]],
  ])('a migration may respell a key by %s', (_, step) => {
    expect(migrated({ font_size: 9 }, { fontSize: z.int().default(1) }, step)).toEqual({
      $version: '1.0.0',
      fontSize: 9,
    });
  });

  test('a migration may change in place what it got, however that is written', () => {
    const step = (stored) => {
      stored.get('zoom').b = 2;
      stored.get('list').push('x');
    };
    const shape = { zoom, list: z.array(z.string()).default([]) };
    expect(migrated({ 'zoom.a': 1, list: [] }, shape, step)).toEqual({
      $version: '1.0.0',
      zoom: { a: 1, b: 2 },
      list: ['x'],
    });
  });
});

describe('under an override', () => {
  const shape = {
    view: z.object({
      list: z.array(z.string()).max(3).default([]),
      size: z.int().default(1),
      wrap: z.boolean().default(false),
    }),
    proxy: z.object({ host: z.string().default(''), port: z.int().default(80) }).optional(),
  };
  const overrides = { 'view.list': ['o', 'p'], 'view.size': 9, proxy: { host: 'override', port: 1 } };

  test.each([
    ['a list', 'view.list', (list) => [...list.slice(1), 'new'], { view: { list: ['mine', 'new'] } }],
    ['a group', 'view', (view) => ({ ...view, list: ['new', ...view.list] }), { view: { list: ['new', 'mine'] } }],
    [
      'an object',
      'proxy',
      (proxy) => ({ ...proxy, port: 2 }),
      { view: { list: ['mine'] }, proxy: { host: '', port: 2 } },
    ],
    ['nothing', 'view.size', (size) => size, { view: { list: ['mine'] } }],
  ])('an update of %s takes effect, and saves only what it changed', async (_, path, change, saved) => {
    const store = openStore({ ...V, view: { list: ['mine'] } }, { ...using(shape), overrides });
    const expected = change(store.settings.get(path));
    store.settings.update(path, change);
    await store.settings.flush();
    expect([store.settings.get(path), store.stored()]).toEqual([expected, { ...V, ...saved }]);
  });

  test.each([
    ['set', (settings) => settings.set('proxy.port', 7)],
    ['update', (settings) => settings.update('proxy', (proxy) => ({ ...proxy, port: 7 }))],
    ['set of an item', (settings) => settings.set('list.0.port', 7)],
  ])('a %s of what only the override has holds for the run, and is logged', async (_, change) => {
    const http = z.object({ type: z.literal('http'), port: z.int() });
    const proxy = z.discriminatedUnion('type', [z.object({ type: z.literal('none') }), http]).default({ type: 'none' });
    const given = { proxy: { type: 'http', port: 1 }, list: [{ type: 'http', port: 1 }] };
    const store = openStore(V, { ...using({ proxy, list: z.array(http).default([]) }), overrides: given });
    change(store.settings);
    await store.settings.flush();
    expect([JSON.stringify(store.settings.get()), store.stored(), store.logs.at(-1)]).toEqual([
      expect.stringContaining('"port":7'),
      V,
      expect.stringContaining('this run only'),
    ]);
  });

  test("a change that the user's value has no room for holds for the run, and is logged", async () => {
    const store = openStore({ ...V, view: { list: ['a', 'b', 'c'] } }, { ...using(shape), overrides });
    store.settings.update('view.list', (list) => [...list, 'new']);
    await store.settings.flush();
    expect([store.settings.get('view.list'), store.stored().view.list]).toEqual([
      ['o', 'p', 'new'],
      ['a', 'b', 'c'],
    ]);
    expect(store.logs.join()).toContain('this run only');
  });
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

describe("a page's update", () => {
  const player = z.object({ position: z.int().default(0), volume: z.int().default(0) });
  const shape = {
    player,
    theme: z.string().default(''),
    count: z.int().default(0),
    list: z.array(z.string()).default([]),
  };
  const open = () => {
    const store = openStore(undefined, using(shape));
    return { main: store.settings, ...pagesOf(store.service) };
  };

  test('counts beside those of main and other pages, and sees their results', async () => {
    const { main, connect, settle } = open();
    const writes = [connect(), connect(), connect()].flatMap(({ settings }) =>
      Array.from({ length: 50 }, () => [
        settings.update('count', (count) => count + 1),
        settings.update('list', (list) => ['same', ...list.filter((item) => item !== 'same')]),
      ]).flat(),
    );
    main.update('count', (count) => count + 1);
    expect(new Set(await settle(...writes))).toEqual(new Set(['accepted']));
    expect([main.get('count'), main.get('list')]).toEqual([151, ['same']]);
  });

  test('that must be tried again still comes before a later set', async () => {
    const { main, connect, settle } = open();
    const { settings } = connect();
    const writes = [settings.update('count', (count) => count + 1), settings.set('count', 0)];
    main.set('count', 5);
    await settle(...writes);
    expect([main.get('count'), settings.get('count')]).toEqual([0, 0]);
  });

  test('that throws on its second try is refused, and holds nothing up', async () => {
    const { main, connect, settle } = open();
    const { settings } = connect();
    const failure = new Error('odd');
    const writes = [settings.update('count', (count) => (count % 2 ? raise(failure) : 2)), settings.set('count', 8)];
    main.set('count', 5);
    expect([await settle(...writes), main.get('count')]).toEqual([[failure, 'accepted'], 8]);
  });

  test('is merged when its page has gone, with what it wrote after', () => {
    const { main, connect } = open();
    const pages = ['a', 'b', 'a'].map((name) => {
      const page = connect();
      page.settings.update('list', (list) => [...list, name]);
      page.settings.update('list', (list) => [...list, name.toUpperCase()]);
      return page;
    });
    for (const page of pages) page.send();
    for (const page of pages) page.session.close();
    expect(main.get('list')).toEqual(['a', 'A', 'b', 'B', 'a', 'A']);
  });

  test.each([
    ['another part', 'set', (state) => ({ ...state, volume: 7 })],
    ['another part', 'update', (state) => ({ ...state, volume: 7 })],
    ['the same part', 'set', (state) => ({ position: state.position + 10, volume: 7 })],
  ])('of %s arrives while main never ceases to %s, and a later set does not wait for it', (_, how, change) => {
    const { main, connect } = open();
    const page = connect();
    const tick = () => main[how]('player.position', how === 'set' ? main.get('player.position') + 1 : (at) => at + 1);
    page.settings.update('player', change);
    page.settings.set('theme', 'dark');
    const arrivals = Array.from({ length: 3 }, () => {
      tick();
      page.send();
      page.hear();
      return [main.get('theme'), main.get('player.volume')];
    });
    expect([arrivals[0][0], arrivals[2][1]]).toEqual(['dark', 7]);
  });
});

describe("a page's update of a list", () => {
  const download = z.object({ id: z.string(), received: z.int() });
  const shape = { recent: z.array(z.string()).max(3).optional(), downloads: z.array(download).default([]) };

  test.each([
    ['that is not there yet', undefined, (id, list = []) => [...list, id], ['x', 'y', 'z']],
    ['that is full', ['a', 'b', 'c'], (id, list) => [id, ...list].slice(0, 3), ['z', 'y', 'x']],
    ['that is full, at its end', ['a', 'b', 'c'], (id, list) => [...list, id].slice(-3), ['x', 'y', 'z']],
  ])('%s is merged with those of other closing pages', (_, recent, add, result) => {
    const store = openStore({ recent }, using(shape));
    const { connect } = pagesOf(store.service);
    const pages = ['x', 'y', 'z'].map((id) => [connect(), id]);
    for (const [page, id] of pages) page.settings.update('recent', (list) => add(id, list));
    for (const [page] of pages) page.send();
    for (const [page] of pages) page.session.close();
    expect(store.settings.get('recent')).toEqual(result);
  });

  test('arrives while main never ceases to update an item', () => {
    const store = openStore({ downloads: [{ id: 'a', received: 0 }] }, using(shape));
    const page = pagesOf(store.service).connect();
    page.settings.update('downloads', (all) => [...all, { id: 'b', received: 0 }]);
    for (let round = 0; round < 3; round++) {
      store.settings.update('downloads.0.received', (received) => received + 1);
      page.send();
      page.hear();
    }
    expect(store.settings.get('downloads')).toEqual([
      { id: 'a', received: 3 },
      { id: 'b', received: 0 },
    ]);
  });
});

function raise(error) {
  throw error;
}
