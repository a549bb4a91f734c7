import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { openStore } from '../../support/store.ts';

const host = z.string().toLowerCase();
const schema = z.object({
  zoom: z.record(host, z.int()).default({}),
  merged: z.record(host, z.int()).default({}),
  map: z.map(host, z.int()).default(new Map()),
});
const open = (content?) => openStore(content, { definition: defineSettings({ schema, merge: ['merged'] }) });

test.each(['zoom', 'merged'])('a write to %s is refused if one new entry would replace another', (path) => {
  const { settings } = open({ [path]: { a: 1, b: 2 } });
  const refusal = { code: 'invalid-value', userMessage: 'This entry is already there.' };
  expect(() => settings.set(path, { B: 1, b: 2 })).toThrow(expect.objectContaining(refusal));
  expect(settings.get(path)).toEqual({ a: 1, b: 2 });
});

test('a new entry may replace an old one, and its key stays out of the log', () => {
  const { settings, logs } = open({ zoom: { 'site.example': 1 } });
  settings.update('zoom', (zoom) => ({ ...zoom, 'SITE.example': 2 }));
  expect(settings.get('zoom')).toEqual({ 'site.example': 2 });
  expect(logs).toEqual([]);
});

test('an entry is changed where the file has it, under its own spelling', async () => {
  const store = open({ zoom: { A: 1 } });
  store.settings.set('zoom.a', 3);
  await store.settings.flush();
  expect(store.stored().zoom).toEqual({ A: 3 });
  expect(store.codes()).toEqual([]);
});

// biome-ignore format: one case a line
test.each([
  ['zoom', { A: 1, a: 2 }, { a: 2 }],
  ['zoom', { a: 1, A: 2 }, { a: 2 }],
  ['merged', { A: 1, a: 2 }, { a: 2 }],
  ['map', { A: 1, a: 2 }, new Map([['a', 2]])],
  ['map', [['a', 1], ['a', 2]], new Map([['a', 2]])],
])('in %s, the earlier of %j is reported, and backed up before it is dropped', async (path, json, value) => {
  const store = open({ $version: '0.0.0', [path]: json });
  expect(store.settings.get(path)).toEqual(value);
  expect(store.settings.problems).toMatchObject([{ message: expect.stringContaining('A later entry has the same key') }]);
  store.settings.reset(path);
  await store.settings.flush();
  expect(store.copies('replaced').map((bytes) => JSON.parse(bytes)[path])).toEqual([json]);
});
