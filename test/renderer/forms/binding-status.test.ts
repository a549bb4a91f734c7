// Through Svelte's stores, which need no DOM. test/e2e/binding-status.spec.ts does the same for each framework.
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { settingStore } from '../../../src/renderer/bindings/svelte.ts';
import { createDraft } from '../../../src/renderer/index.ts';
import { fileWith } from '../../support/store.ts';
import { openWithPage } from './connect.ts';

const definition = defineSettings({
  schema: z.object({
    editor: z.object({ size: z.int().min(8).default(14), wrap: z.boolean().default(false) }),
    keys: z.record(z.string(), z.string()).default({ save: 'S', open: 'O' }),
  }),
  merge: ['keys'],
});

function watch(settings, path) {
  const store = settingStore(settings, path);
  const seen = { store };
  for (const [name, readable] of Object.entries({ value: store, ...store })) {
    readable.subscribe?.((value) => {
      seen[name] = value;
    });
  }
  return seen;
}

test('a group or merged record is locked only where nothing can be changed', () => {
  const policyFile = fileWith('policy.json', { editor: { size: 20 }, keys: { save: 'X' } });
  const { page } = openWithPage(definition, undefined, { policyFile });
  const paths = ['editor', 'editor.size', 'editor.wrap', 'keys', 'keys.save', 'keys.open'];
  expect(paths.filter((path) => watch(page, path).locked)).toEqual(['editor.size', 'keys.save']);
});

test("only the user's own value that differs from the default is a change", () => {
  const systemFile = fileWith('system.json', { keys: { save: 'X' } });
  const { page } = openWithPage(definition, { editor: { size: 14, wrap: true } }, { systemFile });
  const paths = ['editor', 'editor.size', 'editor.wrap', 'keys', 'keys.save'];
  expect(paths.filter((path) => watch(page, path).changed)).toEqual(['editor', 'editor.wrap']);
});

test('on a draft, an invalid value stays with its error until it is reverted', async () => {
  const draft = createDraft(openWithPage(definition, { editor: { size: 20 } }).page);
  const size = watch(draft, 'editor.size');
  size.store.set(1);
  await expect.poll(() => size.error?.userMessage).toBe('Enter 8 or more.');
  expect(size.value).toBe(1);
  size.store.revert();
  expect(size).toMatchObject({ value: 20, error: undefined, changed: true });
  expect(draft.dirty).toBe(false);
  size.store.reset();
  expect(size).toMatchObject({ value: 14, changed: false });
  expect(draft.dirty).toBe(true);
});

test("an app's own stand-in for the settings still serves a binding", () => {
  expect(watch({ get: () => 3, subscribe: () => () => {} }, 'size')).toMatchObject({ value: 3, changed: false });
});
