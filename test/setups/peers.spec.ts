// The project's own tests, in a copy of the checkout whose peers are the lowest that package.json admits.
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { root, run, runTool } from '../../scripts/lib/run.mjs';
import { readJson } from '../e2e/support/scratch.ts';
import { expect, tarball, test } from './support/project.ts';

const { peerDependencies: peers } = readJson(root, 'package.json');
const lowest = (name, range = peers[name]) => `${name}@${semver.minVersion(range)}`;

/** Node finds `packages` in the copy, and all else in the checkout, which is linked one folder up. */
function copyCheckout(project, packages) {
  project.install(...packages);
  for (const name of ['src', 'test', 'scripts', 'bench', 'docs', 'demo']) {
    fs.cpSync(path.join(root, name), project.path(name), { recursive: true });
  }
  run('tar', ['xzf', tarball, '--strip-components=1', 'package/dist'], { cwd: project.folder });
  for (const file of fs.readdirSync(root, { withFileTypes: true })) {
    if (file.isFile()) fs.copyFileSync(path.join(root, file.name), project.path(file.name));
  }
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(project.scratch, 'node_modules'), 'junction');
}

const sourcesIn = (project, ...folders) =>
  folders
    .flatMap((folder) => fs.readdirSync(project.path(folder), { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((name) => /\.(ts|md)$/.test(name));

/**
 * zod 3.25 has zod 4 under other names. In these versions `z.function()` is no schema, `z.codec` and `z.fromJSONSchema`
 * do not exist, and zod itself refuses a record with the key "constructor". `.catch().optional()` has the catch's value
 * as its default there, so a bad key in such an object is reported and takes that default.
 */
const forOldZod = (text) =>
  text
    .replaceAll("from 'zod'", "from 'zod/v4'")
    .replaceAll("'zod/mini'", "'zod/v4-mini'")
    .replace(/(fc\.constantFrom\([^)]*)'constructor'/, "$1'valueOf'")
    .replace(/^.*z\.function\(\)\.optional.*\n/m, '')
    .replace(/^ +\[.*(z\.codec|z\.fromJSONSchema|fromJson)\(.*\],\n/gm, '')
    .replace(/^ +\[\{ size: 'big' \}, z\.object.*\.catch\(.*\n/m, '');

for (const range of peers.zod.split('||')) {
  const zod = lowest('zod', range);
  test(`the unit tests of what reads a schema pass on ${zod}`, ({ project }) => {
    copyCheckout(project, [zod]);
    for (const name of sourcesIn(project, 'test', 'docs').concat('README.md')) project.edit(name, forOldZod);
    const files = [
      'core/store.test.ts',
      'core/definition.test.ts',
      'core/options.test.ts',
      'core/describe',
      'core/schema',
      'core/migrations',
      'core/plugins',
      'main/exchange',
      'main/layers/layers.test.ts',
      'main/storage/stored-formats.test.ts',
      'testing.test.ts',
      'types/types.test.ts',
    ].map((name) => `test/${name}`);
    expect(files.filter((file) => !fs.existsSync(project.path(file)))).toEqual([]);
    runTool('vitest', 'vitest', ['run', ...files, '--testNamePattern', '^(?!.*z\\.fromJSONSchema)'], {
      cwd: project.folder,
      stdio: 'pipe',
    });
  });
}

const others = ['electron-log', 'react', 'vue'].map((name) => lowest(name));

test(`logging and the bindings work in Electron on ${others.join(', ')}`, ({ project }) => {
  copyCheckout(project, [...others, lowest('react-dom', peers.react)]);
  // The tests' apps see only the copy's own node_modules.
  for (const name of ['zod', 'svelte'])
    fs.symlinkSync(path.join(root, 'node_modules', name), project.path('node_modules', name), 'junction');
  const playwright = path.join(root, 'node_modules', '@playwright', 'test', 'cli.js');
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(PW_|TEST_)/.test(name)));
  run(process.execPath, [playwright, 'test', 'loading.spec', 'bindings.spec', '--grep', 'electron-log|react|vue'], {
    cwd: project.folder,
    stdio: 'pipe',
    env,
  });
});
