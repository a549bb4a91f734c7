// Lists of things, merged records, further keys and restarts.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../src/index.ts';
import { createTestSettings } from '../../src/testing.ts';
import { pagesOf } from '../support/pages.ts';
import { failureOf, fileWith, openStore } from '../support/store.ts';

const using = (shape, rest = {}) => ({ definition: defineSettings({ schema: z.object(shape), ...rest }) });
const V = { $version: '0.0.0' };

describe('the items of a list', () => {
  const server = z.object({
    name: z.string().trim().max(9),
    order: z.int().default(0),
    tags: z.array(z.string()).default([]),
  });
  const options = using({ servers: z.array(server).default([]), spare: z.array(z.int()).optional() });
  const named = (name) => ({ name, order: 0, tags: ['x', 'y'] });
  const open = () => {
    const store = openStore({ ...V, servers: ['a', 'b'].map(named) }, options);
    return {
      main: store.settings,
      names: () => store.settings.get('servers').map(({ name }) => name),
      ...pagesOf(store.service),
    };
  };

  test('are read, written and followed by either form of path', () => {
    const { main } = open();
    const heard = [];
    main.subscribe(['servers', 1, 'name'], (...values) => heard.push(values));
    main.subscribe((changes) => heard.push(changes.map((change) => change.path)));
    main.set('servers.0.name', 'A');
    main.update(['servers', 1, 'name'], (name) => `${name}!`);
    expect(heard).toEqual([['servers'], ['b!', 'b'], ['servers']]);
    expect([main.get(['servers', 0, 'name']), main.get('servers.1.tags.1'), main.get('servers.2')]).toEqual([
      'A',
      'y',
      undefined,
    ]);
    main.reset('servers.0.tags');
    expect(main.get('servers.0')).toEqual({ name: 'A', order: 0, tags: [] });
  });

  test.each([
    'servers.2',
    'servers.2.name',
    'servers.0.tags.2',
    'servers.-1',
    'servers.01',
    'servers.length',
    'spare.0',
  ])('do not include %s, in main or a page', async (at) => {
    const { main, connect, settle } = open();
    const { settings } = connect();
    const before = main.get();
    expect([failureOf(() => main.set(at, 1))?.code, failureOf(() => main.update(at, () => 1))?.code]).toEqual([
      'unknown-path',
      'unknown-path',
    ]);
    expect(
      await settle(
        settings.set(at, 1),
        settings.update(at, () => 1),
      ),
    ).toEqual(['unknown-path', 'unknown-path']);
    expect([main.get(), settings.get()]).toEqual([before, before]);
  });

  test("change nothing in the file but that item's text", async () => {
    const written =
      '{ "$version": "0.0.0", "servers": [\n  {"name":"a"}, // first\n  7,\n  { "order": 1e1,  "name": "b" }\n] }';
    const { settings, text } = openStore(written, options);
    settings.set('servers.1.name', 'B');
    await settings.flush();
    expect(text()).toBe(written.replace('"b"', '"B"'));
  });

  test('can be changed by two windows at once, and by main, even the same one', async () => {
    const { main, connect, settle } = open();
    const [one, other] = [connect().settings, connect().settings];
    const writes = [
      one.set('servers.0.name', 'A'),
      other.set('servers.1.name', 'B'),
      other.update('servers.0.order', (order) => order + 1),
    ];
    main.update('servers.0.order', (order) => order + 1);
    main.update('servers', (all) => [...all, named('c')]);
    expect(await settle(...writes)).toEqual(['accepted', 'accepted', 'accepted']);
    expect(main.get('servers')).toEqual([{ ...named('A'), order: 2 }, named('B'), named('c')]);
  });

  test('can be written to just after they were added', async () => {
    const { names, connect, settle } = open();
    const { settings } = connect();
    const writes = [settings.update('servers', (all) => [...all, { name: ' ' }]), settings.set('servers.2.name', 'c')];
    expect([await settle(...writes), names()]).toEqual([
      ['accepted', 'accepted'],
      ['a', 'b', 'c'],
    ]);
  });

  test('can be typed into, past values that main tidies or refuses', async () => {
    const { names, connect, settle } = open();
    const { settings } = connect();
    const writes = ['n ', 'much too long', 'new'].map((name) => settings.set('servers.0.name', name));
    expect([await settle(...writes), names()]).toEqual([
      ['accepted', 'invalid-value', 'accepted'],
      ['new', 'b'],
    ]);
  });

  test.each([
    ['prepends', (main) => main.update('servers', (all) => [named('z'), ...all])],
    ['removes', (main) => main.update('servers', (all) => all.slice(1))],
    ['reverses', (main) => main.set('servers', main.get('servers').toReversed())],
    ['swaps by index', (main) => main.set({ 'servers.0': main.get('servers.1'), 'servers.1': main.get('servers.0') })],
    [
      'swaps by two sets',
      (main) => main.get('servers').forEach((item, at) => void main.set(['servers', 1 - at], item)),
    ],
    ['replaces', (main) => main.set('servers', [named('z'), named('b')])],
    [
      'shifts, then writes by index',
      (main) => [main.set('servers', ['z', 'a'].map(named)), main.set('servers.0.name', 'y')],
    ],
    ['shifts the inner list', (main) => main.set('servers.0.tags', ['w', 'x']), 'servers.0.tags.0'],
  ])("refuse a page's writes when main %s meanwhile", async (_, shift, at = 'servers.0.name') => {
    const { main, connect, settle } = open();
    const page = connect();
    const writes = [page.settings.set(at, 'A'), page.settings.set(at, 'AB'), page.settings.update(at, () => 'ABC')];
    shift(main);
    const shifted = main.get('servers');
    page.hear();
    expect(page.settings.get('servers')).toEqual(shifted);
    expect([await settle(...writes), main.get('servers')]).toEqual([writes.map(() => 'list-changed'), shifted]);
  });

  test("refuse a page's write after two sets have swapped two texts", async () => {
    const { main, connect, settle } = open();
    const write = connect().settings.set('servers.0.tags.0', 'X');
    main.set('servers.0.tags.0', 'y');
    main.set('servers.0.tags.1', 'x');
    expect(await settle(write)).toEqual(['list-changed']);
  });

  test('count every update from two windows to one item', async () => {
    const { main, connect, settle } = open();
    const writes = [connect(), connect()].flatMap((page) =>
      Array.from({ length: 20 }, () => page.settings.update('servers.0.order', (n) => n + 1)),
    );
    expect([new Set(await settle(...writes)), main.get('servers.0.order')]).toEqual([new Set(['accepted']), 40]);
  });

  test('count every update of a number that equals its neighbour on the way', async () => {
    const { main, connect, settle } = open();
    main.set('spare', [0, 0, 1]);
    await settle(...[connect(), connect()].map((page) => page.settings.update('spare.0', (n) => n + 1)));
    expect(main.get('spare')).toEqual([2, 0, 1]);
  });

  test("take a busy page's write while main sets another key of the item with every frame", async () => {
    const { main, connect, settle } = open();
    const page = connect();
    for (let frame = 0; frame < 60; frame++) main.set('servers.0.order', frame);
    expect(await settle(page.settings.set('servers.0.name', 'A'))).toEqual(['accepted']);
  });

  test('take any write in a tuple, which cannot shift', async () => {
    const { settings, service } = openStore(undefined, using({ size: z.tuple([z.int(), z.int()]).default([0, 0]) }));
    const { connect, settle } = pagesOf(service);
    const write = connect().settings.set('size.0', 5);
    settings.set('size', [1, 1]);
    expect([await settle(write), settings.get('size')]).toEqual([['accepted'], [5, 1]]);
  });

  describe('that are written by index', () => {
    const links = using({
      links: z.array(z.object({ name: z.string(), url: z.string(), port: z.int().optional() })).default([]),
    });

    test('keep their unknown keys, however much changes', async () => {
      const { settings, stored } = openStore({ ...V, links: [{ name: 'a', url: 'u', later: 1 }] }, links);
      settings.update('links.0', (item) => ({ ...item, name: 'A', url: 'U' }));
      await settings.flush();
      expect(stored().links).toEqual([{ name: 'A', url: 'U', later: 1 }]);
    });

    test('keep a hand edit of another key while the save waits', async () => {
      const { settings, write } = openStore({ ...V, links: [{ name: 'a', url: 'u' }] }, links);
      settings.set({ 'links.0.name': 'A', 'links.0.url': 'U' });
      write({ ...V, links: [{ name: 'a', url: 'u', port: 5 }] });
      await settings.flush();
      expect(settings.get('links')).toEqual([{ name: 'A', url: 'U', port: 5 }]);
    });

    test('overrule a hand edit of the same plain item, after a copy', async () => {
      const { settings, write, copies } = openStore({ ...V, spare: [1, 2, 3] }, options);
      settings.set('spare.1', 7);
      write({ ...V, spare: [1, 8, 3] });
      await settings.flush();
      expect([settings.get('spare'), copies('replaced').length]).toEqual([[1, 7, 3], 1]);
    });
  });

  test('work in the test double', async () => {
    const settings = createTestSettings(options.definition, { servers: ['a', 'b'].map(named) });
    await settings.set(['servers', 1, 'name'], 'B');
    expect(settings.get('servers.1.name')).toBe('B');
    await expect(settings.set('servers.2.name', 'C')).rejects.toMatchObject({ code: 'unknown-path' });
  });

  test('log a misspelt key that is dropped, without its value', () => {
    const { settings, logs } = openStore(undefined, options);
    settings.set('servers', [{ name: 'a', ordr: 'PRIVATE' }]);
    expect(logs).toEqual([expect.stringMatching(/"ordr".*"servers".*Did you mean "order"\?/)]);
    expect(logs.join()).not.toContain('PRIVATE');
  });
});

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

describe('a group with a catchall', () => {
  const options = using({ flags: z.object({ base: z.int().default(1) }).catchall(z.int()) });

  test('takes further keys, from main, a page and the file', async () => {
    const store = openStore({ ...V, flags: { a: '2', bad: 'x' }, 'flags.b': 3 }, options);
    const { settings } = store;
    const { connect, settle } = pagesOf(store.service);
    const page = connect().settings;
    const heard = [];
    page.subscribe('flags.c', (value) => heard.push(value));
    settings.subscribe((changes) => heard.push(changes[0].path));
    settings.set('flags.c', 4);
    expect(await settle(page.set(['flags', 'd.e'], 5), page.set('flags.f', 'no'))).toEqual([
      'accepted',
      'invalid-value',
    ]);
    settings.reset('flags.a');
    await settle();
    const flags = { base: 1, b: 3, c: 4, 'd.e': 5 };
    expect([page.get('flags'), heard, page.has('flags.a')]).toEqual([
      flags,
      ['flags.c', ['flags', 'd.e'], 4, 'flags.a'],
      false,
    ]);
    expect(settings.problems).toMatchObject([{ code: 'invalid-value', path: 'flags.bad' }]);
    expect(store.restart().settings.get('flags')).toEqual(flags);
  });

  test('is replaced whole by its object, and refuses a key that would come back as another', () => {
    const { settings } = openStore({ flags: { a: 2 } }, options);
    settings.set('flags', { base: 2, b: 3 });
    expect([settings.get('flags'), failureOf(() => settings.set('flags.Base', 3)).code]).toEqual([
      { base: 2, b: 3 },
      'unknown-path',
    ]);
  });

  test('loses a refused key too when it is reset', async () => {
    const { settings, codes, stored } = openStore({ ...V, flags: { a: 2, bad: 'x' } }, options);
    settings.reset('flags');
    await settings.flush();
    expect([stored(), codes()]).toEqual([V, []]);
  });

  test('takes further keys in the test double', async () => {
    const settings = createTestSettings(options.definition);
    await settings.set('flags.more', 3);
    expect(settings.get('flags')).toEqual({ base: 1, more: 3 });
  });

  test('stays one setting when it has a default', () => {
    const { settings } = openStore(undefined, using({ flags: z.object({}).catchall(z.int()).default({}) }));
    const heard = [];
    settings.subscribe(([change]) => heard.push(change.path));
    settings.set('flags.a', 1);
    expect(heard).toEqual(['flags']);
  });
});

describe('awaitingRestart', () => {
  const gpu = z.object({ on: z.boolean().default(true), key: z.string().default('') }).catchall(z.int());
  const shape = {
    language: z.string().meta({ restart: true }).default('en'),
    gpu: gpu.meta({ restart: true }),
    size: z.int().default(1),
  };
  const options = using(shape, { access: { 'gpu.key': 'main-only' } });

  test("lists what differs from this run's start, by the time that listeners run", async () => {
    const store = openStore({ language: 'de' }, options);
    const { connect, settle } = pagesOf(store.service);
    const [main, page] = [store.settings, connect().settings];
    const heard = { main: [], page: [] };
    main.subscribe(() => heard.main.push(main.awaitingRestart));
    page.subscribe(() => heard.page.push(page.awaitingRestart));
    await settle(page.set('language', 'en'));
    main.set({ 'gpu.key': 'k', 'gpu.more': 1 });
    main.set('size', 2);
    await settle();
    expect(connect().settings.awaitingRestart).toEqual(['language', 'gpu.more']);
    main.set('language', 'de');
    await settle();
    const all = ['language', 'gpu.key', 'gpu.more'];
    expect(heard.main).toEqual([['language'], all, all, all.slice(1)]);
    expect(heard.page).toEqual([['language'], ['language', 'gpu.more'], ['language', 'gpu.more'], ['gpu.more']]);
    expect([heard.main[1] === heard.main[2], store.restart().settings.awaitingRestart]).toEqual([true, []]);
  });

  test('lists a setting of which a part is marked', () => {
    const proxy = z.object({ host: z.string().meta({ restart: true }) }).optional();
    const { settings } = openStore(undefined, using({ proxy }));
    settings.set('proxy', { host: 'H' });
    expect(settings.awaitingRestart).toEqual(['proxy']);
  });

  test('starts empty in the test double, whatever its values', async () => {
    const settings = createTestSettings(options.definition, { language: 'de' });
    expect(settings.awaitingRestart).toEqual([]);
    await settings.reset();
    expect(settings.awaitingRestart).toEqual(['language']);
  });
});

test('has tells whether a path has a value', () => {
  const { settings } = openStore({ zoomBySite: { a: 0 }, recentFiles: [''], anything: null });
  const paths = [
    'theme',
    'editor',
    'zoomBySite.a',
    'recentFiles.0',
    'anything',
    'zoomBySite.b',
    'zoomBySite.toString',
    'recentFiles.1',
    'lastRun',
  ];
  expect(paths.map(settings.has)).toEqual([true, true, true, true, true, false, false, false, false]);
  expect(failureOf(() => settings.has('thme')).code).toBe('unknown-path');
});

test('a batch passes over a value that it may not change and does not, and stores nothing for it', async () => {
  const shape = { theme: z.string().default(''), url: z.string().default('u'), sidebar: z.boolean().default(true) };
  const store = openStore(undefined, {
    ...using(shape, { access: { url: 'read-only' } }),
    policyFile: fileWith('policy.json', { theme: 'dark' }),
  });
  const { connect, settle } = pagesOf(store.service);
  const page = connect().settings;
  const writes = [page.set({ ...page.get(), sidebar: false }), page.set('theme', 'dark'), page.set({ theme: 'light' })];
  expect(await settle(...writes)).toEqual(['accepted', 'locked', 'locked']);
  await store.settings.flush();
  expect(store.stored()).toEqual({ ...V, sidebar: false });
  store.settings.set({ ...store.settings.get(), sidebar: true });
  expect(failureOf(() => store.settings.set('theme', 'dark')).code).toBe('locked');
  expect(store.restart().stored()).toEqual({ ...V, sidebar: true, url: 'u' });
});

test('an error has a sentence for the user, without a path, in a page too', async () => {
  const { definition } = using(
    { port: z.int().max(9, 'Choose a port up to 9.').default(1), url: z.string().default('') },
    { access: { url: 'read-only' } },
  );
  const page = createTestSettings(definition);
  const errors = await Promise.all(
    [page.set('port', 10), page.set('url', 'u')].map((write) => write.catch((error) => error)),
  );
  expect(errors.map((error) => error.userMessage)).toEqual(['Choose a port up to 9.', 'This cannot be changed here.']);
});
