import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { validateWrite } from '../../../src/core/schema/validate-write.ts';

describe('.catch()', () => {
  const size = z.int().min(1).catch(1);
  const tree = z.object({
    size,
    get children() {
      return z.array(tree);
    },
  });
  const lazy = z.lazy(() => z.union([z.object({ size }), z.array(lazy)]));
  const shapes = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('dot') }),
    z.object({ kind: z.literal('box'), size }),
  ]);

  // biome-ignore format: a table
  const positions = [
    ['on the setting', size, (value) => value, []],
    ['under other wrappers', size.optional().default(2).readonly(), (value) => value, []],
    ['twice', size.catch(2), (value) => value, []],
    ['on a list', z.array(z.int().min(1)).default([]).catch([]), (value) => [3, value], [1]],
    ['on an item', z.array(size), (value) => [3, value], [1]],
    ['in a tuple', z.tuple([z.string(), size]), (value) => ['a', value], [1]],
    ['in a record', z.record(z.string(), size), (value) => ({ a: value }), ['a']],
    ['in a catch-all', z.object({}).catchall(size), (value) => ({ a: value }), ['a']],
    ['in a Map', z.map(z.string(), size), (value) => new Map([['a', value]]), ['a']],
    ['in a Set', z.set(size), (value) => new Set([value]), []],
    ['in a discriminated union', shapes, (value) => ({ kind: 'box', size: value }), ['size']],
    ['in an intersection', z.object({ size }).and(z.object({})), (value) => ({ size: value }), ['size']],
    ['at the end of a pipe', z.number().pipe(size), (value) => value, []],
    ['in an object that contains itself', tree, (value) => ({ size: 1, children: [{ size: value, children: [] }] }), ['children', 0, 'size']],
    ['under z.lazy', lazy, (value) => [[{ size: value }]], []],
    ['from zod/mini', mini.array(mini.catch(mini.int().check(mini.minimum(1)), 1)), (value) => [value], [0]],
  ];

  test.each(positions)('%s does not replace a bad write', (_, schema, around, at) => {
    expect(validateWrite(schema, around(5))).toEqual({ ok: true, value: around(5) });
    expect(validateWrite(schema, around(0))).toMatchObject({ ok: false, at });
  });

  test("keeps the inner schema's message, and the refinements after it", () => {
    const schema = z
      .int()
      .min(1, 'Too small')
      .catch(1)
      .refine((value) => value !== 7, 'Unlucky');
    expect([0, 7].map((value) => validateWrite(schema, value).reason)).toEqual(['Too small', 'Unlucky']);
  });

  test('still fills in a missing key, and accepts its own replacement', () => {
    const schema = z.object({ link: z.url().catch('') });
    expect([{}, { link: '' }].map((value) => validateWrite(schema, value).value)).toEqual([{ link: '' }, { link: '' }]);
  });

  test("leaves the app's own schema as it was", () => {
    const schema = z.array(size);
    validateWrite(schema, [0]);
    expect(schema.parse([0])).toEqual([1]);
  });
});

test('a pipe into z.coerce takes its input and its result, and checks both', () => {
  const port = z.string().regex(/^\d+$/).pipe(z.coerce.number().max(9000));
  const results = ['80', 80, '8e1', '9001', 9001, true, null].map((value) => validateWrite(port, value).value);
  expect(results).toEqual([80, 80, undefined, undefined, undefined, undefined, undefined]);
});

test.each([
  ['is too short once it is trimmed', z.string().min(3).trim(), ' a '],
  ['would change at each reading', z.int().overwrite((value) => value * 2), 1],
])('a write is refused that %s', (_, schema, value) => {
  expect(validateWrite(schema, value).ok).toBe(false);
});

test('a list that its union would read back as a Set is refused, with the remedy', () => {
  const [set, list] = [z.set(z.string()), z.array(z.string())];
  expect(validateWrite(z.union([set, list]), ['a']).reason).toContain('last in the union');
  expect(validateWrite(z.union([list, set]), ['a']).ok).toBe(true);
});
