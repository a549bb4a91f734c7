// What most launches never need. Both builds share this file as CommonJS, since only `require` loads on demand
// synchronously and is also followed by an app's bundler. Unbundled, the ES build has a copy of its own.
import type log from 'electron-log/main';

// In this file to spare the start another one.
export { requireElectron } from './electron.ts';

export function requireElectronStore(): typeof import('electron-store') {
  return require('electron-store');
}

export function requireElectronLog(): typeof log {
  // With the extension, which resolves the same with the exports map of 5.4.4 and without one before it.
  return require('electron-log/main.js');
}
