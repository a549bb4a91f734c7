// Random writes to a draft, compared with what a store makes of them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { createDraft } from '../../../src/renderer/index.ts';
import { createTestSettings } from '../../../src/testing.ts';
import { openWithPage } from './connect.ts';

const definition = defineSettings({
  schema: z.object({
    group: z.object({ size: z.int().default(0), maybe: z.int().optional(), fixed: z.int().default(0) }),
    list: z.array(z.object({ id: z.int(), size: z.int().default(0) })).default([{ id: 0, size: 0 }]),
    record: z.record(z.string(), z.int()).default({ a: 0 }),
    merged: z.record(z.string(), z.int()).default({ a: 0 }),
  }),
  access: { 'group.fixed': 'read-only' },
  merge: ['merged'],
});
const START = { 'group.size': 1, 'group.fixed': 1, record: { b: 1 }, merged: { a: 1, b: 1 } };

const WRITES = {
  set: (settings, value) => settings.set('group.size', value),
  clear: (settings, value) => settings.set('group.maybe', value || undefined),
  setGroup: (settings, value) => settings.set('group', { maybe: value }),
  updateGroup: (settings) => settings.update('group', (group) => ({ ...group, size: group.size + 1 })),
  resetGroup: (settings) => settings.reset('group'),
  resetAll: (settings) => settings.reset(),
  append: (settings, value) => settings.update('list', (list) => [...list, { id: list.length, size: value }]),
  reverse: (settings) => settings.update('list', (list) => list.toReversed()),
  setField: (settings, value) => settings.set('list.0.size', value),
  resetField: (settings) => settings.reset('list.0.size'),
  setEntry: (settings, value, record, key) => settings.set([record, key], value),
  resetEntry: (settings, _value, record, key) => settings.reset([record, key]),
  setRecord: (settings, value, record, key) => settings.set(record, { [key]: value }),
  resetRecord: (settings, _value, record) => settings.reset(record),
};

const step = fc.record({
  name: fc.constantFrom(...Object.keys(WRITES)),
  args: fc.tuple(fc.nat(2), fc.constantFrom('record', 'merged'), fc.constantFrom('a', 'b', 'c')),
  afterwards: fc.constantFrom('go on', 'go on', 'wait', 'commit'),
});

test('a draft ends as a store does', async () => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
    const [reference, store] = [createTestSettings(definition, START), createTestSettings(definition, START)];
    const draft = createDraft(store);
    let saved = store.get();
    for (const { name, args } of steps) await WRITES[name](reference, ...args);
    for (const { name, args, afterwards } of steps) {
      const written = WRITES[name](draft, ...args);
      if (afterwards === 'wait') await written;
      expect(store.get()).toBe(saved);
      if (afterwards === 'commit') await draft.commit();
      saved = store.get();
    }
    await draft.flush();
    expect(draft.get()).toEqual(reference.get());
    await draft.commit();
    expect(store.get()).toEqual(reference.get());
    expect(draft.dirty).toBe(false);
  });
  await fc.assert(property, { seed: 24, numRuns: 400 });
});

test('however a draft, its page and main interleave, every appended item is saved once', async () => {
  const actions = fc.array(fc.constantFrom('draft', 'page', 'main', 'commit', 'turn', 'turn'), { maxLength: 25 });
  const property = fc.asyncProperty(actions, async (script) => {
    const { page, main } = openWithPage(definition);
    const draft = createDraft(page);
    const writers = { draft, page, main };
    const appended = [0];
    const waiting = [];
    for (const action of script) {
      if (action === 'turn') await new Promise((resolve) => setImmediate(resolve));
      else if (action === 'commit') waiting.push(draft.commit());
      else {
        const id = appended.push(appended.length) - 1;
        waiting.push(writers[action].update('list', (list) => [...list, { id, size: 0 }]));
      }
    }
    await Promise.all([...waiting, draft.commit()]);
    const ids = main.get('list').map(({ id }) => id);
    expect(ids.sort((one, other) => one - other)).toEqual(appended);
    expect(draft.dirty).toBe(false);
    main.dispose();
  });
  await fc.assert(property, { seed: 24, numRuns: 60 });
});
