import { contextBridge } from 'electron';
import { connectSettings, exposeSettings, type PageSettings, SettingsError } from 'electron-settings-service/preload';
import type { definition } from './settings';

exposeSettings();
const settings: PageSettings<typeof definition> = connectSettings<typeof definition>();
contextBridge.exposeInMainWorld('fromPreload', async () => [
  settings.get('editor.fontSize'),
  await settings.set('editor.fontSize', 1).catch((error) => error instanceof SettingsError && error.code),
]);
