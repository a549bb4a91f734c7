import fs from 'node:fs';
import { expect, test } from 'vitest';
import { COMPILERS, compile } from '../support/compile.ts';

const read = (name) => fs.readFileSync(`test/types/${name}`, 'utf8');

const HEAD = `import { defineSettings } from 'electron-settings-service';
import { createTestSettings } from 'electron-settings-service/testing';
import * as z from 'zod';
import { createSettings } from 'electron-settings-service/main';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import { definition } from './settings.ts';
const main = createSettings(definition);
const page = connectSettings<typeof definition>();
const bare = connectSettings();
const schema = z.object({ keys: z.object({ own: z.record(z.string(), z.string()).default({}) }) });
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

test.each(COMPILERS)('a wrong path gets one short error that says why, with TypeScript %s', (_version, ts) => {
  const cases = Object.entries({
    'check its spelling': [...uses('page', "'nothing'"), batch('main', 'nothing'), "page.get('devicId')"],
    "did you mean 'editor.fontSize'?": [
      ...uses('page', "'editor.fontsize'"),
      ...uses('page', "['editor', 'size']"),
      ...['fontSize', 'edtor.fontSize', 'editor.fontSizes', 'editor.fomtSize', 'editor.fnotSize', 'editor.font'].map(
        (at) => `main.get('${at}')`,
      ),
    ],
    "did you mean 'theme'?": [...reads('main', "'thme'"), ...writes('main', "'thme'"), batch('main', 'thme')],
    "did you mean 'keys.own'?": [
      "defineSettings({ schema, access: { keys: 'read-only', 'keys.owne': 'main-only' } })",
      "defineSettings({ schema, merge: ['key.own'] })",
      "defineSettings({ schema, extensible: ['keys', 'own'] })",
      "createTestSettings(defineSettings({ schema }), { 'keys.Own': {} })",
    ],
    'is read-only': [...writes('page', "'updateUrl'"), batch('page', 'updateUrl'), bind('page', "['updateUrl']")],
    'is main-only': [...uses('page', "'deviceId'"), batch('page', 'deviceId')],
    'connectSettings<typeof definition>()': uses('bare', "'theme'"),
    'is too wide': reads('main', 'text'),
  }).flatMap(([reason, calls]) => calls.map((call) => ({ call, reason })));
  const { errors } = compile(
    {
      'settings.ts': read('settings.ts'),
      'wrong.ts': HEAD + cases.map(({ call }) => `${call};`).join('\n'),
    },
    ts,
  );

  const firstLine = HEAD.split('\n').length;
  for (const [index, { call, reason }] of cases.entries()) {
    const onItsLine = errors.filter((error) => error.startsWith(`wrong.ts:${firstLine + index} `));
    expect.soft(onItsLine, call).toEqual([expect.stringContaining(reason)]);
  }
  expect(errors).toHaveLength(cases.length);
  // TypeScript 5.0 prints a batch's error twice, on two lines, and spells out zod's enums.
  const messages = ts.version.startsWith('5.0') ? errors.flatMap((error) => error.split('\n')) : errors;
  expect(messages.filter(({ length }) => length > (ts.version.startsWith('5.0') ? 300 : 260))).toEqual([]);
});
