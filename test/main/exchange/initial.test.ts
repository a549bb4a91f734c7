import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { failing } from '../../support/faults.ts';
import { using } from '../../support/shorthand.ts';
import { failureOf, openStore } from '../../support/store.ts';

const options = using(
  { theme: z.string().default(''), size: z.int().default(1), since: z.date().optional(), plugins: z.object({}) },
  { migrations: { '2.0.0': (stored) => stored.rename('fontSize', 'size') }, extensible: ['plugins'] },
);
const open = (initial, content?) => openStore(content, { ...options, initial });

test('the first values are migrated, checked and saved', () => {
  const plugins = { clock: { $version: '1.0.0', format: '24h' } };
  const store = open(() => ({ fontSize: '20', since: new Date(0), theme: [], plugins }));
  expect(store.stored()).toEqual({ $version: '2.0.0', size: 20, since: '1970-01-01T00:00:00.000Z', plugins });
  expect([store.settings.get('size'), store.settings.problems]).toMatchObject([
    20,
    [{ code: 'invalid-value', path: 'theme' }],
  ]);
});

test.each([
  ['a later change', ({ settings }) => settings.set('theme', 'light')],
  ['reset()', ({ settings }) => settings.reset()],
  ['erase()', ({ settings }) => settings.erase()],
  ['the file is deleted', ({ settings, file }) => [settings.dispose(), fs.unlinkSync(file)]],
])('it does not run again after %s', async (_, change) => {
  const initial = vi.fn(() => ({ theme: 'dark' }));
  const store = open(initial);
  await change(store);
  expect([store.restart().settings.get('theme') === 'dark', initial.mock.calls.length]).toEqual([false, 1]);
});

test('it does not run again when it had nothing to give', () => {
  const initial = vi.fn(() => undefined);
  expect([open(initial).restart().codes(), initial.mock.calls.length]).toEqual([[], 1]);
});

test('it never runs for a store that has had a file', async () => {
  const initial = vi.fn(() => ({ theme: 'dark' }));
  const store = open(initial, {});
  await store.settings.erase();
  store.restart();
  expect(initial).not.toHaveBeenCalled();
});

test.each([
  ['throws', () => JSON.parse('PRIVATE')],
  ['is async', async () => ({ theme: 'dark' })],
  ['returns no object', () => 'PRIVATE'],
])("one that %s is a problem, and the next start tries again without undoing the user's changes", (_, initial) => {
  const store = open(initial);
  expect([store.codes(), store.logs.join().includes('PRIVATE')]).toEqual([['migration-failed'], false]);
  store.settings.set('theme', 'mine');
  const again = store.restart({ initial: () => ({ theme: 'dark', fontSize: 20 }) });
  expect([again.settings.get(), again.codes()]).toMatchObject([{ theme: 'mine', size: 20 }, []]);
});

test('values that could not be saved are asked for again', () => {
  const initial = vi.fn(() => ({ theme: 'dark' }));
  const fault = failing('renameSync', 'ENOSPC', (_from, to) => to.endsWith('settings.json'));
  const store = open(initial);
  store.settings.dispose();
  fault.clear();
  expect([store.restart().stored().theme, initial.mock.calls.length]).toEqual(['dark', 2]);
});

test('it must be a function', () => {
  expect(failureOf(() => open({ theme: 'dark' })).code).toBe('invalid-option');
});
