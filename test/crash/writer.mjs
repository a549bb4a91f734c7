// An Electron app that writes numbered batches for ever, and says which of them `flush()` has acknowledged.
import fs from 'node:fs';
import { app } from 'electron';
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { z } from 'zod';
import { batch } from './batch.mjs';

const say = (news) => fs.writeSync(1, `${JSON.stringify(news)}\n`);
const definition = defineSettings({
  schema: z.object({
    first: z.int().default(0),
    group: z.object({ list: z.array(z.int()).default([]), text: z.string().default('') }),
    last: z.int().default(0),
  }),
});

app.setPath('userData', process.env.CRASH_FOLDER);
app.whenReady().then(async () => {
  say({ opening: true });
  const settings = createSettings(definition, { logger: console });
  say({ opened: settings.get('first'), problems: settings.problems });
  for (let number = settings.get('first') + 1; ; number++) {
    settings.set(batch(number));
    if (number % 3 === 0) continue;
    await settings.flush();
    say({ acknowledged: number });
  }
});
