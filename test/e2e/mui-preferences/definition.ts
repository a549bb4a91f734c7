import { defineSettings } from 'electron-settings-service';
import * as z from 'zod';

export const definition = defineSettings({
  schema: z.object({
    appearance: z.object({
      theme: z
        .enum(['system', 'light', 'dark'])
        .default('system')
        .meta({ labels: { system: 'Same as the system' } }),
      fontSize: z.int().min(8).max(72).default(14).meta({ unit: 'px', control: 'number' }),
      sidebarWidth: z.int().min(10).max(50).default(20).meta({ unit: '%' }),
      wrapLines: z.boolean().default(true).describe('Long lines continue on the next.'),
    }),
    sync: z
      .object({
        deviceName: z.string().trim().min(3).default('Laptop').describe('Shown on your other devices.'),
        content: z.array(z.enum(['notes', 'images', 'tags'])).default(['notes']),
        useProxy: z.boolean().default(false),
        proxyUrl: z
          .url()
          .optional()
          .meta({ placeholder: 'https://proxy.example', when: { path: 'sync.useProxy', is: true } }),
      })
      .refine(({ useProxy, proxyUrl }) => !useProxy || proxyUrl, { path: ['proxyUrl'], error: 'Name the proxy.' })
      .meta({ title: 'Syncing' }),
    privacy: z.object({
      usageReports: z.boolean().default(false).meta({ title: 'Send usage reports' }),
      deviceId: z.string().default('TOP-SECRET'),
    }),
  }),
  access: { 'privacy.deviceId': 'main-only' },
});
