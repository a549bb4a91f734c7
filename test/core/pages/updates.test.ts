import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { pagesOf } from '../../support/pages.ts';
import { using } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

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
