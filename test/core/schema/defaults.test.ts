import { randomUUID } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { decode } from '../../../src/core/schema/decode.ts';
import { compileFields } from '../../../src/core/schema/fields.ts';
import { unstableDefaultWarnings } from '../../../src/core/schema/unstable-defaults.ts';

const id = z.string().default(() => randomUUID());
const compile = (shape) => compileFields({ schema: z.object(shape) });

describe('a default that differs between calls', () => {
  test.each([
    ['on a setting', { it: id }, 'it'],
    ['as a prefault', { it: z.string().prefault(() => randomUUID()) }, 'it'],
    ['on a group', { it: z.object({ id: z.string() }).default(() => ({ id: randomUUID() })) }, 'it.id'],
    ['in a default list', { it: z.array(z.object({ id })).default(() => [{ id: randomUUID() }]) }, 'it'],
    ['filled into a default list', { it: z.array(z.object({ id })).prefault([{}]) }, 'it'],
  ])('gets a warning that names the remedy and no value: %s', (_, shape, path) => {
    const lines = unstableDefaultWarnings(compile(shape));
    expect(lines).toEqual([expect.stringMatching(`"${path}".*saveDefault: true`)]);
    expect(lines[0]).not.toMatch(/[\da-f]{8}-/);
  });

  test('gets none when it or its group is marked, and nor do stable defaults', () => {
    const root = compile({
      marked: id.meta({ saveDefault: true }),
      group: z.object({ id }).meta({ saveDefault: true }),
      tidied: z.string().trim().default(' a '),
      fresh: z.array(z.object({ id })).default(() => []),
      none: z.date().optional(),
    });
    expect(unstableDefaultWarnings(root)).toEqual([]);
    const { marked, group, tidied } = Object.fromEntries(root.children);
    expect([marked, group.children.get('id'), tidied].map((field) => field.saveDefault)).toEqual([true, true, false]);
  });
});

describe('decoding names the generated values that it filled in', () => {
  const item = z.object({ id, name: z.string().default('new') });

  function generated(setting, json) {
    const field = compile({ it: setting.optional() }).children.get('it');
    const remarks = [];
    const { value } = decode(field, json, remarks);
    return [value, remarks.filter(({ kind }) => kind === 'generated').map(({ at, value }) => [at.join('.'), value])];
  }

  test('by their keys in the stored JSON', () => {
    const [value, remarks] = generated(z.array(item), [{ id: 'a' }, null, {}]);
    expect(remarks).toEqual([['2.id', value[1].id]]);
  });

  test('in a record, a union and a Map', () => {
    const [record, inRecord] = generated(z.record(z.string(), z.union([z.string(), item])), { a: {} });
    const [map, inMap] = generated(z.map(z.string(), item), [['a', {}]]);
    expect([inRecord, inMap]).toEqual([[['a.id', record.a.id]], [['0.1.id', map.get('a').id]]]);
  });

  test('also the time, which two calls in a row would give alike', () => {
    const now = vi.fn(() => new Date(2000)).mockReturnValueOnce(new Date(1000));
    const [, remarks] = generated(z.array(z.object({ added: z.date().default(now) })), [{}]);
    expect(remarks).toEqual([['0.added', '1970-01-01T00:00:02.000Z']]);
  });
});
