// An Electron app that times one heavy piece of work at one size.
import fs from 'node:fs';
import path from 'node:path';
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import * as z from 'zod';
import { given, runWhenReady } from './app.mjs';
import { median, race, repeatAwaited } from './timing.mjs';
import { fileOf, objectOf, PATH } from './workload.mjs';
import { schemaOf } from './zod-schema.mjs';

const { folder, work, size, layout } = given;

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

function check(actual, expected) {
  if (actual !== expected) throw new Error(`${work} gave ${actual}, not ${expected}.`);
}

/** Times `fill`, which is to put `size` entries into a merged record. */
async function fillMergedRecord(fill) {
  const schema = z.object({ zoom: z.record(z.string(), z.number()).default({ builtIn: 1 }) });
  const time = await timed(() => {
    const settings = prepare('{}', { schema, merge: ['zoom'] })();
    return async () => {
      await fill(settings);
      check(settings.get('zoom.site7'), 7);
    };
  });
  return { time };
}

const works = {
  mergedBatch() {
    const batch = objectOf(size, (index) => [`zoom.site${index}`, index]);
    return fillMergedRecord((settings) => settings.set(batch));
  },

  mergedImport() {
    const file = path.join(folder, 'import.json');
    const zoom = objectOf(size, (index) => [`site${index}`, index]);
    fs.writeFileSync(file, JSON.stringify({ $version: '0.0.0', zoom }));
    return fillMergedRecord((settings) => settings.importFrom(file));
  },

  async plugins() {
    const plugin = defineSettings({ schema: schemaOf(20) });
    const plugins = objectOf(size, (index) => [`plugin${index}`, JSON.parse(fileOf(20))]);
    const text = JSON.stringify({ $version: '0.0.0', plugins }, null, 2);
    const time = await timed(() => {
      const settings = prepare(text, { schema: z.object({ plugins: z.object({}) }), extensible: ['plugins'] })();
      return () => {
        for (const name of Object.keys(plugins)) check(settings.extend(`plugins.${name}`, plugin).get(PATH), 42);
      };
    });
    return { time };
  },

  async catchAllReset() {
    const text = JSON.stringify(
      { $version: '0.0.0', flags: objectOf(size, (index) => [`flag${index}`, true]) },
      null,
      2,
    );
    const time = await timed(() => {
      const settings = prepare(text, { schema: z.object({ flags: z.object({}).catchall(z.boolean()) }) })();
      check(settings.get('flags.flag7'), true);
      return () => {
        settings.reset('flags');
        check(settings.get('flags.flag7'), undefined);
      };
    });
    return { time };
  },

  async migration() {
    const zoom = objectOf(size, (index) => [`site${index}.com`, 100]);
    const schema = z.object({ zoom: z.record(z.string(), z.number()).default({}) });
    const toFactors = (stored) => {
      for (const site of Object.keys(zoom)) stored.set(['zoom', site], stored.get(['zoom', site]) / 100);
    };
    const time = await timed(() => {
      const open = prepare(JSON.stringify({ zoom }, null, 2), { schema, migrations: { '1.0.0': toFactors } });
      return () => {
        const settings = open();
        check(settings.get(['zoom', 'site7.com']), 1);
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
      check(settings.get('list')[1], 997);
      settings.dispose();
    };
    const before = process.memoryUsage().rss;
    open(prepare(text, { schema: numbers }))();
    const peak = process.resourceUsage().maxRSS * 1024 - before;
    const time = await timed(() => open(prepare(text, { schema: numbers })));
    return { time, peak, parse: await timed(() => () => JSON.parse(json)) };
  },

  saving() {
    const settings = prepare(fileOf(size).replaceAll('\n  "', '\n  // By hand\n  "'), { schema: schemaOf(size) })();
    const save = (number) => {
      settings.set(PATH, number);
      return settings.flush();
    };
    return race({ time: repeatAwaited(save) });
  },
};

runWhenReady(works[work]);
