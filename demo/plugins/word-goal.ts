// A plugin brings its own schema, and does not know where in the app's settings it lives.
import { defineSettings } from 'electron-settings-service';
import * as z from 'zod';

export const wordGoal = defineSettings({
  schema: z.object({
    enabled: z
      .boolean()
      .default(false)
      .meta({ title: 'Count towards a goal', description: 'Shown beside the word count.' }),
    words: z
      .int()
      .min(1)
      .default(500)
      .meta({ title: 'Words in a note', when: { path: 'enabled', is: true } }),
  }),
});
