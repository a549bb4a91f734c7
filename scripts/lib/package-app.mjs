import fs from 'node:fs';
import path from 'node:path';
import { root, runTool } from './run.mjs';

/** Runs electron-builder with electron-builder.yml, on the Electron that set-up chose. */
export function packageApp(args, options) {
  const dist = path.resolve(process.env.ELECTRON_OVERRIDE_DIST_PATH);
  const all = [...args];
  // The official Electron is left to electron-builder, which can fetch it for any system.
  if (dist !== path.join(root, 'node_modules', 'electron', 'dist')) {
    const version = fs.readFileSync(path.join(dist, 'version'), 'utf8').trim();
    all.push(`--config.electronDist=${dist}`, `--config.electronVersion=${version}`);
    if (args.length === 0) {
      console.log('This is not the official Electron, so only the unpacked app is built. Name a target for more.');
      all.push('--dir');
    }
  }
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' };
  runTool('electron-builder', 'electron-builder', all, { env, ...options });
}
