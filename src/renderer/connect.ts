import type { SettingPath } from '../shared/errors.ts';
import type { Bridge } from '../shared/protocol.ts';
import type { Definition, PageSettings } from '../shared/types.ts';
import { nameIn, pageBridge } from './link.ts';
import { createMirror, type Mirror } from './mirror.ts';
import { createPageSettings } from './page-settings.ts';

export interface ConnectOptions {
  name?: string;
  /** The path that a plugin was given in `extend`, to connect to its part. */
  at?: SettingPath;
}

// One mirror for each store, so that all callers in a page see the same values at the same moment.
const connections = new Map<string, { mirror: Mirror; users: number; life: AbortController }>();

/** Connects to the store that main made with the same `name`. Its values can be read at once. */
export function connectSettings<D extends Definition>(options: ConnectOptions = {}): PageSettings<D> {
  return connectOver(pageBridge, options);
}

/** From options to a handle, for pages, preloads and workers alike. `bridge` is called if there is no mirror yet. */
export function connectOver<D extends Definition>(bridge: () => Bridge, options: ConnectOptions): PageSettings<D> {
  const name = nameIn(options) ?? 'settings';
  const connection = connections.get(name) ?? {
    mirror: createMirror(bridge(), name),
    users: 0,
    life: new AbortController(),
  };
  const { mirror } = connection;
  // A page that closes itself gets `beforeunload` but no `pagehide`.
  for (const event of ['beforeunload', 'pagehide']) globalThis.addEventListener?.(event, mirror.drain, connection.life);
  connections.set(name, connection);

  const settings = createPageSettings(
    mirror,
    async () => {
      if (--connection.users) return;
      connections.delete(name);
      await mirror.answered;
      connection.life.abort();
      mirror.link.close();
    },
    options.at,
  );
  connection.users++;
  return settings as unknown as PageSettings<D>;
}
