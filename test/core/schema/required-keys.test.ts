import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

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
    const store = openStore({ ...V, keys: { save: true, open: 'F3', quit: 'Q' } }, using({ keys }));
    expect(store.settings.get('keys')).toEqual({ save: 'S', open: 'F3', print: 'P' });
    expect(store.settings.problems.map(({ path }) => path)).toEqual(['keys.save', 'keys.quit']);
    store.settings.set('keys.open', 'F4');
    await store.settings.flush();
    expect(store.stored().keys).toEqual({ save: true, open: 'F4', quit: 'Q' });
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
