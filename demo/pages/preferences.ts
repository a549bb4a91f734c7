import 'electron-settings-service/panel';
import { settings } from './connection.ts';

const panel = document.querySelector('settings-panel');
if (panel) panel.settings = settings;
panel?.addEventListener('settings-restart', () => restart());
