import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { descriptionStore } from '../../../src/renderer/bindings/svelte.ts';
import { createDraft, describeSetting } from '../../../src/renderer/index.ts';
import { createTestSettings } from '../../../src/testing.ts';
import { openWithPage } from './connect.ts';

const definition = defineSettings({
  schema: z.object({
    theme: z
      .enum(['system', 'dark'])
      .default('system')
      .meta({ labels: { system: 'As the system' } }),
    editor: z
      .object({
        fontSize: z.int().min(8).max(72).default(14).meta({ unit: 'px', description: 'Of the text' }),
        build: z.int().default(1),
        token: z.string().default(''),
        state: z.string().default('').meta({ hidden: true }),
      })
      .meta({ title: 'Writing' }),
    servers: z.array(z.object({ port: z.int().min(1) })).default([]),
    plugins: z.object({}),
  }),
  access: { 'editor.build': 'read-only', 'editor.token': 'main-only' },
  extensible: ['plugins'],
});
const clock = defineSettings({ schema: z.object({ seconds: z.boolean().default(false) }) });

test('gives the whole public shape, and nothing of the wire format', async () => {
  expect(await describeSetting(createTestSettings(definition), 'editor.fontSize')).toEqual({
    path: 'editor.fontSize',
    kind: 'number',
    title: 'Font size',
    description: 'Of the text',
    min: 8,
    max: 72,
    step: 1,
    unit: 'px',
    control: 'slider',
    readOnly: false,
    restart: false,
    optional: false,
    children: [],
  });
});

test.each([
  [z.boolean().default(true), { kind: 'boolean', optional: false }],
  [z.string().optional().meta({ placeholder: 'None' }), { kind: 'text', optional: true, placeholder: 'None' }],
  [z.int().nullable().default(null), { kind: 'number', optional: true, emptyValue: null }],
  [z.string().default('#aabbcc'), { kind: 'text', control: 'color' }],
  [z.string().default('').meta({ control: 'font' }), { kind: 'text', control: 'font' }],
  [z.date().optional(), { kind: 'date', control: 'datetime' }],
  [z.literal([2, 4]).default(2), { kind: 'choice', choices: [2, 4].map((value) => ({ value, label: `${value}` })) }],
  [z.array(z.enum(['red'])).default([]), { kind: 'list', choices: [{ value: 'red', label: 'Red' }] }],
  [z.record(z.string(), z.int()).default({}), { kind: 'record' }],
  [z.union([z.literal('auto'), z.int()]).default('auto'), { kind: 'other' }],
])('describes kind %#', async (setting, expected) => {
  const settings = createTestSettings(defineSettings({ schema: z.object({ setting }) }));
  expect(await describeSetting(settings, 'setting')).toMatchObject(expected);
});

test('a group gives the children that a page may show, also through a draft', async () => {
  const root = await describeSetting(createDraft(createTestSettings(definition)));
  expect(root).toMatchObject({ kind: 'group', path: [] });
  expect(root.children).toMatchObject([
    { path: 'theme', choices: [{ value: 'system', label: 'As the system' }, { label: 'Dark' }] },
    { title: 'Writing', kind: 'group', children: [{ path: 'editor.fontSize' }, { readOnly: true }] },
    { path: 'servers', kind: 'list' },
  ]);
});

test('goes into a list', async () => {
  expect(await describeSetting(createTestSettings(definition), ['servers', 3])).toMatchObject({
    kind: 'group',
    children: [{ path: 'servers.3.port', title: 'Port', kind: 'number', min: 1 }],
  });
});

test.each(['editor.token', 'editor.state', 'editor.size', 'theme.dark', 'servers.x'])('refuses %s', async (path) => {
  await expect(describeSetting(createTestSettings(definition), path)).rejects.toMatchObject({ code: 'unknown-path' });
});

test("a plugin's paths start at the plugin", async () => {
  const plugin = createTestSettings(definition).extend('plugins.clock', clock);
  expect((await describeSetting(plugin)).children).toMatchObject([{ path: 'seconds' }]);
});

test('main is asked once, and again when a plugin comes or goes', async () => {
  const { page, main, wire } = openWithPage(definition);
  await Promise.all([describeSetting(page, 'theme'), describeSetting(page, 'editor')]);
  let paths;
  descriptionStore(page).subscribe((root) => {
    paths = root.children.map(({ path }) => path);
  });
  expect(paths).toEqual(['theme', 'editor', 'servers']);
  expect(wire.filter((message) => message.includes('Writing'))).toHaveLength(1);
  const plugin = main.extend('plugins.clock', clock);
  await expect.poll(() => paths).toContain('plugins');
  plugin.dispose();
  await expect.poll(() => paths).not.toContain('plugins');
});
