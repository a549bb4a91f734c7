// /etc and /Library, in a scratch folder. The Registry is in test/windows.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import plist from 'plist';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { managedProviders } from '../../../src/main/layers/provider.ts';
import { importRegistry, managedSettings } from '../../../src/main/managed/index.ts';
import { providersOn } from '../../../src/main/managed/managed-settings.ts';
import { clock, definition } from '../../support/managed.ts';
import { needs } from '../../support/needs.ts';
import { failureOf, fileWith, openStore, scratchFolder } from '../../support/store.ts';

const names = { windows: 'Acme\\Notes', mac: 'com.acme.notes', linux: 'acme-notes' };
const POLICY = 'etc/acme-notes/policy.json';
const MACHINE = 'Library/Managed Preferences/com.acme.notes.plist';
const USER = `Library/Managed Preferences/${os.userInfo().username}/com.acme.notes.plist`;
const DEFAULTS = 'Library/Preferences/com.acme.notes.plist';

function binary(data) {
  const file = fileWith('it.plist', typeof data === 'string' ? data : plist.build(data));
  needs('plistutil');
  execFileSync('plistutil', ['-i', file, '-o', `${file}.bin`]);
  const bytes = fs.readFileSync(`${file}.bin`);
  expect(bytes.toString('latin1', 0, 8)).toBe('bplist00');
  return bytes;
}

function openOn(platform, files, { stored = undefined, ...options } = {}) {
  const top = scratchFolder();
  const at = (name) => path.join(top, name);
  const put = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  };
  for (const [name, content] of Object.entries(files)) put(name, content);
  const managed = managedProviders.provide(providersOn(platform, names, top));
  return { ...openStore(stored, { definition, managed, ...options }), at, put };
}

function useClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  return (ms = 10_000) => vi.advanceTimersByTime(ms);
}

describe('on Linux', () => {
  test('/etc beats the files, setting by setting and entry by entry, and is followed', async () => {
    const { settings, at, put } = openOn(
      'linux',
      {
        [POLICY]: '{ "theme": "dark", "editor": { "fontSize": 999 }, "zoomBySite": { "a": 2 } }',
        'etc/acme-notes/defaults.json': '{ "editor.font": "etc" }',
      },
      {
        policyFile: fileWith('p.json', { theme: 'light', editor: { fontSize: 20 }, zoomBySite: { a: 1, b: 1 } }),
        systemFile: fileWith('s.json', { editor: { font: 'file', tabs: 8 } }),
      },
    );
    expect(settings.get()).toMatchObject({
      theme: 'dark',
      editor: { fontSize: 20, font: 'etc', tabs: 8 },
      zoomBySite: { a: 2, b: 1 },
    });
    expect(settings.inspect('editor.font').source).toBe('system');
    expect(settings.problems).toMatchObject([{ code: 'invalid-value', path: 'editor.fontSize', file: at(POLICY) }]);
    expect(failureOf(() => settings.set('theme', 'system')).code).toBe('locked');
    await expect(settings.exportTo(at(POLICY))).rejects.toMatchObject({ code: 'invalid-option' });

    put(POLICY, '{}');
    await expect.poll(() => settings.get('theme'), { timeout: 10_000 }).toBe('light');
    expect([settings.get('zoomBySite'), settings.problems]).toEqual([{ a: 1, b: 1 }, []]);
  });

  test('a value that breaks a refinement is blamed on the source that gave it', () => {
    const schema = z.object({ low: z.int().default(1), high: z.int().default(5), other: z.int().default(0) });
    const ruled = defineSettings({ schema: schema.refine(({ low, high }) => low < high) });
    const policyFile = fileWith('p.json', { low: 9 });
    const { settings } = openOn('linux', { [POLICY]: '{ "other": 1 }' }, { definition: ruled, policyFile });
    expect(settings.problems).toMatchObject([{ path: 'low', file: policyFile }]);
  });

  test('each system looks only under its own name', () => {
    expect(managedProviders.of(managedSettings(names))).toEqual(
      process.platform === 'linux'
        ? { system: ['/etc/acme-notes/defaults.json'], policy: [`/${POLICY}`] }
        : expect.anything(),
    );
    for (const [platform, own] of Object.entries({ win32: 'windows', darwin: 'mac', linux: 'linux' }))
      expect(providersOn(platform, { ...names, [own]: undefined }, '/')).toEqual({ system: [], policy: [] });
  });
});

describe('on macOS', () => {
  test.each([
    ['binary', binary],
    ['XML', plist.build],
  ])('a %s plist gives every kind of value, and a bad one costs only itself', (_, write) => {
    const good = {
      telemetry: false,
      editor: { font: ' Grüße 日本 😀 <&> ', offset: -5, lineHeight: 1.25 },
      cacheBytes: 6_000_000_000,
      expires: new Date('2030-01-02T03:04:05Z'),
      servers: [{ url: 'a', secure: true }],
      flags: { other: true },
    };
    const bad = { theme: 'pink', anything: Buffer.from('x'), hosts: ['a', 7, 'b'], PayloadUUID: 'A' };
    const { settings, at } = openOn('darwin', { [MACHINE]: write({ ...good, ...bad }) });
    expect(settings.get()).toMatchObject({ ...good, theme: 'system', hosts: ['a', 'b'] });
    expect(settings.problems).toMatchObject(
      ['theme', 'anything', 'hosts.1'].map((path) => ({ code: 'invalid-value', path, file: at(MACHINE) })),
    );
  });

  test('a number in XML counts as it is written, or not at all', () => {
    const xml = `<plist><dict>
      <key>serial</key><integer>9007199254740995</integer>
      <key>anything</key><array><integer>0x10</integer><integer> -3 </integer><real>1e3</real></array>
      <key>editor.fontSize</key><integer>12.5</integer>
      <key>editor.lineHeight</key><real>1,5</real>
      <key>editor.offset</key><integer/>
      <!-- <dict> &c; -->
      <key>banner</key><string>&lt;&#33;<![CDATA[<real>&a;</real>]]></string>
    </dict></plist>`;
    const { settings } = openOn('darwin', { [MACHINE]: xml });
    expect(settings.get()).toMatchObject({
      serial: 9007199254740995n,
      anything: [16, -3, 1000],
      banner: '<!<real>&a;</real>',
    });
    expect(settings.problems.map(({ path }) => path)).toEqual([
      'editor.fontSize',
      'editor.lineHeight',
      'editor.offset',
    ]);
  });

  test("the user's profile beats the machine's, which beats policyFile; /Library/Preferences only recommends", () => {
    const { settings } = openOn(
      'darwin',
      {
        [USER]: binary({ theme: 'dark', zoomBySite: { a: 3 } }),
        [MACHINE]: plist.build({ theme: 'light', editor: { fontSize: 20 }, zoomBySite: { a: 2, b: 2 } }),
        [DEFAULTS]: binary({ editor: { font: 'serif', tabs: 2 } }),
      },
      { policyFile: fileWith('p.json', { editor: { fontSize: 30, offset: 1 } }), stored: { editor: { tabs: 8 } } },
    );
    expect(settings.get()).toMatchObject({
      theme: 'dark',
      editor: { fontSize: 20, offset: 1, font: 'serif', tabs: 8 },
      zoomBySite: { a: 3, b: 2 },
    });
    expect(['editor.fontSize', 'editor.font'].map((key) => settings.inspect(key).source)).toEqual(['policy', 'system']);
  });

  test('a plugin gets its policy when it comes, and again when it comes back', () => {
    const { settings } = openOn('darwin', {
      [USER]: binary({ plugins: { clock: { seconds: true } } }),
      [MACHINE]: binary({ plugins: { clock: { seconds: false, zones: ['UTC'] } } }),
    });
    for (const _ of [1, 2]) {
      const plugin = settings.extend('plugins.clock', clock);
      expect(plugin.get()).toEqual({ seconds: true, zones: ['UTC'] });
      expect(plugin.inspect('zones').locked).toBe(true);
      plugin.dispose();
    }
    expect(settings.problems).toEqual([]);
  });

  test('a profile may come, break, turn unreadable and go; only the last lifts its locks', () => {
    const pass = useClock();
    const { settings, put, at, codes, logs } = openOn('darwin', {}, { stored: { theme: 'light' } });
    const xml = plist.build({ telemetry: false, theme: 'dark' });
    put(MACHINE, binary(xml));
    pass();
    expect(settings.inspect('theme')).toMatchObject({ value: 'dark', locked: true });

    const halves = [xml.slice(0, xml.indexOf('<key>theme')), binary(xml).subarray(0, -9)];
    const slips = [xml.replace('<false/>', '<string>a</strin>'), xml.replace('dark', '&secret;')];
    for (const broken of [...halves, ...slips, '', plist.build(['x']), '<plist><secret/></plist>']) {
      put(MACHINE, broken);
      pass();
      expect([settings.get('theme'), codes()]).toEqual(['dark', ['file-broken']]);
    }
    expect(logs.join()).not.toContain('secret');
    fs.rmSync(at(MACHINE));
    fs.mkdirSync(at(MACHINE));
    pass();
    expect([settings.get('theme'), codes()]).toEqual(['dark', ['file-unreadable']]);
    fs.rmdirSync(at(MACHINE));
    pass();
    expect([settings.get('theme'), codes()]).toEqual(['light', []]);
  });

  test('a refresh that removes the profile for a moment lifts no lock, and endless changes still arrive', () => {
    const pass = useClock();
    const profile = plist.build({ theme: 'dark' });
    const { settings, put, at } = openOn('darwin', { [MACHINE]: profile });
    const seen = [];
    settings.subscribe('theme', (theme) => seen.push(theme));
    for (let round = 0; round < 30; round++) {
      fs.rmSync(at(MACHINE));
      pass(400);
      put(MACHINE, profile);
      pass(700);
    }
    expect(seen).toEqual([]);
    for (let round = 0; round < 40; round++) {
      put(MACHINE, plist.build({ theme: 'light', cacheBytes: round }));
      pass(250);
    }
    expect(seen).toEqual(['light']);
  });

  test('a broken profile at start costs no other source, and dispose stops the looking', () => {
    const pass = useClock();
    const { settings, codes, put } = openOn('darwin', {
      [MACHINE]: 'bplist00',
      [USER]: plist.build({ theme: 'dark' }),
    });
    expect([settings.get('theme'), codes()]).toEqual(['dark', ['file-broken']]);
    settings.subscribe('theme', () => settings.dispose());
    put(USER, plist.build({ theme: 'light' }));
    pass();
    expect([settings.get('theme'), vi.getTimerCount()]).toEqual(['light', 0]);
  });
});

test.each([
  'Acme\\Notes',
  { macos: 'com.acme.notes' },
  { windows: 'HKLM\\Software\\Policies\\Acme' },
  { windows: 'Software\\Policies\\Acme' },
  { windows: 'Acme/Notes' },
  { windows: 'Acme\notes' },
  { windows: '' },
  { mac: 'com.acme.notes.plist' },
  { mac: '../notes' },
  { linux: '/etc/notes' },
  { linux: '../notes' },
  { linux: 7 },
])('managedSettings(%j) is refused on every system', (given) => {
  expect(failureOf(() => managedSettings(given))).toMatchObject({ code: 'invalid-option' });
});

test('`managed` takes only the result of managedSettings', () => {
  for (const managed of [names, null, true])
    expect(failureOf(() => openStore(undefined, { managed })).message).toContain('managedSettings()');
});

test('importRegistry says what is wrong with its arguments, or that there is no such key', async () => {
  const { settings } = openStore();
  const key = 'HKCU\\Software\\No such app';
  for (const args of [[settings, 'Acme'], [settings, 'HKCU'], [key], [settings, key, { format: JSON }]])
    await expect(importRegistry(...args)).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(importRegistry(settings, key)).rejects.toMatchObject({ code: 'file-unreadable' });
});
