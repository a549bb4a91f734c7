import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { openStore } from '../../support/store.ts';

test('a bigint anywhere in a schema leaves the JSON Schema whole, and BigInt as it was', () => {
  const schema = z.object({
    plain: z.bigint().default(5n),
    list: z.array(z.bigint()).default([1n, 2n]),
    inside: z.array(z.object({ id: z.bigint().default(3n) })).default([]),
    examples: z
      .bigint()
      .optional()
      .meta({ examples: [4n] }),
  });
  const { stored, logs } = openStore({}, { definition: defineSettings({ schema }), jsonSchema: true });
  expect(logs).toEqual([]);
  expect(stored('settings.schema.json').properties).toMatchObject({
    plain: { default: '5' },
    list: { default: ['1', '2'] },
    inside: { items: { properties: { id: { default: '3' } } } },
    examples: { examples: ['4'] },
  });
  expect(() => JSON.stringify(1n)).toThrow(TypeError);
});

test("a plugin's key and a catch-all key are not marked as mistakes", () => {
  const schema = z.object({ plugins: z.object({}), flags: z.object({}).catchall(z.boolean()), editor: z.object({}) });
  const { stored } = openStore(
    {},
    { definition: defineSettings({ schema, extensible: ['plugins'] }), jsonSchema: true },
  );
  const isValid = new Ajv({ strict: false }).compile(stored('settings.schema.json'));
  const files = [
    { plugins: { clock: {} } },
    { flags: { beta: true } },
    { flags: { beta: 1 } },
    { editor: { size: 1 } },
  ];
  expect(files.map((data) => isValid(data))).toEqual([true, true, false, false]);
});
