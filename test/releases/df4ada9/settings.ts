import { defineSettings, type StoredValues } from 'electron-settings-service';
import { z } from 'zod';

function tidy(stored: StoredValues): void {
  if (stored.has('dark')) stored.set('theme', stored.get('dark') ? 'dark' : 'light');
  stored.delete('dark');
}

export const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'light', 'dark']).default('system').meta({ title: 'Theme' }),
    count: z.int().default(0),
    editor: z.object({ fontSize: z.int().min(8).max(72).default(14), wrap: z.boolean().default(true) }),
    recentFiles: z.array(z.string()).default([]),
    zoomBySite: z.record(z.string(), z.number()).default({}),
    proxy: z.object({ host: z.string(), port: z.int() }).nullable().default(null),
    lastSeen: z.date().optional(),
    language: z.string().default('en'),
    telemetry: z.boolean().default(true),
    channel: z.string().default('stable'),
    updateUrl: z.url().default('https://example.com/updates'),
    deviceId: z.string().optional(),
  }),
  access: { updateUrl: 'read-only', deviceId: 'main-only', count: 'read-write' },
  migrations: { '1.5.0': tidy, '2.0.0': (stored) => stored.rename('fontSize', 'editor.fontSize') },
});
