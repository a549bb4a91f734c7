import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { defineSettings } from '../../../src/index.ts';
import { overridesFrom } from '../../../src/main/layers/overrides.ts';
import { failureOf, fileWith, openStore, schema, scratchFolder } from '../../support/store.ts';

const size = (fontSize) => ({ editor: { fontSize } });

test('each layer beats the ones below it, and inspect names it', () => {
  const layers = [
    ['system', 20, { systemFile: fileWith('system.json', size(20)) }],
    ['user', 21, {}],
    ['override', 22, { overrides: { 'editor.fontSize': 22 } }],
    ['policy', 23, { policyFile: fileWith('policy.json', size(23)) }],
  ];
  const options = {};
  for (const [source, value, option] of layers) {
    const { settings } = openStore(value > 20 ? size(21) : undefined, Object.assign(options, option));
    expect(settings.inspect('editor.fontSize')).toEqual({
      value,
      defaultValue: 14,
      source,
      locked: source === 'policy',
    });
  }
});

test("the user may change an administrator's default, and reset goes back to it", () => {
  const { settings } = openStore(undefined, { systemFile: fileWith('system.json', '// ours\n{ "Theme": "Dark", }') });
  settings.set('theme', 'light');
  expect(settings.get('theme')).toBe('light');
  settings.reset('theme');
  expect(settings.inspect('theme')).toMatchObject({ value: 'dark', source: 'system' });
});

test("a policy locks its values, and the user's own return when it is lifted", async () => {
  const policyFile = fileWith('policy.json', { ...size(30), zoomBySite: { a: 1 } });
  const { settings, stored } = openStore({ theme: 'dark', ...size(20) }, { policyFile });
  const attempts = [
    () => settings.set('editor.fontSize', 30),
    () => settings.set({ theme: 'light', 'editor.fontSize': 9 }),
    () => settings.set('editor', { fontSize: 9 }),
    () => settings.set('zoomBySite.b', 9),
    () => settings.reset('editor.fontSize'),
  ];
  for (const attempt of attempts) expect(failureOf(attempt).code).toBe('locked');
  settings.reset();
  settings.update('editor', (editor) => ({ ...editor, wrap: true }));
  await settings.flush();
  expect(stored()).toEqual({ $version: '0.0.0', editor: { fontSize: 20, wrap: true } });
  fs.writeFileSync(policyFile, '{}');
  await expect
    .poll(() => settings.inspect('editor.fontSize'))
    .toMatchObject({ value: 20, source: 'user', locked: false });
});

describe.each(['systemFile', 'policyFile'])('%s', (option) => {
  test('may be missing, is followed live, keeps its last good values, and is never written', async () => {
    const file = path.join(scratchFolder(), 'later', 'admin.json');
    const { settings, codes } = openStore(undefined, { [option]: file });
    expect(codes()).toEqual([]);
    fs.mkdirSync(path.dirname(file));
    fs.writeFileSync(file, '{ "theme": "dark" }');
    await expect.poll(() => settings.get('theme')).toBe('dark');

    fs.writeFileSync(file, '{ "theme": "li');
    await expect.poll(codes).toEqual(['file-broken']);
    settings.set('editor.wrap', true);
    await settings.flush();
    expect([settings.get('theme'), fs.readFileSync(file, 'utf8')]).toEqual(['dark', '{ "theme": "li']);
    expect(fs.readdirSync(path.dirname(file))).toEqual(['admin.json']);

    fs.rmSync(file);
    fs.mkdirSync(file);
    await expect.poll(codes).toEqual(['file-unreadable']);
    expect(settings.get('theme')).toBe('dark');
    fs.rmdirSync(file);
    await expect.poll(() => [settings.get('theme'), codes()]).toEqual(['system', []]);
  });

  test('is migrated in memory, and its bad values are problems', () => {
    const definition = defineSettings({
      schema,
      migrations: { '2.0.0': (stored) => stored.rename('size', 'editor.fontSize') },
    });
    const file = fileWith('admin.json', { $version: '1.0.0', size: 20, theme: 'pink' });
    const { settings } = openStore(undefined, { definition, [option]: file });
    expect(settings.get('editor.fontSize')).toBe(20);
    expect(settings.problems).toMatchObject([{ code: 'invalid-value', path: 'theme', file }]);
  });

  test("must be a path, and not the user's file", () => {
    const file = path.join(scratchFolder(), 'settings.json');
    for (const bad of [5, '', file])
      expect(failureOf(() => openStore(undefined, { file, [option]: bad })).code).toBe('invalid-option');
  });
});

describe('overrides', () => {
  test('come from flags and the environment, typed by the schema, and flags win', () => {
    const overrides = overridesFrom({
      argv: [
        'app',
        '--setting',
        'editor.fontSize=18',
        '--setting=editor.font=a=b',
        '--setting',
        'zoomBySite.example.com=2',
        '--',
        '--setting',
        'theme=light',
      ],
      env: { APP_EDITOR__FONT_SIZE: '30', APP_EDITOR__WRAP: 'true', APP_RECENT_FILES: '["a"]', THEME: 'dark' },
      prefix: 'APP',
    });
    const { settings } = openStore(undefined, { overrides });
    expect([settings.get(), settings.problems]).toEqual([
      {
        theme: 'system',
        editor: { fontSize: 18, font: 'a=b', wrap: true },
        recentFiles: ['a'],
        zoomBySite: { 'example.com': 2 },
      },
      [],
    ]);
  });

  test('are never saved, but a later set takes effect and is', async () => {
    const overrides = { theme: 'dark', 'editor.fontSize': 18, 'zoomBySite.a': 2 };
    const { settings, stored } = openStore(undefined, { overrides });
    settings.update('editor', (editor) => ({ ...editor, wrap: true }));
    settings.set({ theme: 'light', 'zoomBySite.b': 3 });
    await settings.flush();
    expect(stored()).toEqual({ $version: '0.0.0', theme: 'light', editor: { wrap: true }, zoomBySite: { b: 3 } });
    expect(settings.get()).toMatchObject({ theme: 'light', editor: { fontSize: 18 }, zoomBySite: { a: 2, b: 3 } });
  });

  test.each(['editor.fontSize=PRIVATE', 'editor.fontsiz=9', 'theme', '', '=5', '__proto__.a=1', 'editor=5'])(
    '--setting %j is a problem, not a crash',
    (assignment) => {
      const overrides = overridesFrom({ argv: ['--setting', 'editor.wrap=yes', '--setting', assignment] });
      const { settings, logs } = openStore(undefined, { overrides });
      expect([settings.get('editor.wrap'), settings.problems.length]).toEqual([true, 1]);
      expect(logs.join()).not.toContain('PRIVATE');
    },
  );
});
