// Files from before the library, and users who go back and forward between releases.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import Store8 from 'electron-store-8';
import Store10 from 'electron-store-10';
import Store12 from 'electron-store-12';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { migrate } from '../../../src/testing.ts';
import { failing } from '../../support/faults.ts';
import { failureOf, fileWith, openStore, schema, scratchFolder } from '../../support/store.ts';

const trace = (name) => (stored) => stored.set('recentFiles', [...(stored.get('recentFiles') ?? []), name]);
const traced = (versions, rest = {}) => ({
  definition: defineSettings({
    schema,
    migrations: Object.fromEntries(versions.map((name) => [name, trace(name)])),
    ...rest,
  }),
});
const KEYS = ['1.0.0', '2.0.0', '4.0.0', '6.0.0'];

describe.each([
  [8, Store8],
  [10, Store10],
  [12, Store12],
])('a file from electron-store %i', (_, Store) => {
  function written(options, values = {}) {
    const store = new Store({ cwd: scratchFolder(), ...options });
    store.set({ theme: 'dark', ...values });
    return store.path;
  }
  const ran = (file, options) => openStore(undefined, { file, ...options }).settings.get('recentFiles');
  const legacyVersion = (stored) => (stored.has('version') ? `${stored.get('version')}.0.0` : undefined);

  test("with the app's own number gets the migrations above it", () => {
    expect(ran(written({}, { version: 4 }), traced(KEYS, { legacyVersion }))).toEqual(['6.0.0']);
    expect(ran(written({}, { version: 3 }), traced(KEYS, { legacyVersion }))).toEqual(['4.0.0', '6.0.0']);
    expect(ran(written({}, { version: 9 }), traced(KEYS, { legacyVersion }))).toEqual([]);
  });

  test('without that number falls back on what electron-store recorded', () => {
    const file = written({ projectVersion: '2.5.0', migrations: { '2.0.0': () => {} } });
    expect(ran(file, traced(KEYS, { legacyVersion }))).toEqual(['4.0.0', '6.0.0']);
  });

  test("with a version above the app's own is logged, with the remedy, which then works", () => {
    const open = (rest) => {
      const file = written({ projectVersion: '5.1.1', migrations: { '1.0.0': () => {} } });
      return openStore(undefined, { file, appVersion: '2.3.0', ...traced(['1.0.0', '2.0.0'], rest) });
    };
    expect(open().logs).toEqual([expect.stringMatching(/5\.1\.1.*2\.3\.0.*legacyVersion/)]);
    const mended = open({ legacyVersion: () => '1.0.0' });
    expect([mended.settings.get('recentFiles'), mended.logs.join().includes('legacyVersion')]).toEqual([
      ['2.0.0'],
      false,
    ]);
  });
});

test.each([
  [8, Store8],
  [10, Store10],
])("a range that electron-store %i left on record means the range's lowest version", (_, Store) => {
  const cwd = scratchFolder();
  // It records each key as it goes, and the last stays when the next step throws.
  const migrations = { '>=2.0.0': (store) => store.set('theme', 'dark'), '3.0.0': () => JSON.parse('') };
  expect(() => new Store({ cwd, projectVersion: '3.0.0', migrations })).toThrow();
  const file = path.join(cwd, 'config.json');
  expect(JSON.parse(fs.readFileSync(file)).__internal__.migrations.version).toBe('>=2.0.0');
  expect(openStore(undefined, { file, ...traced(KEYS) }).settings.get('recentFiles')).toEqual(['4.0.0', '6.0.0']);
});

test.each([
  ['throws', () => JSON.parse('PRIVATE')],
  ['gives no version', () => 'four'],
])('a legacyVersion that %s leaves the file alone', (_, legacyVersion) => {
  const store = openStore({ theme: 'dark' }, traced(KEYS, { legacyVersion }));
  expect([store.stored(), store.codes(), store.settings.get('theme')]).toEqual([
    { theme: 'dark' },
    ['migration-failed'],
    'dark',
  ]);
  expect(store.settings.problems[0].message).toContain('legacyVersion');
});

test('legacyVersion is asked for imports too, cannot change the data, and is not asked once there is a $version', async () => {
  const options = traced(KEYS, { legacyVersion: (stored) => stored.delete('theme') ?? 4 });
  const { settings } = openStore({ $version: '2.0.0' }, options);
  expect(settings.get('recentFiles')).toEqual(['4.0.0', '6.0.0']);
  await settings.importFrom(fileWith('old.json', { theme: 'dark' }));
  expect(settings.get()).toMatchObject({ theme: 'dark', recentFiles: ['6.0.0'] });
});

describe('a file whose content is not known is not migrated as an empty one', () => {
  const migrations = { '2.0.0': (stored) => stored.set('recentFiles', [...stored.get('files')]) };
  const definition = defineSettings({ schema, migrations });

  test('under a wrong key', () => {
    const file = new Store12({ cwd: scratchFolder(), encryptionKey: 'key', defaults: { files: ['a'] } }).path;
    const { settings, codes, folder } = openStore(undefined, { file, definition, encryptionKey: 'wrong' });
    settings.set('theme', 'dark');
    expect(codes()).toEqual(['file-encrypted']);
    settings.dispose();
    expect(fs.readdirSync(folder)).toEqual(['config.json']);
  });

  test('while another program holds it', async () => {
    const file = fileWith('settings.json', { files: ['a'] });
    const held = failing('readFileSync', 'EBUSY', (read) => read === file);
    const { settings, codes } = openStore(undefined, { file, definition });
    expect(codes()).toEqual(['file-unreadable']);
    held.clear();
    await expect.poll(() => settings.get('recentFiles')).toEqual(['a']);
  });
});

describe('a migration', () => {
  const definitionOf = (step) => defineSettings({ schema, migrations: { '2.0.0': step } });

  test.each([
    ['replace', (stored) => stored.replace({ theme: stored.get().look.theme })],
    ['set with no keys', (stored) => stored.set([], { theme: stored.get([]).look.theme })],
  ])('gets the whole document, and swaps it by %s', (_, step) => {
    expect(migrate(definitionOf(step), { look: { theme: 'dark' } })).toEqual({ $version: '2.0.0', theme: 'dark' });
  });

  test.each([[undefined], [[]], ['text']])('that replaces it by %j fails', (given) => {
    expect(
      failureOf(() =>
        migrate(
          definitionOf((stored) => stored.replace(given)),
          { a: 1 },
        ),
      ).code,
    ).toBe('migration-failed');
  });

  test('can still read what it got after it has replaced that', () => {
    const step = (stored) => {
      const old = stored.get();
      stored.replace({});
      stored.set('theme', old.look);
    };
    expect(migrate(definitionOf(step), { look: 'dark' })).toEqual({ $version: '2.0.0', theme: 'dark' });
  });

  test('leaves JSON, whatever it puts into what it got', () => {
    const step = (stored) =>
      void Object.assign(stored.get('anything'), { gone: undefined, big: 1n, set: new Set([1]) });
    const store = openStore('{ "anything": { "gone": 1 } } // mine', { definition: definitionOf(step) });
    expect([store.settings.get('anything'), store.codes()]).toEqual([{ big: '1', set: [1] }, []]);
  });

  test.each([[Symbol('odd')], [Object.create(null)]])(
    'that throws what is no error fails like any other (%#)',
    (thrown) => {
      const step = () => {
        throw thrown;
      };
      expect(openStore({}, { definition: definitionOf(step) }).codes()).toEqual(['migration-failed']);
    },
  );

  test('that returns an object and changes nothing is logged', () => {
    const logsOf = (step) => openStore({ theme: 'dark' }, { definition: definitionOf(step) }).logs.join();
    expect(logsOf((before) => ({ ...before, x: 1 }))).toMatch(/2\.0\.0.*replace/);
    expect(logsOf((stored) => stored.delete('theme') ?? {})).not.toContain('replace');
    expect(logsOf(() => {})).not.toContain('replace');
  });
});

describe('going back and forward', () => {
  const release = (size, migrations) => ({
    definition: defineSettings({
      schema: schema.omit({ editor: true }).extend({ [size]: z.int().default(14), wrap: z.boolean().default(false) }),
      migrations,
    }),
  });
  const steps = {
    '1.0.0': () => {},
    '2.0.0': (stored) => stored.rename('size', 'points'),
    '3.0.0': (stored) => stored.rename('points', 'pixels'),
  };
  const upTo = (count) => Object.fromEntries(Object.entries(steps).slice(0, count));
  const [one, two, three] = [release('size', upTo(1)), release('points', upTo(2)), release('pixels', upTo(3))];
  const first = {
    $version: '1.0.0',
    theme: 'dark',
    size: 10,
    wrap: true,
    recentFiles: ['a'],
    zoomBySite: { a: 1, b: 1 },
  };

  test('what changed on the older version is laid over the newer file, once, after a copy', () => {
    const newer = openStore(first, three);
    newer.settings.set({ theme: 'light', recentFiles: ['a', 'newer'], 'zoomBySite.a': 2 });
    const older = newer.restart(one);
    const before = older.text();
    older.settings.set({ size: 20, recentFiles: ['older', 'a'], 'zoomBySite.b': 3 });
    older.settings.reset('wrap');
    const forward = older.restart().restart(three);
    const values = { theme: 'light', pixels: 20, recentFiles: ['older', 'a', 'newer'], zoomBySite: { a: 2, b: 3 } };
    expect([forward.stored(), forward.copies('replaced').map(String)]).toEqual([
      { $version: '3.0.0', ...values },
      [before],
    ]);
    forward.settings.set('pixels', 30);
    expect(forward.restart().restart(one).restart(three).settings.get('pixels')).toBe(30);
  });

  test('a hand edit of the side file comes along too', () => {
    const older = openStore(first, two).restart(one);
    older.settings.dispose();
    fs.writeFileSync(older.settings.file, JSON.stringify({ ...first, size: 20, note: 'mine' }));
    expect(older.restart(two).stored()).toMatchObject({ points: 20, note: 'mine' });
  });

  test('what changed while a migration was broken comes along once it is mended', () => {
    const broken = openStore(first, release('points', { ...upTo(1), '2.0.0': () => JSON.parse('') }));
    broken.settings.set('theme', 'light');
    expect(broken.restart(two).settings.get()).toMatchObject({ theme: 'light', points: 10, wrap: true });
  });

  test('changes come along from one older version to the next, and on to the newest', () => {
    const second = openStore(first, two);
    second.settings.set('theme', 'system');
    const newest = second.restart(three);
    newest.settings.set('theme', 'light');
    const oldest = newest.restart(one);
    oldest.settings.set({ size: 20, theme: 'system' });
    const between = oldest.restart(two);
    expect([between.settings.get('points'), between.codes()]).toEqual([20, ['newer-file']]);
    between.settings.set('wrap', false);
    expect(between.restart(three).settings.get()).toMatchObject({ pixels: 20, theme: 'system', wrap: false });
  });

  test('the next older version starts from the side file, with what the newest has renamed', () => {
    const beta = (stored) => [stored.rename('points', 'pixels'), stored.rename('recentFiles', 'anything')];
    const newest = release('pixels', { ...upTo(2), '3.0.0': beta });
    const oldest = openStore({ ...first, recentFiles: ['a', 'b'] }, newest).restart(one);
    oldest.settings.set('recentFiles', ['b', 'c']);
    const between = oldest.restart(two);
    expect(between.settings.get()).toMatchObject({ points: 10, recentFiles: ['b', 'c'] });
    expect(between.restart(newest).settings.get()).toMatchObject({ pixels: 10, anything: ['b', 'c'] });
  });

  test('changes are not carried twice when their record could not be removed at once', () => {
    const older = openStore(first, two).restart(one);
    older.settings.set('size', 20);
    failing('unlinkSync', 'EBUSY', (file) => file.endsWith('.split.json'), 1);
    const forward = older.restart(two);
    forward.settings.set('points', 30);
    expect(forward.restart().settings.get('points')).toBe(30);
  });

  describe('what a migration makes up anew at each run', () => {
    const shape = { name: z.string().optional(), servers: z.array(z.looseObject({ host: z.string() })).default([]) };
    const older = { definition: defineSettings({ schema: z.object(shape) }) };
    let clock = Date.UTC(2026, 0);
    function giveIds(stored) {
      const servers = stored.get('servers').map((server) => ({ id: randomUUID(), since: clock++, ...server }));
      stored.set('servers', servers);
      stored.set('name', stored.get('name') ?? randomUUID());
      stored.set(
        'order',
        Array.from(servers, ({ id }) => id),
      );
      stored.set('byId', Object.fromEntries(servers.map(({ id, host }) => [id, { host }])));
    }
    const more = { order: z.array(z.string()).default([]), byId: z.record(z.string(), z.unknown()).default({}) };
    const newer = {
      definition: defineSettings({ schema: z.object({ ...shape, ...more }), migrations: { '1.0.0': giveIds } }),
    };
    function hop(changes) {
      const store = openStore({ servers: [{ host: 'a' }, { host: 'b' }, { host: 'c' }] }, newer);
      const before = store.stored();
      const back = store.restart(older);
      back.settings.set(changes);
      return [before, back.restart(newer).stored()];
    }

    test('is no change, though a value that the user gave in its place is', () => {
      const [before, after] = hop({ name: 'mine' });
      expect(after).toEqual({ ...before, name: 'mine' });
    });

    test('stays in the items that the user kept or changed', () => {
      const [{ name, servers }, after] = hop({ servers: [{ host: 'new' }, { host: 'a' }, { host: 'c', port: 1 }] });
      const added = { id: expect.any(String), since: expect.any(Number), host: 'new' };
      expect([after.name, after.servers]).toEqual([name, [added, servers[0], { ...servers[2], port: 1 }]]);
    });
  });

  test('a side file with no record of its split is left as it is', () => {
    const store = openStore({ $version: '2.0.0', theme: 'light' }, two);
    const side = path.join(store.folder, 'settings.v1.0.0.json');
    fs.writeFileSync(side, JSON.stringify(first));
    expect([store.restart().stored(), store.stored('settings.v1.0.0.json')]).toEqual([
      { $version: '2.0.0', theme: 'light' },
      first,
    ]);
  });

  test('changes that cannot be migrated wait for a release that can', () => {
    const older = openStore(first, two).restart(one);
    older.settings.set('size', 20);
    const picky = older.restart(release('points', { ...upTo(1), '2.0.0': () => JSON.parse('') }));
    expect([picky.settings.get('points'), picky.logs.join()]).toEqual([10, expect.stringContaining('stay there')]);
    expect(picky.restart(two).settings.get('points')).toBe(20);
  });

  test('a migration added below the version that the file has is reported, once', () => {
    const beta = openStore({ $version: '1.0.0' }, traced(['1.0.0', '2.0.0-beta.1']));
    const next = beta.restart(traced(['1.0.0', '1.1.0', '2.0.0-beta.1', '2.0.0']));
    expect(next.settings.get('recentFiles')).toEqual(['2.0.0-beta.1', '2.0.0']);
    expect(next.settings.problems).toMatchObject([
      { code: 'migration-skipped', message: expect.stringContaining('1.1.0') },
    ]);
    expect(next.restart().codes()).toEqual([]);
  });
});

test('z.fromJSONSchema turns an electron-store schema into one of ours', () => {
  const old = {
    volume: { type: 'number', minimum: 1, maximum: 100, default: 50 },
    url: { type: 'string', format: 'uri' },
    window: { type: 'object', properties: { zoom: { type: 'integer', default: 1 } }, default: {} },
  };
  const store = new Store12({ cwd: scratchFolder(), schema: old });
  store.set({ volume: 70, 'window.zoom': 2 });
  const definition = defineSettings({ schema: z.fromJSONSchema({ type: 'object', properties: old }) });
  const { settings } = openStore(undefined, { file: store.path, definition });
  expect([settings.get(), settings.problems]).toEqual([{ volume: 70, window: { zoom: 2 } }, []]);
  expect(failureOf(() => settings.set('volume', 101)).code).toBe('invalid-value');
});
