import { type ConnectOptions, connectOver } from '../renderer/connect.ts';
import { CONNECTION, type UntypedPageSettings } from '../renderer/page-settings.ts';
import { SettingsError } from '../shared/errors.ts';
import type { Port } from '../shared/side-channels.ts';
import type { Definition, PageSettings } from '../shared/types.ts';
import { openLine } from './line.ts';

export type { PageSettings };
export { SettingsError };

/** Gives a utility process or worker thread what a page has. Resolves once main calls `serve` with the port's other end. */
export async function connectSettings<D extends Definition>(
  port: Port | null,
  options: Omit<ConnectOptions, 'name'> = {},
): Promise<PageSettings<D>> {
  if (typeof options !== 'object' || 'name' in Object(options))
    throw new SettingsError('invalid-option', 'A port needs no name: it leads to the store that serves it.');
  const line = await openLine(port as Port);
  // The port has chosen the store, so mirrors are shared by what serves them.
  const connect = (given: ConnectOptions) => connectOver<D>(() => line.bridge, { ...given, name: line.serving });
  // Held meanwhile, so that refused options leave no open line to keep the thread alive.
  const whole = connect({}) as unknown as UntypedPageSettings;
  line.beforeExit(whole[CONNECTION].mirror.drain);
  line.closeIfUnused();
  try {
    return connect(options);
  } finally {
    whole.dispose();
  }
}
