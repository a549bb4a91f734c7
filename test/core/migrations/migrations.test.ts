import fs from 'node:fs';
import path from 'node:path';
import Store from 'electron-store-12';
import { describe, expect, test, vi } from 'vitest';
import { defineSettings } from '../../../src/index.ts';
import { failureOf, openStore, schema, scratchFolder } from '../../support/store.ts';

const version = (migrations) => ({ definition: defineSettings({ schema, migrations }) });
const size = (fontSize) => ({ editor: { fontSize } });
const moveSize = (stored) => stored.rename('size', 'editor.fontSize');
const trace = (name) => (stored) => stored.set('recentFiles', [...(stored.get('recentFiles') ?? []), name]);
const traced = (...versions) => version(Object.fromEntries(versions.map((name) => [name, trace(name)])));

test('migrations above $version run in semver order, once each', () => {
  const all = traced('10.0.0', '2.0.0', '1.0.0', '2.0.0-beta.1');
  const store = openStore({ $version: '1.0.0' }, all);
  const ran = ['2.0.0-beta.1', '2.0.0', '10.0.0'];
  expect(store.stored()).toEqual({ $version: '10.0.0', recentFiles: ran });
  expect(store.restart().settings.get('recentFiles')).toEqual(ran);
});

test('none runs on a fresh install, or on the file that it then makes', () => {
  const migration = vi.fn();
  const store = openStore(undefined, version({ '2.0.0': (stored) => migration(stored) }));
  store.settings.set('theme', 'dark');
  expect(store.restart().stored()).toEqual({ $version: '2.0.0', theme: 'dark' });
  expect(migration).not.toHaveBeenCalled();
});

test('they run before validation, after a copy is made, and comments survive', () => {
  const old = '{\n  "$version": "1.0.0",\n  // at night\n  "theme": "dark",\n  "size": "20pt"\n}\n';
  const strip = (stored) => stored.set('editor.fontSize', Number.parseInt(stored.get('editor.fontSize'), 10));
  const { settings, text } = openStore(old, version({ '2.0.0': moveSize, '3.0.0': strip }));
  expect([settings.get('editor.fontSize'), settings.problems]).toEqual([20, []]);
  expect(text('settings.v1.0.0.json')).toBe(old);
  expect(text()).toBe(old.replace('1.0.0', '3.0.0').replace('"size": "20pt"', '"editor": {\n    "fontSize": 20\n  }'));
});

test('a migration finds flat keys', () => {
  const double = (stored) => stored.set('editor.fontSize', stored.get('editor').fontSize * 2);
  expect(openStore({ 'editor.fontSize': 10 }, version({ '2.0.0': double })).settings.get('editor.fontSize')).toBe(20);
});

test('an old file put in place while the app runs is migrated', async () => {
  const { settings, write } = openStore({ $version: '2.0.0' }, version({ '2.0.0': moveSize }));
  write({ $version: '1.0.0', size: 20 });
  await expect.poll(() => settings.get('editor.fontSize')).toBe(20);
});

test('a damaged old file is repaired, then migrated', () => {
  const { settings, stored } = openStore('{ "$version": "1.0.0", "size": 20, "the', version({ '2.0.0': moveSize }));
  expect([settings.get('editor.fontSize'), stored().$version]).toEqual([20, '2.0.0']);
});

test.each([
  ['2', () => {}, 'semver'],
  ['>=2.0.0', () => {}, 'semver'],
  ['v2.0.0', () => {}, 'semver'],
  ['2.0.0', async () => {}, 'synchronous'],
  ['2.0.0', 'rename', 'function'],
])('the migration %j: %o is refused', (key, migration, word) => {
  expect(failureOf(() => version({ [key]: migration }))).toMatchObject({
    code: 'invalid-definition',
    message: expect.stringContaining(word),
  });
});

describe('the file is left untouched, and the app works on its own', () => {
  const fails = () => {
    throw new Error('PRIVATE');
  };

  test.each([
    ['throws', fails],
    ['returns a promise', () => Promise.resolve()],
  ])('when a migration %s, until a later release mends it', (_, failing) => {
    const old = '{ "$version": "1.0.0", "theme": "dark", "size": 20 }';
    const store = openStore(old, version({ '2.0.0': moveSize, '3.0.0': failing }));
    const { settings } = store;
    expect([settings.get('theme'), settings.get('editor.fontSize'), store.codes()]).toEqual([
      'dark',
      14,
      ['migration-failed'],
    ]);
    expect(settings.file).toBe(path.join(store.folder, 'settings.v3.0.0.json'));
    expect(store.logs.join()).not.toContain('PRIVATE');
    settings.set('editor.wrap', true);
    const again = store.restart();
    expect([again.settings.get('editor.wrap'), again.text()]).toEqual([true, old]);
    expect(again.restart(version({ '2.0.0': moveSize, '3.0.0': () => {} })).settings.get('editor.fontSize')).toBe(20);
  });

  test('after a downgrade, from the copy made before the upgrade', () => {
    const [one, two] = [traced('1.0.0'), traced('1.0.0', '2.0.0')];
    const upgraded = openStore({ $version: '1.0.0', theme: 'dark' }, two);
    upgraded.settings.set('theme', 'light');
    const downgraded = upgraded.restart(one);
    expect([downgraded.settings.get('theme'), downgraded.codes()]).toEqual(['dark', ['newer-file']]);
    downgraded.settings.set('editor.wrap', true);
    const forward = downgraded.restart(two);
    expect(forward.stored()).toEqual({
      $version: '2.0.0',
      theme: 'light',
      recentFiles: ['2.0.0'],
      editor: { wrap: true },
    });
    expect(forward.codes()).toEqual([]);
    expect(forward.stored('settings.v1.0.0.json')).toEqual({
      $version: '1.0.0',
      theme: 'dark',
      editor: { wrap: true },
    });
  });

  test.each(['9.0.0', 'banana'])('at $version %s with no copy, from the values that still validate', ($version) => {
    const newer = JSON.stringify({ $version, theme: 'sepia', editor: { fontSize: 20 }, novelty: 1 });
    const { text, stored, codes } = openStore(newer, traced('1.0.0'));
    expect([text(), codes()]).toEqual([newer, ['newer-file']]);
    expect(stored('settings.v1.0.0.json')).toEqual({ $version: '1.0.0', editor: { fontSize: 20 } });
  });

  test('when a newer instance upgrades it meanwhile', async () => {
    const { settings, write, stored } = openStore({ $version: '1.0.0' }, traced('1.0.0'));
    settings.set('theme', 'dark');
    write({ $version: '2.0.0' });
    await settings.flush();
    expect([stored(), stored('settings.v1.0.0.json').theme]).toEqual([{ $version: '2.0.0' }, 'dark']);
  });

  test('when a newer file is damaged too', () => {
    const newer = '{ "$version": "9.0.0", "theme": "dark", "edi';
    const { settings, text } = openStore(newer);
    expect([settings.get('theme'), text()]).toEqual(['dark', newer]);
  });
});

describe('a key that was typed loosely', () => {
  const migrated = (content, migration) => openStore(content, version({ '2.0.0': migration })).stored();

  test.each([{ Look: { Size: 20 } }, { 'LOOK.size': 20 }, { look: { SIZE: 20 } }])('is migrated: %j', (content) => {
    expect(migrated(content, (stored) => stored.rename('look.size', 'editor.fontSize')).editor).toEqual({
      fontSize: 20,
    });
  });

  test('is changed in its place', () => {
    const double = (stored) => stored.set('editor.fontSize', stored.get('editor.fontSize') * 2);
    expect(migrated({ Editor: { FontSize: 8 } }, double)).toEqual({ $version: '2.0.0', editor: { fontSize: 16 } });
  });

  test("is not seen in today's own keys, nor in a record's", () => {
    const content = { editor: { fontSize: 20 }, zoomBySite: { a: 2 } };
    const tidy = (stored) => {
      for (const path of ['editor.font_size', 'zoomBySite.A']) if (stored.has(path)) stored.delete(path);
    };
    expect(migrated(content, tidy)).toMatchObject(content);
  });
});

describe('a file without $version that appears while the app runs', () => {
  const double = (stored) => stored.set('editor.fontSize', 2 * stored.get('editor.fontSize'));

  test.each([
    ['is migrated when it is an old one', moveSize, { size: 9 }, { size: 20 }],
    ['is migrated when it is the copy from before the upgrade', double, size(10), size(10)],
    ['is not migrated again when it was only edited', double, size(9), { ...size(20), typo: 1 }],
  ])('%s', async (_, migration, first, later) => {
    const { settings, write, stored } = openStore(first, version({ '2.0.0': migration }));
    write(later);
    await expect.poll(() => stored().$version).toBe('2.0.0');
    expect([settings.get('editor.fontSize'), stored().editor]).toEqual([20, { fontSize: 20 }]);
  });

  test('goes through each migration once', async () => {
    const migration = vi.fn(moveSize);
    const { write, stored } = openStore({ $version: '2.0.0' }, version({ '2.0.0': (values) => migration(values) }));
    write({ size: 20 });
    await expect.poll(() => stored().$version).toBe('2.0.0');
    expect(migration).toHaveBeenCalledOnce();
  });
});

describe('a file that electron-store wrote', () => {
  function written(options) {
    const store = new Store({ cwd: scratchFolder(), ...options });
    store.set({ theme: 'dark', size: 20, zoomBySite: { 'example.com': 2 } });
    return store.path;
  }

  test('opens, and only the migrations that it has not had run', () => {
    const file = written({ projectVersion: '2.5.0', migrations: { '1.0.0': () => {}, '2.0.0': () => {} } });
    const migrations = { '1.0.0': trace('1'), '2.0.0': trace('2'), '3.0.0': moveSize };
    const { settings, stored, text } = openStore(undefined, { file, ...version(migrations) });
    expect(settings.get()).toMatchObject({
      theme: 'dark',
      editor: { fontSize: 20 },
      recentFiles: [],
      zoomBySite: { 'example.com': 2 },
    });
    expect([settings.problems, stored().$version]).toEqual([[], '3.0.0']);
    expect(text()).toContain('\n\t"theme"');
    expect(new Store({ cwd: path.dirname(file) }).get('editor.fontSize')).toBe(20);
  });

  test('with no migrations of its own gets them all', () => {
    const { settings } = openStore(undefined, { file: written(), ...version({ '1.0.0': moveSize }) });
    expect(settings.get('editor.fontSize')).toBe(20);
  });

  test.each(['aes-256-cbc', 'aes-256-gcm', 'aes-256-ctr'])(
    'with an encryptionKey and %s is reported and left untouched',
    (encryptionAlgorithm) => {
      for (let round = 0; round < 10; round++) {
        const file = written({ encryptionKey: 'key', encryptionAlgorithm });
        const bytes = fs.readFileSync(file);
        const { settings, codes } = openStore(undefined, { file });
        expect(codes()).toEqual(['file-encrypted']);
        settings.set('theme', 'light');
        settings.dispose();
        expect(fs.readFileSync(file)).toEqual(bytes);
      }
    },
  );
});
