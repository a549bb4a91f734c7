// On Windows itself, writing to HKLM needs an elevated prompt.
import { randomUUID } from 'node:crypto';
import reg from 'native-reg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../src/index.ts';
import { importRegistry, managedSettings, policyTemplates } from '../../src/main/managed/index.ts';
import { clock, definition, parseXml } from '../support/managed.ts';
import { failureOf, fileWith, openStore } from '../support/store.ts';

const { HKLM, HKCU, ValueType } = reg;
const raw = (type, bytes) => (key, name) => reg.setValueRaw(key, name, type, Buffer.from(bytes));
const expandable = (text) => (key, name) => reg.setValueEXPAND_SZ(key, name, text);
const WITHIN_10_S = { timeout: 10_000 };

/** An object is a subkey, a number a DWORD, a bigint a QWORD, a list a REG_MULTI_SZ. */
function write(hive, path, entries) {
  const key = reg.createKey(hive, path, reg.Access.ALL_ACCESS);
  for (const [name, value] of Object.entries(entries)) {
    if (typeof value === 'function') value(key, name);
    else if (typeof value === 'number') reg.setValueDWORD(key, name, value >>> 0);
    else if (typeof value === 'bigint') reg.setValueQWORD(key, name, value);
    else if (typeof value === 'string') reg.setValueSZ(key, name, value);
    else if (Array.isArray(value)) reg.setValueMULTI_SZ(key, name, value);
    else write(key, name, value);
  }
  reg.closeKey(key);
}

function scratchKey(parent) {
  const vendor = `SettingsTest-${randomUUID()}`;
  onTestFinished(() => {
    for (const hive of [HKLM, HKCU]) reg.deleteTree(hive, `${parent}\\${vendor}`);
  });
  return { windows: `${vendor}\\Notes`, path: `${parent}\\${vendor}\\Notes` };
}

function openManaged(machine, user?, { stored = undefined, ...options } = {}) {
  const { windows, path } = scratchKey('Software\\Policies');
  if (machine) write(HKLM, path, machine);
  if (user) write(HKCU, path, user);
  return { ...openStore(stored, { definition, managed: managedSettings({ windows }), ...options }), path };
}

/** Has Windows refuse the keys whose names end so, until the returned function is called. */
function deny(ending) {
  const { openKey } = reg;
  const spy = vi.spyOn(reg, 'openKey').mockImplementation((parent, name, access) => {
    if (name.endsWith(ending)) throw new Error('Access is denied.');
    return openKey(parent, name, access);
  });
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}

describe('the Registry', () => {
  test('gives each type as the schema asks, under names in any case', () => {
    process.env.SETTINGS_TEST = 'Jürgen';
    const { settings } = openManaged({
      THEME: 'Dark',
      Telemetry: 0,
      EDITOR: { FONTSIZE: 20, Font: 'Grüße 日本 😀', Tabs: 8, LineHeight: '1.25', Offset: -3 },
      CacheBytes: 4_000_000_000,
      Serial: 2n ** 60n + 1n,
      Banner: ['a', 'b'],
      Proxy: expandable('100% %settings_test%\\%NO_SUCH_NAME%\\%constructor%'),
      Expires: '2030-01-02',
      ZoomBySite: { 'Example.com': 2, 1: 3 },
      Flags: { NEWUI: 1, other: 1 },
      Anything: { 1: 'a', 2: { b: 1 } },
      '**delvals.': ' ',
      '': '',
    });
    expect(settings.problems).toEqual([]);
    expect(settings.get()).toMatchObject({
      theme: 'dark',
      telemetry: false,
      editor: { fontSize: 20, font: 'Grüße 日本 😀', tabs: 8, lineHeight: 1.25, offset: -3 },
      cacheBytes: 4_000_000_000,
      serial: 2n ** 60n + 1n,
      banner: 'a\nb',
      proxy: '100% Jürgen\\%NO_SUCH_NAME%\\%constructor%',
      expires: new Date('2030-01-02'),
      zoomBySite: { 'Example.com': 2, 1: 3 },
      anything: ['a', { b: 1 }],
    });
    expect(settings.get('flags')).toEqual({ newUi: true, other: true });
    expect(failureOf(() => settings.set('telemetry', true)).code).toBe('locked');
  });

  const eleven = [...'abcdefghijk'];
  const server = { url: 'a', secure: true };
  test.each([
    ['hosts', ['a', 'ü'], ['a', 'ü']],
    ['hosts', [], []],
    ['hosts', Object.fromEntries(eleven.map((host, index) => [index + 1, host])), eleven],
    ['hosts', { 30: 'b', 4: 'a' }, ['a', 'b']],
    ['hosts', {}, []],
    ['hosts', '["a", "b"]', ['a', 'b']],
    ['ports', { 1: 443, 2: '8080' }, new Set([443, 8080])],
    ['servers', { 1: { URL: 'a', Secure: 1 }, 2: JSON.stringify(server) }, [server, server]],
    ['servers', JSON.stringify([server]), [server]],
  ])('holds a list in each of its forms: %s %j', (name, given, value) => {
    const { settings } = openManaged({ [name]: given });
    expect([settings.inspect(name), settings.problems]).toEqual([expect.objectContaining({ value, locked: true }), []]);
  });

  test.each([
    [z.union([z.boolean(), z.int()]), 1, 1],
    [z.union([z.string(), z.array(z.string())]), '["a"]', ['a']],
    [z.union([z.string(), z.array(z.string())]), '[1]', '[1]'],
  ])('finds the side of a union that a value means: %#', (schema, given, value) => {
    const either = defineSettings({ schema: z.object({ it: schema.optional() }) });
    const { settings } = openManaged({ it: given }, undefined, { definition: either });
    expect([settings.get('it'), settings.problems]).toEqual([value, []]);
  });

  test('HKLM beats HKCU, which beats the files, for each setting and entry', () => {
    const { settings } = openManaged(
      { theme: 'dark', editor: { offset: 99 }, zoomBySite: { a: 3 }, RECOMMENDED: { editor: { font: 'machine' } } },
      {
        theme: 'light',
        editor: { fontSize: 20, offset: 2 },
        zoomBySite: { a: 2, b: 2 },
        Recommended: { editor: { font: 'user', tabs: 2 }, proxy: 'p' },
      },
      {
        stored: { proxy: 'mine' },
        policyFile: fileWith('p.json', { editor: { fontSize: 30 }, telemetry: false }),
        systemFile: fileWith('s.json', { editor: { tabs: 8 }, banner: 'file' }),
      },
    );
    expect(settings.get()).toMatchObject({
      theme: 'dark',
      telemetry: false,
      editor: { fontSize: 20, offset: 2, font: 'machine', tabs: 2 },
      zoomBySite: { a: 3, b: 2 },
      proxy: 'mine',
      banner: 'file',
    });
    expect(['editor.fontSize', 'editor.font'].map((key) => settings.inspect(key).source)).toEqual(['policy', 'system']);
    expect(settings.problems).toMatchObject([{ path: 'editor.offset' }]);
  });

  test('a bad value names its key, stays out of the log, and costs only itself', () => {
    const { settings, path, logs } = openManaged({
      Theme: 'secret',
      Telemetry: raw(ValueType.DWORD, [1]),
      Editor: { FontSize: 999, Font: 'good', Fnot: 'x' },
      Anything: raw(ValueType.BINARY, [1, 2]),
      Hosts: { 1: 'a', 5: 7, 6: 'b', Next: 'c' },
      constructor: { ['__proto__']: 1 },
    });
    expect(settings.get()).toMatchObject({
      theme: 'system',
      editor: { fontSize: 14, font: 'good' },
      hosts: ['a', 'b'],
    });
    const named = settings.problems.map(
      ({ message }) => message.split(`HKEY_LOCAL_MACHINE\\${path}\\`)[1]?.match(/[\w\\]+/)[0],
    );
    expect(named.sort()).toEqual([
      'Anything',
      'Editor\\Fnot',
      'Editor\\FontSize',
      'Hosts\\5',
      'Hosts\\Next',
      'Telemetry',
      'Theme',
      'constructor',
    ]);
    expect(logs.join()).not.toContain('secret');
  });

  test('a value beside a subkey of its name counts, and is a problem', () => {
    const { settings, codes } = openManaged({ hosts: ['value'], HOSTS: { 1: 'subkey' } });
    expect([settings.get('hosts'), codes()]).toEqual([['value'], ['duplicate-key']]);
  });

  test("types a plugin's part once the plugin has come", () => {
    const { settings } = openManaged({ Plugins: { Clock: { Seconds: 1, Zones: { 2: 'UTC' } } } });
    expect(settings.extend('plugins.clock', clock).get()).toEqual({ seconds: true, zones: ['UTC'] });
    expect(settings.problems).toEqual([]);
  });

  test('is followed; a key that turns unreadable keeps its locks, and one that goes lifts them', async () => {
    const { settings, path, codes } = openManaged(undefined, undefined, { stored: { editor: { fontSize: 9 } } });
    write(HKLM, path, { editor: { fontSize: 20 } });
    await expect.poll(() => settings.get('editor.fontSize'), WITHIN_10_S).toBe(20);

    let allow = deny('editor');
    write(HKLM, path, { theme: 'dark' });
    await expect.poll(() => settings.get('theme'), WITHIN_10_S).toBe('dark');
    expect(settings.problems).toMatchObject([
      { code: 'file-unreadable', message: expect.stringContaining(`${path}\\editor`) },
    ]);
    allow();
    allow = deny(path);
    await expect.poll(codes, WITHIN_10_S).toEqual(['file-unreadable', 'file-unreadable']);
    expect(settings.inspect('editor.fontSize')).toMatchObject({ value: 20, locked: true });

    allow();
    reg.deleteTree(HKLM, path);
    await expect.poll(() => [settings.get('editor.fontSize'), codes()], WITHIN_10_S).toEqual([9, []]);
  });

  test('a key that is unreadable or endless at start locks nothing, and stops nothing', () => {
    deny('hosts');
    const deep = Array.from({ length: 40 }).reduce((inner) => ({ a: inner }), {});
    const { settings, codes } = openManaged({ theme: 'dark', hosts: { 1: 'b' }, plugins: deep });
    expect([settings.get('theme'), settings.inspect('hosts').locked]).toEqual(['dark', false]);
    expect(codes()).toEqual(['file-unreadable', 'file-unreadable']);
  });
});

test.each([
  ['Locked', 'policy'],
  ['Recommended', 'system'],
])("what the ADMX's %s policies write is read back as settings", (level, source) => {
  // What an administrator enters, and what the app must get. A choice is picked by its position.
  const entered = {
    theme: [2, 'dark'],
    telemetry: ['disabledValue', false],
    editor_fontSize: [72, 72],
    editor_font: ['Größe', 'Größe'],
    editor_tabs: [0, 2],
    editor_lineHeight: ['0.5', 0.5],
    editor_offset: ['-10', -10],
    cacheBytes: ['6000000000', 6e9],
    serial: ['18446744073709551617', 2n ** 64n + 1n],
    banner: [['x', 'y'], 'x\ny'],
    proxy: ['proxy.example', 'proxy.example'],
    expires: ['2030-12-31T18:00:00Z', new Date('2030-12-31T18:00:00Z')],
    hosts: [[...'abcdefghijkl'], [...'abcdefghijkl']],
    ports: [['443'], new Set([443])],
    servers: ['[{"url":"a"}]', [{ url: 'a', secure: false }]],
    zoomBySite: [{ 'a.example': '1.5' }, { 'a.example': 1.5 }],
    flags_newUi: ['enabledValue', true],
    anything: ['{"a":[1]}', { a: [1] }],
  };
  const { windows } = scratchKey('Software\\Policies');
  const all = parseXml(policyTemplates(definition, { windows }).admx).policyDefinitions.policies.policy;
  const policies = all.filter(({ name }) => name.startsWith(level));
  expect(policies.map(({ name }) => name)).toEqual(Object.keys(entered).map((name) => `${level}_${name}`));

  const stored = ({ decimal, string }) => (decimal ? Number(decimal.value) : string);
  for (const { name, key, valueName, elements = {}, ...states } of policies) {
    const [input] = entered[name.slice(level.length + 1)];
    const { list, enum: choice, decimal, text, multiText } = elements;
    if (valueName) write(HKLM, key, { [valueName]: stored(states[input]) });
    if (choice) write(HKLM, key, { [choice.valueName]: stored(choice.item[input].value) });
    if (decimal) write(HKLM, key, { [decimal.valueName]: Number(input) });
    if (text) write(HKLM, key, { [text.valueName]: String(input) });
    if (multiText) write(HKLM, key, { [multiText.valueName]: [...input] });
    if (list?.explicitValue) write(HKLM, list.key, input);
    else if (list)
      write(HKLM, list.key, Object.fromEntries(input.map((item, at) => [list.valuePrefix + (at + 1), item])));
  }

  const { settings } = openStore(undefined, { definition, managed: managedSettings({ windows }) });
  expect(settings.problems).toEqual([]);
  for (const [name, [, value]] of Object.entries(entered))
    expect([name, settings.inspect(name.replace('_', '.'))]).toEqual([
      name,
      expect.objectContaining({ value, source }),
    ]);
});

describe('importRegistry', () => {
  const migrating = defineSettings({
    schema: z.object({
      theme: z.enum(['light', 'dark']).default('light'),
      wrap: z.boolean().default(false),
      size: z.int().max(72).default(14),
      font: z.string().default('mono'),
      recent: z.array(z.string()).default([]),
    }),
    migrations: { '2.0.0': (stored) => stored.rename('MRU', 'recent') },
  });

  test('migrates, reports, respects locks and saves, as importFrom does', async () => {
    const { path } = scratchKey('Software');
    write(HKCU, path, {
      Theme: 'dark',
      Wrap: 1,
      Size: 99,
      MRU: { 1: 'ä.txt', 2: 'b.txt' },
      Layout: raw(ValueType.BINARY, [1]),
    });
    const options = { definition: migrating, policyFile: fileWith('p.json', { theme: 'light' }) };
    const { settings, stored } = openStore({ $version: '2.0.0', font: 'serif' }, options);

    const preview = await importRegistry(settings, `HKEY_CURRENT_USER\\${path}`, { dryRun: true });
    expect(settings.get('wrap')).toBe(false);
    const report = await importRegistry(settings, `hkcu\\${path}`);
    expect(report).toEqual(preview);
    expect(report.applied.toSorted()).toEqual(['recent', 'wrap']);
    const skipped = Object.fromEntries(report.skipped.map(({ path, code }) => [path, code]));
    expect(skipped).toEqual({ theme: 'locked', size: 'invalid-value', Layout: 'unknown-key' });
    await settings.flush();
    expect(stored()).toEqual({ $version: '2.0.0', font: 'serif', wrap: true, recent: ['ä.txt', 'b.txt'] });
    expect((await importRegistry(settings, `HKCU\\${path}`, { mode: 'replace' })).removed).toEqual(['font']);
  });

  test('changes nothing when the key is missing, or a part of it cannot be read', async () => {
    const { path } = scratchKey('Software');
    write(HKLM, path, { wrap: 1, recent: { 1: 'a' } });
    const { settings } = openStore(undefined, { definition: migrating });
    await expect(importRegistry(settings, `HKCU\\${path}`)).rejects.toThrow('does not exist');
    deny('recent');
    await expect(importRegistry(settings, `HKLM\\${path}`)).rejects.toMatchObject({ code: 'file-unreadable' });
    expect(settings.get('wrap')).toBe(false);
  });
});
