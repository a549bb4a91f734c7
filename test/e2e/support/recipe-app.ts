import fs from 'node:fs';
import path from 'node:path';
import { transformSync } from '@babel/core';
import { buildSync } from 'esbuild';
import { compileScript, parse } from 'vue/compiler-sfc';
import { recipeFiles } from '../../support/recipes.ts';

const PLAIN_MAIN = `
import { createSettings } from 'electron-settings-service/main';
import { definition } from './settings';
export const settings = createSettings(definition);`;

const PAGE = `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="style.css">
<div id="app"></div><script src="renderer.js"></script>`;

/** What a project's Vite plugins would do to a file before it is bundled. */
function precompile(recipe, name, code) {
  if (name.endsWith('.vue')) return compileScript(parse(code).descriptor, { id: name, inlineTemplate: true }).content;
  if (recipe !== 'solid' || !name.endsWith('.tsx')) return code;
  const parserOpts = { plugins: ['typescript', 'jsx'] };
  return transformSync(code, { presets: ['babel-preset-solid'], parserOpts }).code;
}

/**
 * An app made of the files on a recipe's page, and any `files` that the page leaves to its reader. `before` runs ahead
 * of the recipe's main file, whose `settings` become a global.
 */
export function recipeApp(createApp, recipe, { before = '', files = {}, stored = undefined } = {}) {
  const sources = { 'main.ts': PLAIN_MAIN, 'style.css': '', ...files, ...recipeFiles(recipe) };
  const compiled = Object.entries(sources).map(([name, code]) => [name, precompile(recipe, name, code)]);
  const app = createApp({
    main: `${before}\nglobalThis.settings = require('./recipe.cjs').settings;`,
    files: { ...Object.fromEntries(compiled), 'index.html': PAGE },
  });
  if (stored) fs.writeFileSync(app.dataFile(), JSON.stringify(stored));

  const common = { absWorkingDir: app.folder, bundle: true, logLevel: 'error' };
  buildSync({ ...common, entryPoints: ['main.ts'], outfile: 'recipe.cjs', platform: 'node', packages: 'external' });
  const renderer = Object.keys(sources).find((name) => name.startsWith('renderer.'));
  const compiler = recipe === 'angular' ? "import '@angular/compiler';" : '';
  buildSync({
    ...common,
    stdin: { contents: renderer ? `${compiler} import './${renderer}';` : '', resolveDir: app.folder },
    outfile: path.join(app.folder, 'renderer.js'),
    loader: { '.vue': 'ts' },
    jsx: 'automatic',
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
  });

  // Playwright would otherwise emulate a light colour scheme.
  const command = app.command.bind(app);
  app.command = (options) => ({ ...command(options), colorScheme: null });
  return app;
}
