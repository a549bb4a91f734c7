import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchApp, moveWindow } from '../../scripts/lib/demo-driver.mjs';
import { root, run, runTool } from '../../scripts/lib/run.mjs';
import { follow, npmIn, section } from './support/recipe.ts';
import { test as base, expect, makeScratch, readJson, removeScratch, writeFiles } from './support/scratch.ts';

const quickStart = section('README.md', 'Quick start');
const installing = (heading) => section('docs/installing.md', heading);
const BOUNDS = { x: 90, y: 80, width: 520, height: 360 };

let packFolder;
let tarball;

base.beforeAll(() => {
  packFolder = makeScratch();
  npmIn(root, 'pack', '--pack-destination', packFolder);
  tarball = path.join(packFolder, fs.readdirSync(packFolder)[0]);
});
base.afterAll(() => removeScratch(packFolder));

const test = base.extend({
  folder: ({ scratch }, use) => {
    fs.mkdirSync(path.join(scratch, 'my app'));
    return use(path.join(scratch, 'my app'));
  },
  /** Uses the built quick start as its page suggests, starting from a file that needs its migration. */
  tryOut: ({ scratch, folder, closeLater }, use) =>
    use(async () => {
      const userData = path.join(scratch, 'data');
      writeFiles(userData, { 'settings.json': '{ "fontSize": 20 }' });
      const start = async () => {
        const electron = await closeLater(launchApp({ folder, userData }));
        const page = await electron.firstWindow();
        return { electron, page, win: await electron.browserWindow(page) };
      };
      const isDark = (page) => page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches);

      const first = await start();
      const preferences = await first.win.evaluate(({ webContents }) => webContents.getLastWebPreferences());
      expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true });
      await expect(first.page.locator('body')).toHaveCSS('font-size', '20px');
      await first.page.getByRole('button').click();
      await first.page.getByRole('combobox').selectOption('dark');
      await expect(first.page.locator('body')).toHaveCSS('font-size', '22px');
      await expect.poll(() => isDark(first.page)).toBe(true);
      await moveWindow(first.win, BOUNDS);
      await first.electron.close();
      expect(readJson(userData, 'settings.json')).toEqual({
        $version: '2.0.0',
        theme: 'dark',
        editor: { fontSize: 22 },
      });

      const second = await start();
      await expect(second.page.locator('body')).toHaveCSS('font-size', '22px');
      await expect(second.page.getByRole('combobox')).toHaveValue('dark');
      await expect.poll(() => isDark(second.page)).toBe(true);
      await expect.poll(() => second.win.evaluate((win) => win.getBounds())).toEqual(BOUNDS);
    }),
});

// From git, npm installs every development dependency, and may have to download them.
test.describe.configure({ timeout: 600_000 });

/** The tarball's files, by their path in the package. */
function unpack(into) {
  fs.copyFileSync(tarball, path.join(into, 'package.tgz'));
  run('tar', ['xzf', 'package.tgz'], { cwd: into });
  return contents(path.join(into, 'package'));
}

function contents(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => !name.startsWith('node_modules'));
  const files = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));
}

test('the tarball is small, and passes publint and are-the-types-wrong', ({ scratch }) => {
  expect(quickStart).toContain(path.basename(tarball));
  expect(fs.statSync(tarball).size).toBeLessThan(300_000);
  const outsideDist = Object.keys(unpack(scratch)).filter((name) => !name.startsWith(`dist${path.sep}`));
  expect(outsideDist.sort()).toEqual(['LICENSE', 'README.md', 'THIRD-PARTY-NOTICES.md', 'package.json']);
  runTool('publint', 'publint', ['--strict', tarball], { stdio: 'pipe' });
  runTool('@arethetypeswrong/cli', 'attw', [tarball], { stdio: 'pipe' });
});

test('the quick start runs from the tarball with no bundler', async ({ folder, tryOut }) => {
  follow([quickStart], folder, tarball);
  npmIn(folder, 'run', 'build');
  await tryOut();
});

test('the quick start runs with electron-vite', async ({ folder, tryOut }) => {
  follow([quickStart, installing('Bundlers'), installing('electron-vite')], folder, tarball);
  npmIn(folder, 'run', 'build');
  await tryOut();
});

test('the quick start runs bundled to CommonJS by esbuild, without node_modules', async ({ folder, tryOut }) => {
  follow([quickStart, installing('Bundlers'), installing('esbuild, to CommonJS')], folder, tarball);
  npmIn(folder, 'run', 'build');
  removeScratch(path.join(folder, 'node_modules'));
  expect(readJson(folder, 'package.json').main).toMatch(/\.cjs$/);
  await tryOut();
});

test('a git URL installs the same package, and the quick start runs', async ({ scratch, folder, tryOut }) => {
  // A repository of the working tree, since the checkout's own last commit may be older.
  const repository = path.join(scratch, 'repository');
  const git = (cwd, ...args) => run('git', args, { cwd, stdio: 'pipe' });
  for (const name of git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
    if (name && fs.existsSync(path.join(root, name))) fs.cpSync(path.join(root, name), path.join(repository, name));
  }
  git(repository, 'init');
  git(repository, 'add', '.');
  git(repository, '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '--no-gpg-sign', '-m', 'Test');

  follow([quickStart], folder, `git+${pathToFileURL(repository)}`);
  expect(contents(path.join(folder, 'node_modules', 'electron-settings-service'))).toEqual(unpack(scratch));
  npmIn(folder, 'run', 'build');
  await tryOut();
});
