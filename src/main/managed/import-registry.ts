import { assertKnownOptions } from '../../core/options.ts';
import { SettingsError } from '../../shared/errors.ts';
import type { ImportOptions, ImportReport } from '../exchange/import.ts';
import { importedProvider, type Provider } from '../layers/provider.ts';
import { faultsIn, type KeyPath, nameOf, readKey } from './registry.ts';
import { readRegistryData } from './registry-data.ts';

export type ImportRegistryOptions = Pick<ImportOptions, 'mode' | 'dryRun'>;

const KEY = /^(?:Computer\\)?(?:(HKLM|HKEY_LOCAL_MACHINE)|HKCU|HKEY_CURRENT_USER):?((?:\\[^\\\0]+)+)\\?$/i;

/** Imports what lies under a key such as `'HKCU\\Software\\Acme\\Notes'`, as `importFrom` does a file. */
export async function importRegistry(
  settings: { importFrom(file: string, options?: ImportOptions): Promise<ImportReport> },
  key: string,
  options: ImportRegistryOptions = {},
): Promise<ImportReport> {
  if (typeof settings?.importFrom !== 'function')
    throw new SettingsError('invalid-option', 'importRegistry() takes the result of createSettings() first.');
  assertKnownOptions('importRegistry()', options, ['mode', 'dryRun']);
  const keyPath = parseKey(key);
  const name = nameOf(keyPath);
  const provider: Provider = {
    name,
    read(root) {
      if (process.platform !== 'win32') throw unreadable(`${name} does not exist: only Windows has a Registry.`);
      const found = readKey(keyPath);
      const [fault] = found ? faultsIn(found, name) : [];
      if (fault || !found?.content) throw unreadable(fault ?? `${name} does not exist. Check the key.`);
      return readRegistryData(found.content, name, root);
    },
  };
  return settings.importFrom(importedProvider.provide(provider) as never, options);
}

function parseKey(key: unknown): KeyPath {
  const [, machine, path] = (typeof key === 'string' && KEY.exec(key)) || [];
  if (path) return { hive: machine ? 'HKEY_LOCAL_MACHINE' : 'HKEY_CURRENT_USER', path: path.slice(1) };
  const message = "The key to import must start with HKCU or HKLM, as in 'HKCU\\\\Software\\\\Acme\\\\Notes'.";
  throw new SettingsError('invalid-option', message);
}

function unreadable(message: string): SettingsError {
  return new SettingsError('file-unreadable', message);
}
