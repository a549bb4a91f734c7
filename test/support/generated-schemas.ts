// Random zod schemas, each with its source text and with values that mostly fit it.
import fc from 'fast-check';
import * as z from 'zod';

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.constantFrom(
    '',
    '5',
    '007',
    '1.10',
    'null',
    'true',
    'false',
    '[]',
    '{}',
    ' a ',
    'Abc',
    '2026-03-04T00:00:00.000Z',
  ),
);
const number = fc.oneof(fc.integer({ min: -3, max: 9 }), fc.constantFrom(1.5, 1e21, 2 ** 53, 5e-324));
const bigint = fc.oneof(fc.bigInt({ min: -3n, max: 9n }), fc.bigInt());
const date = fc.date({ noInvalidDate: true });
const key = fc.constantFrom('a', 'A', 'b', 'a.b', '', '1', '01', ' c ', '$date', '$set', 'toString', 'constructor');
const listOf = (item) => fc.array(item, { maxLength: 3 });
const recordOf = (keys, entry) => fc.dictionary(keys, entry, { maxKeys: 3, noNullPrototype: true });
const objectOf = (shape) => fc.record(shape, { noNullPrototype: true });

const scalar = fc.oneof(text, number, bigint, date, fc.constantFrom(true, false, null, undefined, Infinity, NaN));
const anything = fc.oneof(
  scalar,
  listOf(scalar),
  recordOf(key, scalar),
  listOf(scalar).map((items) => new Set(items)),
  fc.constant(new Date(NaN)),
);

const kind = (source, schema, values) => ({
  source,
  schema,
  values: fc.oneof({ arbitrary: values, weight: 9 }, anything),
});

const LEAVES = [
  kind('string()', z.string(), text),
  kind('string().trim().toLowerCase()', z.string().trim().toLowerCase(), text),
  kind('string().min(3).trim()', z.string().min(3).trim(), text),
  kind('url()', z.url(), fc.constantFrom('https://example.com', ' https://example.com/a ')),
  kind('iso.date()', z.iso.date(), fc.constant('2026-03-04')),
  kind('templateLiteral([int()])', z.templateLiteral([z.int()]), text),
  kind('number()', z.number(), number),
  kind('int().min(0)', z.int().min(0), number),
  kind(
    'number().overwrite(double)',
    z.number().overwrite((value) => value * 2),
    number,
  ),
  kind('boolean()', z.boolean(), fc.boolean()),
  kind('bigint()', z.bigint(), bigint),
  kind('date()', z.date(), date),
  kind('null()', z.null(), fc.constant(null)),
  kind('undefined()', z.undefined(), fc.constant(undefined)),
  kind("enum(['5', 'Abc'])", z.enum(['5', 'Abc']), fc.constantFrom('5', 'Abc')),
  kind("literal([5, '5', 5n, true])", z.literal([5, '5', 5n, true]), fc.constantFrom(5, '5', 5n, true)),
  kind('literal([1, Infinity, null])', z.literal([1, Infinity, null]), fc.constantFrom(1, Infinity, null)),
  kind('unknown()', z.unknown(), anything),
  kind('json()', z.json(), fc.oneof(text, listOf(number), recordOf(key, text))),
  kind('coerce.string()', z.coerce.string(), scalar),
  kind('coerce.number()', z.coerce.number(), scalar),
  kind('coerce.boolean()', z.coerce.boolean(), scalar),
  kind('coerce.bigint()', z.coerce.bigint(), scalar),
  kind('coerce.date()', z.coerce.date(), scalar),
  kind('string().pipe(coerce.number())', z.string().pipe(z.coerce.number()), fc.oneof(text, number)),
  kind('string().pipe(coerce.boolean())', z.string().pipe(z.coerce.boolean()), fc.oneof(text, fc.boolean())),
  kind('number().pipe(coerce.string())', z.number().pipe(z.coerce.string()), fc.oneof(text, number)),
  kind('iso.date().pipe(coerce.date())', z.iso.date().pipe(z.coerce.date()), fc.oneof(fc.constant('2026-03-04'), date)),
  kind('string().trim().pipe(string().min(1))', z.string().trim().pipe(z.string().min(1)), text),
];

/** A value that the schema gives and would accept again, if a few tries find one. */
function validSample({ schema, values }, seed) {
  const results = fc.sample(values, { seed, numRuns: 5 }).map((value) => schema.safeParse(value));
  return results.find(({ success, data }) => success && data !== undefined && schema.safeParse(data).success);
}

function withValue(method) {
  return (inner, _, seed) => {
    const sample = validSample(inner, seed);
    if (!sample) return inner;
    const source = `${inner.source}.${method}(${fc.stringify(sample.data)})`;
    return kind(source, inner.schema[method](sample.data), fc.option(inner.values, { nil: undefined }));
  };
}

// biome-ignore format: a table
const COMBINATIONS = [
  withValue('default'),
  withValue('prefault'),
  withValue('catch'),
  (a) => kind(`${a.source}.optional()`, a.schema.optional(), fc.option(a.values, { nil: undefined })),
  (a) => kind(`${a.source}.nullable()`, a.schema.nullable(), fc.option(a.values)),
  (a) => kind(`lazy(${a.source})`, z.lazy(() => a.schema), a.values),
  (a) => kind(`unknown().pipe(${a.source})`, z.unknown().pipe(a.schema), a.values),
  (a) => kind(`array(${a.source})`, z.array(a.schema), listOf(a.values)),
  (a) => kind(`set(${a.source})`, z.set(a.schema), listOf(a.values).map((items) => new Set(items))),
  (a) => kind(`record(string(), ${a.source})`, z.record(z.string(), a.schema), recordOf(key, a.values)),
  (a) => kind(`record(string().trim(), ${a.source})`, z.record(z.string().trim(), a.schema), recordOf(key, a.values)),
  (a) => kind(`record(int(), ${a.source})`, z.record(z.int(), a.schema), recordOf(fc.constantFrom('1', '02'), a.values)),
  (a) => kind(`record(enum(a, b), ${a.source})`, z.record(z.enum(['a', 'b']), a.schema), objectOf({ a: a.values, b: a.values })),
  (a) => kind(`looseObject({ a: ${a.source} })`, z.looseObject({ a: a.schema }), objectOf({ a: a.values, b: anything })),
  (a, b) => kind(`object({ a: ${a.source}, b: ${b.source} })`, z.object({ a: a.schema, b: b.schema }), objectOf({ a: a.values, b: b.values })),
  (a, b) => kind(`object({ a: ${a.source} }).catchall(${b.source})`, z.object({ a: a.schema }).catchall(b.schema), objectOf({ a: a.values, A: b.values })),
  (a, b) => kind(`object({ a: ${a.source} }).and(object({ b: ${b.source} }))`, z.object({ a: a.schema }).and(z.object({ b: b.schema })), objectOf({ a: a.values, b: b.values })),
  (a, b) => kind(`tuple([${a.source}, ${b.source}])`, z.tuple([a.schema, b.schema]), fc.tuple(a.values, b.values)),
  (a, b) => kind(`map(${a.source}, ${b.source})`, z.map(a.schema, b.schema), listOf(fc.tuple(a.values, b.values)).map((pairs) => new Map(pairs))),
  (a, b) => kind(`union([${a.source}, ${b.source}])`, z.union([a.schema, b.schema]), fc.oneof(a.values, b.values)),
  (a, b) => kind(
    `discriminatedUnion(${a.source}, ${b.source})`,
    z.discriminatedUnion('kind', [z.object({ kind: z.literal('a'), it: a.schema }), z.object({ kind: z.literal('b'), it: b.schema })]),
    fc.oneof(objectOf({ kind: fc.constant('a'), it: a.values }), objectOf({ kind: fc.constant('b'), it: b.values })),
  ),
];

/** Gives `{ source, schema, values }`, nested up to `depth`. */
export function generatedSchema(depth) {
  const leaf = fc.constantFrom(...LEAVES);
  if (depth === 0) return leaf;
  const inner = generatedSchema(depth - 1);
  const combined = fc
    .tuple(fc.constantFrom(...COMBINATIONS), inner, inner, fc.nat())
    .map(([combine, one, other, seed]) => combine(one, other, seed));
  return fc.oneof(leaf, { arbitrary: combined, weight: 4 });
}
