import { defineSettings } from 'electron-settings-service';
import * as z from 'zod';

export const ZOOM = { min: 50, max: 200, step: 10 };

export const definition = defineSettings({
  schema: z.object({
    theme: z.enum(['system', 'light', 'dark']).default('system').meta({ description: 'System follows your desktop.' }),
    accent: z
      .string()
      .regex(/^#[\da-f]{6}$/i, 'Give a colour such as #e0823d.')
      .default('#e0823d')
      .meta({ title: 'Accent colour' }),
    zoom: z.int().min(ZOOM.min).max(ZOOM.max).default(100).meta({ unit: '%', step: ZOOM.step, control: 'number' }),
    showSidebar: z.boolean().default(true).meta({ description: 'The list of notes. Also in the View menu.' }),
    exportFolder: z.string().optional().meta({ control: 'folder', description: 'Where Export settings starts.' }),
    hardwareAcceleration: z
      .boolean()
      .default(true)
      .meta({ restart: true, description: 'Turn it off if the window flickers.' }),
    editor: z
      .object({
        font: z
          .enum(['sans-serif', 'serif', 'monospace'])
          .default('sans-serif')
          .meta({ labels: { 'sans-serif': 'Sans serif' } }),
        fontSize: z.int().min(10).max(32).default(15).meta({ unit: 'px' }),
        lineHeight: z.number().min(1).max(2.5).default(1.6).meta({ title: 'Line spacing', step: 0.1 }),
        width: z.literal('full').or(z.int().min(200)).default('full').meta({ title: 'Line width', unit: 'px' }),
        showWordCount: z.boolean().default(true).meta({ title: 'Word count', description: 'Shown below the note.' }),
        template: z
          .string()
          .default('')
          .meta({ control: 'multiline', description: 'The text that each new note starts with.' }),
      })
      .meta({ description: 'How notes look while you write.' }),
    insert: z
      .object({
        snippets: z
          .array(
            z.object({
              name: z.string().min(1),
              text: z.string(),
              shortcut: z.string().default('').meta({ control: 'shortcut' }),
            }),
          )
          .default([
            { name: 'To do', text: '- [ ] ', shortcut: 'CmdOrCtrl+T' },
            { name: 'Sign-off', text: 'Warm wishes, Ada', shortcut: 'CmdOrCtrl+Shift+S' },
          ]),
      })
      .meta({ description: 'Text for the Insert menu.' }),
    plugins: z.object({}),
  }),
  extensible: ['plugins'],
  migrations: {
    // Version 1 stored { "darkMode": true, "fontSize": 18 }.
    '2.0.0': (stored) => {
      stored.rename('fontSize', 'editor.fontSize');
      if (stored.has('darkMode')) stored.set('theme', stored.get('darkMode') ? 'dark' : 'light');
      stored.delete('darkMode');
    },
  },
});
