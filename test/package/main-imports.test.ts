// What the built ES modules import as they load.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

/** Each import of a package or built-in module, in `file` and in the ES modules that it leads to. */
function importsOf(file, seen = new Set()) {
  if (seen.has(file)) return [];
  seen.add(file);
  const statements = fs.readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?:(.+) from )?"(.+)";$/gm);
  return [...statements].flatMap(([, names = '', from]) =>
    /^\..*\.js$/.test(from) ? importsOf(path.join(path.dirname(file), from), seen) : [{ names, from }],
  );
}

const ofMain = importsOf('dist/main.js');
const modulesIn = (imports) => imports.map(({ from }) => from);

// Such an import reads all of Electron's modules, and reading `safeStorage` can open the keychain.
test('/main has no ES import of Electron', () => {
  expect(modulesIn(ofMain)).toContain('./cjs/lazy.cjs');
  expect(modulesIn(ofMain)).not.toContain('electron');
});

// Vite would fail to build a page that imports /main by mistake, so that the library could not explain it.
test("/main takes only the default export of Node's modules", () => {
  const builtIn = ofMain.filter(({ from }) => from.startsWith('node:'));
  expect(builtIn).toContainEqual({ names: 'fs', from: 'node:fs' });
  expect(builtIn.filter(({ names }) => names.includes('{'))).toEqual([]);
});

test('/managed and /testing load where Electron is not installed', () => {
  for (const entry of ['managed', 'testing']) {
    const modules = modulesIn(importsOf(`dist/${entry}.js`));
    expect(modules.filter((name) => name === 'electron' || name.endsWith('/lazy.cjs'))).toEqual([]);
  }
});

test('/electron-store imports no package before a store needs one, and /main pays nothing for it', () => {
  const modules = modulesIn(importsOf('dist/electron-store.js'));
  expect(modules.filter((name) => !/^(node:|\.\/cjs\/)/.test(name))).toEqual([]);
  expect(modules).toContain('./cjs/electron-store-lazy.cjs');
  expect(modulesIn(ofMain)).not.toContain('./cjs/electron-store-lazy.cjs');
});
