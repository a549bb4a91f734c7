// What the file holds for an item beyond the schema stays with that item, as it does through a store's own writes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { createDraft } from '../../../src/renderer/index.ts';
import { openWithPage } from './connect.ts';

const account = z.object({ host: z.string().trim(), folders: z.array(z.object({ name: z.string() })).default([]) });
const definition = defineSettings({ schema: z.object({ accounts: z.array(account).default([]) }) });

const folders = [
  { name: 'in', extra: 1 },
  { name: 'out', extra: 2 },
];
const STORED = { accounts: ['a', 'b', 'c'].map((host) => ({ host, folders, password: `PW-${host}` })) };

async function storedAfter(write, isDraft) {
  const { page, main, stored } = openWithPage(definition, STORED);
  const settings = isDraft ? createDraft(page) : page;
  await write(settings);
  await settings.commit?.();
  await page.flush();
  main.dispose();
  return stored().accounts;
}

const passwords = (accounts) => accounts.map(({ host, password }) => [host, password]);

test('a renamed item keeps its own, though others come and go, and one takes its old name', async () => {
  const accounts = await storedAfter(async (draft) => {
    await draft.set('accounts.1.host', 'office ');
    await draft.update('accounts', (list) => [...list.slice(1), { host: 'b' }]);
    draft.update('accounts.1', (item) => ({ ...item, host: 'home ' }));
  }, true);
  expect(passwords(accounts)).toEqual([
    ['office', 'PW-b'],
    ['home', 'PW-c'],
    ['b', undefined],
  ]);
});

const WRITES = {
  rename: (settings, index, name) => settings.set(['accounts', index, 'host'], name),
  renameFolder: (settings, index, name) => settings.set(['accounts', index, 'folders', 0, 'name'], name),
  reverseFolders: (settings, index) => settings.update(['accounts', index, 'folders'], (list) => list.toReversed()),
  reverse: (settings) => settings.update('accounts', (list) => list.toReversed()),
  replace: (settings, index, host) =>
    settings.update('accounts', (list) => [...list.toSpliced(index, 1), { host, folders: [{ name: 'new' }] }]),
};

test('random edits leave the same file through a draft as through the store', async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(WRITES)), fc.nat(2)), { maxLength: 6 });
  const property = fc.asyncProperty(steps, async (script) => {
    const write = async (settings) => {
      for (const [step, [name, index]] of script.entries()) await WRITES[name](settings, index, `name${step}`);
    };
    expect(await storedAfter(write, true)).toEqual(await storedAfter(write, false));
  });
  await fc.assert(property, { seed: 24, numRuns: 40 });
});
