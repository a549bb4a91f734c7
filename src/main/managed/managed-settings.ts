// Where each system keeps what administrators set.
import os from 'node:os';
import path from 'node:path';
import { assertKnownOptions } from '../../core/options.ts';
import {
  type AdminProviders,
  type ManagedSettings,
  managedProviders,
  type ProviderAddress,
} from '../layers/provider.ts';
import { lackOf } from './load-peer.ts';
import { assertNames, type ManagedNames, policyKeyOf, RECOMMENDED, SYSTEMS } from './names.ts';
import { plistProvider } from './plist.ts';
import { registryProvider } from './registry-provider.ts';

/** The value for the `managed` option of `createSettings`: the Registry, macOS profiles or `/etc`, by the system. */
export function managedSettings(names: ManagedNames): ManagedSettings {
  assertKnownOptions('managedSettings()', names, SYSTEMS);
  assertNames(names);
  return Object.freeze(managedProviders.provide(providersOn(process.platform, names, '/'))) as ManagedSettings;
}

/** `top` is the folder that holds `etc` or `Library`. */
export function providersOn(
  platform: NodeJS.Platform,
  { windows, mac, linux }: ManagedNames,
  top: string,
): AdminProviders {
  if (platform === 'win32' && windows) return windowsProviders(policyKeyOf(windows));
  if (platform === 'darwin' && mac) return macProviders(path.join(top, 'Library'), `${mac}.plist`);
  if (platform === 'win32' || platform === 'darwin' || !linux) return { system: [], policy: [] };
  const folder = path.join(top, 'etc', linux);
  return { system: [path.join(folder, 'defaults.json')], policy: [path.join(folder, 'policy.json')] };
}

function windowsProviders(key: string): AdminProviders {
  const lack = lackOf('native-reg');
  if (lack) return { system: [], policy: [problemProvider(key, lack)] };
  const hives = ['HKEY_CURRENT_USER', 'HKEY_LOCAL_MACHINE'] as const;
  return {
    system: hives.map((hive) => registryProvider({ hive, path: `${key}\\${RECOMMENDED}` })),
    policy: hives.map((hive) => registryProvider({ hive, path: key }, RECOMMENDED)),
  };
}

function macProviders(library: string, name: string): AdminProviders {
  const managed = path.join(library, 'Managed Preferences');
  // Unlike Windows, macOS puts the user's profile above the machine's.
  const folders = [managed, ...userName().map((user) => path.join(managed, user))];
  // Said on an unmanaged Mac too, or the developer would be the last to hear of it.
  const lack = lackOf('bplist-parser');
  return {
    system: [plistProvider(path.join(library, 'Preferences', name))],
    policy: [
      ...(lack ? [problemProvider(managed, lack)] : []),
      ...folders.map((folder) => plistProvider(path.join(folder, name))),
    ],
  };
}

/** From the account, since the user can set `$USER`. An account may have no name. */
function userName(): string[] {
  try {
    return [os.userInfo().username];
  } catch {
    return [];
  }
}

function problemProvider(name: string, lack: string): ProviderAddress {
  const finding = { code: 'file-unreadable', message: `Managed settings cannot be read. ${lack}`, file: name } as const;
  return () => ({ name, read: () => ({ data: {}, findings: [finding] }), close() {} });
}
