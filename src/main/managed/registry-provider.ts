import type { ProviderAddress } from '../layers/provider.ts';
import { polledProvider } from './polled.ts';
import { faultsIn, type KeyPath, nameOf, type RegistryKey, readKey } from './registry.ts';
import { readRegistryData } from './registry-data.ts';

/** A Registry key as a provider. `except` names a subkey that is no part of it. */
export function registryProvider(keyPath: KeyPath, except?: string): ProviderAddress {
  const name = nameOf(keyPath);
  return polledProvider<RegistryKey>({
    name,
    look: (known) => readKey(keyPath, known, except) ?? {},
    read(key, root) {
      const provided = key.content ? readRegistryData(key.content, name, root) : { data: {}, findings: [] };
      const faults = faultsIn(key, name).map((message) => ({ code: 'file-unreadable', message, file: name }) as const);
      return { ...provided, findings: [...faults, ...provided.findings] };
    },
  });
}
