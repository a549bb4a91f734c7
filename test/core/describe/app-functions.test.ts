import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { loadDescription, watchDescription } from '../../../src/renderer/forms/descriptions.ts';
import { describeSetting } from '../../../src/renderer/index.ts';
import { createTestSettings } from '../../../src/testing.ts';
import { openWithPage } from '../../renderer/forms/connect.ts';

const flag = z.boolean().default(false);
const definitionOf = (shape, options = {}) => defineSettings({ schema: z.object(shape), ...options });
const described = (setting) => describeSetting(createTestSettings(definitionOf({ tray: flag, setting })), 'setting');
const [yes, no] = [() => true, async () => false];
const tray = { path: 'tray', is: [true] };
const never = { any: [] };

function silenceWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

describe('a function in a condition', () => {
  test.each([
    [yes, undefined],
    [no, never],
    [{ not: yes }, never],
    [{ not: no }, undefined],
    [{ any: [tray, yes] }, undefined],
    [{ any: [tray, no] }, { any: [tray] }],
    [{ any: [no, { not: yes }] }, never],
    [{ all: [tray, yes] }, { all: [tray] }],
    [{ all: [tray, no] }, never],
    [{ not: { all: [yes, yes] } }, never],
  ])('is decided in main (%#)', async (condition, expected) => {
    const { when, enabledWhen } = await described(flag.meta({ when: condition, enabledWhen: condition }));
    expect([when, enabledWhen]).toEqual([expected, expected]);
  });

  test('reaches a group, and the field of a card', async () => {
    const group = z.object({ flag }).meta({ when: no });
    const cards = z.array(z.object({ user: z.string().meta({ enabledWhen: no }) })).default([]);
    const settings = createTestSettings(definitionOf({ group, cards }));
    expect((await describeSetting(settings, 'group.flag')).when).toEqual(never);
    expect((await describeSetting(settings, 'cards.0.user')).enabledWhen).toEqual(never);
  });

  test('that fails is logged, and takes no row away, even under `not`', async () => {
    const warn = silenceWarnings();
    const isPlaying = () => JSON.parse('{');
    const settings = createTestSettings(definitionOf({ setting: flag.meta({ when: { not: { not: isPlaying } } }) }));
    expect((await describeSetting(settings, 'setting')).when).toBeUndefined();
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"isPlaying" could not be read'), expect.any(Error)]]);
    expect((await loadDescription(settings)).warnings).toEqual([[expect.stringContaining('is always shown')]]);
  });
});

test.each([
  ['a text', async () => 'Version 2', 'Version 2'],
  ['no text', () => undefined, 'Usual'],
  ['an error', () => JSON.parse('{'), 'Usual'],
])('`descriptionFrom` that gives %s', async (_name, descriptionFrom, expected) => {
  silenceWarnings();
  expect((await described(flag.meta({ description: 'Usual', descriptionFrom }))).description).toBe(expected);
});

test('a function runs once for a description, and never for what the page may not show', async () => {
  const [shown, hidden] = [vi.fn(), vi.fn()];
  const shape = {
    one: flag.meta({ when: shown, enabledWhen: shown }),
    secret: flag.meta({ when: hidden }),
    state: flag.meta({ descriptionFrom: hidden, hidden: true }),
  };
  await describeSetting(createTestSettings(definitionOf(shape, { access: { secret: 'main-only' } })));
  expect([shown.mock.calls.length, hidden.mock.calls.length]).toEqual([1, 0]);
});

describe('a description goes out of date', () => {
  function open(meta) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const opened = openWithPage(definitionOf({ size: z.int().default(0).meta(meta) }));
    const expired = vi.fn();
    watchDescription(opened.page, expired);
    const settle = async () => {
      await vi.advanceTimersByTimeAsync(1000);
      await opened.page.flush();
    };
    return { ...opened, expired, settle, words: async () => (await describeSetting(opened.page, 'size')).description };
  }

  test('once after a burst of changes, and not again until a page has asked', async () => {
    const { main, expired, settle, words } = open({ descriptionFrom: () => `Now ${main.get('size')}` });
    expect(await words()).toBe('Now 0');
    for (const size of [1, 2, 3]) main.set('size', size);
    await settle();
    main.set('size', 4);
    await settle();
    expect(expired).toHaveBeenCalledOnce();
    expect(await words()).toBe('Now 4');
  });

  test('when the app says so', async () => {
    let state = 'Stopped';
    const { refreshForms, settle, words } = open({ descriptionFrom: () => state });
    expect(await words()).toBe('Stopped');
    state = 'Playing';
    refreshForms();
    await settle();
    expect(await words()).toBe('Playing');
  });

  test('also while a setting keeps changing', async () => {
    const { main, page, expired, words } = open({ descriptionFrom: () => 'Now' });
    await words();
    for (const size of [1, 2, 3, 4, 5]) {
      main.set('size', size);
      await vi.advanceTimersByTimeAsync(100);
    }
    await page.flush();
    expect(expired).toHaveBeenCalledOnce();
  });

  test('not after the settings are disposed', async () => {
    const { main, expired, settle, words } = open({ descriptionFrom: () => 'Now' });
    await words();
    main.set('size', 1);
    main.dispose();
    await settle();
    expect(expired).not.toHaveBeenCalled();
  });

  test('not at all, if the schema has no function', async () => {
    const { main, refreshForms, expired, settle, words } = open({ description: 'Fixed' });
    expect(await words()).toBe('Fixed');
    main.set('size', 1);
    refreshForms();
    await settle();
    expect(expired).not.toHaveBeenCalled();
  });
});

test('a form that opens after the last one has closed gets new results, but not one that only subscribes anew', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const descriptionFrom = vi.fn(() => 'Playing');
  const settings = createTestSettings(definitionOf({ setting: flag.meta({ descriptionFrom }) }));
  const runs = async () => {
    await vi.runAllTimersAsync();
    await describeSetting(settings, 'setting');
    return descriptionFrom.mock.calls.length;
  };
  let close = watchDescription(settings, () => {});
  expect(await runs()).toBe(1);
  close();
  close = watchDescription(settings, () => {});
  expect(await runs()).toBe(1);
  close();
  expect(await runs()).toBe(2);
});

test('a slow description does not arrive after a newer one', async () => {
  const waiting = [];
  const descriptionFrom = () => new Promise((resolve) => waiting.push(resolve));
  const { page, refreshForms } = openWithPage(definitionOf({ setting: flag.meta({ descriptionFrom }) }));
  const arrived = [];
  const load = () => describeSetting(page, 'setting').then(({ description }) => arrived.push(description));
  watchDescription(page, load);
  load();
  await expect.poll(() => waiting).toHaveLength(1);
  refreshForms();
  await expect.poll(() => waiting).toHaveLength(2);
  waiting[1]('New');
  await page.flush();
  waiting[0]('Old');
  await expect.poll(() => arrived).toEqual(['Old', 'New']);
});
