import { SettingsError } from '../shared/errors.ts';
import { ask, nameIn, open, pageBridge } from './link.ts';

export { SettingsError };

/** The secrets that main lists in `renderers.names`. A page cannot read one. */
export interface PageSecrets {
  /** Resolves once it is on disk. */
  set(name: string, value: string): Promise<void>;
  has(name: string): Promise<boolean>;
  /** Resolves once it is gone from the disk. */
  delete(name: string): Promise<void>;
  /** Disconnects. Earlier calls still finish. */
  dispose(): void;
}

/** Connects to the secrets that main made with the same `name`. */
export function connectSecrets(options: { name?: string } = {}): PageSecrets {
  const name = nameIn(options) ?? 'secrets';
  const link = pageBridge().connect('secrets', name, () => {});
  open(link.greeting);
  let disposed = false;

  async function call<T>(...question: unknown[]): Promise<T> {
    if (disposed) throw new SettingsError('disposed', 'These secrets were disposed. Connect again.');
    // Main refuses what is no string, but JSON would turn a URL, say, into one on the way.
    return ask(link, ...question.map((part) => (typeof part === 'string' ? part : null)));
  }

  return {
    set: (secret, value) => call('set', secret, value),
    has: (secret) => call('has', secret),
    delete: (secret) => call('delete', secret),
    dispose() {
      disposed = true;
      link.close();
    },
  };
}
