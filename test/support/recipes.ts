// The pages in docs/recipes, each of which is a small app.
import fs from 'node:fs';
import { quickStart, section } from '../setups/support/recipe.ts';

/** The first needs a project template, and is run in test/setups. The second needs a keychain, and has its own test. */
const RUN_ELSEWHERE = ['preferences-window', 'renaming-an-app'];

export const RECIPES = fs
  .readdirSync('docs/recipes')
  .map((file) => file.replace(/\.md$/, ''))
  .filter((name) => !RUN_ELSEWHERE.includes(name));

/** The files on a recipe's page, by name. A page that has no definition uses the quick start's. */
export function recipeFiles(name) {
  const page = `docs/recipes/${name}.md`;
  const { files, blocks } = section(page, fs.readFileSync(page, 'utf8').match(/^# (.*)/)[1]);
  if (blocks.length > 0) throw new Error(`${page} has code with no file name, which no test would run.`);
  return { 'settings.ts': quickStart.files['settings.ts'], ...files };
}
