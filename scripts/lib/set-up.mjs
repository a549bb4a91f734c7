import fs from 'node:fs';
import path from 'node:path';
import { ensureElectron } from './electron.mjs';
import { npm, root, runTool } from './run.mjs';
import { debianPackages, ensureSystemPackages } from './system-packages.mjs';

/** Takes a fresh clone to a built library and a working Electron. */
export async function setUp(extraPackages = []) {
  const changedAt = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
    npm(['ci', '--ignore-scripts', '--include=dev', '--loglevel=error']);
  }
  ensureSystemPackages([...debianPackages.electron, ...extraPackages]);
  await ensureElectron();
  runTool('tsdown', 'tsdown', ['--logLevel', 'error']);
}
