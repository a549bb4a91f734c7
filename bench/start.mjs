// An Electron app that times one cold start of one of the modules in starts/.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { given, runWhenReady } from './app.mjs';
import { PATH } from './workload.mjs';

/** As Electron loads an app's main file. An `import` of CommonJS would first scan all of it for exports. */
const load = (file) => (file.endsWith('.cjs') ? createRequire(import.meta.url)(file) : import(pathToFileURL(file)));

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

runWhenReady(async () => {
  const [{ schemaOf, open }, importing] = await step(() => load(given.file));
  const [schema, building] = await step(() => (given.hasSchema ? schemaOf(given.size) : undefined));
  const [store, opening] = await step(() => firstGet(open(schema)));
  const save = (value) => () => {
    store.set(PATH, value);
    return store.flush?.();
  };
  const [, firstSave] = await step(save(43));
  // This also puts back the value that the next start expects.
  const [, secondSave] = await step(save(42));
  return { importing, building, opening, firstSave, secondSave };
});
