import Store from 'electron-store';

/** The one way to electron-store. Call it when a file is about to be written, not before. */
export function loadElectronStore(): typeof Store {
  return Store;
}
