import fs from 'node:fs';
import path from 'node:path';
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

// biome-ignore format: one case a line
test.each([
  ['zoom', { A: 1, a: 2 }, { a: 2 }],
  ['zoom', { a: 1, A: 2 }, { a: 2 }],
  ['merged', { A: 1, a: 2 }, { a: 2 }],
  ['map', { A: 1, a: 2 }, new Map([['a', 2]])],
  ['map', [['a', 1], ['a', 2]], new Map([['a', 2]])],
])('in %s, the earlier of %j is backed up before it is dropped', async (key, json, value) => {
  const store = open({ $version: '0.0.0', [key]: json });
  expect(store.settings.get(key)).toEqual(value);
  expect(store.codes()).toEqual([]);
  store.settings.reset(key);
  await store.settings.flush();
  expect(store.copies('replaced').map((bytes) => JSON.parse(bytes)[key])).toEqual([json]);
});

test('a save that keeps both makes no backup', async () => {
  const store = open({ $version: '0.0.0', zoom: { A: 1, a: 2 } });
  store.settings.set({ 'zoom.a': 3, 'zoom.b': 4 });
  await store.settings.flush();
  expect(store.stored().zoom).toEqual({ A: 1, a: 3, b: 4 });
  expect(store.copies('replaced')).toEqual([]);
});

test('in a write, the later entry counts, and its key stays out of the log', () => {
  const { settings, logs } = open({ zoom: { 'site.example': 1 } });
  settings.update('zoom', (zoom) => ({ ...zoom, 'SITE.example': 2 }));
  expect(settings.get('zoom')).toEqual({ 'site.example': 2 });
  expect(logs).toEqual([]);
});

test('an import takes the later entry', async () => {
  const { settings, folder } = open();
  const file = path.join(folder, 'export.json');
  fs.writeFileSync(file, JSON.stringify({ merged: { a: 1, A: 2 } }));
  await settings.importFrom(file);
  expect(settings.get('merged')).toEqual({ a: 2 });
});
