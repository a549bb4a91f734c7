import type Store from 'electron-store';
import { requireElectronStore } from '../lazy.ts';

/**
 * The one way to electron-store. Call it when a file is about to be written, not before.
 * The built package has a copy without `schema`, `migrations` and `watch`, which needs an absolute `cwd` and
 * writes only a file that is not there yet.
 */
export function loadElectronStore(): typeof Store {
  return requireElectronStore().default;
}
