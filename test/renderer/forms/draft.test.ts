import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { createDraft } from '../../../src/renderer/index.ts';
import { ask } from '../../../src/renderer/link.ts';
import { createTestSettings } from '../../../src/testing.ts';
import { fileWith } from '../../support/store.ts';
import { openWithPage } from './connect.ts';

const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['light', 'dark']).default('light'),
    name: z.string().trim().min(3).default('Ada'),
    editor: z.object({
      fontSize: z.int().min(8).default(14),
      wrap: z.boolean().default(false),
      build: z.int().default(1),
      token: z.string().default('TOP-SECRET'),
    }),
    range: z
      .object({ low: z.int().default(1), high: z.int().default(5) })
      .refine(({ low, high }) => low < high, { path: ['high'], message: 'Must be above the low end.' }),
    quota: z.object({ used: z.int().default(0), limit: z.int().default(4711) }).superRefine(({ used, limit }, ctx) => {
      if (used > limit) ctx.addIssue({ code: 'custom', path: ['limit'], message: `The limit is ${limit}.` });
    }),
    servers: z.array(z.object({ id: z.string(), port: z.int().min(1) })).default([
      { id: 'a', port: 1 },
      { id: 'b', port: 2 },
    ]),
    zoom: z.record(z.string(), z.number()).default({}),
    keys: z.record(z.string(), z.string()).default({ save: 'S', open: 'O' }),
    plugins: z.object({}),
  }),
  access: { 'editor.build': 'read-only', 'editor.token': 'main-only', 'quota.limit': 'main-only' },
  extensible: ['plugins'],
  merge: ['keys'],
});

function open(content?, options?) {
  const store = openWithPage(definition, content, options);
  /** Resolves when the page and the draft have heard of all that main has done. */
  const settle = () => store.page.flush().then(() => draft.flush());
  const draft = createDraft(store.page);
  return { ...store, draft, settle };
}

const errorsOf = (draft) => draft.errors.map(({ path, userMessage }) => [path, userMessage]);

describe('staging', () => {
  test('shows a change at once, and nobody else sees it', async () => {
    const { draft, page, main, file, settle } = open();
    const staged = draft.set('editor.fontSize', 20);
    expect([draft.get('editor.fontSize'), draft.get().editor.fontSize, draft.dirty]).toEqual([20, 20, true]);
    expect(draft.inspect('editor.fontSize')).toEqual({ value: 20, defaultValue: 14, source: 'user', locked: false });
    await staged;
    await settle();
    expect([page.get('editor.fontSize'), main.get('editor.fontSize'), fs.existsSync(file)]).toEqual([14, 14, false]);
  });

  test('gives the same objects until they change', async () => {
    const { draft, page } = open();
    await draft.set('editor.fontSize', 20);
    const [all, editor] = [draft.get(), draft.get('editor')];
    expect(draft.get()).toBe(all);
    expect(all.range).toBe(page.get('range'));
    await draft.set('theme', 'dark');
    expect(draft.get('editor')).toBe(editor);
    expect(draft.get()).not.toBe(all);
  });

  test('a value that is back as it was saved is no longer touched', async () => {
    const { draft } = open();
    await draft.set('theme', 'dark');
    await draft.set('theme', 'light');
    await draft.set('name', 'Ada ');
    await draft.reset('editor');
    expect(draft.dirty).toBe(false);
  });

  test('tells its subscribers of its own changes, of those from elsewhere, and of a discard', async () => {
    const { draft, main, settle } = open();
    const [changes, sizes, statuses] = [[], [], []];
    draft.subscribe((list) => changes.push(...list.map(({ path, value, previous }) => [path, previous, value])));
    draft.subscribe('editor.fontSize', (size) => sizes.push(size));
    draft.onStatus(({ dirty, errors }) => statuses.push([dirty, errors.length]));
    await draft.set('editor.fontSize', 2);
    main.set({ theme: 'dark', 'editor.fontSize': 30 });
    await settle();
    draft.discard();
    expect(changes).toEqual([
      ['editor.fontSize', 14, 2],
      ['theme', 'light', 'dark'],
      ['editor.fontSize', 2, 30],
    ]);
    expect(sizes).toEqual([2, 30]);
    expect(statuses).toEqual([
      [true, 0],
      [true, 1],
      [false, 0],
    ]);
  });

  test("starts at a plugin's path, and reports the edits that went with the plugin", async () => {
    const { main, page, at } = open();
    const clock = main.extend('plugins.clock', defineSettings({ schema: z.object({ hours: z.int().default(12) }) }));
    await page.flush();
    const draft = createDraft(at('plugins.clock'));
    draft.set('hours', 24);
    await draft.commit();
    expect(clock.get('hours')).toBe(24);
    await draft.set('hours', 6);
    clock.dispose();
    await page.flush();
    await expect(draft.commit()).rejects.toMatchObject({ code: 'unknown-path' });
  });

  test('refuses what is no store, a draft of a draft, and use after dispose', async () => {
    const draft = createDraft(createTestSettings(definition));
    expect(() => createDraft({})).toThrow(/connectSettings/);
    expect(() => createDraft(draft)).toThrow(/draft already/);
    await draft.set('theme', 'dark');
    draft.dispose();
    expect(draft.dirty).toBe(false);
    await expect(draft.set('theme', 'dark')).rejects.toMatchObject({ code: 'disposed' });
    await expect(draft.commit()).rejects.toMatchObject({ code: 'disposed' });
  });
});

describe('checking', () => {
  test('each bad field has its own error, which goes when it is fixed', async () => {
    const { draft } = open();
    await draft.set({ name: 'x', 'editor.fontSize': Number.NaN, 'servers.0.port': 0, 'servers.1.port': 0.5 });
    expect(errorsOf(draft)).toEqual([
      ['name', 'Enter at least 3 characters.'],
      ['editor.fontSize', 'Enter a number.'],
      ['servers.0.port', 'Enter 1 or more.'],
      ['servers.1.port', 'Enter a whole number.'],
    ]);
    expect(draft.get('name')).toBe('x');
    await draft.set({ name: 'Grace', 'servers.0.port': 80 });
    expect(draft.errors.map(({ path }) => path)).toEqual(['editor.fontSize', 'servers.1.port']);
  });

  test('two values that only fit together can be staged one after the other', async () => {
    const { draft, main } = open();
    await draft.set('range.low', 10);
    expect(errorsOf(draft)).toEqual([['range.high', 'Must be above the low end.']]);
    await draft.set('range.high', 20);
    expect(draft.errors).toEqual([]);
    await draft.commit();
    expect(main.get('range')).toEqual({ low: 10, high: 20 });
  });

  test('a change elsewhere can make it invalid', async () => {
    const { draft, main, settle } = open();
    await draft.set('range.low', 4);
    main.set('range.high', 3);
    await settle();
    expect(errorsOf(draft)).toEqual([['range.high', 'Must be above the low end.']]);
  });

  test.each([
    ['forbidden', { 'editor.build': 2 }],
    ['unknown-path', { 'editor.token': 'x' }],
    ['unknown-path', { 'editor.size': 2 }],
    ['unknown-path', { 'servers.2.port': 2 }],
    ['locked', { name: 'Grace' }],
    ['locked', { 'keys.open': 'P' }],
    ['locked', { keys: { open: 'P' } }],
    ['invalid-value', { zoom: { a: () => 1 } }],
  ])('refuses with %s, and stages none of the batch: %o', async (code, values) => {
    const { draft } = open(undefined, { policyFile: fileWith('policy.json', { name: 'Fixed', keys: { open: 'O' } }) });
    await expect(draft.set({ theme: 'dark', ...values })).rejects.toMatchObject({ code });
    expect([draft.get('theme'), draft.dirty]).toEqual(['light', false]);
  });

  test('says nothing of what is main-only', async () => {
    const { draft, link, wire, main } = open();
    await draft.set('quota.used', 5000);
    expect(errorsOf(draft)).toEqual([[undefined, 'The change does not fit the other settings. Try another value.']]);
    await expect(draft.commit()).rejects.toMatchObject({ code: 'invalid-value', path: undefined });

    const refusalAt = async (keys) => (await ask(link, 'commitDraft', [['set', keys, 'x']])).results[0].refusal;
    expect(wire.join()).not.toMatch(/TOP-SECRET|4711|limit|token/);
    const [hidden, unknown] = [await refusalAt(['editor', 'token']), await refusalAt(['editor', 'other'])];
    expect(JSON.stringify(hidden).replaceAll('token', 'other')).toBe(JSON.stringify(unknown));
    expect((await refusalAt(['editor', 'build']))[0]).toBe('forbidden');
    expect((await refusalAt(['editor']))[0]).toBe('unknown-path');
    expect(main.get('editor')).toEqual({ fontSize: 14, wrap: false, build: 1, token: 'TOP-SECRET' });
  });

  const reset = ['reset', ['theme']];
  test.each([[undefined], [[['erase', ['theme']]]], [['theme']], [[reset, reset]]])(
    'main refuses the malformed question %j',
    async (staged) => {
      await expect(ask(open().link, 'commitDraft', staged)).rejects.toMatchObject({ code: 'invalid-message' });
    },
  );
});

describe('commit', () => {
  test('writes sets and resets as one change, and the page has them when it resolves', async () => {
    const { draft, page, main, stored } = open({ name: 'Grace', editor: { wrap: true, build: 7 } });
    const heard = [];
    main.subscribe((changes) => heard.push(changes.map(({ path }) => path)));
    draft.set('theme', 'dark');
    draft.reset('name');
    draft.reset('editor');
    await draft.commit();
    expect([page.get('theme'), draft.dirty, draft.get('editor.build')]).toEqual(['dark', false, 7]);
    expect(heard).toEqual([['theme', 'name', 'editor.wrap']]);
    await draft.flush();
    expect(stored()).toMatchObject({ theme: 'dark', editor: { build: 7 } });
    expect([stored().name, stored().editor.wrap]).toEqual([undefined, undefined]);
  });

  test('writes nothing while one field is bad, and keeps the draft', async () => {
    const { draft, main } = open();
    draft.set({ theme: 'dark', 'editor.fontSize': 1 });
    await expect(draft.commit()).rejects.toMatchObject({ path: 'editor.fontSize', userMessage: 'Enter 8 or more.' });
    expect([main.get('theme'), draft.get('theme'), draft.errors.length]).toEqual(['light', 'dark', 1]);
  });

  test.each(['heard', 'not yet heard'])("keeps another window's changes, which it has %s of", async (timing) => {
    const { draft, main, settle } = open();
    await draft.set('editor', { ...draft.get('editor'), fontSize: 20 });
    await draft.update('range', (range) => ({ ...range, high: range.high + 1 }));
    await draft.set(['zoom', 'a.com'], 2);
    await draft.set('servers.1.port', 22);
    await draft.update('servers', (servers) => [...servers, { id: 'ours', port: 3 }]);
    main.set({ theme: 'dark', 'editor.wrap': true, 'range.high': 50, zoom: { 'b.com': 3 } });
    main.update('servers', (servers) => [{ id: 'theirs', port: 9 }, servers[0], { id: 'b', port: 5 }]);
    if (timing === 'heard') await settle();
    await draft.commit();
    expect(main.get()).toMatchObject({
      theme: 'dark',
      editor: { fontSize: 20, wrap: true },
      range: { high: 51 },
      zoom: { 'a.com': 2, 'b.com': 3 },
    });
    expect(main.get('servers').map(({ id, port }) => id + port)).toEqual(['theirs9', 'a1', 'b22', 'ours3']);
  });

  test('refuses once when an edited item was removed elsewhere, and writes to no other', async () => {
    const { draft, main } = open();
    await draft.set({ theme: 'dark', 'servers.0.port': 80 });
    main.update('servers', (servers) => servers.slice(1));
    await expect(draft.commit()).rejects.toMatchObject({ code: 'list-changed', path: 'servers' });
    expect(main.get('theme')).toBe('light');
    await draft.commit();
    expect([main.get('theme'), main.get('servers')]).toEqual(['dark', [{ id: 'b', port: 2 }]]);
  });

  test('refuses once when a policy has locked a staged setting', async () => {
    const policyFile = fileWith('policy.json', {});
    const { draft, main, settle } = open(undefined, { policyFile });
    await draft.set({ theme: 'dark', name: 'Grace' });
    fs.writeFileSync(policyFile, '{ "name": "Ada" }');
    await expect.poll(() => draft.inspect('name'), { timeout: 10_000 }).toMatchObject({ value: 'Ada', locked: true });
    await settle();
    await expect(draft.commit()).rejects.toMatchObject({ code: 'locked', path: 'name' });
    expect(main.get('theme')).toBe('light');
    await draft.commit();
    expect(main.get('theme')).toBe('dark');
  });

  test('keeps what is staged while it is on its way, and applies nothing twice', async () => {
    const { draft, main } = open();
    const append = (id) => draft.update('servers', (servers) => [...servers, { id, port: 1 }]);
    append('c');
    await draft.set('theme', 'dark');
    main.subscribe('theme', (theme) => theme === 'dark' && draft.set('theme', 'light') && append('d'));
    await draft.commit();
    expect([main.get('theme'), draft.get('theme'), draft.dirty]).toEqual(['dark', 'light', true]);
    await Promise.all([draft.commit(), draft.commit()]);
    expect(main.get('servers').map(({ id }) => id)).toEqual(['a', 'b', 'c', 'd']);
    expect(main.get('theme')).toBe('light');
  });

  test('is not undone by a discard that follows at once', async () => {
    const { draft, main } = open();
    draft.set('theme', 'dark');
    const committed = draft.commit();
    draft.discard();
    await committed;
    expect(main.get('theme')).toBe('dark');
  });
});

describe('layers', () => {
  test("a reset shows the administrator's default", async () => {
    const { draft } = open({ name: 'Grace' }, { systemFile: fileWith('system.json', { name: 'Staff' }) });
    await draft.reset('name');
    expect(draft.inspect('name')).toMatchObject({ value: 'Staff', source: 'system' });
  });

  test('a reset removes a value that the file holds and the schema rejects', async () => {
    const { draft, stored } = open({ name: 'x' });
    draft.reset('name');
    await draft.commit();
    await draft.flush();
    expect(stored().name).toBeUndefined();
  });

  test('a merged record is set and reset by the entry', async () => {
    const { draft, stored } = open({ keys: { save: 'X', mine: 'M', kept: 'K' } });
    draft.reset('keys.save');
    draft.reset('keys.mine');
    expect(draft.get('keys')).toEqual({ save: 'S', open: 'O', kept: 'K' });
    await draft.set('keys.added', 'A');
    expect(['save', 'kept', 'added'].map((key) => draft.inspect(['keys', key]).source)).toEqual([
      'default',
      'user',
      'user',
    ]);
    await draft.commit();
    await draft.flush();
    expect(stored().keys).toEqual({ kept: 'K', added: 'A' });

    await draft.reset('keys');
    await draft.set('keys.open', 'P');
    await draft.commit();
    await draft.flush();
    expect(stored().keys).toEqual({ open: 'P' });
  });

  test("an override's entries are not saved with the user's", async () => {
    const { draft, stored } = open(undefined, { overrides: { zoom: { run: 9 } } });
    await draft.set('zoom.mine', 2);
    await draft.commit();
    await draft.flush();
    expect(stored().zoom).toEqual({ mine: 2 });
  });
});
