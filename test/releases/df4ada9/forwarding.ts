// Compiled, never run: a call that is passed on whole, and code that main and a page share.
import type { Settings } from 'electron-settings-service/main';
import type { PageSettings } from 'electron-settings-service/renderer';
import type { definition } from './settings';

declare const settings: Settings<typeof definition>;
declare const either: Settings<typeof definition> | PageSettings<typeof definition>;

export const update = (...args: Parameters<typeof settings.update>) => settings.update(...args);
either.reset('count');
either.set({ count: 1 });
