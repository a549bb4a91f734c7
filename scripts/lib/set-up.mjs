import fs from 'node:fs';
import path from 'node:path';
import { ensureElectron } from './electron.mjs';
import { npm, root, runTool } from './run.mjs';
import { debianPackages, ensureSystemPackages } from './system-packages.mjs';

const changedAt = (file) => fs.statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const BUILT = 'node_modules/.built';

/** Takes a fresh clone to a built library and a working Electron. */
export async function setUp(extraPackages = []) {
  if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
    npm(['ci', '--ignore-scripts', '--include=dev', '--loglevel=error']);
  }
  ensureSystemPackages([...debianPackages.electron, ...extraPackages]);
  await ensureElectron();
  if (isBuilt()) return;
  runTool('tsdown', 'tsdown', ['--logLevel', 'error']);
  fs.writeFileSync(path.join(root, BUILT), '');
}

/** A build empties `dist` first, which would pull it from under tests that are running. */
function isBuilt() {
  const inside = (folder) =>
    fs.readdirSync(path.join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`);
  const inputs = ['tsdown.config.ts', 'package-lock.json', 'src', ...inside('src'), ...inside('scripts/build')];
  return changedAt('dist') > 0 && [...inputs, 'dist'].every((input) => changedAt(input) <= changedAt(BUILT));
}
