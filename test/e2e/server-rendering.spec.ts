// The recipes of docs/guides/workers.md: rendered in plain Node, and hydrated in Electron.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/lib/run.mjs';
import { expect, test } from './support/app.ts';
import { mainWith } from './support/settings-app.ts';

const blocks = fs.readFileSync(path.join(root, 'docs/guides/workers.md'), 'utf8').split(/^```.*\n/m);
const recipe = (mark) => blocks.find((block) => block.includes(mark));

// `Eager` connects as soon as there is a window, and so shows that a mismatch would be noticed.
const EAGER = `import { connectSettings } from 'electron-settings-service/renderer';
const eager = () => String(typeof window === 'undefined' ? 14 : connectSettings().get('editor.fontSize'));`;

const files = {
  'react-recipe.tsx': recipe('useSyncExternalStore(never'),
  'vue-recipe.ts': recipe('onMounted(()'),
  'react-app.tsx': `${EAGER}
    export { default as Page } from './react-recipe.tsx';
    export const Eager = () => <p>{eager()}</p>;`,
  'vue-app.ts': `${EAGER}
    import { useSetting } from 'electron-settings-service/vue';
    import { h } from 'vue';
    import { useConnection } from './vue-recipe.ts';
    const FontSize = { props: ['settings'], setup(props) {
      const size = useSetting(props.settings, 'editor.fontSize');
      return () => h('button', { onClick: () => size.value++ }, size.value + ' px');
    } };
    export const Page = { setup() {
      const settings = useConnection();
      return () => h('main', ['Font size: ', settings.value ? h(FontSize, { settings: settings.value }) : '…']);
    } };
    export const Eager = () => h('p', eager());`,
};

const IMPORTS = `import { createElement } from 'react';
import { createSSRApp } from 'vue';
import * as react from './react-app.tsx';
import * as vue from './vue-app.ts';`;

const SERVER = `${IMPORTS}
import { renderToString } from 'react-dom/server';
import { renderToString as renderVue } from 'vue/server-renderer';
import { connectSettings } from 'electron-settings-service/renderer';
for (const entry of ['svelte', 'secrets', 'panel']) await import('electron-settings-service/' + entry);
const html = {};
for (const name of ['Page', 'Eager']) {
  html['react' + name] = renderToString(createElement(react[name]));
  html['vue' + name] = await renderVue(createSSRApp(vue[name]));
}
try { connectSettings(); } catch ({ code, message }) { console.log(JSON.stringify({ html, code, message })); }`;

const PAGE = `${IMPORTS}
import { hydrateRoot } from 'react-dom/client';
globalThis.complaints = [];
console.warn = console.error = (complaint) => complaints.push(String(complaint));
globalThis.hydrate = (name) => {
  hydrateRoot(document.getElementById('react' + name), createElement(react[name]), { onRecoverableError: console.error });
  createSSRApp(vue[name]).mount('#vue' + name);
};`;

test('React and Vue render with no window, and hydrate with no mismatch', async ({ createApp }) => {
  const define = {
    __VUE_OPTIONS_API__: 'true',
    __VUE_PROD_DEVTOOLS__: 'false',
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'true',
  };
  const main = `${mainWith()} settings.set('editor.fontSize', 20);`;
  const app = createApp({ main, files, page: PAGE, bundle: { jsx: 'automatic', define } });
  const outfile = path.join(app.folder, 'server.js');
  const stdin = { contents: SERVER, resolveDir: app.folder };
  buildSync({ stdin, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm', jsx: 'automatic' });
  const { html, ...refusal } = JSON.parse(execFileSync(process.execPath, [outfile], { encoding: 'utf8' }));
  expect(refusal).toEqual({ code: 'not-connected', message: expect.stringContaining('no window') });
  expect([html.reactPage, html.vuePage]).toEqual(Array(2).fill(expect.stringMatching(/Font size: .*…/)));

  const rendered = path.join(app.folder, 'rendered.html');
  const body = Object.entries(html).map(([id, markup]) => `<div id="${id}">${markup}</div>`);
  fs.writeFileSync(
    rendered,
    `<!doctype html><meta charset="utf-8">${body.join('')}<script type="module" src="page.js"></script>`,
  );
  const window = await (await app.launch()).open({ url: pathToFileURL(rendered).href });
  const complaints = () =>
    window.evaluate(() => globalThis.complaints.filter((text) => !text.includes('Security Warning')));
  await window.evaluate(() => hydrate('Page'));
  await expect(window.locator('main')).toHaveText(Array(2).fill('Font size: 20 px'));
  for (const [index, id] of ['#reactPage', '#vuePage'].entries()) {
    await window.locator(`${id} button`).click();
    await expect(window.locator('main')).toHaveText(Array(2).fill(`Font size: ${21 + index} px`));
  }
  expect(await complaints()).toEqual([]);

  await window.evaluate(() => hydrate('Eager'));
  await expect
    .poll(complaints)
    .toEqual(
      expect.arrayContaining([
        expect.stringContaining('Hydration failed'),
        expect.stringContaining('[Vue warn]: Hydration'),
      ]),
    );
});
