import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { samplesFolder } from '../support/samples.ts';

const read = (name) => fs.readFileSync(`test/types/${name}`, 'utf8');

const HEAD = `import { createSettings } from 'electron-settings-service/main';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { definition } from './settings.ts';
const main = createSettings(definition);
const page = connectSettings<typeof definition>();
const bare = connectSettings();
declare const input: HTMLInputElement;
declare const text: string;
`;

const reads = (on, at) => [
  `${on}.get(${at})`,
  `${on}.has(${at})`,
  `${on}.inspect(${at})`,
  `${on}.subscribe(${at}, () => {})`,
];
const writes = (on, at) => [`${on}.set(${at}, 'a')`, `${on}.update(${at}, (value) => value)`, `${on}.reset(${at})`];
const batch = (on, at) => `${on}.set({ theme: 'dark', ${at}: 'a' })`;
const hooks = (on, at) => ['useSetting', 'useVueSetting', 'settingStore'].map((hook) => `${hook}(${on}, ${at})`);
const bind = (on, at) => `bindInput(${on}, ${at}, input)`;
const uses = (on, at) => [...reads(on, at), ...writes(on, at), ...hooks(on, at), bind(on, at)];

test('a wrong path gets one short error that says why, and paths can be passed on', () => {
  const cases = Object.entries({
    'check its spelling': [
      ...uses('page', "'editor.fontsize'"),
      ...uses('page', "['editor', 'size']"),
      ...reads('main', "'thme'"),
      ...writes('main', "'thme'"),
      batch('main', 'thme'),
    ],
    'is read-only': [...writes('page', "'updateUrl'"), batch('page', 'updateUrl'), bind('page', "['updateUrl']")],
    'is main-only': [...uses('page', "'deviceId'"), batch('page', 'deviceId')],
    'connectSettings<typeof definition>()': uses('bare', "'theme'"),
    'is too wide': reads('main', 'text'),
  }).flatMap(([reason, calls]) => calls.map((call) => ({ call, reason })));
  const { errors } = compile({
    'settings.ts': read('settings.ts'),
    'wrappers.ts': read('wrappers.ts'),
    'wrong.ts': HEAD + cases.map(({ call }) => `${call};`).join('\n'),
  });

  const firstLine = HEAD.split('\n').length;
  expect(errors).toEqual(
    cases.map(({ reason }, index) =>
      expect.toSatisfy((error) => error.startsWith(`wrong.ts:${firstLine + index} `) && error.includes(reason)),
    ),
  );
  expect(errors.filter((error) => error.length > 260)).toEqual([]);
});

test('an editor completes the paths that a call allows', () => {
  const writable = ['editor', 'editor.fontSize', 'editor.wrap', 'recentFiles', 'theme', 'zoomBySite'];
  const readable = [...writable, 'updateUrl'];
  const cases = [
    ...[...reads('page', "'|'"), ...hooks('page', "'edi|'")].map((call) => [call, readable]),
    ...[...writes('page', "'edi|'"), bind('page', "'|'"), "page.set({ '|' })"].map((call) => [call, writable]),
    ["main.get('|')", [...readable, 'deviceId']],
    ["page.set('theme', '|')", ['dark', 'light', 'system']],
    ["page.set({ theme: '|' })", ['dark', 'light', 'system']],
  ];
  const [first, ...rest] = (HEAD + cases.map(([call]) => `${call};`).join('\n')).split('|');
  const file = path.join(samplesFolder(), 'typing.ts');
  fs.writeFileSync(file, first + rest.join(''));
  fs.writeFileSync(path.join(file, '../settings.ts'), read('settings.ts'));
  const editor = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ES2023 }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(fs.readFileSync(name, 'utf8')),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });

  let position = first.length;
  for (const [index, [call, expected]] of cases.entries()) {
    const offered = editor.getCompletionsAtPosition(file, position, {})?.entries.map(({ name }) => name) ?? [];
    expect.soft(offered.sort(), call).toEqual([...expected].sort());
    position += rest[index].length;
  }
});
