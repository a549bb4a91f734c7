// In the built package, `/main` gets Electron from here, as CommonJS. An ES import of it fails in a worker thread or
// utility process before any code has run, and so before the mistake can be named.
import { SettingsError } from '../shared/errors.ts';

export function requireElectron(): typeof import('electron') {
  if (process.versions.electron && process.type !== 'browser' && process.type !== 'renderer') {
    const place = process.type === 'utility' ? 'a utility process' : 'a worker or child process';
    const remedy =
      "Call settings.serve(port) in main, and connectSettings(port) from 'electron-settings-service/worker' here.";
    const message = `'electron-settings-service/main' runs only in Electron's main process, and this is ${place}. ${remedy}`;
    throw new SettingsError('not-connected', message);
  }
  try {
    return require('electron');
  } catch (error) {
    if (process.type !== 'browser') throw error;
    // An app that is bundled to an ES module may have no `require`.
    return process.getBuiltinModule('module').createRequire(process.execPath)('electron');
  }
}
