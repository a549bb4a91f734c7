// An Electron app that times one cold start. With no size, it only imports what the library stands on.
import { app } from 'electron';
import { schemaOf } from './workload.mjs';

const { folder, size } = JSON.parse(process.env.BENCH);
app.setPath('userData', folder);

async function step(work) {
  globalThis.gc();
  const [heap, started] = [process.memoryUsage().heapUsed, performance.now()];
  const result = await work();
  const time = (performance.now() - started) * 1000;
  globalThis.gc();
  return [result, { time, heap: process.memoryUsage().heapUsed - heap }];
}

app
  .whenReady()
  .then(async () => {
    const [modules, importing] = await step(() => import(process.env.BENCH_IMPORTS));
    const steps = { importing };
    if (size) {
      let schema;
      [schema, steps.schema] = await step(() => schemaOf(modules.z, size));
      [globalThis.settings, steps.opening] = await step(() =>
        modules.createSettings(modules.defineSettings({ schema })),
      );
      if (globalThis.settings.get('group0.setting0') !== 42) throw new Error('The file was not read.');
    }
    console.log(JSON.stringify(steps));
    app.exit();
  })
  .catch((error) => {
    console.error(error);
    app.exit(1);
  });
