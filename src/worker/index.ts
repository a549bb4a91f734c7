import { type ConnectOptions, connectOver } from '../renderer/connect.ts';
import { requireConnection } from '../renderer/forms/connection.ts';
import { SettingsError } from '../shared/errors.ts';
import type { Port } from '../shared/side-channels.ts';
import type { Definition, PageSettings } from '../shared/types.ts';
import { openPortLink } from './port-link.ts';

export type { PageSettings };
export { SettingsError };

/** Gives a utility process or worker thread what a page has. Resolves once main calls `serve` with the port's other end. */
export async function connectSettings<D extends Definition>(
  port: Port | null,
  options: Omit<ConnectOptions, 'name'> = {},
): Promise<PageSettings<D>> {
  if (typeof options !== 'object' || 'name' in Object(options))
    throw new SettingsError('invalid-option', 'A port needs no name: it leads to the store that serves it.');
  const link = await openPortLink(port as Port);
  // The port has chosen the store, so connections share a mirror when the same call of `serve` answers them.
  const connect = (given: ConnectOptions): PageSettings<D> =>
    connectOver<D>(() => link.bridge, { ...given, name: link.servingId });
  // Disposing this closes the link if `options` are refused. An open link would keep the thread alive.
  const whole = connect({});
  link.beforeExit(requireConnection(whole).mirror.drain);
  link.closeIfUnused();
  try {
    return connect(options);
  } finally {
    whole.dispose();
  }
}
