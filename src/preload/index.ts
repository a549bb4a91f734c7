import { type ConnectOptions, connectOver } from '../renderer/connect.ts';
import type { Definition, PageSettings } from '../shared/types.ts';
import { preloadBridge } from './bridge.ts';

export { SettingsError } from '../shared/errors.ts';
export { exposeSettings } from './expose.ts';
export type { PageSettings };

/** Gives the preload itself what a page gets from `/renderer`, and exposes nothing to the page. */
export function connectSettings<D extends Definition>(options: ConnectOptions = {}): PageSettings<D> {
  return connectOver(preloadBridge, options);
}
