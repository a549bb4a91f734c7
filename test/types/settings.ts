import { defineSettings } from 'electron-settings-service';
import { z } from 'zod';

export const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'light', 'dark']).default('system'),
    editor: z.object({ fontSize: z.int().min(8).max(72).default(14), wrap: z.boolean().default(true) }),
    recentFiles: z.array(z.string()).default([]),
    zoomBySite: z.record(z.string(), z.number()).default({}),
    updateUrl: z.url().default('https://example.com/updates'),
    deviceId: z.string().optional(),
  }),
  access: { updateUrl: 'read-only', deviceId: 'main-only' },
  migrations: { '2.0.0': (stored) => stored.rename('fontSize', 'editor.fontSize') },
});
