// What each of the benchmark's Electron apps begins and ends with.
import { app } from 'electron';

/** What measure.mjs asks of this run. */
export const given = JSON.parse(process.env.BENCH);

app.setPath('userData', given.folder);
app.on('window-all-closed', () => {});

/** Runs `measure` once Electron is ready, prints its figures as JSON, and exits. */
export function runWhenReady(measure) {
  app
    .whenReady()
    .then(async () => {
      console.log(JSON.stringify(await measure()));
      app.exit();
    })
    .catch((error) => {
      console.error(error);
      app.exit(1);
    });
}
