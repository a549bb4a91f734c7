import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { defineSettings } from '../../src/index.ts';
import { failureOf, openStore } from '../support/store.ts';

describe('defineSettings refuses, naming the path,', () => {
  // biome-ignore format: a table
  const refused = [
    ['a setting with no default', z.string()],
    ['a default that its schema refuses', z.int().min(8).default(1)],
    ['a transform', z.string().transform((text) => text.length).default(1)],
    ['a transform inside a list', z.array(z.object({ a: z.string().transform(Number) })).default([])],
    ['a codec', z.stringbool().default(true)],
    ['a function', z.function().optional()],
    ['a symbol', z.symbol().optional()],
    ['a class', z.instanceof(URL).optional()],
    ['a promise', z.promise(z.string()).optional()],
    ['an async refinement', z.string().refine(async () => true).default('a')],
  ];

  test.each(refused)('%s', (_, bad) => {
    const error = failureOf(() => defineSettings({ schema: z.object({ group: z.object({ bad }) }) }));
    expect(error).toMatchObject({ code: 'invalid-definition', path: 'group.bad' });
    expect(error.message).toContain('"group.bad"');
  });

  const fromJson = (it) => z.fromJSONSchema(it).optional();

  // biome-ignore format: a table
  const worded = [
    ['z.preprocess()', z.preprocess(String, z.string()).default(''), 'in a migration'],
    ['z.stringbool()', z.array(z.stringbool()).default([]), 'Write z.boolean()'],
    ['z.codec()', z.codec(z.string(), z.boolean(), { decode: Boolean, encode: String }).optional(), 'Store plain data'],
    ['.transform()', z.string().transform(Number).optional(), 'Store plain data'],
    ['z.instanceof()', z.instanceof(URL).optional(), 'Store plain data'],
    ['`uniqueItems`', fromJson({ type: 'array', items: { type: 'string' }, uniqueItems: true }), '.refine('],
    ['`maxProperties`', fromJson({ type: 'object', maxProperties: 2 }), 'z.record('],
  ];

  test.each(worded)('%s in the words that the app wrote, with what to write', (written, bad, remedy) => {
    const { message } = failureOf(() => defineSettings({ schema: z.object({ bad }) }));
    expect([message.includes(written), message.includes(remedy)]).toEqual([true, true]);
  });

  test('a root that z.fromJSONSchema has wrapped in a transform', () => {
    const schema = z.fromJSONSchema({ type: 'object', properties: {}, maxProperties: 2 });
    expect(failureOf(() => defineSettings({ schema })).message).toContain('`maxProperties`');
  });

  test('a reserved key, and access to what is no setting', () => {
    const schema = z.object({ a: z.int().default(1) });
    expect(failureOf(() => defineSettings({ schema: z.object({ $version: z.int().default(1) }) })).path).toBe(
      '$version',
    );
    expect(failureOf(() => defineSettings({ schema, access: { b: 'main-only' } })).path).toBe('b');
    expect(failureOf(() => defineSettings({ schema, access: { a: 'hidden' } })).path).toBe('a');
  });
});

test('a group with .default({}) still has its inner defaults', () => {
  const schema = z.object({ group: z.object({ a: z.int().default(1) }).default({}) });
  expect(openStore(undefined, { definition: defineSettings({ schema }) }).settings.get()).toEqual({ group: { a: 1 } });
});

test('a pipe into z.coerce takes a default, and its value comes back after a restart', () => {
  const port = z.string().pipe(z.coerce.number());
  const schema = z.object({ port: port.default(80), ports: z.array(port).default([]) });
  const store = openStore(undefined, { definition: defineSettings({ schema }) });
  store.settings.set({ port: '8080', ports: [1, '2'] });
  const { settings } = store.restart();
  expect([settings.get(), settings.problems]).toEqual([{ port: 8080, ports: [1, 2] }, []]);
});

test('a write with one bad item is refused, though the list has a .catch()', () => {
  const schema = z.object({ tags: z.array(z.string()).default([]).catch([]) });
  const store = openStore({ tags: ['a'] }, { definition: defineSettings({ schema }) });
  expect(failureOf(() => store.settings.set('tags', ['b', null]))).toMatchObject({ code: 'invalid-value' });
  expect(store.restart().settings.get('tags')).toEqual(['a']);
});

test('zod/mini works too', () => {
  const schema = mini.object({ size: mini._default(mini.int().check(mini.minimum(8)), 14) });
  const { settings } = openStore({ size: '9' }, { definition: defineSettings({ schema }) });
  expect([settings.get('size'), failureOf(() => settings.set('size', 1)).code]).toEqual([9, 'invalid-value']);
});

describe('comes back from the file as it went in:', () => {
  const date = fc.date({ noInvalidDate: true });
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('5', 'null', 'true', '[]', ' a ', '2026-03-04T00:00:00.000Z'),
  );
  const key = fc
    .oneof(text, fc.constantFrom('$date', '$map', 'a.b', 'toString', 'constructor'))
    .filter((name) => name !== '__proto__');
  const record = (value) => fc.dictionary(key, value, { noNullPrototype: true, maxKeys: 3 });
  const plain = (shape, options = {}) => fc.record(shape, { noNullPrototype: true, ...options });
  const { anything } = fc.letrec((tie) => ({
    anything: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(text, number, date, fc.bigInt(), fc.constantFrom(null, true, Infinity)),
      fc.array(tie('anything'), { maxLength: 3 }),
      record(tie('anything')),
      fc.array(tie('anything'), { maxLength: 3 }).map((items) => new Set(items)),
      fc.array(fc.tuple(text, tie('anything')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
    ),
  }));
  const tree = z.object({
    name: z.string(),
    get children() {
      return z.array(tree);
    },
  });

  // biome-ignore format: a table
  const kinds = [
    ['text', z.string(), text],
    ['a date', z.date(), date],
    ['a bigint', z.bigint(), fc.bigInt()],
    ['lists of lists', z.array(z.array(z.number())), fc.array(fc.array(number))],
    ['objects in a list', z.array(z.object({ at: z.date(), note: z.string().optional() })), fc.array(plain({ at: date, note: text }, { requiredKeys: ['at'] }))],
    ['gaps in a list', z.array(z.int().nullish()), fc.array(fc.constantFrom(1, null, undefined))],
    ['a record', z.record(z.string(), z.string()), record(text)],
    ['a tuple', z.tuple([z.string(), z.date()]), fc.tuple(text, date)],
    ['a Map', z.map(z.date(), z.set(z.bigint())), fc.array(fc.tuple(date, fc.array(fc.bigInt()).map((items) => new Set(items)))).map((pairs) => new Map(pairs))],
    ['a union whose forms look alike', z.union([z.string(), z.date(), z.bigint(), z.number(), z.null()]), fc.oneof(text, date, fc.bigInt(), number, fc.constant(null))],
    ['a list or a Set', z.union([z.array(z.string()), z.set(z.string())]), fc.oneof(fc.array(text), fc.array(text).map((items) => new Set(items)))],
    ['a discriminated union', z.discriminatedUnion('kind', [z.object({ kind: z.literal('a'), at: z.date() }), z.object({ kind: z.literal('b'), at: z.string() })]), fc.oneof(plain({ kind: fc.constant('a'), at: date }), plain({ kind: fc.constant('b'), at: text }))],
    ['a recursive schema', z.array(tree), fc.array(plain({ name: text, children: fc.array(plain({ name: text, children: fc.constant([]) })) }))],
    ['anything at all', z.unknown(), anything],
  ];

  test.each(kinds)('%s', (_, setting, arbitrary) => {
    const values = fc.sample(arbitrary, { seed: 1, numRuns: 200 });
    const schema = z.object(Object.fromEntries(values.map((_, index) => [`s${index}`, setting.optional()])));
    const store = openStore(undefined, { definition: defineSettings({ schema }) });
    for (const [index, value] of values.entries()) store.settings.set(`s${index}`, value);
    const { settings } = store.restart();
    for (const [index, value] of values.entries()) expect(settings.get(`s${index}`)).toEqual(value);
    expect(settings.problems).toEqual([]);
  });
});
