// What a save does to the text of a file that a person wrote.
import { expect, test } from 'vitest';
import { UTF8 } from '../../../src/main/formats/encoding.ts';
import { jsonc } from '../../../src/main/formats/jsonc/index.ts';

const open = (text) => jsonc.parse(text, UTF8).document;

test('keys in a new order move, with their comments', () => {
  const document = open('{"zoom": {\n  // first\n  "a": 1, // one\n  "b": 2 // two\n}}');
  expect(document.with({ zoom: { b: 2, c: 3, a: 1 } }).text).toBe(
    '{"zoom": {\n  "b": 2, // two\n  "c": 3,\n  // first\n  "a": 1 // one\n}}',
  );
});

test('the order of the text stays where the data has no other', () => {
  const document = open('{"b": 1, "10": 1, "2": 1, "$version": "1"}');
  expect(document.with({ $version: '2', ...{ b: 2, 10: 1, 2: 1 } }).text).toBe(
    '{"b": 2, "10": 1, "2": 1, "$version": "2"}',
  );
});

test.each([
  [[3, 2, 1], '[3 /* a */, 2.0 /* b */, 1e0 /* c */]'],
  [[1, 1, 1], '[1.0 /* a */, 1 /* b */, 1e0 /* c */]'],
  [[2, 2, 1], '[2 /* a */, 2.0 /* b */, 1e0 /* c */]'],
])('when one item changes, as in %j, only its text does', (list, text) => {
  expect(open('{"l": [1.0 /* a */, 2.0 /* b */, 1e0 /* c */]}').with({ l: list }).text).toBe(`{"l": ${text}}`);
});

test('comments stay with items that move and change in the same save', () => {
  const document = open('{"l": [\n  {"id": "a", "n": 1}, // A\n  {"id": "b", "n": 1} // B\n]}');
  const item = (id) => ({ id, n: 2 });
  expect(document.with({ l: ['new', item('b'), item('a')] }).text).toBe(
    '{"l": [\n  "new",\n  {"id": "b", "n": 2}, // B\n  {"id": "a", "n": 2} // A\n]}',
  );
  expect(document.with({ l: [item('b')] }).text).toBe('{"l": [\n  // A\n  {"id": "b", "n": 2} // B\n]}');
});

test('a duplicate has the value that does not count, until its key is removed', () => {
  const document = open('{"a": {"k": [1], "k": 2}, "b": 1}');
  const shadowed = (some) => some.duplicates.map(({ keys, value }) => [keys, value]);
  expect(shadowed(document)).toEqual([[['a', 'k'], [1]]]);
  expect(shadowed(document.with({ a: { k: 3 } }))).toEqual([[['a', 'k'], [1]]]);
  expect(shadowed(document.with({ a: {}, b: 1 }))).toEqual([]);
});

test('a new key goes where the data has it', () => {
  const document = open('{ "a": 1, "b": 2 }');
  expect(document.with({ fresh: 0, a: 1, mid: 0, b: 2, 7: 0 }).text).toBe(
    '{ "fresh": 0, "a": 1, "mid": 0, "b": 2, "7": 0 }',
  );
});

test('positions and duplicates follow the changes', () => {
  const document = open('{\n  "a": 1,\n  "b": { "k": 1, "k": 2 }\n}').with({ a: { x: 1 }, b: { k: 2 } });
  expect(document.positionOf(['a', 'x'])).toEqual({ line: 3, column: 5 });
  expect(document.duplicates).toEqual([{ keys: ['b', 'k'], value: 1, line: 5, column: 18 }]);
});

test('gives the digits of a number as they were written', () => {
  const document = open(
    '{ "a": { "version": 1.10, "ids": [7, 12345678901234567890] }, "b": "1.10", "c": 1, "c": 2e3 }',
  );
  expect(document.numberTextAt(['a', 'version'])).toBe('1.10');
  expect(document.numberTextAt(['a', 'ids', '1'])).toBe('12345678901234567890');
  expect(document.numberTextAt(['c'])).toBe('2e3');
  for (const keys of [['b'], ['a'], ['c', 'below'], ['missing']]) expect(document.numberTextAt(keys)).toBeUndefined();
  expect(document.with({ ...document.data, b: 'other' }).numberTextAt(['a', 'version'])).toBe('1.10');
});
