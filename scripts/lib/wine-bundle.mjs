// Makes scripts that Node for Windows can run by itself, since the tools in node_modules are built for this system.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { root } from './run.mjs';
import { toWindowsPath } from './wine.mjs';

/** Inside node_modules, so that what is left unbundled is found. */
export const bundleFolder = path.join(root, 'node_modules', '.cache', 'windows-tests');

/** A test finds its fixtures from where its source lies. */
const sourceUrls = {
  name: 'source-urls',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
      if (!file.startsWith(path.join(root, 'test'))) return undefined;
      const url = `require('node:url').pathToFileURL(${JSON.stringify(toWindowsPath(file))}).href`;
      return { contents: fs.readFileSync(file, 'utf8').replaceAll('import.meta.url', url), loader: 'ts' };
    });
  },
};

/** One test file with its runner. A line such as `// unbundled: native-reg` in it leaves those packages out. */
export function bundleTest(file) {
  const named = fs.readFileSync(path.join(root, file), 'utf8').matchAll(/^\/\/ unbundled: (.+)$/gm);
  const unbundled = [...named].flatMap(([, names]) => names.trim().split(/[ ,]+/));
  const contents = `import { runTests } from './test/windows/support/runner.ts';
    await runTests(${JSON.stringify(file)}, () => import(${JSON.stringify(`./${file}`)}));`;
  return bundle({ stdin: { contents, resolveDir: root } }, file.replaceAll('/', '-'), unbundled);
}

/** A program that tests start as a second process. It lands beside them, under its own name. */
export function bundleProgram(file) {
  return bundle({ entryPoints: [path.join(root, file)] }, path.parse(file).name, []);
}

async function bundle(input, name, unbundled) {
  const outfile = path.join(bundleFolder, `${name}.mjs`);
  await build({
    ...input,
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['electron', ...unbundled],
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    plugins: [sourceUrls],
    logLevel: 'error',
  });
  return outfile;
}
