// Turns tests into scripts that Node for Windows can run by itself, since Vite's native parts are built for this system.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { root } from './run.mjs';
import { toWindowsPath } from './wine.mjs';

/** Inside node_modules, so that the scripts find the installed packages. */
const bundleFolder = path.join(root, 'node_modules', '.cache', 'windows-tests');

/** Tests find their fixtures from where their own file lies, so each file keeps its `import.meta`. */
const originalLocations = {
  name: 'original-locations',
  setup(bundler) {
    bundler.onLoad({ filter: /\.(ts|mjs)$/ }, ({ path: file }) => {
      const url = `require('node:url').pathToFileURL(${JSON.stringify(toWindowsPath(file))}).href`;
      const contents = fs
        .readFileSync(file, 'utf8')
        .replaceAll('import.meta.url', () => url)
        .replaceAll('import.meta.dirname', () => JSON.stringify(toWindowsPath(path.dirname(file))));
      return { contents, loader: 'ts' };
    });
  },
};

/** Installed packages load from node_modules as they are. This package itself is not there, so it is bundled. */
const installedPackages = {
  name: 'installed-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path: name }) =>
      path.isAbsolute(name) || name.startsWith('electron-settings-service') ? undefined : { external: true },
    );
  },
};

/** One test file with its runner. */
export function bundleTest(file) {
  const contents = `import { runTests } from './test/windows/support/runner.ts';
    await runTests(${JSON.stringify(file)}, () => import(${JSON.stringify(`./${file}`)}));`;
  return bundle({ stdin: { contents, resolveDir: root } }, file.replaceAll('/', '-'));
}

/** A program that tests start as a second process. It lands beside them, under its own name. */
export function bundleProgram(file) {
  return bundle({ entryPoints: [path.join(root, file)] }, path.parse(file).name);
}

async function bundle(input, name) {
  const outfile = path.join(bundleFolder, `${name}.mjs`);
  await build({
    ...input,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    plugins: [originalLocations, installedPackages],
    logLevel: 'error',
  });
  return outfile;
}
