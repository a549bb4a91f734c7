import { expect, test } from 'vitest';
import * as z from 'zod';
import { readValues } from '../../../src/core/data/read-values.ts';
import { compileFields } from '../../../src/core/schema/fields.ts';

const editor = z.object({ size: z.int().default(14), wrap: z.boolean().default(false) });
const root = compileFields({
  schema: z.object({ tags: z.array(z.string()).default([]), name: z.string().default(''), editor }),
});
const entriesOf = (map) => [...map].map(([{ keys }, value]) => [keys.join('.'), value]);

test("values come in the data's order, whether they had to be decoded or not", () => {
  const { values, stored } = readValues(root, { tags: ['a'], editor: { size: 'big', wrap: 'true' }, name: 'Ada' });
  expect(entriesOf(values)).toEqual([
    ['tags', ['a']],
    ['editor.wrap', true],
    ['name', 'Ada'],
  ]);
  expect(entriesOf(stored).map(([path]) => path)).toEqual(['tags', 'editor.size', 'editor.wrap', 'name']);
});

test.each([
  { editor: { size: 10 }, 'editor.size': 20 },
  { 'editor.size': 10, editor: { size: 20 } },
  { Editor: { size: 10 }, editor: { size: 20 } },
  { editor: { size: 10, Size: 20 } },
])('of a valid scalar that is stated twice the last counts, and the other is listed: %j', (data) => {
  const { values, unread } = readValues(root, data, { file: 'settings.json' });
  expect(entriesOf(values)).toEqual([['editor.size', 20]]);
  expect(unread).toEqual([{ keys: ['editor', 'size'], json: 10 }]);
});
