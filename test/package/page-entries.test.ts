// The entry points that run where there is no Node: in a page, a sandboxed preload, or a test in a browser.
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { needs } from '../support/needs.ts';

const ENTRIES = [
  '',
  '/preload',
  '/renderer',
  '/react',
  '/vue',
  '/svelte',
  '/panel',
  '/secrets',
  '/testing',
  '/worker',
  '/electron-store',
];

test.each([
  ['ES', (name) => `import * as all from '${name}'; console.log(all);`],
  ['CommonJS', (name) => `console.log(require('${name}'));`],
])("in the %s build, they load none of Node's modules", (_, load) => {
  needs('esbuild');
  const builtIns = ENTRIES.flatMap((entry) => {
    const { metafile } = buildSync({
      stdin: { contents: load(`electron-settings-service${entry}`), resolveDir: '.' },
      external: ['electron', 'react', 'vue', 'zod', 'node:*'],
      bundle: true,
      write: false,
      metafile: true,
    });
    const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
    return imported.filter((name) => name.startsWith('node:')).map((name) => `${entry} loads ${name}`);
  });
  expect(builtIns).toEqual([]);
});
