// A page ships only the parts of the headless layer that it imports. Each part is known by a text that survives minifying.
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { needs } from '../support/needs.ts';

const MARKS = {
  binding: 'compositionend',
  description: 'has no description',
  draft: 'commitDraft',
  conditions: 'shown:',
};

function partsShipped(entry, name) {
  needs('esbuild');
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${name} } from 'electron-settings-service/${entry}'`, resolveDir: process.cwd() },
    external: ['react', 'vue'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return Object.keys(MARKS).filter((part) => outputFiles[0].text.includes(MARKS[part]));
}

test.each([
  ['renderer', 'connectSettings', []],
  ['renderer', 'bindInput', ['binding']],
  ['renderer', 'describeSetting', ['description']],
  ['renderer', 'createDraft', ['draft']],
  ['renderer', 'watchConditions', ['conditions']],
  ['react', 'useConditions', ['conditions']],
  ['vue', 'useConditions', ['conditions']],
  ['svelte', 'conditionsStore', ['conditions']],
  ['react', 'useSetting', ['binding']],
  ['react', 'useDescription', ['description']],
  ['react', 'useDraft', ['draft']],
  ['vue', 'useSetting', ['binding']],
  ['vue', 'useDescription', ['description']],
  ['vue', 'useDraft', ['draft']],
  ['svelte', 'settingStore', ['binding']],
  ['svelte', 'descriptionStore', ['description']],
  ['svelte', 'draftStores', ['draft']],
])('/%s: %s ships %j', (entry, name, parts) => {
  expect(partsShipped(entry, name)).toEqual(parts);
});
