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

/** At the smallest size the difference to the floor is no larger than the noise between starts, so it takes more. */
const startsAt = (size) => (size <= 200 ? 51 : 11);
const source = (name) => path.join(root, 'bench', name);

function runApp(name, given, env) {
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

/** The median of each step over several cold starts, for ours and the floor, as modules and bundled. */
function measureOpening(folder, size) {
  fs.writeFileSync(
    path.join(folder, 'settings.json'),
    JSON.stringify({ $version: '0.0.0', ...valuesOf(size) }, null, 2),
  );
  const bundled = (name) => bundle(`${name}.mjs`, path.join(folder, `${name}.cjs`), { platform: 'node' });
  const entrants = {
    ours: { file: source('imports-ours.mjs'), size, starts: [] },
    floor: { file: source('imports-floor.mjs'), starts: [] },
    oursBundled: { file: bundled('imports-ours'), size, starts: [] },
    floorBundled: { file: bundled('imports-floor'), starts: [] },
  };
  for (let round = 0; round < startsAt(size); round++) {
    for (const { file, size, starts } of Object.values(entrants)) {
      starts.push(runApp('opening.mjs', { folder, size }, { BENCH_IMPORTS: pathToFileURL(file).href }));
    }
  }
  const steps = forEach(entrants, ({ starts }) =>
    forEach(starts[0], (figures, step) =>
      forEach(figures, (_, figure) => median(starts.map((one) => one[step][figure]))),
    ),
  );
  return { ...steps, fileBytes: fs.statSync(path.join(folder, 'settings.json')).size };
}

export function measure(size) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-bench-'));
  try {
    bundle('preload.mjs', path.join(folder, 'preload.cjs'), { format: 'cjs' });
    bundle('page.mjs', path.join(folder, 'page.js'));
    return { size, ...runApp('calls.mjs', { folder, size }), opening: measureOpening(folder, size) };
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
