import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect } from './app.ts';
import { PANEL_SCHEMA } from './panel-schema.ts';
import { expectInMain, RECORD_COMPLAINTS } from './watched-page.ts';

const SERVE = `
import { createSettings } from 'electron-settings-service/main';
const policyFile = process.env.TEST_USER_DATA + '/policy.json';
const systemFile = process.env.TEST_USER_DATA + '/system.json';
globalThis.settings = createSettings(definition, { logger, policyFile, systemFile, directory: process.env.TEST_DIRECTORY });
`;

const htmlWith = (children) => `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Settings</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'self'; style-src 'self'; require-trusted-types-for 'script'">
<link rel="stylesheet" href="page.css"></head>
<body><main><h1>Settings</h1><settings-panel>${children}</settings-panel></main><script type="module" src="page.js"></script></body></html>`;

const CSS = `
html, body, main { height: 100%; margin: 0; }
h1 { position: absolute; clip-path: inset(50%); }
svg { fill: none; stroke: currentColor; stroke-width: 1.4; }
.branded { --settings-accent: rgb(0, 128, 0); }
.branded settings-panel::part(section-title) { color: rgb(1, 2, 3); }`;

// The settings are assigned before the element is defined.
const PAGE = `
import { connectSettings } from 'electron-settings-service/renderer';
${RECORD_COMPLAINTS}
globalThis.panel = document.querySelector('settings-panel');
panel.settings = globalThis.settings = connectSettings();
import('electron-settings-service/panel');
`;

const AXE = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What the panel calls the key that Playwright presses for `ControlOrMeta`. */
export const COMMAND_KEY = process.platform === 'darwin' ? 'Cmd' : 'Ctrl';

export const IMPORTS = `import { defineSettings } from 'electron-settings-service'; import * as z from 'zod';`;
export const schemaOf = (shape, options = '') =>
  `${IMPORTS} const definition = defineSettings({ schema: z.object({ ${shape} }), ${options} });`;

/** `schema` is source text that declares `definition`. `main` and `script` run after the settings are there. */
export async function openPanel(createApp, options = {}) {
  const { schema = PANEL_SCHEMA, main = '', script = '', children = '', data = {}, env = {}, folder = '' } = options;
  const files = { 'index.html': htmlWith(children), 'page.css': CSS };
  const app = createApp({ main: schema + SERVE + main, page: PAGE + script, files });
  for (const [name, text] of Object.entries(data)) fs.writeFileSync(app.dataFile(name), text);
  const electron = await app.launch({ env: { ...env, TEST_DIRECTORY: app.dataFile(folder) } });
  const openWindow = async () => {
    const page = await electron.open({ width: 860, height: 640 });
    await expect(page.getByRole('searchbox')).toBeVisible();
    return {
      page,
      row: (path) => page.locator(`[data-path="${path}"]`),
      error: (path) => page.locator(`[data-path="${path}"] [part=error]`),
      field: (name) => page.getByLabel(name, { exact: true }).and(page.locator(':not([type=range])')),
      goTo: (name) => page.getByRole('tab', { name }).click(),
      /** Chooses in the select that has the focus. On macOS an arrow key would open its list instead. */
      choose: (label) => page.locator('select:focus').selectOption({ label }),
      async press(...keys) {
        for (const key of keys) await page.keyboard.press(key);
      },
    };
  };
  return {
    app,
    electron,
    openWindow,
    ...(await openWindow()),
    inMain: (path, value) => expectInMain(electron, path, value),
    setInMain: (values) => electron.evaluate((_, given) => settings.set(given), values),
  };
}

/** Types a field's whole text and commits it. A text area needs the Control key for that. */
export async function enter(field, text) {
  await field.fill(text);
  await field.press('Control+Enter');
}

/** No violation for axe-core, and no scrolling sideways. */
export async function audit(page) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(AXE);
  const { violations, passes } = await page.evaluate(() => axe.run({ preload: false }));
  expect(violations.map(({ id, nodes }) => [id, nodes.map((node) => node.html)])).toEqual([]);
  expect(passes.map(({ id }) => id)).toContain('color-contrast');
  expect(await page.locator('[part=content]').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  expect(await page.evaluate(() => document.body.scrollWidth - innerWidth)).toBe(0);
}
