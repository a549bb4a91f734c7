// Main's code gets Electron from here, and imports only types from 'electron'. An ES import would read every module that
// Electron exports, and in Electron 42.0 to 42.4.0 reading `safeStorage` opens the keychain. In a worker it would also
// fail before any code has run, so that the mistake could not be explained.
import type * as Electron from 'electron';
import { SettingsError } from '../shared/errors.ts';
import { requireElectron } from './lazy.ts';

const IN_A_PAGE =
  "Use connectSettings() from 'electron-settings-service/renderer' here, and import your definition with `import type`.";
const IN_A_WORKER =
  "Call settings.serve(port) in main, and connectSettings(port) from 'electron-settings-service/worker' here.";

function refuse(where: string, remedy: string): never {
  const message = `'electron-settings-service/main' runs only in Electron's main process, and this is ${where}. ${remedy}`;
  throw new SettingsError('not-connected', message);
}

function loadElectron(): typeof Electron {
  // A page has no `process`, or a bundler's stand-in for it.
  if (!globalThis.process?.versions?.node) refuse('a page', IN_A_PAGE);
  // Plain Node is let through, for unit tests.
  if (process.versions.electron && process.type !== 'browser' && process.type !== 'renderer') {
    refuse(process.type === 'utility' ? 'a utility process' : 'a worker or child process', IN_A_WORKER);
  }
  return requireElectron();
}

/** Read a module where it is used, as in `electron.screen.getAllDisplays()`: Electron loads each when it is first read. */
export const electron: typeof Electron = loadElectron();
