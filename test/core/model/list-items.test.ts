import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { createTestSettings } from '../../../src/testing.ts';
import { pagesOf } from '../../support/pages.ts';
import { using, V } from '../../support/shorthand.ts';
import { failureOf, openStore } from '../../support/store.ts';

describe('the items of a list', () => {
  const server = z.object({
    name: z.string().trim().max(9),
    order: z.int().default(0),
    tags: z.array(z.string()).default([]),
  });
  const options = using({ servers: z.array(server).default([]), spare: z.array(z.int()).optional() });
  const named = (name) => ({ name, order: 0, tags: ['x', 'y'] });
  const open = () => {
    const store = openStore({ ...V, servers: ['a', 'b'].map(named) }, options);
    return {
      main: store.settings,
      names: () => store.settings.get('servers').map(({ name }) => name),
      ...pagesOf(store.service),
    };
  };

  test('are read, written and followed by either form of path', () => {
    const { main } = open();
    const heard = [];
    main.subscribe(['servers', 1, 'name'], (...values) => heard.push(values));
    main.subscribe((changes) => heard.push(changes.map((change) => change.path)));
    main.set('servers.0.name', 'A');
    main.update(['servers', 1, 'name'], (name) => `${name}!`);
    expect(heard).toEqual([['servers'], ['b!', 'b'], ['servers']]);
    expect([main.get(['servers', 0, 'name']), main.get('servers.1.tags.1'), main.get('servers.2')]).toEqual([
      'A',
      'y',
      undefined,
    ]);
    main.reset('servers.0.tags');
    expect(main.get('servers.0')).toEqual({ name: 'A', order: 0, tags: [] });
  });

  test.each([
    'servers.2',
    'servers.2.name',
    'servers.0.tags.2',
    'servers.-1',
    'servers.01',
    'servers.length',
    'spare.0',
  ])('do not include %s, in main or a page', async (at) => {
    const { main, connect, settle } = open();
    const { settings } = connect();
    const before = main.get();
    expect([failureOf(() => main.set(at, 1))?.code, failureOf(() => main.update(at, () => 1))?.code]).toEqual([
      'unknown-path',
      'unknown-path',
    ]);
    expect(
      await settle(
        settings.set(at, 1),
        settings.update(at, () => 1),
      ),
    ).toEqual(['unknown-path', 'unknown-path']);
    expect([main.get(), settings.get()]).toEqual([before, before]);
  });

  test("change nothing in the file but that item's text", async () => {
    const written =
      '{ "$version": "0.0.0", "servers": [\n  {"name":"a"}, // first\n  7,\n  { "order": 1e1,  "name": "b" }\n] }';
    const { settings, text } = openStore(written, options);
    settings.set('servers.1.name', 'B');
    await settings.flush();
    expect(text()).toBe(written.replace('"b"', '"B"'));
  });

  test('can be changed by two windows at once, and by main, even the same one', async () => {
    const { main, connect, settle } = open();
    const [one, other] = [connect().settings, connect().settings];
    const writes = [
      one.set('servers.0.name', 'A'),
      other.set('servers.1.name', 'B'),
      other.update('servers.0.order', (order) => order + 1),
    ];
    main.update('servers.0.order', (order) => order + 1);
    main.update('servers', (all) => [...all, named('c')]);
    expect(await settle(...writes)).toEqual(['accepted', 'accepted', 'accepted']);
    expect(main.get('servers')).toEqual([{ ...named('A'), order: 2 }, named('B'), named('c')]);
  });

  test('can be written to just after they were added', async () => {
    const { names, connect, settle } = open();
    const { settings } = connect();
    const writes = [settings.update('servers', (all) => [...all, { name: ' ' }]), settings.set('servers.2.name', 'c')];
    expect([await settle(...writes), names()]).toEqual([
      ['accepted', 'accepted'],
      ['a', 'b', 'c'],
    ]);
  });

  test('can be typed into, past values that main tidies or refuses', async () => {
    const { names, connect, settle } = open();
    const { settings } = connect();
    const writes = ['n ', 'much too long', 'new'].map((name) => settings.set('servers.0.name', name));
    expect([await settle(...writes), names()]).toEqual([
      ['accepted', 'invalid-value', 'accepted'],
      ['new', 'b'],
    ]);
  });

  test.each([
    ['prepends', (main) => main.update('servers', (all) => [named('z'), ...all])],
    ['removes', (main) => main.update('servers', (all) => all.slice(1))],
    ['reverses', (main) => main.set('servers', main.get('servers').toReversed())],
    ['swaps by index', (main) => main.set({ 'servers.0': main.get('servers.1'), 'servers.1': main.get('servers.0') })],
    [
      'swaps by two sets',
      (main) => main.get('servers').forEach((item, at) => void main.set(['servers', 1 - at], item)),
    ],
    ['replaces', (main) => main.set('servers', [named('z'), named('b')])],
    [
      'shifts, then writes by index',
      (main) => [main.set('servers', ['z', 'a'].map(named)), main.set('servers.0.name', 'y')],
    ],
    ['shifts the inner list', (main) => main.set('servers.0.tags', ['w', 'x']), 'servers.0.tags.0'],
  ])("refuse a page's writes when main %s meanwhile", async (_, shift, at = 'servers.0.name') => {
    const { main, connect, settle } = open();
    const page = connect();
    const writes = [page.settings.set(at, 'A'), page.settings.set(at, 'AB'), page.settings.update(at, () => 'ABC')];
    shift(main);
    const shifted = main.get('servers');
    page.hear();
    expect(page.settings.get('servers')).toEqual(shifted);
    expect([await settle(...writes), main.get('servers')]).toEqual([writes.map(() => 'list-changed'), shifted]);
  });

  test("refuse a page's write after two sets have swapped two texts", async () => {
    const { main, connect, settle } = open();
    const write = connect().settings.set('servers.0.tags.0', 'X');
    main.set('servers.0.tags.0', 'y');
    main.set('servers.0.tags.1', 'x');
    expect(await settle(write)).toEqual(['list-changed']);
  });

  test('count every update from two windows to one item', async () => {
    const { main, connect, settle } = open();
    const writes = [connect(), connect()].flatMap((page) =>
      Array.from({ length: 20 }, () => page.settings.update('servers.0.order', (n) => n + 1)),
    );
    expect([new Set(await settle(...writes)), main.get('servers.0.order')]).toEqual([new Set(['accepted']), 40]);
  });

  test('count every update of a number that equals its neighbour on the way', async () => {
    const { main, connect, settle } = open();
    main.set('spare', [0, 0, 1]);
    await settle(...[connect(), connect()].map((page) => page.settings.update('spare.0', (n) => n + 1)));
    expect(main.get('spare')).toEqual([2, 0, 1]);
  });

  test("take a busy page's write while main sets another key of the item with every frame", async () => {
    const { main, connect, settle } = open();
    const page = connect();
    for (let frame = 0; frame < 60; frame++) main.set('servers.0.order', frame);
    expect(await settle(page.settings.set('servers.0.name', 'A'))).toEqual(['accepted']);
  });

  test('take any write in a tuple, which cannot shift', async () => {
    const { settings, service } = openStore(undefined, using({ size: z.tuple([z.int(), z.int()]).default([0, 0]) }));
    const { connect, settle } = pagesOf(service);
    const write = connect().settings.set('size.0', 5);
    settings.set('size', [1, 1]);
    expect([await settle(write), settings.get('size')]).toEqual([['accepted'], [5, 1]]);
  });

  describe('that are written by index', () => {
    const links = using({
      links: z.array(z.object({ name: z.string(), url: z.string(), port: z.int().optional() })).default([]),
    });

    test('keep their unknown keys, however much changes', async () => {
      const { settings, stored } = openStore({ ...V, links: [{ name: 'a', url: 'u', later: 1 }] }, links);
      settings.update('links.0', (item) => ({ ...item, name: 'A', url: 'U' }));
      await settings.flush();
      expect(stored().links).toEqual([{ name: 'A', url: 'U', later: 1 }]);
    });

    test('keep a hand edit of another key while the save waits', async () => {
      const { settings, write } = openStore({ ...V, links: [{ name: 'a', url: 'u' }] }, links);
      settings.set({ 'links.0.name': 'A', 'links.0.url': 'U' });
      write({ ...V, links: [{ name: 'a', url: 'u', port: 5 }] });
      await settings.flush();
      expect(settings.get('links')).toEqual([{ name: 'A', url: 'U', port: 5 }]);
    });

    test('overrule a hand edit of the same plain item, after a copy', async () => {
      const { settings, write, copies } = openStore({ ...V, spare: [1, 2, 3] }, options);
      settings.set('spare.1', 7);
      write({ ...V, spare: [1, 8, 3] });
      await settings.flush();
      expect([settings.get('spare'), copies('replaced').length]).toEqual([[1, 7, 3], 1]);
    });
  });

  test('work in the test double', async () => {
    const settings = createTestSettings(options.definition, { servers: ['a', 'b'].map(named) });
    await settings.set(['servers', 1, 'name'], 'B');
    expect(settings.get('servers.1.name')).toBe('B');
    await expect(settings.set('servers.2.name', 'C')).rejects.toMatchObject({ code: 'unknown-path' });
  });

  test('log a misspelt key that is dropped, without its value', () => {
    const { settings, logs } = openStore(undefined, options);
    settings.set('servers', [{ name: 'a', ordr: 'PRIVATE' }]);
    expect(logs).toEqual([expect.stringMatching(/"ordr".*"servers".*Did you mean "order"\?/)]);
    expect(logs.join()).not.toContain('PRIVATE');
  });
});
