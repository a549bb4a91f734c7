import { contextBridge, ipcRenderer } from 'electron';
import { exposeSettings } from 'electron-settings-service/preload';

declare global {
  function openPreferences(): void;
}

exposeSettings();
contextBridge.exposeInMainWorld('openPreferences', () => ipcRenderer.send('open-preferences'));
