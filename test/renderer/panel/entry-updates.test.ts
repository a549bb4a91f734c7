import { expect, test } from 'vitest';
import { EntryTracker } from '../../../src/renderer/panel/editors/entry-tracker.ts';
import { EntryUpdates } from '../../../src/renderer/panel/editors/entry-updates.ts';
import { ENGLISH } from '../../../src/renderer/panel/text.ts';
import { applyUpdate, replaceWith, updateAt } from '../../../src/renderer/panel/updates.ts';

/** As the editor of `list` has them. */
function open(list) {
  const control = { kind: 'array', idFields: ['host'] };
  const entries = list.map((item) => ({ cells: [item] }));
  return { entries, updates: new EntryUpdates(control, new EntryTracker(control, () => entries), ENGLISH) };
}

const account = (host, user = 'u') => ({ user, host });
const setUser = updateAt('0', updateAt('user', replaceWith('typed')));

// biome-ignore format: one case a line
test.each([
  ['nothing has changed', [account('a'), account('b')], '1'],
  ['the list has shifted', [account('z'), account('a'), account('b')], '2'],
  ['its item was changed and moved', [account('b', 'other'), account('a')], '0'],
])("an edit goes to its item's path when %s", (_name, latest, index) => {
  const { entries, updates } = open([account('a'), account('b')]);
  expect(updates.edit(entries[1], setUser)(latest)).toEqual({ keys: [index, 'user'], value: 'typed' });
});

test.each([
  ['a similar item has taken its position', [account('a'), account('c')]],
  ['two changed items have its id', [account('b', 'x'), account('b', 'y')]],
])('an edit is refused when %s', (_name, latest) => {
  const { entries, updates } = open([account('a'), account('b')]);
  expect(() => updates.edit(entries[1], setUser)(latest)).toThrow(ENGLISH.changedElsewhere);
});

test('a removal still applies when a draft runs it again, after the editor has let go of the entry', () => {
  const { entries, updates } = open(['a', 'b']);
  const { remove } = updates.removal(entries[0]);
  expect(applyUpdate(['a', 'b'], remove)).toEqual(['b']);
  entries.shift();
  expect(applyUpdate(['z', 'a', 'b'], remove)).toEqual(['z', 'b']);
});

test.each([
  [
    ['a', 'c'],
    ['a', 'b', 'c'],
  ],
  [
    ['z', 'a', 'c'],
    ['z', 'a', 'b', 'c'],
  ],
  [
    ['a', 'edited'],
    ['a', 'b', 'edited'],
  ],
  [[], ['b']],
])('a removed entry goes back into %j', (latest, restored) => {
  const { entries, updates } = open(['a', 'b', 'c']);
  const { remove, restore } = updates.removal(entries[1]);
  remove(['a', 'b', 'c']);
  expect(applyUpdate(latest, restore)).toEqual(restored);
});
