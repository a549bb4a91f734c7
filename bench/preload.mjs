import { contextBridge, ipcRenderer } from 'electron';
import { exposeSettings } from 'electron-settings-service/preload';

exposeSettings();
contextBridge.exposeInMainWorld('invoke', (...args) => ipcRenderer.invoke(...args));
