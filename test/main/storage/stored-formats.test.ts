// The files in test/fixtures/settings are what releases have stored. They are never edited, and must always open.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { openStore } from '../../support/store.ts';

const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'dark']).default('system'),
    editor: z.object({ fontSize: z.int().default(14) }),
    zoomBySite: z.record(z.string(), z.number()).default({}),
    lastRun: z.date().optional(),
    visits: z.map(z.string(), z.bigint()).optional(),
    tags: z.set(z.string()).optional(),
    anything: z.unknown().optional(),
  }),
  migrations: { '2.0.0': (stored) => stored.rename('fontSize', 'editor.fontSize') },
});

const COMMON = { theme: 'dark', editor: { fontSize: 16 }, zoomBySite: { 'example.com': 1.5 } };
const VALUES = {
  'electron-store-12.json': COMMON,
  'format-1.json': {
    ...COMMON,
    lastRun: new Date('2026-03-04T05:06:07.008Z'),
    visits: new Map([['home', 2n ** 70n]]),
    tags: new Set(['é', '日本']),
    anything: [new Date(0), 1n, Infinity, undefined, new Set([1]), new Map([[1, 2]]), { $date: 'only text' }],
  },
};
const folder = new URL('../../fixtures/settings/', import.meta.url);

test.each(fs.readdirSync(folder))('%s opens whole', (name) => {
  const store = openStore(fs.readFileSync(new URL(name, folder)), { definition });
  expect([store.settings.get(), store.settings.problems]).toEqual([VALUES[name], []]);
  expect(store.restart().settings.get()).toEqual(VALUES[name]);
});
