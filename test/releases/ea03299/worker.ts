import { parentPort } from 'node:worker_threads';
import { connectSettings, type PageSettings, SettingsError } from 'electron-settings-service/worker';
import type { definition } from './settings';

const settings: PageSettings<typeof definition> = await connectSettings<typeof definition>(parentPort);
const code = await settings.set('editor.fontSize', 1).catch((error) => error instanceof SettingsError && error.code);
await settings.set('font', `${code} at ${settings.get('editor.fontSize')}`);
settings.dispose();
