import { afterEach, expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { refusedKeys, translateUserMessage } from '../../../src/renderer/forms/refusals.ts';
import { SettingsError } from '../../../src/shared/errors.ts';
import { USER_MESSAGES } from '../../../src/shared/user-messages.ts';
import { createTestSettings } from '../../../src/testing.ts';

function refusalOf(schema, value) {
  const settings = createTestSettings(defineSettings({ schema: z.object({ setting: schema.optional() }) }));
  return settings.set('setting', value).catch((error) => error);
}

afterEach(() => {
  z.config({ ...z.locales.en(), customError: undefined });
});

const throwing = () => {
  throw new Error('for the developer');
};

test.each([
  ['Enter 8 or more.', z.int().min(8), 1],
  ['Enter 72 or less.', z.int().max(72), 100],
  ['Enter more than 0.', z.number().positive(), 0],
  ['Enter less than 1.', z.number().lt(1), 1],
  ['Enter a multiple of 0.5.', z.number().multipleOf(0.5), 0.7],
  ['Enter a number.', z.int(), Number.NaN],
  ['Enter a number.', z.number(), ''],
  ['Enter a whole number.', z.int(), 1.5],
  ['Enter 5 or more.', z.bigint().min(5n), 1n],
  ['This value is not allowed.', z.int64(), 2n ** 63n],
  ['This cannot be empty.', z.string().min(1), ''],
  ['Enter at least 3 characters.', z.string().min(3), 'a'],
  ['Enter at most 2 characters.', z.string().max(2), 'abc'],
  ['Enter exactly 4 characters.', z.string().length(4), 'abc'],
  ['This is not in the expected format.', z.string().regex(/^a+$/), 'b'],
  ['Enter a complete web address.', z.url(), 'example'],
  ['Enter an email address.', z.email(), 'me'],
  ['Keep at least 1 entry.', z.array(z.string()).min(1), []],
  ['Keep at most 2 entries.', z.set(z.int()).max(2), new Set([1, 2, 3])],
  ['Keep exactly 2 entries.', z.array(z.int()).length(2), [1]],
  ['Fill this in.', z.array(z.object({ name: z.string() })), [{}]],
  ['Enter at least 2 characters.', z.record(z.string().min(2), z.int()), { a: 1 }],
  ['Enter a complete date or time.', z.iso.date(), '2026'],
  ['Enter a later date.', z.date().min(new Date(5)), new Date(1)],
  ['Enter an earlier date.', z.date().max(new Date(5)), new Date(9)],
  ['Choose one of the options.', z.enum(['a', 'b']), 'c'],
  ['Choose one of the options.', z.union([z.literal(1), z.literal(2)]), 3],
  ['Enter 8 or more.', z.union([z.literal('auto'), z.number().min(8)]), 3],
  ['This value is not allowed.', z.string().refine((text) => text !== 'x'), 'x'],
  ['This value is not allowed.', z.string().refine(throwing), 'x'],
  ['Invalid address', z.email('Invalid address'), 'me'],
  ['Too small a font', z.int().min(8, 'Too small a font'), 1],
])('a refusal reads: %s', async (sentence, schema, value) => {
  expect(await refusalOf(schema, value)).toMatchObject({ code: 'invalid-value', userMessage: sentence });
});

test("the developer's message keeps zod's words", async () => {
  expect((await refusalOf(z.int().min(8), 1)).message).toContain('expected number to be >=8');
});

test("a zod locale and the app's error map are kept", async () => {
  z.config(z.locales.de());
  expect((await refusalOf(z.int().min(8), 1)).userMessage).toMatch(/^Zu klein/);
  z.config({ ...z.locales.en(), customError: () => 'Invalid, says the app' });
  expect((await refusalOf(z.int().min(8), 1)).userMessage).toBe('Invalid, says the app');
});

test('a refinement across settings that has no message says so', async () => {
  const schema = z.object({ low: z.int().default(1), high: z.int().default(2) }).refine(({ low, high }) => low < high);
  const settings = createTestSettings(defineSettings({ schema }));
  await expect(settings.set('low', 5)).rejects.toMatchObject({ userMessage: USER_MESSAGES.doesNotFit });
});

test('every sentence is translated with its number, and any other is left alone', () => {
  const named = Object.entries(USER_MESSAGES).map(([name, text]) => [
    name,
    typeof text === 'string' ? name : (limit) => `${name} ${limit}`,
  ]);
  const texts = Object.fromEntries(named);
  for (const limit of [1, 0, -2.5, 1e-7, 300]) {
    for (const [name, text] of Object.entries(USER_MESSAGES)) {
      if (typeof text === 'string') expect(translateUserMessage(text, texts)).toBe(name);
      else expect(translateUserMessage(text(limit), texts)).toBe(`${name} ${limit}`);
    }
  }
  expect(translateUserMessage(new SettingsError('disposed', '').userMessage, texts)).toBe('failed');
  expect(translateUserMessage('Choose a port up to 9.', texts)).toBe('Choose a port up to 9.');
});

test('a refusal names the very field', async () => {
  const error = await refusalOf(z.array(z.object({ name: z.string().min(2) })), [{ name: 'ab' }, { name: 'a' }]);
  expect(refusedKeys(error)).toEqual(['setting', '1', 'name']);
});
