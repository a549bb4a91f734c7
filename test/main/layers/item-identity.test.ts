// What the schema does not know of a list's item stays with that item, and with no other.
import { expect, test } from 'vitest';
import * as z from 'zod';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

const account = z.object({ host: z.string(), user: z.string() });
const work = { host: 'work', user: 'u' };

async function saved(list, change, accounts = [{ ...work, password: 'PW' }]) {
  const store = openStore({ ...V, accounts }, using({ accounts: list.default([]) }));
  change(store.settings);
  await store.settings.flush();
  return [store.stored().accounts, copiesOf(store).map((copy) => copy.accounts[0].password)];
}
const updateTo = (items) => (settings) => settings.update('accounts', () => items);

test('an item with another id is new, however alike, and the old one is kept in a backup', async () => {
  const home = { host: 'home', user: 'u' };
  expect(await saved(z.array(account), updateTo([home]))).toEqual([[home], ['PW']]);
});

test('an item with the same id is itself, however much changes', async () => {
  const changed = { host: 'work', user: 'other' };
  expect(await saved(z.array(account), updateTo([changed]))).toEqual([[{ ...changed, password: 'PW' }], []]);
});

test('`itemId` names the id', async () => {
  const list = z.array(account).meta({ itemId: 'user' });
  expect(await saved(list, updateTo([{ host: 'home', user: 'u' }]))).toEqual([
    [{ host: 'home', user: 'u', password: 'PW' }],
    [],
  ]);
  expect(await saved(list, updateTo([{ host: 'work', user: 'v' }]))).toEqual([[{ host: 'work', user: 'v' }], ['PW']]);
});

test('a field named `id` comes before the first text', async () => {
  const list = z.array(account.extend({ id: z.int() }));
  const result = await saved(list, updateTo([{ ...work, id: 2 }]), [{ ...work, id: 1, password: 'PW' }]);
  expect(result).toEqual([[{ ...work, id: 2 }], ['PW']]);
});

test('an id that two items share tells nothing', async () => {
  const accounts = [
    { ...work, password: 'PW' },
    { host: 'work', user: 'v' },
  ];
  const changed = { host: 'work', user: 'w' };
  expect(await saved(z.array(account), updateTo([changed]), accounts)).toEqual([[changed], ['PW']]);
});

test('an item whose id is written by its path is itself', async () => {
  const result = await saved(z.array(account), (settings) => settings.set('accounts.0.host', 'office'));
  expect(result).toEqual([[{ host: 'office', user: 'u', password: 'PW' }], []]);
});

test('replacing an account on an older version does not delete an unrelated one on the newer', () => {
  const shape = { accounts: z.array(account).default([]) };
  const [older, newer] = [using(shape), using(shape, { migrations: { '1.0.0': () => {} } })];
  const store = openStore({ ...V, accounts: [work] }, newer);
  store.settings.set('accounts', [{ host: 'home', user: 'u' }]);
  const back = store.restart(older);
  back.settings.set('accounts', []);
  expect(back.restart(newer).settings.get('accounts')).toEqual([{ host: 'home', user: 'u' }]);
});
