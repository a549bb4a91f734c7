/** Source text that declares `definition`, with a setting for every control of the panel. */
export const PANEL_SCHEMA = `
import { defineSettings } from 'electron-settings-service';
import { z } from 'zod';
const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'light', 'dark']).default('system')
      .meta({ description: 'Follow the system, or always use one look.' }),
    accent: z.string().regex(/^#[0-9a-f]{6}$/i, 'Use a colour such as #3366ff.').default('#3366ff').meta({ title: 'Accent colour' }),
    launchAtLogin: z.boolean().default(false).meta({ description: 'Open the app when you sign in to this computer.' }),
    displayName: z.string().trim().min(2).default('Ada'),
    updateUrl: z.url().default('https://example.com/updates'),
    deviceId: z.string().default('secret-device'),
    tourSeen: z.boolean().default(false).meta({ hidden: true }),
    editor: z.object({
      fontSize: z.int().min(8).max(72).default(14).meta({ unit: 'px', description: 'The size of the text in notes.' }),
      opacity: z.number().min(0).max(1).default(0.8),
      signature: z.string().default('').meta({ control: 'multiline' }),
      spelling: z.object({
        enabled: z.boolean().default(true).meta({ title: 'Check spelling' }),
        language: z.enum(['en-US', 'fr']).optional().meta({ labels: { 'en-US': 'English', fr: 'Français' } }),
      }).meta({ description: 'Words are checked on this computer.' }),
    }).meta({ description: 'How notes look and behave while you write.' }),
    lists: z.object({
      folders: z.array(z.string().min(2)).min(1).default(['Notes', 'Archive']),
      zoomBySite: z.record(z.string(), z.number().min(0.5)).default({ 'example.com': 1.25 }),
      days: z.set(z.enum(['monday', 'friday'])).default(new Set()),
      ports: z.map(z.int(), z.boolean()).default(new Map()),
    }),
    advanced: z.object({
      port: z.int().min(1).max(65535).optional(),
      quota: z.bigint().default(10n),
      birthday: z.date().optional().meta({ control: 'date' }),
      pausedUntil: z.date().nullable().default(null),
      quietFrom: z.iso.time().default('22:00'),
      range: z.object({ low: z.int().default(1), high: z.int().default(5) })
        .refine(({ low, high }) => low <= high, 'Low must not be above high.'),
      rules: z.array(z.object({ match: z.string(), since: z.date().optional() })).default([{ match: '*.md' }])
        .meta({ control: 'json' }),
    }),
  }),
  access: { updateUrl: 'read-only', deviceId: 'main-only' },
});
`;
