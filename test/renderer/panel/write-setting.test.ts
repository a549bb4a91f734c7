import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { replaceWith, updateAt } from '../../../src/renderer/panel/updates.ts';
import { writeSetting } from '../../../src/renderer/panel/write-setting.ts';
import { createTestSettings } from '../../../src/testing.ts';

const setAt = (keys, value) => keys.reduceRight((update, key) => updateAt(key, update), replaceWith(value));

// biome-ignore format: one case a line
test.each([
  ['a field of a card', [setAt(['1', 'name'], 'c')], [['list', '1']], ['a', 'c']],
  ['a text in a list in a card', [setAt(['0', 'tags', '0'], 'y')], [['list', '0']], ['a', 'b']],
  ['two cards whose names only fit together', [setAt(['0', 'name'], 'b'), setAt(['1', 'name'], 'a')], ['list.0', 'list.1'], ['b', 'a']],
  ['the list itself', [replaceWith([])], [['list']], []],
])('an edit of %s is written by the paths of its items', async (_name, updates, paths, names) => {
  const list = z
    .array(z.object({ name: z.string(), tags: z.array(z.string()).default(['x']) }))
    .refine((items) => new Set(items.map(({ name }) => name)).size === items.length)
    .default([]);
  const settings = createTestSettings(defineSettings({ schema: z.object({ list }) }), { list: [{ name: 'a' }, { name: 'b' }] });
  const written = [];
  const watched = {
    get: settings.get,
    update(path, change) {
      written.push(path);
      return settings.update(path, change);
    },
    set(values) {
      written.push(...Object.keys(values));
      return settings.set(values);
    },
  };
  await writeSetting(watched, { keys: ['list'], control: { kind: 'array', start: {} } }, updates);
  expect(written).toEqual(paths);
  expect(settings.get('list').map(({ name }) => name)).toEqual(names);
});
