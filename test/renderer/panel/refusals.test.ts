import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { explain } from '../../../src/renderer/panel/refusals.ts';
import { ENGLISH } from '../../../src/renderer/panel/text.ts';
import { createTestSettings } from '../../../src/testing.ts';

// Real refusals, so that a change of wording in main or in zod is noticed.
test.each([
  ['This cannot be empty.', z.string().min(1), ''],
  ['Enter at least 3 characters.', z.string().min(3), 'a'],
  ['Enter at most 2 characters.', z.string().max(2), 'abc'],
  ['Keep at least 1 entry.', z.array(z.string()).min(1), []],
  ['Keep at most 2 entries.', z.set(z.int()).max(2), new Set([1, 2, 3])],
  ['Enter a whole number.', z.int(), 1.5],
  ['This is not in the expected format.', z.string().regex(/^a+$/), 'b'],
  ['"0.name": Enter at least 2 characters.', z.array(z.object({ name: z.string().min(2) })), [{ name: 'a' }]],
  ["The app's own words.", z.string().min(3, "The app's own words."), 'a'],
])('a refusal reads: %s', async (words, schema, value) => {
  const settings = createTestSettings(defineSettings({ schema: z.object({ setting: schema.optional() }) }));
  expect(await settings.set('setting', value).catch((error) => explain(error, ENGLISH))).toBe(words);
});
