import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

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
    [
      'changes another',
      (all) => all.map((one) => (one.name === 'b' ? { ...one, type: 'link' } : one)),
      ['a', 0, 'link'],
    ],
    ['removes another', (all) => all.slice(1), [0, 'b']],
    ['reverses the others', (all) => all.toReversed(), ['b', 'a', 0]],
    ['empties it', () => [], [0]],
  ])('an entry of an unknown type stays when an update %s', async (_, change, names) => {
    const link = { type: 'link', name: 'b', later: 'b' };
    const written = (name) => (name === 0 ? foreign : name === 'link' ? link : { ...note(name), later: name });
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
    ['moves and changes it', [{ ...b, url: 'b2' }, a], [{ name: 'B', url: 'b2', on: false }, a], 0],
    [
      'gives it another id, and so beside it',
      [{ ...b, name: 'B2' }, a],
      [{ ...b, name: 'B2' }, a, { ...b, on: false }],
      1,
    ],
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
