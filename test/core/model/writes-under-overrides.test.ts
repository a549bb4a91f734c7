import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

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

  test("a change that the user's value cannot take holds for the run, and is logged", async () => {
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
