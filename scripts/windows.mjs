// npm run test:windows -- [filter …]
// Runs the unit tests, and those in test/windows, on Node for Windows: under Wine, unless this is Windows.
import fs from 'node:fs';
import path from 'node:path';
import { root, script } from './lib/run.mjs';
import { setUp } from './lib/set-up.mjs';
import { ensureWindowsNode, runOnWindowsNode } from './lib/wine.mjs';

const SIDE_BY_SIDE = 2;
const FILE_TIMEOUT_MS = 600_000;
const env = {
  // Main requires `electron`, which in plain Node would otherwise start to download its binary.
  ELECTRON_OVERRIDE_DIST_PATH: 'unused',
  // Files are slow under Wine, so the model-based test plays fewer lives of each app.
  MODEL_RUNS: process.env.MODEL_RUNS ?? '20',
};

const filters = process.argv.length > 2 ? process.argv.slice(2) : [''];
const filesIn = (folder) =>
  fs
    .readdirSync(path.join(root, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`);

await script(async () => {
  const files = filesIn('test').filter(
    (file) => file.endsWith('.test.ts') && filters.some((one) => file.includes(one)),
  );
  if (files.length === 0) throw new Error(`No test file has ${filters.join(' or ')} in its path.`);
  await setUp();
  ensureWindowsNode();
  const { bundleProgram, bundleTest } = await import('./lib/wine-bundle.mjs');
  await Promise.all(filesIn('test/windows/programs').map(bundleProgram));

  const results = [];
  const work = async () => {
    while (files.length > 0) {
      const file = files.shift();
      results.push(...(await runFile(file, await bundleTest(file))));
    }
  };
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, work));

  const [passed, failed, skipped] = ['pass', 'fail', 'skip'].map((state) => count(results, state));
  if (skipped > 0) console.log(`${skipped} skipped, each for the reason above.`);
  console.log(`${passed} passed, ${failed} failed`);
  if (failed > 0 || passed === 0) process.exitCode = 1;
});

async function runFile(file, bundle) {
  const started = Date.now();
  const { status, output } = await runBundle(file, bundle);
  const results = [...output.matchAll(/^RESULT (.+)$/gm)].map(([, json]) => JSON.parse(json));
  if (status !== 0 || results.length === 0)
    results.push({ name: `ended with ${status}, after ${results.length} tests`, state: 'fail', details: output });
  console.log(
    `${file}: ${count(results, 'pass')} of ${results.length}, in ${Math.round((Date.now() - started) / 1000)} s`,
  );
  for (const { name, state, details } of results) {
    if (state !== 'pass') console.log(`  ${state === 'skip' ? 'skipped' : 'FAILED'}: ${name}\n    ${details}`);
  }
  return results;
}

/** Wine now and then fails to start a program. No test has run by then, so a second try hides no failure. */
async function runBundle(file, bundle) {
  const options = { env, timeout: FILE_TIMEOUT_MS };
  const first = await runOnWindowsNode(bundle, options);
  if (/^STARTED$/m.test(first.output)) return first;
  console.log(`${file}: Node did not start, so it is tried once more.`);
  return runOnWindowsNode(bundle, options);
}

function count(results, state) {
  return results.filter((result) => result.state === state).length;
}
