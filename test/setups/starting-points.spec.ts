// The five usual starting points, in development mode and packaged. Only a preferences window changes the stock build
// configuration.
import fs from 'node:fs';
import { run } from '../../scripts/lib/run.mjs';
import { initForge, packageWithForge } from './support/forge.ts';
import {
  BUILDER_ARGS,
  packageWithBuilder,
  TYPESCRIPT_5,
  writeCommonJsApp,
  writeTypeScriptApp,
} from './support/plain-app.ts';
import { electronVersion, expect, test } from './support/project.ts';
import { addPreferencesWindow, followQuickStart, installing, quickStart, replaced } from './support/recipe.ts';
import { tryOut } from './support/try-out.ts';

test.skip(process.platform !== 'linux', 'Runs Linux packages.');

const NPM_START = ['npm', 'start', '--'];
const FROM_FOLDER = /my-app\/index\.html$/;
const FROM_DEV_SERVER = /^http:\/\/localhost:/;
const FROM_ASAR = /\/app\.asar\//;

test('plain CommonJS', async ({ project }) => {
  writeCommonJsApp(project);
  project.install('--save-dev', `electron@${electronVersion}`);
  project.installLibrary();
  const page = {
    sized: 'body',
    async enlarge(page) {
      expect(await page.evaluate(() => versions.node), "the app's own preload still runs").toMatch(/^\d+\./);
      await page.keyboard.press('+');
    },
  };
  await tryOut('development', project, NPM_START, FROM_FOLDER, page);
  await tryOut('packaged', project, [packageWithBuilder(project)], FROM_ASAR, page);
});

test('TypeScript 5 with module: commonjs and moduleResolution: node', async ({ project }) => {
  const [preload, pageImport] = installing('TypeScript with tsc').blocks;
  writeTypeScriptApp(project, { preload, script: 'renderer.mjs' });
  const compilerOptions = {
    module: 'commonjs',
    moduleResolution: 'node',
    target: 'es2020',
    strict: true,
    esModuleInterop: true,
    // As `tsc --init` has it. Electron's own types clash with Node's without it.
    skipLibCheck: true,
    outDir: 'dist',
  };
  project.write({
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/renderer.mts': replaced(quickStart.files['renderer.ts'], /^.*\n/, pageImport),
  });
  followQuickStart(project, { main: 'src/main.ts' });
  project.install('--save-dev', `electron@${electronVersion}`, TYPESCRIPT_5);
  project.installLibrary();
  project.npm('run', 'build');
  await tryOut('development', project, NPM_START, FROM_FOLDER);
  await tryOut('packaged', project, [packageWithBuilder(project)], FROM_ASAR);
});

for (const [template, main] of Object.entries({
  'webpack-typescript': 'src/index.ts',
  'vite-typescript': 'src/main.ts',
})) {
  test(`Forge's ${template} template`, async ({ project }) => {
    await initForge(project, template, template === 'webpack-typescript' ? [TYPESCRIPT_5] : []);
    followQuickStart(project, { main, preload: 'src/preload.ts', page: 'src/renderer.ts' });
    const preferences = template === 'vite-typescript';
    if (preferences)
      addPreferencesWindow(project, 'Electron Forge', { main, pages: '.', config: 'vite.renderer.config.ts' });
    await tryOut('development', project, [...NPM_START, '--'], FROM_DEV_SERVER, { preferences });
    await tryOut('packaged', project, [await packageWithForge(project)], FROM_ASAR, { preferences });
  });
}

test("electron-vite's react-ts template", async ({ project }) => {
  project.install('@quick-start/create-electron@1.0.30');
  fs.renameSync(project.folder, `${project.folder}-creator`);
  const creator = `${project.folder}-creator/node_modules/@quick-start/create-electron/index.js`;
  run(process.execPath, [creator, 'my-app', '--template', 'react-ts', '--skip'], {
    cwd: project.scratch,
    stdio: 'pipe',
  });
  project.installLibrary();
  followQuickStart(project, { main: 'src/main/index.ts', preload: 'src/preload/index.ts' });
  project.write({ 'src/renderer/src/FontSize.tsx': installing('electron-vite').files['FontSize.tsx'] });
  project.edit(
    'src/renderer/src/App.tsx',
    (text) => `import { FontSize } from './FontSize'\n${replaced(text, '<>', '<><FontSize />')}`,
  );
  const paths = { main: 'src/main/index.ts', pages: 'src/renderer', config: 'electron.vite.config.ts' };
  addPreferencesWindow(project, 'electron-vite', paths);

  const page = { sized: 'button', enlarge: (page) => page.getByRole('button').click(), preferences: true };
  await tryOut('development', project, ['npm', 'run', 'dev', '--', '--'], FROM_DEV_SERVER, page);
  project.npm('run', 'build:unpack', '--', ...BUILDER_ARGS);
  await tryOut('packaged', project, [project.path('dist', 'linux-unpacked', 'my-app')], FROM_ASAR, page);
});
