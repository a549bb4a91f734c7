import { expect, test } from 'vitest';
import { matchItems, NEW } from '../../src/shared/list-items.ts';

test.each([
  [
    'an unchanged item is itself, wherever it moves',
    ['a', 'b', { x: 1 }],
    [{ x: 1 }, 'c', 'a'],
    undefined,
    [2, NEW, 0],
  ],
  ['equal items keep their order', ['a', 'a', 'b'], ['b', 'a', 'a'], undefined, [2, 0, 1]],
  [
    'an `id` comes before a text',
    [{ name: 'a', id: 1 }],
    [
      { name: 'b', id: 1 },
      { name: 'a', id: 2 },
    ],
    undefined,
    [0, NEW],
  ],
  [
    'else the first text counts',
    [{ on: true, name: 'a', url: 'u' }],
    [{ on: true, name: 'b', url: 'u' }, { name: 'a' }],
    undefined,
    [NEW, 0],
  ],
  [
    'the named field beats both',
    [{ id: 1, host: 'h' }],
    [
      { id: 1, host: 'i' },
      { id: 2, host: 'h' },
    ],
    ['host'],
    [NEW, 0],
  ],
  [
    'an id that two old items share tells nothing',
    [
      { id: 1, n: 1 },
      { id: 1, n: 2 },
    ],
    [{ id: 1, n: 3 }],
    undefined,
    [NEW],
  ],
  [
    'nor does one that two new items share',
    [{ id: 1, n: 1 }],
    [
      { id: 1, n: 2 },
      { id: 1, n: 3 },
    ],
    undefined,
    [NEW, NEW],
  ],
  ['a changed item with no id is new', [{ x: 1, y: 1 }], [{ x: 1, y: 2 }], undefined, [NEW]],
])('%s', (_, before, after, idFields, matches) => {
  expect(matchItems(before, after, idFields)).toEqual(matches);
});
