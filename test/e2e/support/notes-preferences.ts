import fs from 'node:fs';
import { openPanel } from './panel.ts';

const source = (name) => fs.readFileSync(new URL(`../notes-preferences/${name}`, import.meta.url), 'utf8');

// Playwright cannot reach the system's dialog, so `picked` stands in for the user's choice there.
const MAIN = `
import { createSecrets } from 'electron-settings-service/main';
globalThis.secrets = createSecrets({ logger, allowWeakEncryption: true, renderers: { names: ['syncPassword'] } });
globalThis.loadClock = () => settings.extend('plugins.clock', clock);
globalThis.heard = [];
settings.subscribe((changes) => heard.push(...changes.map(({ path, value }) => [path, value])));
globalThis.dialogs = [];
electron.dialog.showOpenDialog = async (...args) => {
  dialogs.push(args.at(-1));
  return { filePaths: globalThis.picked ? [picked] : [] };
};
`;

/** Opens the preferences window of `test/e2e/notes-preferences`. */
export async function openPreferences(createApp, { data = {}, script = '' } = {}) {
  const opened = await openPanel(createApp, {
    schema: source('definition.js'),
    main: MAIN,
    script: source('page.js') + script,
    children: source('children.html'),
    data: Object.fromEntries(Object.entries(data).map(([name, values]) => [name, JSON.stringify(values)])),
  });
  const { page, electron } = opened;
  /** A line break is Enter, and a tab at the end is Tab. */
  const type = async (text) => {
    await page.keyboard.type(text.replace(/\t$/, ''));
    if (text.endsWith('\t')) await page.keyboard.press('Tab');
  };
  return {
    ...opened,
    show: (path) => page.evaluate((at) => panel.show(at), path),
    type,
    /** Selects a field's text, and types over it. */
    async retype(field, text) {
      await field.selectText();
      await type(text);
    },
    /** What main's listeners have heard since this was last called. */
    async heard() {
      await page.evaluate(() => settings.flush());
      return electron.evaluate(() => heard.splice(0));
    },
  };
}
