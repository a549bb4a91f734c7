import path from 'node:path';
import { registryElectron } from './registry-electron.mjs';
import { root, run } from './run.mjs';

const BINARY =
  { darwin: 'Electron.app/Contents/MacOS/Electron', win32: 'electron.exe' }[process.platform] ?? 'electron';

/** Chromium's process sandbox cannot start as root. Pages still run with `sandbox: true`. */
export const rootFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
/** For runs that nobody watches. */
export const unattendedFlags = [
  ...rootFlags,
  '--disable-gpu',
  '--disable-background-networking',
  '--disable-component-update',
];

/** Finds or fetches Electron, and names it in the environment for child processes. */
export async function ensureElectron() {
  process.env.ELECTRON_OVERRIDE_DIST_PATH ||= await fetchElectron();
}

export function electronBinary() {
  const dist = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (!dist) throw new Error('Electron is not set up. Run this through its npm script, such as `npm test`.');
  return path.resolve(dist, BINARY);
}

async function fetchElectron() {
  if (process.env.ELECTRON_SOURCE === 'registry') return registryElectron();
  const official = path.join(root, 'node_modules', 'electron');
  try {
    run(process.execPath, [path.join(official, 'install.js')], { stdio: 'pipe' });
    return path.join(official, 'dist');
  } catch (error) {
    if (process.platform !== 'linux' || process.arch !== 'x64') throw error;
    console.log('The official Electron could not be downloaded.');
    return registryElectron();
  }
}
