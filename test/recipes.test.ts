import { expect, test } from 'vitest';
import { compile } from './support/compile.ts';
import { RECIPES, recipeFiles } from './support/recipes.ts';

test('the files of each recipe compile together', () => {
  const files = {
    'vue.d.ts': "declare module '*.vue' { const component: import('vue').Component; export default component; }",
  };
  for (const recipe of RECIPES) {
    const pragma = recipe === 'solid' ? '/** @jsxImportSource solid-js */ ' : '';
    for (const [name, code] of Object.entries(recipeFiles(recipe))) {
      if (/\.tsx?$/.test(name)) files[`${recipe}/${name}`] = pragma + code;
    }
  }
  expect(Object.keys(files).length).toBeGreaterThan(30);
  expect(compile(files).errors).toEqual([]);
});
