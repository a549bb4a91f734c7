// The tarball, as other tools than the five starting points' take it.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { electronBinary } from '../../scripts/lib/electron.mjs';
import { root, run, runTool } from '../../scripts/lib/run.mjs';
import { readJson, removeScratch } from '../e2e/support/scratch.ts';
import { TYPESCRIPT_5, writeCommonJsApp, writeTypeScriptApp } from './support/plain-app.ts';
import { electronVersion, expect, locked, tarball, test } from './support/project.ts';
import { followQuickStart, installing, quickStart, replaced } from './support/recipe.ts';
import { tryOut } from './support/try-out.ts';

test.skip(process.platform === 'win32', 'Starts apps in process groups.');

const tryInPlace = (title, project) => tryOut(title, project, [electronBinary(), '.'], /my-app\/index\.html$/);

/** The tarball's files, by their path in the package. */
function unpack(into) {
  run('tar', ['xzf', tarball], { cwd: into });
  return contents(path.join(into, 'package'));
}

function contents(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => !name.startsWith('node_modules'));
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

test("the tarball holds the files that its README links to, and its source maps' sources", ({ scratch }) => {
  const files = unpack(scratch);
  const links = [...files['README.md'].matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, link]) => path.normalize(link));
  expect(links).toContain('docs/guides/installing.md');
  expect(links.filter((link) => !fs.existsSync(path.join(scratch, 'package', link)))).toEqual([]);

  const maps = Object.keys(files).filter((name) => /js\.map$/.test(name));
  const sources = maps.flatMap((name) => JSON.parse(files[name]).sources.map((to) => path.join(name, '..', to)));
  expect(sources).toContain('src/main/create-settings.ts');
  expect(sources.filter((name) => !name.startsWith('src/') || !(name in files))).toEqual([]);
});

test('the tarball holds nothing else, and passes publint and are-the-types-wrong', ({ scratch }) => {
  const topLevel = new Set(Object.keys(unpack(scratch)).map((name) => name.split('/')[0]));
  expect([...topLevel].sort()).toEqual(['LICENSE', 'README.md', 'dist', 'docs', 'package.json', 'src']);
  expect(fs.statSync(tarball).size).toBeLessThan(2_000_000);
  runTool('publint', 'publint', ['--strict', tarball], { stdio: 'pipe' });
  runTool('@arethetypeswrong/cli', 'attw', [tarball], { stdio: 'pipe' });
});

test('TypeScript 5.0 finds the types under every moduleResolution', ({ project }) => {
  project.install('typescript@5.0.4', `electron@${electronVersion}`);
  project.installLibrary();
  const { exports } = readJson(root, 'package.json');
  const entries = Object.keys(exports).filter((name) => exports[name].import);
  const code = `${entries.map((name, index) => `import * as entry${index} from 'electron-settings-service${name.slice(1)}';`).join('\n')}
    ${quickStart.files['settings.ts']}
    import { createSettings } from 'electron-settings-service/main';
    import { connectSettings } from 'electron-settings-service/renderer';
    const size: number = createSettings(definition).get('editor.fontSize');
    // @ts-expect-error
    createSettings(definition).get('editor.fontSiz');
    // @ts-expect-error
    connectSettings<typeof definition>().set('theme', size);`;
  project.write({ 'app.ts': code, 'app.mts': code });
  const tsc = (module, resolution, ...files) => {
    const options = ['--noEmit', '--strict', '--skipLibCheck', '--target', 'es2020'];
    project.npm('exec', '--', 'tsc', ...options, '--module', module, '--moduleResolution', resolution, ...files);
  };
  tsc('commonjs', 'node', 'app.ts');
  tsc('node16', 'node16', 'app.ts', 'app.mts');
  tsc('esnext', 'bundler', 'app.ts');
});

test('Jest loads a definition and /testing, in Node and in jsdom', ({ project }) => {
  writeCommonJsApp(project);
  project.write(installing('Jest').files);
  project.install('jest@29.7.0', 'jest-environment-jsdom@29.7.0');
  project.installLibrary();
  for (const environment of ['node', 'jsdom']) {
    const result = JSON.parse(project.npm('exec', '--', 'jest', '--json', `--env=${environment}`));
    expect(result).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
  }
});

test('an app of ES modules runs with no bundler, and with an import map', async ({ project }) => {
  const [findPreload] = installing('TypeScript with tsc').blocks;
  const preload = `import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\n${findPreload}`;
  writeTypeScriptApp(project, { preload, script: 'renderer.js' });
  project.editManifest({ type: 'module' });
  const imports = { 'electron-settings-service/renderer': './node_modules/electron-settings-service/dist/renderer.js' };
  project.edit('index.html', (text) =>
    replaced(text, /<meta.*/, `<script type="importmap">${JSON.stringify({ imports })}</script>`),
  );
  project.write({
    'tsconfig.json': JSON.stringify({
      compilerOptions: { module: 'nodenext', strict: true, skipLibCheck: true, outDir: 'dist' },
    }),
    'src/renderer.ts': '',
  });
  followQuickStart(project, { main: 'src/main.ts', page: 'src/renderer.ts' });
  for (const name of ['src/main.ts', 'src/renderer.ts'])
    project.edit(name, (text) => replaced(text, "./settings'", "./settings.js'"));
  project.install(TYPESCRIPT_5, `electron@${electronVersion}`);
  project.installLibrary();
  project.npm('run', 'build');
  await tryInPlace('run', project);
});

test('bundled by esbuild, to CommonJS or an ES module, an app needs no node_modules', async ({ project }) => {
  writeTypeScriptApp(project, {
    preload: "const preload = app.getAppPath() + '/dist/preload.js';",
    script: 'renderer.js',
  });
  project.write({ ...installing('Your own bundler').files, 'src/preload.ts': '', 'src/renderer.ts': '' });
  followQuickStart(project, { main: 'src/main.ts', preload: 'src/preload.ts', page: 'src/renderer.ts' });
  project.install(locked('esbuild'));
  project.installLibrary();
  run(process.execPath, ['build.mjs'], { cwd: project.folder });
  const files = { entryPoints: [project.path('src/main.ts')], outfile: project.path('dist/main.mjs') };
  buildSync({ ...files, bundle: true, platform: 'node', format: 'esm', external: ['electron'] });
  removeScratch(project.path('node_modules'));

  await tryInPlace('CommonJS', project);
  project.editManifest({ main: 'dist/main.mjs' });
  await tryInPlace('an ES module', project);
});

test('a git URL installs the same files as the tarball', ({ scratch, project }) => {
  // A repository of the working tree, since the checkout's own last commit may be older.
  const repository = path.join(scratch, 'repository');
  const git = (cwd, ...args) => run('git', args, { cwd, stdio: 'pipe' });
  for (const name of git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (name && fs.existsSync(path.join(root, name))) fs.cpSync(path.join(root, name), path.join(repository, name));
  }
  git(repository, 'init');
  git(repository, 'add', '.');
  git(repository, '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '--no-gpg-sign', '-m', 'Test');

  const packages = [`git+${pathToFileURL(repository)}`, locked('zod'), locked('electron-log')];
  project.npm('install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  expect(contents(project.path('node_modules', 'electron-settings-service'))).toEqual(unpack(scratch));
});
