import type { Place } from '../layers/admin-source.ts';
import { polledPlace } from './polled.ts';
import { faultsIn, type KeyPath, nameOf, type RegistryKey, readKey } from './registry.ts';
import { readRegistryData } from './registry-data.ts';

/** A Registry key as a source. `except` names a subkey that is no part of it. */
export function registryPlace(keyPath: KeyPath, except?: string): Place {
  const name = nameOf(keyPath);
  return polledPlace<RegistryKey>({
    name,
    look: (known) => readKey(keyPath, known, except) ?? {},
    read(key, root, reader) {
      const found = key.content ? readRegistryData(key.content, name, root, reader) : reader({});
      for (const message of faultsIn(key, name))
        found.findings.unshift({ code: 'file-unreadable', message, file: name });
      return found;
    },
  });
}
