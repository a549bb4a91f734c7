import { defineSettings, type StoredValues } from 'electron-settings-service';
import { z } from 'zod';

export const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'light', 'dark']).default('system').meta({ title: 'Theme' }),
    count: z.int().default(0).meta({ control: 'stepper' }),
    font: z.string().default('serif'),
    gpu: z.boolean().default(true).meta({ restart: true }),
    editor: z.object({ fontSize: z.int().min(8).max(72).default(14), wrap: z.boolean().default(true) }),
    servers: z.array(z.object({ name: z.string(), port: z.int(), tags: z.array(z.string()) })).default([]),
    size: z.tuple([z.int(), z.string()]).default([1, 'px']),
    hotkeys: z.record(z.string(), z.string()).default({ save: 'Ctrl+S' }),
    flags: z.object({}).catchall(z.boolean()),
    plugins: z.object({}),
    updateUrl: z.url().default('https://example.com/updates'),
    deviceId: z.string().optional(),
  }),
  access: { updateUrl: 'read-only', deviceId: 'main-only' },
  merge: ['hotkeys'],
  extensible: ['plugins'],
  legacyVersion: (stored) => (stored.has('fontSize') ? '1.0.0' : '2.0.0'),
  migrations: { '2.0.0': (stored: StoredValues) => stored.rename('fontSize', 'editor.fontSize') },
});

export const clock = defineSettings({
  schema: z.object({ format: z.enum(['12h', '24h']).default('12h'), token: z.string().optional() }),
  access: { token: 'main-only' },
});
