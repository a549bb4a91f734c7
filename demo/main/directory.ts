import path from 'node:path';
import { parseArgs } from 'node:util';
import { portableDirectory } from 'electron-settings-service/main';

function chooseDirectory(): string | undefined {
  const { values } = parseArgs({
    args: process.argv.slice(1),
    options: { 'settings-dir': { type: 'string' } },
    strict: false,
  });
  const given = values['settings-dir'];
  if (given === undefined) return portableDirectory();
  // The library would look for a relative folder in `userData`.
  if (typeof given === 'string' && given && !given.startsWith('--')) return path.resolve(given);
  console.error('--settings-dir needs a folder, as in: --settings-dir ./my-settings');
  return process.exit(2);
}

/** Where settings, notes and window placements are kept. Undefined stands for `userData`. */
export const directory = chooseDirectory();
