// The packages that main loads with `require`, at the moment when it needs them. Only `require` is both synchronous and
// followed by an app's bundler, so this file is built as CommonJS, and the ES build imports it from there.
import type * as Electron from 'electron';
import type log from 'electron-log/main';
import type Store from 'electron-store';

export function requireElectron(): typeof Electron {
  try {
    return require('electron');
  } catch (error) {
    if (process.type !== 'browser') throw error;
    // An app that is bundled to an ES module may have no `require`.
    return process.getBuiltinModule('node:module').createRequire(process.execPath)('electron');
  }
}

export function requireElectronStore(): typeof Store {
  return require('electron-store');
}

export function requireElectronLog(): typeof log {
  // With the extension, which resolves the same with the exports map of 5.4.4 and without one before it.
  return require('electron-log/main.js');
}
