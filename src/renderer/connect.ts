import type { SettingPath } from '../shared/errors.ts';
import { withPathTypes } from '../shared/handle.ts';
import type { Bridge } from '../shared/protocol.ts';
import type { Definition, PageSettings } from '../shared/types.ts';
import { nameIn, pageBridge } from './link.ts';
import { createMirror, type Mirror } from './mirror.ts';
import { createPageSettings } from './page-settings.ts';

export interface ConnectOptions {
  name?: string;
  /** The path that a plugin was given in `extend`, to connect to its namespace. */
  at?: SettingPath;
}

// One mirror for each store, so that all callers in a page see the same values at the same moment.
const connections = new Map<string, { mirror: Mirror; users: number; listening: AbortController }>();

/**
 * Connects to the store that main made with the same `name`. Its values can be read at once.
 *
 * @example
 * const settings = connectSettings<typeof definition>();
 */
export function connectSettings<D extends Definition>(options: ConnectOptions = {}): PageSettings<D> {
  return connectOver(pageBridge, options);
}

/** From options to a handle, for pages, preloads and workers alike. `bridge` is called if there is no mirror yet. */
export function connectOver<D extends Definition>(bridge: () => Bridge, options: ConnectOptions): PageSettings<D> {
  const name = nameIn(options) ?? 'settings';
  const connection = connections.get(name) ?? {
    mirror: createMirror(bridge(), name),
    users: 0,
    listening: new AbortController(),
  };
  const { mirror } = connection;
  // A page that closes itself gets `beforeunload` but no `pagehide`.
  for (const event of ['beforeunload', 'pagehide'])
    globalThis.addEventListener?.(event, mirror.drain, connection.listening);
  connections.set(name, connection);

  const settings = createPageSettings(
    mirror,
    async () => {
      if (--connection.users) return;
      connections.delete(name);
      await mirror.answered;
      connection.listening.abort();
      mirror.link.close();
    },
    options.at,
  );
  connection.users++;
  return withPathTypes(settings);
}
