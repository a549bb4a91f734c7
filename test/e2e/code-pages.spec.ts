import fs from 'node:fs';
import { expect, test } from './support/app.ts';
import { definition } from './support/settings-app.ts';

const main = `${definition}
const read = (name) => {
  const settings = createSettings(globalThis.definition, { logger, name });
  return [settings.get('anything'), settings.problems.map(({ message }) => message).join()];
};
const early = read('early');
electron.app.whenReady().then(() => {
  console.log(JSON.stringify([early, read('late')]));
  electron.app.exit();
});`;

// In Shift-JIS and Big5, the last byte is that of a backslash.
const SYSTEMS = [
  ['ja_JP', '835c83748367955c', 'ソフト表', 'Shift_JIS'],
  ['zh_CN', 'cec4bcfe', '文件', 'GBK'],
  ['zh_TW', 'b35ca55c', '許功', 'Big5'],
  ['ko_KR', 'c7d1b1db8c63', '한글똠', 'EUC-KR'],
  ['ru_RU', 'cce8f0', 'Мир', 'Windows-1251'],
];

test("a file in a code page is read by the system's language, before ready and after", ({ createApp }) => {
  test.skip(process.platform !== 'linux', 'Only on Linux does the environment set the language.');
  const app = createApp({ main });
  for (const [language, hex, text, codePage] of SYSTEMS) {
    const parts = [Buffer.from('{"$version": "0.0.0", "anything": "'), Buffer.from(hex, 'hex'), Buffer.from('"}')];
    for (const name of ['early.json', 'late.json']) fs.writeFileSync(app.dataFile(name), Buffer.concat(parts));
    const locale = `${language}.UTF-8`;
    const { stdout } = app.runToEnd({ env: { LANG: locale, LC_ALL: locale, LANGUAGE: language } });
    const expected = [text, expect.stringContaining(codePage)];
    expect(JSON.parse(stdout.split('\n').find((line) => line.startsWith('[[')))).toEqual([expected, expected]);
  }
});
