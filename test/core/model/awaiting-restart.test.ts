import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { createTestSettings } from '../../../src/testing.ts';
import { pagesOf } from '../../support/pages.ts';
import { using } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

describe('awaitingRestart', () => {
  const gpu = z.object({ on: z.boolean().default(true), key: z.string().default('') }).catchall(z.int());
  const shape = {
    language: z.string().meta({ restart: true }).default('en'),
    gpu: gpu.meta({ restart: true }),
    size: z.int().default(1),
  };
  const options = using(shape, { access: { 'gpu.key': 'main-only' } });

  test.each([
    ['its schema', z.object({}).catchall(z.int().meta({ restart: true }))],
    ['its group', z.object({}).catchall(z.int()).meta({ restart: true })],
  ])('a stored catch-all key is no change, when only %s needs a restart', (_name, flags) => {
    const { settings } = openStore({ flags: { cache: 1 } }, using({ flags }));
    expect(settings.awaitingRestart).toEqual([]);
    settings.set('flags.cache', 2);
    expect(settings.awaitingRestart).toEqual(['flags.cache']);
  });

  test("lists what differs from this run's start, by the time that listeners run", async () => {
    const store = openStore({ language: 'de' }, options);
    const { connect, settle } = pagesOf(store.service);
    const [main, page] = [store.settings, connect().settings];
    const heard = { main: [], page: [] };
    main.subscribe(() => heard.main.push(main.awaitingRestart));
    page.subscribe(() => heard.page.push(page.awaitingRestart));
    await settle(page.set('language', 'en'));
    main.set({ 'gpu.key': 'k', 'gpu.more': 1 });
    main.set('size', 2);
    await settle();
    expect(connect().settings.awaitingRestart).toEqual(['language', 'gpu.more']);
    main.set('language', 'de');
    await settle();
    const all = ['language', 'gpu.key', 'gpu.more'];
    expect(heard.main).toEqual([['language'], all, all, all.slice(1)]);
    expect(heard.page).toEqual([['language'], ['language', 'gpu.more'], ['language', 'gpu.more'], ['gpu.more']]);
    expect([heard.main[1] === heard.main[2], store.restart().settings.awaitingRestart]).toEqual([true, []]);
  });

  test('lists a setting of which a part is marked', () => {
    const proxy = z.object({ host: z.string().meta({ restart: true }) }).optional();
    const { settings } = openStore(undefined, using({ proxy }));
    settings.set('proxy', { host: 'H' });
    expect(settings.awaitingRestart).toEqual(['proxy']);
  });

  test('starts empty in the test double, whatever its values', async () => {
    const settings = createTestSettings(options.definition, { language: 'de' });
    expect(settings.awaitingRestart).toEqual([]);
    await settings.reset();
    expect(settings.awaitingRestart).toEqual(['language']);
  });
});
