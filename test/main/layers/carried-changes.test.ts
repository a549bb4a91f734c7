// What the user changes on an older version reaches the newer one, or is listed as a problem.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { using, V } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

const UPGRADE = { migrations: { '2.0.0': () => {} } };

/** Upgrades, changes something, goes back, changes something, and goes forward again. */
function backAndForward(older, newer, onNewer, onOlder, beforeForward = () => {}) {
  const upgraded = openStore(V, newer);
  onNewer(upgraded.settings);
  const back = upgraded.restart(older);
  onOlder(back.settings);
  back.settings.dispose();
  beforeForward(back);
  return back.restart(newer);
}

/** A record as the releases wrote it that did not note the defaults. */
function forgetShownDefaults({ folder, stored }) {
  const { __internal__, ...record } = stored('settings.v0.0.0.split.json');
  expect(__internal__).toBeDefined();
  fs.writeFileSync(path.join(folder, 'settings.v0.0.0.split.json'), JSON.stringify(record));
}

describe('a change that began from an older default', () => {
  const record = (defaults) => ({ keys: z.record(z.string(), z.string()).default(defaults) });
  const list = (defaults, max = 9) => ({ tools: z.array(z.string()).max(max).default(defaults) });
  const older = using(record({ save: 'S', open: 'O' }));
  const newerDefaults = record({ save: 'S', open: 'O', find: 'F' });

  test.each([
    ['a record', {}, () => {}],
    ['a record that the newer version merges', { merge: ['keys'] }, () => {}],
    ['a record, from a split record with no defaults in it', {}, forgetShownDefaults],
    ['a merged one, likewise', { merge: ['keys'] }, forgetShownDefaults],
  ])("keeps the newer version's entries of %s", (_, rest, beforeForward) => {
    const store = backAndForward(
      older,
      using(newerDefaults, { ...UPGRADE, ...rest }),
      (settings) => settings.set({ 'keys.find': 'F3', 'keys.open': 'F4' }),
      (settings) => settings.set('keys.save', 'F2'),
      beforeForward,
    );
    expect([store.settings.get('keys'), store.codes()]).toEqual([{ save: 'F2', open: 'F4', find: 'F3' }, []]);
  });

  test('removes what the user removed, and leaves a changed default alone', () => {
    const store = backAndForward(
      using(record({ save: 'S', open: 'O', quit: 'Q' })),
      using(record({ save: 'S', open: 'O2', quit: 'Q', find: 'F' }), UPGRADE),
      () => {},
      (settings) => settings.update('keys', ({ quit, ...rest }) => rest),
    );
    expect(store.settings.get('keys')).toEqual({ save: 'S', open: 'O2', find: 'F' });
  });

  test('takes no key of the default into another option of a union, from a split record with no defaults in it', () => {
    const proxy = z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('manual'), host: z.string() }),
      z.object({ kind: z.literal('script'), url: z.string() }),
    ]);
    const shape = { proxy: proxy.default({ kind: 'manual', host: 'H' }) };
    const store = backAndForward(
      using(shape),
      using(shape, UPGRADE),
      () => {},
      (settings) => settings.set('proxy', { kind: 'script', url: 'U' }),
      forgetShownDefaults,
    );
    expect([store.stored().proxy, store.codes()]).toEqual([{ kind: 'script', url: 'U' }, []]);
  });

  test("keeps the newer version's items of a list", () => {
    const store = backAndForward(
      using(list(['pen', 'ruler'])),
      using(list(['pen', 'ruler', 'brush']), UPGRADE),
      (settings) => settings.update('tools', (tools) => [...tools, 'knife']),
      (settings) => settings.set('tools', ['glue', 'pen']),
    );
    expect(store.settings.get('tools')).toEqual(['glue', 'pen', 'brush', 'knife']);
  });

  test("keeps the newer version's change inside an entry that both merge", () => {
    const host = z.object({ name: z.string(), port: z.int() });
    const shape = { hosts: z.record(z.string(), host).default({ work: { name: 'W', port: 1 } }) };
    const store = backAndForward(
      using(shape, { merge: ['hosts'] }),
      using(shape, { ...UPGRADE, merge: ['hosts'] }),
      (settings) => settings.set('hosts.work.name', 'Office'),
      (settings) => settings.set('hosts.work.port', 2),
    );
    expect(store.settings.get('hosts')).toEqual({ work: { name: 'Office', port: 2 } });
  });

  test('that does not fit beside the newer one is a problem that names the backup', () => {
    const store = backAndForward(
      using(list(['pen'], 3)),
      using(list(['pen', 'brush'], 3), UPGRADE),
      (settings) => settings.update('tools', (tools) => [...tools, 'knife']),
      (settings) => settings.update('tools', (tools) => [...tools, 'glue']),
    );
    const [{ path: at, file, message }] = store.settings.problems;
    expect([store.settings.get('tools'), at]).toEqual([['pen', 'glue'], 'tools']);
    expect(message).toContain(path.basename(file));
    expect(store.stored(path.basename(file)).tools).toEqual(['pen', 'brush', 'knife']);
  });
});

describe("a plugin's setting", () => {
  const appAt = (rest) =>
    using({ theme: z.string().default(''), plugins: z.object({}) }, { extensible: ['plugins'], ...rest });
  const schema = z.object({ format: z.string().default('12h'), zone: z.string().default('') });
  const oldClock = defineSettings({ schema: z.object({ style: z.string().default('12h') }) });
  const clock = defineSettings({ schema, migrations: { '2.0.0': (stored) => stored.rename('style', 'format') } });

  /** The app and the plugin both upgrade, and then the app alone goes back. */
  function goneBack(plugin = clock, change = { format: 'older' }) {
    const upgraded = openStore({ ...V, plugins: { clock: { ...V, style: '24h' } } }, appAt(UPGRADE));
    upgraded.settings.extend('plugins.clock', clock).set('zone', 'newer');
    const back = upgraded.restart(appAt());
    back.settings.extend('plugins.clock', plugin).set(change);
    back.settings.set('theme', 'older');
    return back.restart(appAt(UPGRADE));
  }

  test.each([
    ['stayed at its new version', clock, { format: 'older' }],
    ['went back too', oldClock, { style: 'older' }],
  ])('is carried over once, when the plugin %s', (_, plugin, change) => {
    const store = goneBack(plugin, change);
    const loaded = store.settings.extend('plugins.clock', clock);
    expect([loaded.get(), store.codes()]).toEqual([{ format: 'older', zone: 'newer' }, []]);
    loaded.set('format', 'later');
    const again = store.restart();
    expect([again.settings.extend('plugins.clock', clock).get('format'), again.codes()]).toEqual(['later', []]);
  });

  test("waits for its plugin as a problem, while the app's own changes are carried once", () => {
    const store = goneBack();
    expect([store.settings.get('theme'), store.logs.join()]).toEqual(['older', expect.stringContaining('Carried 1 ')]);
    expect(store.settings.problems).toMatchObject([{ code: 'migration-skipped', path: 'plugins.clock' }]);
    store.settings.set('theme', 'later');
    const again = store.restart();
    expect([again.settings.get('theme'), again.codes()]).toEqual(['later', ['migration-skipped']]);
    expect([again.settings.extend('plugins.clock', clock).get('format'), again.codes()]).toEqual(['older', []]);
  });

  test('that was changed under a side key is listed once the plugin can use its own data again', () => {
    const store = openStore({ ...V, plugins: { clock: { $version: '2.0.0', format: '24h' } } }, appAt());
    store.settings.extend('plugins.clock', oldClock).set('style', 'mine');
    const again = store.restart();
    again.settings.extend('plugins.clock', clock);
    expect(again.settings.problems).toMatchObject([{ code: 'migration-skipped', path: ['plugins', 'clock@0.0.0'] }]);
  });
});

test('an item keeps the random id that a migration has given it, also where that id is a key or a link', () => {
  const account = z.object({ host: z.string(), port: z.int().default(1) });
  const giveIds = (stored) => {
    const accounts = stored.get('accounts').map((one) => ({ id: randomUUID(), ...one }));
    stored.set('accounts', accounts);
    stored.set(
      'order',
      Array.from(accounts, ({ id }) => id),
    );
    stored.set('ports', Object.fromEntries(accounts.map(({ id, host, port }) => [id, { host, port }])));
  };
  const shape = {
    accounts: z.array(account.extend({ id: z.string() })).default([]),
    order: z.array(z.string()).default([]),
    ports: z.record(z.string(), account).default({}),
  };
  const newer = using(shape, { migrations: { '2.0.0': giveIds } });
  const upgraded = openStore({ ...V, accounts: ['a', 'b', 'c'].map((host) => ({ host, port: 1 })) }, newer);
  const [a, , c] = upgraded.settings.get('accounts');
  const back = upgraded.restart(using({ accounts: z.array(account).default([]) }));
  back.settings.update('accounts', ([first, , third]) => [first, { ...third, port: 2 }]);
  expect(back.restart(newer).settings.get()).toEqual({
    accounts: [a, { ...c, port: 2 }],
    order: [a.id, c.id],
    ports: { [a.id]: { host: 'a', port: 1 }, [c.id]: { host: 'c', port: 2 } },
  });
});

test('a null is carried as a value, and not as a reset', () => {
  const shape = { font: z.string().nullable().default('mono') };
  const store = backAndForward(
    using(shape),
    using(shape, UPGRADE),
    (settings) => settings.set('font', 'serif'),
    (settings) => settings.set('font', null),
  );
  expect(store.settings.get('font')).toBe(null);
});

test('a change that cannot be migrated is a problem', () => {
  const broken = using(
    { size: z.int().default(1) },
    { migrations: { '2.0.0': (stored) => stored.has('size') && JSON.parse('') } },
  );
  const store = backAndForward(
    using({ size: z.int().default(1) }),
    broken,
    () => {},
    (settings) => settings.set('size', 2),
  );
  expect(store.settings.problems).toMatchObject([
    { code: 'migration-skipped', message: expect.stringContaining('v0.0.0') },
  ]);
});
