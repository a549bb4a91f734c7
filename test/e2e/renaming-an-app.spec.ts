// Runs the module of docs/recipes/renaming-an-app.md as the page has it, against a real keychain.
import fs from 'node:fs';
import path from 'node:path';
import { lacking } from '../support/needs.ts';
import { expect } from './support/app.ts';
import { test } from './support/keyring.ts';

const [, recipe] = /^```ts\n(.*?)^```/ms.exec(fs.readFileSync('docs/recipes/renaming-an-app.md', 'utf8'));
const folderOnly = recipe.slice(0, recipe.indexOf('// Electron chooses'));

const STORES = `import { defineSettings } from 'electron-settings-service';
import { createSecrets, createSettings } from 'electron-settings-service/main';
import * as z from 'zod';
export const warnings = [];
const logger = { info() {}, warn: (line) => warnings.push(line), error: (line) => warnings.push(line) };
export const settings = createSettings(defineSettings({ schema: z.object({ theme: z.string().default('system') }) }), { logger });
export const secrets = createSecrets({ logger });`;

const REPORT = `import fs from 'node:fs';
import { app } from 'electron';
app.whenReady().then(async () => {
  if (process.env.SIGNS_IN) {
    settings.set('theme', 'dark');
    await secrets.set('token', 'abc');
  }
  const token = await secrets.get('token').catch(({ code }) => code);
  await new Promise(setImmediate);
  fs.writeSync(1, '<' + JSON.stringify({ name: app.getName(), theme: settings.get('theme'), token, warnings }) + '>');
  app.exit();
});`;
const OPEN = `import { secrets, settings, warnings } from './stores.js';`;

/** Returns the function that installs a release over the last one, runs it, and gives what it saw. */
function installer(createApp, { args, env }) {
  const app = createApp({
    main: '',
    files: { 'stores.js': STORES, 'former-name.js': recipe, 'folder-only.js': folderOnly },
  });
  return (productName, imports, moreEnv = {}) => {
    const manifest = { name: 'notes', productName, version: '1.0.0', type: 'module', main: 'main.js' };
    fs.writeFileSync(path.join(app.folder, 'package.json'), JSON.stringify(manifest));
    fs.writeFileSync(path.join(app.folder, 'main.js'), `${imports}\n${REPORT}`);
    return JSON.parse(/<(\{.*\})>/.exec(app.runToEnd({ args, env: { ...env, ...moreEnv } }).stdout)[1]);
  };
}

test.skip(...lacking('gnome-keyring'));

test('a renamed app keeps its settings and secrets with the recipe, and needs both its halves', async ({
  createKeyring,
  createApp,
}) => {
  const run = installer(createApp, (await createKeyring()).session);
  const signedIn = { theme: 'dark', token: 'abc', warnings: [] };
  expect(run('Old Notes', OPEN, { SIGNS_IN: '1' })).toEqual({ name: 'Old Notes', ...signedIn });
  expect(run('New Notes', OPEN)).toEqual({ name: 'New Notes', theme: 'system', warnings: [] });

  expect(run('New Notes', `import './folder-only.js'; ${OPEN}`)).toMatchObject({
    theme: 'dark',
    token: 'decrypt-failed',
  });
  expect(run('New Notes', `import './former-name.js'; ${OPEN}`)).toEqual({ name: 'New Notes', ...signedIn });
  expect(run('Old Notes', OPEN)).toEqual({ name: 'Old Notes', ...signedIn });
});

test('moving userData after the stores are open gives a warning with the remedy', async ({
  createKeyring,
  createApp,
}) => {
  const run = installer(createApp, (await createKeyring()).session);
  const { warnings } = run('New Notes', `${OPEN} import './former-name.js';`);
  expect(warnings).toEqual([
    expect.stringMatching(
      /after createSettings\(\).*New Notes.settings\.json.*Old Notes.*import that before any other/,
    ),
    expect.stringMatching(/after createSecrets\(\).*New Notes.secrets\.json/),
  ]);
});
