// The app that the bridge and lifecycle tests share. Both sides put `settings` on `globalThis`.
export const definition = `
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { z } from 'zod';
globalThis.createSettings = createSettings;
globalThis.definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'light', 'dark']).default('system'),
    editor: z.object({ fontSize: z.int().min(8).max(72).default(14), licence: z.string().default('TOP-SECRET') }),
    volume: z.number().default(0),
    recentFiles: z.array(z.string()).default([]),
    zoomBySite: z.record(z.string(), z.number()).default({}),
    anything: z.unknown().optional(),
    updateUrl: z.url().default('https://example.com/updates'),
  }),
  access: { updateUrl: 'read-only', 'editor.licence': 'main-only' },
});
`;

export const mainWith = (options = '') => `${definition}
globalThis.settings = createSettings(globalThis.definition, { logger, ${options} });
`;

export const page = `
import { connectSettings } from 'electron-settings-service/renderer';
globalThis.connectSettings = connectSettings;
globalThis.failureOf = async (call) => {
  try { await call(); } catch ({ name, code, path, message }) { return { name, code, path, message }; }
};
try {
  globalThis.settings = connectSettings();
  globalThis.firstTheme = settings.get('theme');
} catch (error) {
  globalThis.connectError = error.code;
}
`;
