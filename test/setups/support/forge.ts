import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { run } from '../../../scripts/lib/run.mjs';
import { electronDist, electronVersion, expect } from './project.ts';

const FORGE = '7.11.2';
// Forge names a commit on GitHub for this package, which npm has too. It only builds native modules.
const overrides = { '@electron/node-gyp': '10.2.0-electron.1' };

/**
 * The steps of `electron-forge init`, which itself would install whatever is newest and download Electron.
 * Then installs the library.
 */
export async function initForge(project, name, raised) {
  project.editManifest({ overrides });
  project.install(`@electron-forge/core@${FORGE}`);
  const require = createRequire(project.path('package.json'));
  const template = require(`@electron-forge/template-${name}`).default;
  const { deps, devDeps } = require(
    project.path('node_modules/@electron-forge/core/dist/api/init-scripts/init-npm.js'),
  );
  for (const { task } of await template.initializeTemplate(project.folder, {})) await task();
  project.editManifest({ overrides });
  // By name, so that a raised package replaces the template's.
  const wanted = [...devDeps, ...template.devDependencies, `electron@${electronVersion}`, ...raised];
  project.install(
    '--save-dev',
    ...new Map(wanted.map((spec) => [spec.slice(0, spec.lastIndexOf('@')), spec])).values(),
  );
  project.installLibrary(...deps);
}

/** Runs `npm run package`, with the tests' Electron on a local mirror in place of GitHub. Returns the executable. */
export async function packageWithForge(project) {
  const name = `electron-v${electronVersion}-${process.platform}-${process.arch}.zip`;
  const zip = path.join(project.scratch, name);
  run('zip', ['-0qry', zip, '.'], { cwd: electronDist });
  const bytes = fs.readFileSync(zip);
  const sums = `${createHash('sha256').update(bytes).digest('hex')} *${name}\n`;
  const mirror = http.createServer((request, response) => response.end(request.url.endsWith('.zip') ? bytes : sums));
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  try {
    const running = project.start(['npm', 'run', 'package'], {
      ELECTRON_MIRROR: `http://127.0.0.1:${mirror.address().port}/`,
      XDG_CACHE_HOME: path.join(project.scratch, 'cache'),
      TMPDIR: project.scratch,
    });
    expect(await running.exited, running.output).toBe(0);
  } finally {
    mirror.close();
  }
  return project.path('out', `my-app-${process.platform}-${process.arch}`, 'my-app');
}
