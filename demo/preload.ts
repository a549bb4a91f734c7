import { contextBridge, ipcRenderer } from 'electron';
import { exposeSettings } from 'electron-settings-service/preload';

declare global {
  function openPreferences(): void;
  function restart(): void;
}

exposeSettings();
contextBridge.exposeInMainWorld('openPreferences', () => ipcRenderer.send('open-preferences'));
contextBridge.exposeInMainWorld('restart', () => ipcRenderer.send('restart'));
