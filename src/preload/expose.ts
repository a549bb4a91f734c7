import { contextBridge } from 'electron';
import { BRIDGE } from '../shared/protocol.ts';
import { preloadBridge } from './bridge.ts';

let exposed = false;

/**
 * Lets the page call `connectSettings`. The page gets no `ipcRenderer` and cannot choose a channel.
 *
 * @example
 * exposeSettings();
 */
export function exposeSettings(): void {
  if (exposed) return;
  exposed = true;
  if (process.contextIsolated) contextBridge.exposeInMainWorld(BRIDGE, preloadBridge());
  else Reflect.set(globalThis, BRIDGE, preloadBridge());
}
