// An editor in three releases. Each renames `label`, and any may have `extra` or lack it.
import { z } from 'zod';
import { defineSettings } from '../../../../src/index.ts';

export const LABELS = ['label', 'title', 'caption'];
export const HOTKEYS = ['save', 'open', 'print'];

const server = z.object({ host: z.string().default(''), port: z.int().default(22) });
const item = z.object({ type: z.literal('note'), id: z.string(), name: z.string() });
const steps = [
  ['1.0.0', () => {}],
  ['2.0.0', (stored) => stored.rename('label', 'title')],
  ['3.0.0', (stored) => stored.rename('title', 'caption')],
];

function define(release, hasExtra) {
  const hotkeys = HOTKEYS.slice(0, hasExtra ? 3 : 2);
  return defineSettings({
    schema: z.object({
      [LABELS[release]]: z.string().default(''),
      ...(hasExtra && { extra: z.string().default('') }),
      editor: z.object({ font: z.string().default(''), size: z.int().default(0) }),
      keys: z.record(z.enum(hotkeys), z.string()).default(Object.fromEntries(hotkeys.map((key) => [key, '']))),
      servers: z.record(z.string(), server).default({}),
      items: z.array(item).default([]),
    }),
    migrations: Object.fromEntries(steps.slice(0, release + 1)),
  });
}

const definitions = [0, 1, 2].map((release) => [define(release, false), define(release, true)]);

export const definitionOf = ({ release, hasExtra }) => definitions[release][Number(hasExtra)];
