import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { loadDescription } from '../../../src/renderer/forms/descriptions.ts';
import { describeSetting } from '../../../src/renderer/index.ts';
import { outline } from '../../../src/renderer/panel/outline.ts';
import { ENGLISH } from '../../../src/renderer/panel/text.ts';
import { createTestSettings } from '../../../src/testing.ts';

const on = z.boolean().default(true);
const shape = {
  theme: on,
  tray: on,
  secret: on,
  state: on.meta({ hidden: true }),
  editor: z
    .object({ wrap: on, font: z.object({ size: on }) })
    .meta({ title: 'Writing', when: { path: 'tray', is: true } }),
  plugins: z.object({}),
};
const settingsWith = (layout) =>
  createTestSettings(
    defineSettings({
      schema: z.object(shape).meta({ layout }),
      access: { secret: 'main-only' },
      extensible: ['plugins'],
    }),
  );

async function drawn(layout) {
  const description = await loadDescription(settingsWith(layout));
  const items = outline(description, ENGLISH).flatMap((section) => section.items);
  const rows = items.map(({ trail, keys }) => `${trail.map(({ title }) => title).join('/')}: ${keys.join('.')}`);
  return { rows, description, warnings: description.warnings.flat() };
}

const USUAL = ['General: theme', 'General: tray', 'Writing: editor.wrap', 'Writing/Font: editor.font.size'];
const section = (key, ...children) => ({ key, children });

// biome-ignore format: one case a line
test.each([
  ['nothing', [], USUAL],
  ['flat keys', [section('look', 'tray', section('colours', 'theme'))], ['Look: tray', 'Look/Colours: theme', ...USUAL.slice(2)]],
  ["a group's setting", [section('look', 'editor.font.size')], [...USUAL.slice(0, 2), 'Look: editor.font.size', USUAL[2]]],
  ['a group as a heading', [section('look', 'editor.font')], [...USUAL.slice(0, 2), 'Look/Font: editor.font.size', USUAL[2]]],
  ['the order of sections', ['editor', section('general', 'tray')], [...USUAL.slice(2), ...USUAL.slice(0, 2)]],
  ["a group's own key", [section('editor', 'theme', 'editor')], [USUAL[1], 'Writing: theme', ...USUAL.slice(2)]],
  ['a setting twice', [section('one', 'theme'), section('two', 'theme')], [USUAL[1], 'One: theme', ...USUAL.slice(2)]],
  ['what pages do not see', [section('none', 'secret', 'state', 'plugins.clock')], USUAL],
])('a layout that names %s shows each setting once', async (_name, layout, expected) => {
  const { rows, warnings, description } = await drawn(layout);
  expect({ rows, warnings }).toEqual({ rows: expected, warnings: [] });
  expect(JSON.stringify(description)).not.toMatch(/secret|state/);
});

const circular = section('loop');
circular.children.push(circular);

test.each([['tabs'], [[{ key: 'a' }]], [[section('')]], [[section('a'), section('a')]], [[circular]]])(
  'a malformed layout is ignored, with a warning (%#)',
  async (layout) => {
    expect(await drawn(layout)).toMatchObject({
      rows: USUAL,
      warnings: [expect.stringContaining('`layout` is ignored')],
    });
  },
);

test('a misspelt path gets a warning, and its setting is still shown', async () => {
  expect(await drawn([section('look', 'them')])).toMatchObject({
    rows: USUAL,
    warnings: [expect.stringContaining('"them"')],
  });
});

test("forms get the layout beside the children, and a moved setting keeps its group's condition", async () => {
  const root = await describeSetting(
    settingsWith([{ ...section('look', section('text', 'editor.wrap')), title: 'Looks' }]),
  );
  const wrap = { path: 'editor.wrap', kind: 'boolean', when: { path: 'tray', is: [true] } };
  expect(root.children.map(({ path }) => path)).toEqual(['theme', 'tray', 'editor']);
  expect(root.layout).toMatchObject([
    { kind: 'section', id: 'look', title: 'Looks', children: [{ id: 'look.text', children: [wrap] }] },
    { path: 'theme' },
    { path: 'tray' },
    { kind: 'group', path: 'editor', children: [{ path: 'editor.font' }] },
  ]);
});
