import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { createTestSettings } from '../../../src/testing.ts';
import { pagesOf } from '../../support/pages.ts';
import { using, V } from '../../support/shorthand.ts';
import { failureOf, fileWith, openStore } from '../../support/store.ts';

describe('a merged record', () => {
  const withDefaults = (defaults, key = z.string()) =>
    using({ hotkeys: z.record(key, z.string()).default(defaults) }, { merge: ['hotkeys'] });
  const options = withDefaults({ save: 'S', open: 'O' });
  const managed = () => ({
    ...options,
    systemFile: fileWith('system.json', { hotkeys: { help: 'H' } }),
    policyFile: fileWith('policy.json', { 'hotkeys.quit': 'Q' }),
  });

  test.each([
    ['text', z.string(), z.string()],
    ['an enum', z.enum(['save', 'open']), z.enum(['save', 'open', 'print'])],
  ])("with keys of %s stores only the user's entries, so a new default reaches them", (_, key, laterKey) => {
    const store = openStore(undefined, withDefaults({ save: 'S', open: 'O' }, key));
    store.settings.set('hotkeys', { ...store.settings.get('hotkeys'), save: 'F2' });
    const later = store.restart(withDefaults({ save: 'S', open: 'O2', print: 'P' }, laterKey));
    expect([later.stored().hotkeys, later.settings.get('hotkeys')]).toEqual([
      { save: 'F2' },
      { save: 'F2', open: 'O2', print: 'P' },
    ]);
    later.settings.reset('hotkeys.save');
    expect(later.restart().stored()).toEqual(V);
  });

  test('takes each entry from its highest layer, and says which, in a page too', async () => {
    const store = openStore(
      { hotkeys: { save: 'F2', quit: 'mine' } },
      { ...managed(), overrides: { 'hotkeys.run': 'R' } },
    );
    const { connect, settle } = pagesOf(store.service);
    const page = connect().settings;
    await settle(page.set('hotkeys.open', 'O'));
    for (const settings of [store.settings, page, connect().settings]) {
      expect(settings.get('hotkeys')).toEqual({ save: 'F2', open: 'O', help: 'H', run: 'R', quit: 'Q' });
      const sources = ['save', 'open', 'help', 'run', 'none'].map((key) => settings.inspect(['hotkeys', key]).source);
      expect(sources).toEqual(['user', 'user', 'system', 'override', 'default']);
      expect([settings.inspect('hotkeys.quit').locked, settings.inspect('hotkeys.save')]).toEqual([
        true,
        { value: 'F2', defaultValue: 'S', source: 'user', locked: false },
      ]);
    }
  });

  test("is locked only in the policy's entries", async () => {
    const { settings, stored } = openStore({ ...V, hotkeys: { save: 'F2', quit: 'mine' } }, managed());
    const attempts = [
      () => settings.set('hotkeys.quit', 'Q'),
      () => settings.reset('hotkeys.quit'),
      () => settings.set('hotkeys', { quit: 'X' }),
      () => settings.update('hotkeys', ({ quit, ...rest }) => rest),
    ];
    for (const attempt of attempts) expect(failureOf(attempt)).toMatchObject({ code: 'locked', path: 'hotkeys.quit' });
    settings.update('hotkeys', (all) => ({ ...all, find: 'F' }));
    await settings.flush();
    expect(stored().hotkeys).toEqual({ save: 'F2', quit: 'mine', find: 'F' });
    settings.reset('hotkeys');
    await settings.flush();
    expect([stored().hotkeys, settings.get('hotkeys.save')]).toEqual([{ quit: 'mine' }, 'S']);
  });

  test('is imported and exported by entry', async () => {
    const { settings, folder } = openStore({ hotkeys: { save: 'F2' } }, managed());
    const report = await settings.importFrom(fileWith('in.json', { hotkeys: { open: 'F3', quit: 'X' } }));
    expect(report).toMatchObject({ applied: ['hotkeys'], skipped: [{ code: 'locked', path: 'hotkeys.quit' }] });
    await settings.exportTo(path.join(folder, 'out.json'));
    expect(JSON.parse(fs.readFileSync(path.join(folder, 'out.json'))).hotkeys).toEqual({ save: 'F2', open: 'F3' });
  });

  test('is checked beside its defaults, in a set and in the file alike', () => {
    const hotkeys = z
      .record(z.string(), z.string())
      .refine((all) => 'save' in all)
      .default({ save: 'S' });
    const store = openStore(undefined, using({ hotkeys }, { merge: ['hotkeys'] }));
    store.settings.set('hotkeys.open', 'O');
    expect(store.restart().settings.get('hotkeys')).toEqual({ save: 'S', open: 'O' });
  });

  test("shows a page its own write at once, also beside a policy's entry", () => {
    const page = pagesOf(openStore(undefined, managed()).service).connect().settings;
    page.update('hotkeys', (all) => ({ ...all, find: 'F' }));
    expect(page.get('hotkeys.find')).toBe('F');
  });

  test('keeps an entry whose key the schema tidies', () => {
    expect(
      openStore({ hotkeys: { Find: 'F' } }, withDefaults({}, z.string().toLowerCase())).settings.get('hotkeys'),
    ).toEqual({ find: 'F' });
  });

  test('takes an override that goes inside an entry', () => {
    const servers = z
      .record(z.string(), z.object({ host: z.string(), port: z.int() }))
      .default({ work: { host: 'H', port: 1 } });
    const { settings } = openStore(undefined, {
      ...using({ servers }, { merge: ['servers'] }),
      overrides: { 'servers.work.port': '5' },
    });
    expect(settings.get('servers')).toEqual({ work: { host: 'H', port: 5 } });
  });

  test('stores an entry whole, so that it outlives the default that it came from', () => {
    const entry = z.object({ name: z.string(), port: z.int().default(22) });
    const withHosts = (hosts) => using({ hosts: z.record(z.string(), entry).default(hosts) }, { merge: ['hosts'] });
    const store = openStore({ ...V, hosts: { own: { name: 'O' } } }, withHosts({ home: { name: 'H', port: 1 } }));
    store.settings.set('hosts.home.port', 5);
    expect(store.restart(withHosts({})).settings.get('hosts.home')).toEqual({ name: 'H', port: 5 });
  });

  test('works in the test double', async () => {
    const settings = createTestSettings(options.definition);
    await settings.set('hotkeys.save', 'F2');
    expect(['hotkeys.save', 'hotkeys.open'].map((at) => settings.inspect(at).source)).toEqual(['user', 'default']);
    await settings.reset('hotkeys.save');
    expect(settings.get('hotkeys')).toEqual({ save: 'S', open: 'O' });
  });

  test('must be a record', () => {
    for (const merge of [['size'], ['none'], 'size'])
      expect(failureOf(() => using({ size: z.int().default(1) }, { merge })).code).toBe('invalid-definition');
  });
});
