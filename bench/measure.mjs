// Starts the benchmark's Electron apps and gathers what they print. Times are in microseconds.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { electronBinary, unattendedFlags } from '../scripts/lib/electron.mjs';
import { root, run } from '../scripts/lib/run.mjs';
import { SCALING_CASES } from './scaling-cases.mjs';
import { mapValues, median } from './timing.mjs';
import { fileOf } from './workload.mjs';

/** Small sizes take more starts, since there the noise is a larger share. */
const startsAt = (size) => (size <= 200 ? 15 : 5);
const inBench = (name) => path.join(root, 'bench', name);

function runApp(name, given) {
  const flags = [...unattendedFlags, '--js-flags=--expose-gc', '--enable-precise-memory-info'];
  const env = { ...process.env, BENCH: JSON.stringify(given) };
  const output = run(electronBinary(), [...flags, inBench(name)], { stdio: 'pipe', env });
  return JSON.parse(output.split('\n').find((line) => line.startsWith('{')));
}

function bundle(name, outfile, options) {
  buildSync({ entryPoints: [inBench(name)], outfile, bundle: true, external: ['electron'], ...options });
  return outfile;
}

function inScratch(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-bench-'));
  try {
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The median of each step over several cold starts, for this library and electron-store, as modules and bundled. */
export const measureStart = (size) =>
  inScratch((folder) => {
    const bundled = (name) => bundle(`starts/${name}.mjs`, path.join(folder, `${name}.cjs`), { platform: 'node' });
    const [store, storeBundled] = [inBench('starts/electron-store.mjs'), bundled('electron-store')];
    const setUps = {
      ours: { file: inBench('starts/ours.mjs'), hasSchema: true },
      oursRequired: { file: inBench('starts/ours-required.mjs'), hasSchema: true },
      oursBundled: { file: bundled('ours'), hasSchema: true },
      store: { file: store, hasSchema: true },
      storeBundled: { file: storeBundled, hasSchema: true },
      plainStore: { file: store, hasSchema: false },
      plainStoreBundled: { file: storeBundled, hasSchema: false },
    };
    const text = fileOf(size);
    const entrants = mapValues(setUps, ({ file, hasSchema }, name) => {
      fs.mkdirSync(path.join(folder, name));
      fs.writeFileSync(path.join(folder, name, 'settings.json'), text);
      return { given: { folder: path.join(folder, name), size, hasSchema, file }, starts: [] };
    });
    for (let round = 0; round < startsAt(size); round++) {
      for (const { given, starts } of Object.values(entrants)) starts.push(runApp('start.mjs', given));
    }
    const steps = mapValues(entrants, ({ starts }) =>
      mapValues(starts[0], (figures, step) =>
        mapValues(figures, (_, figure) => median(starts.map((one) => one[step][figure]))),
      ),
    );
    return { size, ...steps, fileBytes: text.length };
  });

export const measureWindow = (size) => inScratch((folder) => ({ size, ...runApp('new-window.mjs', { folder, size }) }));

export const measureCalls = (size) =>
  inScratch((folder) => {
    bundle('preload.mjs', path.join(folder, 'preload.cjs'), { format: 'cjs' });
    bundle('page.mjs', path.join(folder, 'page.js'));
    return { size, ...runApp('calls.mjs', { folder, size }) };
  });

/** Each case with its figures at a `tenth` of its size and in `full`. */
export function measureScaling() {
  const once = (given) => inScratch((folder) => runApp('scaling.mjs', { ...given, folder }));
  return SCALING_CASES.map((given) => ({
    ...given,
    tenth: once({ ...given, size: given.size / 10 }),
    full: once(given),
  }));
}
