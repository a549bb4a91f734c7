// The notes are a second store, so that resetting or exporting the settings leaves them alone.
import { defineSettings } from 'electron-settings-service';
import * as z from 'zod';

const FIRST_NOTES = [
  `Welcome to Notes

Open Preferences and change the theme or the font. This window follows as you drag.

Move the window, quit and start again. It comes back where you left it.

Choose File > Open settings file and edit it by hand. Your comments are kept.`,
  'Saturday market\n\nSourdough, plums, two lemons\nBasil, if it looks good',
  'Coast walk\n\nLow tide is at 10:40. Take the early train and start from the lighthouse.',
];

export const notebookDefinition = defineSettings({
  schema: z.object({
    notes: z.array(z.string()).default(FIRST_NOTES),
    selected: z.int().min(0).default(0),
  }),
});
