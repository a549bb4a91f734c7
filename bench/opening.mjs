// An Electron app that times one cold start. It opens the file with whichever store BENCH_IMPORTS exports, if any.
import { app } from 'electron';
import { schemaOf } from './workload.mjs';

const { folder, size } = JSON.parse(process.env.BENCH);
const PATH = 'group0.setting0';
app.setPath('userData', folder);

async function step(work) {
  globalThis.gc();
  const [heap, started] = [process.memoryUsage().heapUsed, performance.now()];
  const result = await work();
  const time = (performance.now() - started) * 1000;
  globalThis.gc();
  return [result, { time, heap: process.memoryUsage().heapUsed - heap }];
}

function firstGet(store) {
  if (store.get(PATH) !== 42) throw new Error('The file was not read.');
  return store;
}

app
  .whenReady()
  .then(async () => {
    const [imported, importing] = await step(() => import(process.env.BENCH_IMPORTS));
    const { Store, createSettings, defineSettings, z } = imported.default ?? imported;
    const steps = { importing };
    let store;
    if (Store) [store, steps.opening] = await step(() => firstGet(new Store({ name: 'settings' })));
    if (createSettings) {
      let schema;
      [schema, steps.schema] = await step(() => schemaOf(z, size));
      [store, steps.opening] = await step(() => firstGet(createSettings(defineSettings({ schema }))));
    }
    const save = (value) => () => {
      store.set(PATH, value);
      return store.flush?.();
    };
    if (store) {
      [, steps.firstSave] = await step(save(43));
      // This also puts back the value that the next start expects.
      [, steps.secondSave] = await step(save(42));
    }
    console.log(JSON.stringify(steps));
    app.exit();
  })
  .catch((error) => {
    console.error(error);
    app.exit(1);
  });
