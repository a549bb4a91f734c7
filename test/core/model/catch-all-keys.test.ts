import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { createTestSettings } from '../../../src/testing.ts';
import { pagesOf } from '../../support/pages.ts';
import { using, V } from '../../support/shorthand.ts';
import { failureOf, openStore } from '../../support/store.ts';

describe('a group with a catchall', () => {
  const options = using({ flags: z.object({ base: z.int().default(1) }).catchall(z.int()) });

  test('takes catch-all keys, from main, a page and the file', async () => {
    const store = openStore({ ...V, flags: { a: '2', bad: 'x' }, 'flags.b': 3 }, options);
    const { settings } = store;
    const { connect, settle } = pagesOf(store.service);
    const page = connect().settings;
    const heard = [];
    page.subscribe('flags.c', (value) => heard.push(value));
    settings.subscribe((changes) => heard.push(changes[0].path));
    settings.set('flags.c', 4);
    expect(await settle(page.set(['flags', 'd.e'], 5), page.set('flags.f', 'no'))).toEqual([
      'accepted',
      'invalid-value',
    ]);
    settings.reset('flags.a');
    await settle();
    const flags = { base: 1, b: 3, c: 4, 'd.e': 5 };
    expect([page.get('flags'), heard, page.has('flags.a')]).toEqual([
      flags,
      ['flags.c', ['flags', 'd.e'], 4, 'flags.a'],
      false,
    ]);
    expect(settings.problems).toMatchObject([{ code: 'invalid-value', path: 'flags.bad' }]);
    expect(store.restart().settings.get('flags')).toEqual(flags);
  });

  test('is replaced whole by its object, and refuses a key that would come back as another', () => {
    const { settings } = openStore({ flags: { a: 2 } }, options);
    settings.set('flags', { base: 2, b: 3 });
    expect([settings.get('flags'), failureOf(() => settings.set('flags.Base', 3)).code]).toEqual([
      { base: 2, b: 3 },
      'unknown-path',
    ]);
  });

  test('loses a refused key too when it is reset', async () => {
    const { settings, codes, stored } = openStore({ ...V, flags: { a: 2, bad: 'x' } }, options);
    settings.reset('flags');
    await settings.flush();
    expect([stored(), codes()]).toEqual([V, []]);
  });

  test('takes catch-all keys in the test double', async () => {
    const settings = createTestSettings(options.definition);
    await settings.set('flags.more', 3);
    expect(settings.get('flags')).toEqual({ base: 1, more: 3 });
  });

  test('stays one setting when it has a default', () => {
    const { settings } = openStore(undefined, using({ flags: z.object({}).catchall(z.int()).default({}) }));
    const heard = [];
    settings.subscribe(([change]) => heard.push(change.path));
    settings.set('flags.a', 1);
    expect(heard).toEqual(['flags']);
  });
});
