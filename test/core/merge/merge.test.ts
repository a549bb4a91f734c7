import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeChangesOnly } from '../../../src/core/merge/changes-only.ts';
import { mergeGivingWay } from '../../../src/core/merge/give-way.ts';
import { merge } from '../../../src/core/merge/merge.ts';

const item = (id, n = 0) => ({ id, n });

test.each([
  ['different keys', { a: 1, b: 1 }, { a: 2, b: 1 }, { a: 1 }, { a: 2 }, []],
  ['the same change', { a: 1 }, { a: 2 }, { a: 2 }, { a: 2 }, []],
  ['one key', { a: 1 }, { a: 2 }, { a: 3 }, { a: 2 }, [['both-changed', 'a']]],
  ['an entry that they removed', { a: 1 }, { a: 2 }, {}, { a: 2 }, [['entry-restored', 'a']]],
  [
    'an item that they moved',
    [item('a'), item('b')],
    [item('a', 1), item('b')],
    [item('b'), item('a')],
    [item('b'), item('a', 1)],
    [],
  ],
  ['an item that they removed', [item('a')], [item('a', 1)], [], [item('a', 1)], [['item-restored', '0']]],
  ['an item that we removed', [item('a')], [], [item('a', 1)], [], [['both-changed', '0']]],
  ['an item that both added', [], ['x'], ['x'], ['x', 'x'], [['item-added-twice', '0']]],
])('changes to %s', (_, base, ours, theirs, value, conflicts) => {
  const result = merge(base, ours, theirs);
  expect([result.value, result.conflicts.map(({ kind, keys }) => [kind, keys.join('.')])]).toEqual([value, conflicts]);
});

test('our side can give way in the conflicts that the caller picks', () => {
  const [base, ours] = [{ list: [item('a')] }, { list: ['x', item('a', 1), 'y', 'z'] }];
  expect(mergeGivingWay(() => true, base, ours, { list: ['x', 'y'] }).value.list.toSorted()).toEqual(['x', 'y', 'z']);
});

test('changes alone bring nothing else along', () => {
  const before = { auth: { user: 'SECRET', port: 1 }, list: ['SECRET', item('SECRET')] };
  const after = { auth: { user: 'SECRET', port: 2 }, list: ['SECRET', item('SECRET', 1), 'new'] };
  expect(mergeChangesOnly(before, after, { list: ['mine'] }, {})).toEqual({ list: ['mine', 'new'], auth: { port: 2 } });
});

test('no item that either side has added or changed is lost without a conflict', () => {
  const list = fc.uniqueArray(fc.record({ id: fc.constantFrom(...'abcde'), n: fc.nat(2) }), {
    selector: ({ id }) => id,
  });
  const has = (items, one) => items.some(({ id, n }) => id === one.id && n === one.n);
  const property = fc.property(list, list, list, (base, ours, theirs) => {
    const { value, conflicts } = merge(base, ours, theirs);
    const lost = (side) => side.filter((one) => !has(base, one) && !has(value, one));
    expect(lost(ours)).toEqual([]);
    expect(lost(theirs).length).toBe(conflicts.filter(({ kind }) => kind === 'both-changed').length);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
