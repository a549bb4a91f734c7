import { expect, test } from 'vitest';
import { de } from '../../../src/renderer/panel/languages/de.ts';
import { es } from '../../../src/renderer/panel/languages/es.ts';
import { fr } from '../../../src/renderer/panel/languages/fr.ts';
import { ja } from '../../../src/renderer/panel/languages/ja.ts';
import { ptBR } from '../../../src/renderer/panel/languages/pt-BR.ts';
import { zhCN } from '../../../src/renderer/panel/languages/zh-CN.ts';
import { ENGLISH } from '../../../src/renderer/panel/text.ts';

const PASSED_ON = [
  'title',
  'description',
  'choice',
  'unit',
  'placeholder',
  'confirmation',
  'recordKey',
  'refused',
  'problem',
];
const LIST = ['<a>', '<b>'];
const ARGUMENTS = {
  source: ['user'],
  keyName: ['Space'],
  secretFailed: [{ code: 'keychain-unavailable' }],
  anyOf: [LIST],
  allOf: [LIST],
  isOneOf: ['<title>', LIST],
  isNoneOf: ['<title>', LIST],
  clash: ['<keys>', LIST],
};

const say = (language, name) =>
  typeof language[name] === 'function' ? language[name](...(ARGUMENTS[name] ?? [77, 88])) : language[name];
const argumentsIn = (sentence) => (sentence.match(/77|88|<\w+>/g) ?? []).sort();

test.each([
  ['de', de, ['field']],
  ['fr', fr, ['sections', 'field']],
  ['es', es, ['general', 'field']],
  ['pt-BR', ptBR, ['field']],
  ['ja', ja, []],
  ['zh-CN', zhCN, []],
])('%s has every text, and each shows what the English one shows', (locale, language, sameAsEnglish) => {
  expect([...Object.keys(language), ...PASSED_ON].sort()).toEqual(Object.keys(ENGLISH).sort());
  expect(Intl.getCanonicalLocales(language.locale)).toEqual([locale]);
  const names = Object.keys(language).filter((name) => name !== 'locale');
  for (const name of names) expect(argumentsIn(say(language, name)), name).toEqual(argumentsIn(say(ENGLISH, name)));
  expect(names.filter((name) => say(language, name) === say(ENGLISH, name))).toEqual(sameAsEnglish);
  expect(language.tooSmall(0.5)).toContain((0.5).toLocaleString(locale));
});

// Someone who controls the computer by voice says the words that they see.
test.each(Object.entries({ ENGLISH, de, es, fr, ja, ptBR, zhCN }))(
  "in %s, a button's name has its visible words",
  (_name, text) => {
    for (const [visible, name] of [
      ['browse', 'browseFor'],
      ['add', 'addTo'],
      ['undo', 'undoReset'],
    ])
      expect(text[name]('X').toLowerCase()).toContain(text[visible].replace('…', '').toLowerCase());
  },
);
