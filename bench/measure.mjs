// Starts the benchmark's Electron apps and gathers what they print.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { electronBinary, unattendedFlags } from '../scripts/lib/electron.mjs';
import { root, run } from '../scripts/lib/run.mjs';
import { forEach, median } from './timing.mjs';
import { valuesOf } from './workload.mjs';

/** At small sizes the difference to electron-store is no larger than the noise between starts, so it takes more. */
const startsAt = (size) => (size <= 200 ? 31 : 7);
const source = (name) => path.join(root, 'bench', name);

export function runApp(name, given, env) {
  const flags = [...unattendedFlags, '--js-flags=--expose-gc', '--enable-precise-memory-info'];
  const output = run(electronBinary(), [...flags, source(name)], {
    stdio: 'pipe',
    env: { ...process.env, BENCH: JSON.stringify(given), ...env },
  });
  return JSON.parse(output.split('\n').find((line) => line.startsWith('{')));
}

function bundle(name, outfile, options) {
  buildSync({ entryPoints: [source(name)], outfile, bundle: true, external: ['electron'], ...options });
  return outfile;
}

/** The median of each step over several cold starts, for ours and electron-store, as modules and bundled. */
function measureStarts(folder, size) {
  const text = JSON.stringify({ $version: '0.0.0', ...valuesOf(size) }, null, 2);
  const bundled = (name) => bundle(`${name}.mjs`, path.join(folder, `${name}.cjs`), { platform: 'node' });
  const files = {
    ours: source('imports-ours.mjs'),
    store: source('imports-store.mjs'),
    zod: source('imports-zod.mjs'),
    oursRequired: source('imports-ours.cjs'),
    oursBundled: bundled('imports-ours'),
    storeBundled: bundled('imports-store'),
  };
  const entrants = forEach(files, (file, name) => {
    fs.mkdirSync(path.join(folder, name));
    fs.writeFileSync(path.join(folder, name, 'settings.json'), text);
    return {
      given: { folder: path.join(folder, name), size },
      env: { BENCH_IMPORTS: pathToFileURL(file).href },
      starts: [],
    };
  });
  for (let round = 0; round < startsAt(size); round++) {
    for (const { given, env, starts } of Object.values(entrants)) starts.push(runApp('opening.mjs', given, env));
  }
  const steps = forEach(entrants, ({ starts }) =>
    forEach(starts[0], (figures, step) =>
      forEach(figures, (_, figure) => median(starts.map((one) => one[step][figure]))),
    ),
  );
  return { size, ...steps, fileBytes: text.length };
}

function inScratch(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-bench-'));
  try {
    return work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

export const measureOpening = (size) => inScratch((folder) => measureStarts(folder, size));

export const measure = (size) =>
  inScratch((folder) => {
    bundle('preload.mjs', path.join(folder, 'preload.cjs'), { format: 'cjs' });
    bundle('page.mjs', path.join(folder, 'page.js'));
    return { size, ...runApp('calls.mjs', { folder, size }), panel: runApp('panel.mjs', { folder, size }) };
  });
