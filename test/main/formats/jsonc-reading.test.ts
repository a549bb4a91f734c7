// Files as people type them.
import fs from 'node:fs';
import { parse as referenceParse } from 'jsonc-parser';
import { describe, expect, test } from 'vitest';
import { decodeText, UTF8 } from '../../../src/main/formats/encoding.ts';
import { jsonc } from '../../../src/main/formats/jsonc/index.ts';
import { fileWith, openStore } from '../../support/store.ts';

function strictly(text) {
  const errors = [];
  const data = referenceParse(text, errors, { allowTrailingComma: true });
  expect(errors).toEqual([]);
  return data;
}
const lines = (...all) => `${all.join('\n')}\n`;

describe('what a file plainly means', () => {
  test.each([
    [`{'a': 'dark', b: "x", $c.d-é: 1, 7: 2}`, { a: 'dark', b: 'x', '$c.d-é': 1, 7: 2 }],
    [`{'a': 'it's "so"', 'b': 'it\\'s', "c": "it\\'s", 'd': ''}`, { a: `it's "so"`, b: "it's", c: "it's", d: '' }],
    ['{“a”: “dark”, "b”: "x", „c“: ‘y’, "d": "z”\n}', { a: 'dark', b: 'x', c: 'y', d: 'z' }],
    ['{a: "say “hi”, then", “b”: “say “hi”, then”}', { a: 'say “hi”, then', b: 'say “hi”, then' }],
    ['｛"a"：1，\u3000"b"：［１２、"，："］｝', { a: 1, b: [12, '，：'] }],
    ['{"a": [.5, +1, -.5, 5., +1.5E3, 0x10, 1_000, −2]}', { a: [0.5, 1, -0.5, 5, 1500, 16, 1000, -2] }],
    ['{"a": True, "b": FALSE, "c": Null}', { a: true, b: false, c: null }],
    ['# it\'s {mine\n{"a": "#1" # "note"\n}#', { a: '#1' }],
    ['```json\n{"a": "```"}\n```\n', { a: '```' }],
    ['``` json\n{"a": 1}\n```', { a: 1 }],
    ['~~~json title="settings.json"\n{"a": 1}\n~~~', { a: 1 }],
    ['#cafe\n{"a": [1], #add\n#2024\n"b": [{ #bad\n}]}\n#123\n', { a: [1], b: [{}] }],
    ['{"a": 1,\n  ; "a": 2\n;b = 2\n}', { a: 1 }],
    [`{a: 'url('//x.com/a')',\nb: 'color: '#fff''\n}`, { a: "url('//x.com/a')", b: "color: '#fff'" }],
    [`{a: ''Fira Code', serif', b: “"Fira Code", serif”}`, { a: "'Fira Code', serif", b: '"Fira Code", serif' }],
    [`{a: 'the '90s', b: 'it's'}`, { a: "the '90s", b: "it's" }],
    [`{a: 'x'#or 'y'\n, b: 'x'//'y'\n, c: "x"//or "y"\n}`, { a: 'x', b: 'x', c: 'x' }],
    ['{"a" = 1; "b": 2,, "c": [,1]};', { a: 1, b: 2, c: [1] }],
    ['{"a": 1 "b": ["x" "y"]\n c: {} d: [1\n2]}', { a: 1, b: ['x', 'y'], c: {}, d: [1, 2] }],
    ['\u200b{"a":\u2003"x\ty"}', { a: 'x\ty' }],
    [String.raw`{"a": "C:\Users\mira\notes", "b": "x\ny"}`, { a: 'C:\\Users\\mira\\notes', b: 'x\ny' }],
    [String.raw`{"a": "C:\users\tom", "b": "C:\\Users\mira"}`, { a: 'C:\\users\\tom', b: 'C:\\Users\\mira' }],
    [
      String.raw`{"a": ["C:\Users\", "D:\temp\", "E:\"], "b": "\\nas\share"}`,
      { a: ['C:\\Users\\', 'D:\\temp\\', 'E:\\'], b: '\\\\nas\\share' },
    ],
    [
      String.raw`{"a": 'D:\temp\new', "b": 'D:\\temp', "c": "\d+\.\n"}`,
      { a: 'D:\\temp\\new', b: 'D:\\temp', c: '\\d+\\.\\n' },
    ],
    [`{a: [${'1, "x,", '.repeat(700)}.5]}`, { a: [...Array(700).fill([1, 'x,']).flat(), 0.5] }],
  ])('%#: is read, and saved as JSONC', (text, data) => {
    const document = jsonc.parse(text, UTF8).document;
    expect(document.data).toEqual(data);
    expect(document.with(structuredClone(data)).text).toBe(text);
    expect(strictly(document.with({ ...data, more: 1 }).text)).toEqual({ ...data, more: 1 });
  });

  test.each([
    '{"a": 1,5}',
    '{"a": 1 000}',
    '{"a": [1 000]}',
    '{"a": 010}',
    '{"a": 10²}',
    '{"a": 10:30}',
    '{"a": tru}',
    '{"a": NaN}',
    '{"a": [\nk: 1], "b": {"c": {}}',
    '{"a": "say "hi" there"}',
    '{"a": ["x""y"]}',
    '{"a": [\n#fff,\n#000\n]}',
    '{"a": "x, "b": "y"}',
    '{"a": "color: "#ff0000""\n}',
    '{"a": "<a href="#top">x</a>",\n"b": 1}',
    '{"a": "<a href="//x.com">x</a>",\n"b": 1}',
  ])('%j is not plain', (text) => {
    const syntax = jsonc.parse(text, UTF8);
    expect(syntax.fault).toBeDefined();
    expect(jsonc.salvage({ text, encoding: UTF8 }, jsonc.empty, () => false).data.a).toBeUndefined();
  });

  const TYPED = lines(
    '```json',
    '{',
    "  '$version': '0.0.0'， # mine",
    '  theme： “dark”,',
    String.raw`  editor: { font: "C:\Users\mira\notes", fontSize: +16 },`,
    '  zoomBySite: { a: .5 }',
    '}',
    '```',
  );
  const MEANT = { theme: 'dark', editor: { font: 'C:\\Users\\mira\\notes', fontSize: 16 }, zoomBySite: { a: 0.5 } };

  test("in the user's file, which stays as typed until a save", async () => {
    const { settings, text, copies } = openStore(TYPED);
    await settings.flush();
    expect([settings.get(), settings.problems, text()]).toMatchObject([MEANT, [], TYPED]);
    settings.set('theme', 'light');
    await settings.flush();
    expect(strictly(text())).toEqual({ $version: '0.0.0', ...MEANT, theme: 'light' });
    expect([text(), copies('damaged')]).toEqual([expect.stringContaining('"0.0.0", // mine\n'), []]);
  });

  test('in an edit while the app runs', async () => {
    const { settings, write } = openStore({ $version: '0.0.0' });
    write(TYPED);
    await expect.poll(() => settings.get()).toMatchObject(MEANT);
  });

  test.each(['systemFile', 'policyFile'])('in the %s', (option) => {
    const { settings } = openStore(undefined, { [option]: fileWith('admin.json', TYPED) });
    expect([settings.get(), settings.problems]).toMatchObject([MEANT, []]);
  });

  test('in an import', async () => {
    const { settings } = openStore();
    expect(await settings.importFrom(fileWith('a.json', TYPED))).toMatchObject({ skipped: [], warnings: [] });
    expect(settings.get()).toMatchObject(MEANT);
  });

  test('a problem is placed where it was typed', () => {
    const { settings } = openStore(undefined, {
      policyFile: fileWith('p', '{ # a\n editor: {wrap: true, fontSize: .5}}'),
    });
    expect(settings.problems).toMatchObject([{ code: 'invalid-value', line: 2, column: 23 }]);
  });
});

describe('a path in which JSON finds a tab', () => {
  const written = `${JSON.stringify({ $version: '0.0.0', editor: { font: 'D:\temp\new' } }, null, 2)}\n`;
  const problem = { path: 'editor.font', line: 4, message: expect.stringContaining('double each backslash') };

  test('stays in effect, and is reported until it is fixed, but not logged', async () => {
    const { settings, logs, restart } = openStore(written);
    expect([settings.get('editor.font'), settings.problems]).toMatchObject(['D:\temp\new', [problem]]);
    expect(logs.join()).toMatch(/editor\.font/);
    expect(logs.join()).not.toMatch(/D:/);
    settings.set('theme', 'dark');
    const again = restart().settings;
    expect(again.problems).toMatchObject([problem]);
    again.set('editor.font', 'D:\\temp\\new');
    await again.flush();
    expect(again.problems).toEqual([]);
  });

  test.each(['\\\\wsl$\\temp', '%ProgramFiles(x86)%\\tools', '\\"C:\\temp\\run.bat\\" -q'])(
    'is reported in "%s"',
    (typed) => {
      const { settings, codes, restart } = openStore(`{"editor": {"font": "${typed}"}}`);
      expect(codes()).toEqual(['encoding-guessed']);
      const meant = `${settings.get('editor.font')}!`;
      settings.set('editor.font', meant);
      const again = restart();
      expect([again.settings.get('editor.font'), again.codes()]).toEqual([meant, []]);
    },
  );

  test('is a warning in an import', async () => {
    const report = await openStore().settings.importFrom(fileWith('a.json', written));
    expect(report).toMatchObject({ applied: ['editor.font'], skipped: [], warnings: [problem] });
  });

  test.each([undefined, '{ // mine\n}'])('is not reported when the app saved it in %j', (content) => {
    const store = openStore(content);
    const recentFiles = ['C:\\a\tb\nC:\\"c"\n', 'D:\temp', '\\\\nas\\temp', 'one\ttwo'];
    store.settings.set({ recentFiles });
    const { settings } = store.restart();
    expect([settings.get('recentFiles'), settings.problems]).toEqual([recentFiles, []]);
  });
});

describe('bytes that are not UTF-8', () => {
  const quoted = (...parts) => Buffer.concat(['{"a": "', ...parts, '"}'].map((part) => Buffer.from(part)));
  const read = (bytes, locale) => {
    const { text, encoding } = decodeText(bytes, locale);
    return [jsonc.parse(text, encoding).document?.data.a, encoding.guessed];
  };

  test.each([
    ['zh-CN', 'c4bfc2bccec4bcfed6d0', '目录文件中', 'GBK'],
    ['ja', '835c83748367955c', 'ソフト表', 'Shift_JIS'],
    ['ko-KR', 'c7d1b1db', '한글', 'EUC-KR'],
    ['zh', 'c7d1b1dbb0a1', '茄臂啊', 'GBK'],
    ['zh-TW', 'b35ca55c', '許功', 'Big5'],
    ['zh-TW', 'a4d1a47e', '天才', 'Big5'],
    ['zh-HK', 'b35ca55c', '許功', 'Big5'],
    ['pl', 'a3f3649f', 'Łódź', 'Windows-1250'],
    ['sr-Latn', 'e8', 'č', 'Windows-1250'],
    ['uk', 'cae8bfe2', 'Київ', 'Windows-1251'],
    ['de', '8467726fdf2080', '„groß €', 'Windows-1252'],
    ['el', 'e1e2', 'αβ', 'Windows-1253'],
    ['tr', 'f0fd', 'ğı', 'Windows-1254'],
    ['he', 'e0e1', 'אב', 'Windows-1255'],
    ['ar', 'c7c8', 'اب', 'Windows-1256'],
    ['lt', 'e0fe', 'ąž', 'Windows-1257'],
    ['vi', 'f0fd', 'đư', 'Windows-1258'],
    ['th', 'e4b7c2', 'ไทย', 'Windows-874'],
  ])('are read in the code page of %s', (locale, hex, text, name) => {
    expect(read(quoted(Buffer.from(hex, 'hex')), locale)).toEqual([text, name]);
  });

  const legacy = Buffer.from('{"editor": {"font": "Caf\xe9"}}', 'latin1');
  const guess = { code: 'encoding-guessed' };

  test.each(['systemFile', 'policyFile'])('are read and reported in the %s', (layer) => {
    const { settings } = openStore(undefined, { [layer]: fileWith('admin.json', legacy) });
    const font = JSON.parse(decodeText(legacy).text).editor.font;
    expect(font).toMatch(/^Caf/);
    expect([settings.get('editor.font'), settings.problems]).toMatchObject([font, [guess]]);
  });

  test('are read in an import, with a warning', async () => {
    const report = await openStore().settings.importFrom(fileWith('a.json', legacy));
    expect(report).toMatchObject({ applied: ['editor.font'], warnings: [guess] });
  });

  test.each(['en', 'ru', 'zh', 'ja'])('one stray byte leaves the rest UTF-8, in %s', (locale) => {
    expect(read(quoted('日本 é', [0xe9], 'x ü'), locale)[0]).toMatch(/^日本 é.x ü$/);
    expect(read(quoted('é', [0x95]), locale)[0]).toMatch(/^é.$/);
    expect(read(quoted('Ян ', [0x95]), locale)[0]).toMatch(/^Ян .$/);
  });
});

describe('damage', () => {
  const open = (text) => jsonc.parse(text, UTF8).document;
  const repair = (text, lastGood = '{}') =>
    jsonc.salvage({ text, encoding: UTF8 }, open(lastGood), (keys) => keys[0] === 'record');
  const DATA = {
    terminal: { fontSize: 10 },
    fontSize: 30,
    list: [{ a: 1 }, { b: [1, 2] }],
    deep: { er: { x: 1 }, y: 2 },
  };

  test.each([2, 4, '\t'])('any one closing bracket deleted, with an indentation of %j, costs nothing', (indent) => {
    const text = JSON.stringify(DATA, null, indent);
    for (const { 0: found, index } of [...text.matchAll(/[}\]]/g), ...text.matchAll(/\n\s*[}\]],?/g)]) {
      const damaged = text.slice(0, index) + text.slice(index + found.length);
      expect(jsonc.parse(damaged, UTF8).fault).toBeDefined();
      expect(JSON.parse(repair(damaged).text), damaged).toEqual(DATA);
    }
  });

  test('without indentation, the last good copy tells where a brace is missing', () => {
    const damaged = '{\n"terminal": {\n"fontSize": 11,\n"theme": "dark",\n"fontSize": 31\n}';
    const lastGood = '{"terminal": {"fontSize": 10}, "theme": "light", "fontSize": 30}';
    expect(repair(damaged, lastGood).data).toEqual({ terminal: { fontSize: 11 }, theme: 'dark', fontSize: 31 });
    expect(repair(damaged).data).toEqual({ terminal: { fontSize: 11 } });
    expect(repair('{"terminal":{"fontSize":10,"fontSize":30}').data).toEqual({
      terminal: { fontSize: 10 },
      fontSize: 30,
    });
  });

  test('wherever a bracket is deleted, in any layout, no value lands under another key', () => {
    const leaves = (value, path = '') =>
      value?.constructor === Object
        ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, `${path}/${key}`))
        : [`${path}=${JSON.stringify(value)}`];
    const indented = JSON.stringify(DATA, null, 2);
    const inline = `{\n${Object.entries(DATA)
      .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`)
      .join(',\n')}\n}`;
    for (const text of [indented, inline, indented.replace(/^ +/gm, ''), JSON.stringify(DATA)]) {
      for (const { index } of text.matchAll(/[{}[\]]/g)) {
        const damaged = text.slice(0, index) + text.slice(index + 1);
        expect(leaves(DATA), damaged).toEqual(expect.arrayContaining(leaves(repair(damaged).data)));
        expect(repair(damaged, text).data, damaged).toEqual(DATA);
      }
    }
  });

  test.each([',', ';', '\nthanks', '\n```\nEnjoy!'])(
    'a deleted closing bracket costs nothing before a last %j',
    (end) => {
      const text = JSON.stringify(DATA, null, 2);
      for (const { index } of text.slice(0, -1).matchAll(/[}\]]/g)) {
        const damaged = text.slice(0, index) + text.slice(index + 1) + end;
        expect(repair(damaged).data, damaged).toEqual(DATA);
      }
    },
  );

  test('in a file that lacks a brace and is also cut short, no value lands under another key', () => {
    const text = lines('{', '  "terminal": {', '    "fontSize": 10,', '  "fontSize": 30,', '  "theme": "dark"', '}');
    for (let length = text.indexOf('"fontSize": 30'); length < text.length; length++) {
      for (const cut of [text.slice(0, length), `${text.slice(0, length)}\0`])
        expect(repair(cut).data.terminal, cut).toEqual({ fontSize: 10 });
    }
  });

  test('what is under a deleted opening line does not move up', () => {
    const damaged = lines('{', '  "a": 1,', '    "fontSize": 10', '  },', '  "b": 2', '}');
    expect(repair(damaged, '{"terminal": {"fontSize": 9}}').data).toEqual({ a: 1, b: 2, terminal: { fontSize: 9 } });
  });

  test('a policy file that lacks a brace keeps its locks', () => {
    const policy = lines('{', '  "editor": {', '    "fontSize": 10', '  "theme": "dark"', '}');
    const { settings, codes } = openStore(undefined, { policyFile: fileWith('policy.json', policy) });
    expect([settings.inspect('theme'), settings.inspect('editor.fontSize'), codes()]).toMatchObject([
      { value: 'dark', locked: true },
      { value: 10, locked: true },
      ['file-broken'],
    ]);
  });

  test('the last good copy fills in only what was unreadable, and new comments stay', () => {
    const damaged = lines(
      '{',
      '  # new',
      '  "Size": 2?, // why',
      '  "record": { "a": 2, "b": ? },',
      '  "kept": 2',
      '}',
    );
    const { data, text } = repair(damaged, '{"size": 1, "deleted": 1, "record": {"a": 1}, "kept": 1}');
    expect([data, strictly(text)]).toEqual(Array(2).fill({ Size: 1, record: { a: 1 }, kept: 2 }));
    expect(text).toMatch(/\/\/ new.*\/\/ why/s);
  });

  test('what was cut off comes back with its comments, but not a key that was respelled', () => {
    const lastGood = '{"theme": 1, "editor": {"a": 1, "b": 1}, /* old */ "z": 1}';
    const { data, text } = repair('{ // new\n"Theme": 2, "editor.a": 2, "', lastGood);
    expect(data).toEqual({ Theme: 2, 'editor.a': 2, editor: { b: 1 }, z: 1 });
    expect(text).toMatch(/\/\/ new.*\/\* old \*\//s);
  });

  test.each(['at start', 'while running'])(
    'a missing comma brings back no deleted or respelled key, %s',
    async (when) => {
      let store = openStore({ $version: '0.0.0', theme: 'dark', editor: { wrap: true }, recentFiles: ['a'] });
      const written = lines('{', '  "$version": "0.0.0",', '  "Theme": "light"', '  "recentFiles": ["b"]', '}');
      const meant = { theme: 'light', editor: { wrap: false }, recentFiles: ['b'] };
      if (when === 'at start') store = store.restart({}, written);
      else fs.writeFileSync(store.file, written);
      await expect.poll(() => store.settings.get()).toMatchObject(meant);
      expect(store.restart().settings.get()).toMatchObject(meant);
    },
  );
});
