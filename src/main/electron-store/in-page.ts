// What a page's bundler gets for `/electron-store`, in place of code that needs Node.
import { SettingsError } from '../../shared/errors.ts';

export default class Store {
  constructor(options?: { readonly name?: string | undefined }) {
    const name = JSON.stringify(options?.name ?? 'config');
    throw new SettingsError(
      'not-connected',
      "`new Store()` works only in Electron's main process. Give it the option `renderers: {}` there, and call " +
        "exposeSettings() from 'electron-settings-service/preload' in the preload. In the page, use " +
        `connectSettings({ name: ${name} }) from 'electron-settings-service/renderer'.`,
    );
  }
}
