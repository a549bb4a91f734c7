import { exposeSettings } from 'electron-settings-service/preload';

exposeSettings();
