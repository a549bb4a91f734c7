// What pages may ask of the secrets. No answer holds a value.

import { malformed, type OpenSession } from '../../core/pages/host.ts';
import { SettingsError } from '../../shared/errors.ts';
import type { Vault } from './vault.ts';

export function createSecretsHost(vault: Pick<Vault, 'set' | 'has' | 'delete'>, names: readonly string[]): OpenSession {
  const listed = new Set<unknown>(names);

  function permitted(name: unknown): string {
    if (listed.has(name)) return name as string;
    throw new SettingsError('forbidden', 'Pages may not use that secret. List its name in `renderers.names` in main.');
  }

  return () => ({
    greeting: null,
    async ask([question, name, value]) {
      if (question === 'set') return vault.set(permitted(name), value);
      if (question === 'has') return vault.has(permitted(name));
      if (question === 'delete') return vault.delete(permitted(name));
      throw malformed();
    },
    receive() {},
    close() {},
  });
}
