// Where each system keeps what administrators set.
import os from 'node:os';
import path from 'node:path';
import { assertKnownOptions } from '../../core/options.ts';
import type { ManagedSettings, Place, Places } from '../layers/admin-source.ts';
import { lackOf } from './load-peer.ts';
import { assertNames, type ManagedNames, policyKeyOf, RECOMMENDED, SYSTEMS } from './names.ts';
import { plistPlace } from './plist.ts';
import { registryPlace } from './registry-source.ts';

/** The value for the `managed` option of `createSettings`: the Registry, macOS profiles or `/etc`, by the system. */
export function managedSettings(names: ManagedNames): ManagedSettings {
  assertKnownOptions('managedSettings()', names, SYSTEMS);
  assertNames(names);
  return Object.freeze({ '~places': placesOn(process.platform, names, '/') });
}

/** `top` is the folder that holds `etc` or `Library`. */
export function placesOn(platform: NodeJS.Platform, { windows, mac, linux }: ManagedNames, top: string): Places {
  if (platform === 'win32' && windows) return windowsPlaces(policyKeyOf(windows));
  if (platform === 'darwin' && mac) return macPlaces(path.join(top, 'Library'), `${mac}.plist`);
  if (platform === 'win32' || platform === 'darwin' || !linux) return { system: [], policy: [] };
  const folder = path.join(top, 'etc', linux);
  return { system: [path.join(folder, 'defaults.json')], policy: [path.join(folder, 'policy.json')] };
}

function windowsPlaces(key: string): Places {
  const lack = lackOf('native-reg');
  if (lack) return { system: [], policy: [problemPlace(key, lack)] };
  const hives = ['HKEY_CURRENT_USER', 'HKEY_LOCAL_MACHINE'] as const;
  return {
    system: hives.map((hive) => registryPlace({ hive, path: `${key}\\${RECOMMENDED}` })),
    policy: hives.map((hive) => registryPlace({ hive, path: key }, RECOMMENDED)),
  };
}

function macPlaces(library: string, name: string): Places {
  const managed = path.join(library, 'Managed Preferences');
  // Unlike Windows, macOS puts the user's profile above the machine's.
  const folders = [managed, ...userName().map((user) => path.join(managed, user))];
  // Said on an unmanaged Mac too, or the developer would be the last to hear of it.
  const lack = lackOf('bplist-parser');
  return {
    system: [plistPlace(path.join(library, 'Preferences', name))],
    policy: [
      ...(lack ? [problemPlace(managed, lack)] : []),
      ...folders.map((folder) => plistPlace(path.join(folder, name))),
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

function problemPlace(name: string, lack: string): Place {
  const finding = { code: 'file-unreadable', message: `Managed settings cannot be read. ${lack}`, file: name } as const;
  return () => ({ name, read: () => ({ values: new Map(), findings: [finding] }), close() {} });
}
