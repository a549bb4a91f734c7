// An Electron app that times one heavy piece of work at one size. `floor` is what it is held against, if anything.
import fs from 'node:fs';
import path from 'node:path';
import { app } from 'electron';
import { createSettings, defineSettings, z } from './imports-ours.mjs';
import { median, race, repeatAwaited } from './timing.mjs';
import { PATH, schemaOf, valuesOf } from './workload.mjs';

const { folder, work, size, layout } = JSON.parse(process.env.BENCH);
app.setPath('userData', folder);

const logger = { info() {}, warn: console.error, error: console.error };
const numbers = z.object({ list: z.array(z.number()).default([]) });
const range = (count) => Array.from({ length: count }, (_, index) => index);
let files = 0;

/** Writes a file, and returns the function that opens it. */
function prepare(text, options) {
  const name = `${work}-${process.pid}-${files++}`;
  fs.writeFileSync(path.join(folder, `${name}.json`), text);
  const definition = defineSettings(options);
  return () => createSettings(definition, { directory: folder, name, logger });
}

/** The median microseconds of five runs. `setUp` is not timed, and returns what is. */
async function timed(setUp) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const run = setUp();
    globalThis.gc();
    const started = performance.now();
    await run();
    times.push((performance.now() - started) * 1000);
  }
  return median(times);
}

const works = {
  async migration() {
    const zoom = Object.fromEntries(range(size).map((index) => [`site${index}.com`, 100]));
    const schema = z.object({ zoom: z.record(z.string(), z.number()).default({}) });
    const toFactors = (stored) => {
      for (const site of Object.keys(zoom)) stored.set(['zoom', site], stored.get(['zoom', site]) / 100);
    };
    const time = await timed(() => {
      const open = prepare(JSON.stringify({ zoom }, null, 2), { schema, migrations: { '1.0.0': toFactors } });
      return () => {
        const settings = open();
        if (settings.get(['zoom', 'site7.com']) !== 1) throw new Error('The file was not migrated.');
        settings.dispose();
      };
    });
    return { time };
  },

  async changing() {
    const time = await timed(() => {
      const settings = prepare(JSON.stringify({ $version: '0.0.0', list: range(size) }), { schema: numbers })();
      return async () => {
        settings.update('list', (list) => list.map((item) => item + 0.5));
        await settings.flush();
        settings.dispose();
      };
    });
    return { time };
  },

  async opening() {
    const separator = layout === 'indented' ? ',\n    ' : ',';
    const block = range(1000)
      .map((index) => `${index * 997}${separator}`)
      .join('');
    const list = `[${block.repeat((size * 2 ** 20) / block.length)}0]`;
    const json =
      layout === 'indented' ? `{\n  "$version": "0.0.0",\n  "list": ${list}\n}` : `{"$version":"0.0.0","list":${list}}`;
    const text = layout === 'commented' ? `// By hand\n${json}` : json;
    const open = (opener) => () => {
      const settings = opener();
      if (settings.get('list')[1] !== 997) throw new Error('The file was not read.');
      settings.dispose();
    };
    const before = process.memoryUsage().rss;
    open(prepare(text, { schema: numbers }))();
    const peak = process.resourceUsage().maxRSS * 1024 - before;
    const time = await timed(() => open(prepare(text, { schema: numbers })));
    return { time, peak, floor: await timed(() => () => JSON.parse(json)) };
  },

  saving() {
    const text = JSON.stringify({ $version: '0.0.0', ...valuesOf(size) }, null, 2);
    const saving = (content) => {
      const settings = prepare(content, { schema: schemaOf(z, size) })();
      return repeatAwaited((number) => {
        settings.set(PATH, number);
        return settings.flush();
      });
    };
    return race({ time: saving(text.replaceAll('\n  "', '\n  // By hand\n  "')), floor: saving(text) });
  },
};

app
  .whenReady()
  .then(async () => {
    console.log(JSON.stringify(await works[work]()));
    app.exit();
  })
  .catch((error) => {
    console.error(error);
    app.exit(1);
  });
