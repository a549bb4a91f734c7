import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitAtMatches, wordsOf } from '../../../src/renderer/panel/search.ts';

test.each([
  ['Größe ändern', 'ANDERN', ['Größe ', 'ändern']],
  ['Cafe\u0301 noir', 'cafe', ['', 'Cafe\u0301', ' noir']],
  ['😀 ﬁle size', 'size file', ['😀 ', 'ﬁle', ' ', 'size']],
  ['a.b (c)', '(c', ['a.b ', '(c', ')']],
  ['Theme', 'font', ['Theme']],
])('in "%s", the query "%s" marks every second piece of %j', (text, query, pieces) => {
  expect(splitAtMatches(text, wordsOf(query))).toEqual(pieces);
});

test('marking never changes a text', () => {
  const property = fc.property(fc.string({ unit: 'grapheme' }), fc.nat(8), (text, start) => {
    expect(splitAtMatches(text, wordsOf(text.slice(start, start + 3))).join('')).toBe(text);
  });
  fc.assert(property, { seed: 1 });
});
