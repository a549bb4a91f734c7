// Takes code from the README and the docs, so that the tests run their very text.
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../../../scripts/lib/run.mjs';

/** A code block, and the file's name if the line before it starts with one. */
const BLOCK = /(?:^`([\w.-]+)`.*\n\n)?^```\w.*\n([\s\S]*?)^```/gm;

/** The code under a heading: `files` by name, and the other `blocks` in order. */
export function section(file, heading) {
  const sections = fs.readFileSync(path.join(root, file), 'utf8').split(/^#+ /m);
  const text = sections.find((one) => one.startsWith(`${heading}\n`));
  if (!text) throw new Error(`${file} has no heading "${heading}".`);
  const found = [...text.matchAll(BLOCK)];
  return {
    files: Object.fromEntries(found.flatMap(([, name, code]) => (name ? [[name, code]] : []))),
    blocks: found.flatMap(([, name, code]) => (name ? [] : [code])),
  };
}

export const quickStart = section('README.md', 'Quick start');
export const installing = (heading) => section('docs/guides/installing.md', heading);
export const managed = (heading) => section('docs/guides/managed.md', heading);

export function replaced(text, pattern, replacement) {
  const result = text.replace(pattern, replacement);
  if (result === text) throw new Error(`${pattern} is not in:\n${text}`);
  return result;
}

/** A main file with the quick start's diff made to it. */
export function withSettings(main) {
  const added = quickStart.files['main.ts'].match(/(^\+.*\n)+/gm).map((lines) => lines.replaceAll(/^\+/gm, ''));
  const [top, placement, options, track] = added;
  const window =
    /^( {2}const mainWindow = new BrowserWindow\(\{\n)(?: +(?:width|height): \d+,\n){2}([\s\S]*?^ {2}\}\);?\n)/m;
  return top + replaced(main, window, `${placement}$1${options}$2${track}`);
}

/** Makes the quick start's edits to the files at these paths of a project. */
export function followQuickStart(project, { main, preload, page }) {
  project.write({ [path.join(path.dirname(main), 'settings.ts')]: quickStart.files['settings.ts'] });
  project.edit(main, withSettings);
  if (preload) project.edit(preload, (text) => quickStart.files['preload.ts'] + text);
  if (page) project.edit(page, (text) => text + quickStart.files['renderer.ts']);
}

/** Makes a diff's changes, each of which is found by the lines that it keeps or removes. */
function withDiff(text, diff) {
  const side = (dropped) => diff.replaceAll(new RegExp(`^[${dropped}].*\\n`, 'gm'), '').replaceAll(/^./gm, '');
  return replaced(text, side('+'), side('-'));
}

/** Follows the recipe of the preferences window. With `--preferences`, the app then chooses its menu item twice. */
export function addPreferencesWindow(project, template, { main, pages, config }) {
  const part = (heading) => section('docs/recipes/preferences-window.md', heading);
  const [page, menu, own] = [part('The page').files, part('The menu item'), part(template).files];
  project.write({
    [path.join(pages, 'preferences.html')]: page['preferences.html'],
    [path.join(pages, 'preferences.css')]: page['preferences.css'],
    [path.join(pages, 'src', 'preferences.ts')]: page['preferences.ts'],
    [path.join(path.dirname(main), 'menu.ts')]: menu.files['menu.ts'],
    [path.join(path.dirname(main), 'preferences-page.ts')]: own['preferences-page.ts'],
  });
  project.edit(config, (text) => withDiff(text, own[config]));
  const choose = `
import { Menu } from 'electron';
app.whenReady().then(() => {
  const item = Menu.getApplicationMenu()?.getMenuItemById('preferences');
  if (process.argv.includes('--preferences')) for (let times = 0; times < 2; times++) item?.click();
});
`;
  project.edit(main, (text) => menu.blocks[0] + text + choose);
}
