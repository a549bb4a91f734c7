// What an editor shows, asked of TypeScript's language service.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMPILERS, openInEditor } from '../support/compile.ts';

const HEAD = `import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { useSetting } from 'electron-settings-service/react';
import { bindInput, connectSettings } from 'electron-settings-service/renderer';
import { settingStore } from 'electron-settings-service/svelte';
import { createTestSettings } from 'electron-settings-service/testing';
import { useSetting as useVueSetting } from 'electron-settings-service/vue';
import * as z from 'zod';
import { definition } from './settings.ts';
const main = createSettings(definition);
const page = connectSettings<typeof definition>();
const node = z.object({ name: z.string(), get children() { return z.array(node); }, get left() { return node.optional(); } });
const trees = createSettings(defineSettings({ schema: z.object({ tree: node.optional() }) }));
const schema = z.object({ keys: z.object({ own: z.record(z.string(), z.string()).default({}) }) });
declare const input: HTMLInputElement;
`;

/** Calls `ask` at the `|` in each line of code. */
function atEachCursor(ts, lines, ask) {
  const pieces = (HEAD + lines.join(';\n')).split('|');
  const settings = fs.readFileSync('test/types/settings.ts', 'utf8');
  const { editor, pathOf } = openInEditor({ 'typing.ts': pieces.join(''), 'settings.ts': settings }, ts);
  return lines.map((_, index) => ask(editor, pathOf('typing.ts'), pieces.slice(0, index + 1).join('').length));
}

function expectCompletions(ts, cases, pick = (names) => names) {
  const offered = atEachCursor(
    ts,
    cases.map(([line]) => line),
    (editor, file, position) => editor.getCompletionsAtPosition(file, position, {})?.entries.map(({ name }) => name),
  );
  for (const [index, [line, expected]] of cases.entries())
    expect.soft(pick(offered[index] ?? [], expected).sort(), line).toEqual([...expected].sort());
}

describe.each(COMPILERS)('with TypeScript %s', (_version, ts) => {
  test('an editor completes the paths that a call allows', () => {
    const writable = ['editor', 'editor.fontSize', 'editor.wrap', 'recentFiles', 'theme', 'zoomBySite'];
    const readable = [...writable, 'updateUrl'];
    const all = [...readable, 'deviceId'];
    const reads = ["get('|')", "has('|')", "inspect('|')", "subscribe('|', () => {})", "get('editor.|')"];
    const writes = ["set('edi|', 'a')", "update('edi|', (value) => value)", "reset('edi|')", "set({ '|' })"];
    expectCompletions(ts, [
      ...reads.map((call) => [`page.${call}`, readable]),
      ...['useSetting', 'useVueSetting', 'settingStore'].map((hook) => [`${hook}(page, 'edi|')`, readable]),
      ...writes.map((call) => [`page.${call}`, writable]),
      ["bindInput(page, '|', input)", writable],
      ["main.get('|')", all],
      ["main.set('|')", all],
      ["createTestSettings(definition, { '|' })", all],
      ["page.set('theme', '|')", ['dark', 'light', 'system']],
      ["page.set({ theme: '|' })", ['dark', 'light', 'system']],
      ["defineSettings({ schema, access: { '|' } })", ['keys', 'keys.own']],
      ["defineSettings({ schema, access: { keys: '|' } })", ['main-only', 'read-only', 'read-write']],
      ["defineSettings({ schema, merge: ['|'] })", ['keys', 'keys.own']],
      ["defineSettings({ schema, extensible: ['|'] })", ['keys', 'keys.own']],
      ["trees.get('|')", ['tree', 'tree.name', 'tree.children', 'tree.left']],
    ]);
  });

  test("each call's hover is short, and has an example of that call", () => {
    const examples = {
      'g|et()': 'get();',
      "g|et('theme')": "get('editor.fontSize')",
      "h|as('theme')": 'has(',
      "s|et('theme', 'dark')": "set('editor.fontSize', 16)",
      "s|et({ theme: 'dark' })": 'set({',
      "u|pdate('editor.fontSize', (size) => size)": 'update(',
      "r|eset('theme')": 'reset(',
      's|ubscribe(() => {})': 'subscribe((changes)',
      "s|ubscribe('theme', () => {})": "subscribe('theme'",
      "i|nspect('theme')": 'inspect(',
      'f|lush()': 'flush(',
      'o|nProblem(() => {})': 'onProblem(',
      'd|ispose()': 'dispose(',
    };
    const cases = ['main', 'page'].flatMap((on) =>
      Object.entries(examples).map(([call, example]) => [`${on}.${call}`, example]),
    );
    const hovers = atEachCursor(
      ts,
      cases.map(([line]) => line),
      (editor, file, position) => editor.getQuickInfoAtPosition(file, position),
    );
    for (const [index, [line, example]] of cases.entries()) {
      const { displayParts, documentation, tags = [] } = hovers[index];
      const signature = ts.displayPartsToString(displayParts);
      // `get()` returns every setting, and the hover shows them.
      if (!line.endsWith('et()')) expect.soft(signature.length, signature).toBeLessThan(300);
      expect.soft(ts.displayPartsToString(documentation), line).not.toBe('');
      const shown = tags.filter(({ name }) => name === 'example').map(({ text }) => ts.displayPartsToString(text));
      expect.soft(shown, line).toEqual([expect.stringContaining(example)]);
    }
  });
});

// TypeScript 5.0 does not look at the text that is being completed, so it offers only the paths in the test above.
test('an editor completes keys at any depth of a list item or a tree', () => {
  const keysBelow = (start) => ['children', 'left', 'name'].map((key) => `${start}.${key}`);
  expectCompletions(
    COMPILERS.at(-1)[1],
    [
      ["trees.get('tree.children.0.|')", keysBelow('tree.children.0')],
      ["trees.set('tree.left.left.left.|', '')", keysBelow('tree.left.left.left')],
      ["trees.reset('tree.left.na|')", ['tree.left.name']],
    ],
    (names) => names.filter((name) => name.split('.').length > 2),
  );
});
