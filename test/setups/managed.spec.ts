// The recipes of docs/guides/managed.md, up to a packaged app that finds its optional peers.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { unattendedFlags } from '../../scripts/lib/electron.mjs';
import { initForge, packageWithForge } from './support/forge.ts';
import { packageWithBuilder, TYPESCRIPT_5 } from './support/plain-app.ts';
import { electronVersion, expect, test } from './support/project.ts';
import { managed, replaced } from './support/recipe.ts';

test.skip(process.platform !== 'linux', 'Runs Linux packages.');

const peers = managed('Managed settings').blocks[0].trim().split(' ').slice(2);

// It opens its settings as on macOS, with an XML profile, and as on Windows.
const MAIN = `
import { app } from 'electron';
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { managedSettings } from 'electron-settings-service/managed';
import { z } from 'zod';

const fs = require('node:fs');
for (const name of ['statSync', 'readFileSync']) {
  const real = fs[name];
  fs[name] = (file: string, ...rest: unknown[]) => real(/^.Library/.test(file) ? process.env.PROFILE : file, ...rest);
}
const definition = defineSettings({ schema: z.object({ theme: z.string().default('system') }) });
const { platform } = process;
const results = ['darwin', 'win32'].map((name) => {
  Object.defineProperty(process, 'platform', { value: name });
  const managed = managedSettings({ windows: 'Acme', mac: 'com.acme.notes' });
  Object.defineProperty(process, 'platform', { value: platform });
  const settings = createSettings(definition, { name, managed, logger: console });
  return [settings.get('theme'), ...settings.problems.map(({ message }) => message)];
});
fs.writeFileSync(process.env.RESULTS, JSON.stringify(results));
app.exit();`;

async function expectPeersFound(project, executable) {
  const env = { PROFILE: path.join(project.scratch, 'it.plist'), RESULTS: path.join(project.scratch, 'results.json') };
  fs.writeFileSync(env.PROFILE, '<plist><dict><key>theme</key><string>dark</string></dict></plist>');
  // The packaged app must not find what the project has installed.
  fs.rmSync(project.path('node_modules'), { recursive: true });
  const running = project.start([executable, ...unattendedFlags, `--user-data-dir=${project.scratch}/data`], env);
  expect(await running.exited, running.output).toBe(0);
  // As near as Linux gets: the Windows binary was found, outside the asar, and handed to the system.
  const refused = /app\.asar\.unpacked\/node_modules\/native-reg\/prebuilds\/win32-.*invalid ELF header/;
  expect(JSON.parse(fs.readFileSync(env.RESULTS, 'utf8'))).toEqual([
    ['dark'],
    ['system', expect.stringMatching(refused)],
  ]);
}

const [forge, vite, webpack] = managed('Forge').blocks;

for (const [bundler, main, start, lines] of [
  ['vite', 'src/main.ts', 'defineConfig({', vite],
  ['webpack', 'src/index.ts', 'Configuration = {', webpack],
]) {
  test(`Forge with ${bundler} ships the peers of /managed`, async ({ project }) => {
    await initForge(project, `${bundler}-typescript`, [TYPESCRIPT_5]);
    project.install(...peers);
    project.write({ [main]: MAIN });
    project.edit('forge.config.ts', (text) =>
      replaced(text, /^ {2}packagerConfig[\s\S]*?rebuildConfig.*\n/m, () => forge),
    );
    project.edit(`${bundler}.main.config.ts`, (text) => replaced(text, start, `${start}\n${lines}`));
    await expectPeersFound(project, await packageWithForge(project));
  });
}

test('esbuild and electron-builder ship the peers of /managed', async ({ project }) => {
  project.editManifest({ main: 'main.cjs' });
  project.install('--save-dev', `electron@${electronVersion}`);
  project.installLibrary(...peers);
  buildSync({
    stdin: { contents: MAIN, loader: 'ts', resolveDir: project.folder },
    outfile: project.path('main.cjs'),
    bundle: true,
    platform: 'node',
    external: ['electron', 'native-reg'],
  });
  await expectPeersFound(project, packageWithBuilder(project));
});
