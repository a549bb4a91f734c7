import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { build } from 'esbuild';
import fc from 'fast-check';
import { electronBinary, unattendedFlags } from '../../scripts/lib/electron.mjs';
import { root } from '../../scripts/lib/run.mjs';
import { batch } from './batch.mjs';

const LATEST_KILL_MS = 60;
const FEWEST_KILLS_PER_FOLDER = 10;

/** Starts and kills writers again and again, one for each core. Throws at the first loss. */
export async function killWriters({ kills, seed, snap = false, onProgress = () => {} }) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-crash-'));
  // As one file it starts sooner, and starting takes most of the time.
  const script = path.join(scratch, 'writer.cjs');
  const entryPoints = [path.join(root, 'test/crash/writer.mjs')];
  await build({ entryPoints, outfile: script, bundle: true, platform: 'node', external: ['electron'] });

  const run = {
    script,
    seed,
    onProgress,
    // What makes electron-store write in place.
    env: { ...process.env, SNAP: snap ? '/snap/crash-test/1' : undefined },
    delays: fc.sample(fc.noBias(fc.nat(LATEST_KILL_MS)), { seed, numRuns: kills }),
    totals: { kills: 0, duringSave: 0, acknowledged: 0 },
    failed: false,
  };
  const lanes = Math.min(os.availableParallelism(), Math.ceil(kills / FEWEST_KILLS_PER_FOLDER));
  const killIn = (lane) =>
    killInOneFolder(path.join(scratch, String(lane)), (turn) => lane + turn * lanes, run).catch((error) => {
      run.failed = true;
      return error;
    });
  const failure = (await Promise.all(Array.from({ length: lanes }, (_, lane) => killIn(lane)))).find(Boolean);
  if (failure) throw failure;
  assert(run.totals.acknowledged > 0, 'The writer never saved, so nothing was tested.');
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  return run.totals;
}

/** Each writer opens what the kill of the one before has left. */
async function killInOneFolder(folder, indexOf, run) {
  const { delays, totals } = run;
  fs.mkdirSync(folder);
  const file = path.join(folder, 'settings.json');
  const lock = `${file}.lock`;
  let [onDisk, lastAcknowledged] = [0, 0];

  for (let turn = 0; indexOf(turn) < delays.length && !run.failed; turn++) {
    const where = `kill ${indexOf(turn) + 1} with seed ${run.seed}, in ${folder}`;
    // Most kills come among the saves, however slow the machine. The rest come while it opens and first saves.
    const kill = { after: turn % 5 === 4 ? 'opening' : 'acknowledged', delay: delays[indexOf(turn)] };
    const { pid, opened, problems, acknowledged = 0 } = await runAndKill(folder, kill, run);
    if (problems) assert.deepEqual({ opened, problems }, { opened: onDisk, problems: [] }, `Bad opening at ${where}`);

    const { $version, ...values } = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { first: 0 };
    if ($version) assert.deepEqual(values, batch(values.first), `Part of a batch at ${where}`);
    assert(values.first >= Math.max(acknowledged, onDisk), `A saved batch was lost at ${where}`);
    onDisk = values.first;
    lastAcknowledged = Math.max(lastAcknowledged, acknowledged);
    totals.kills++;
    if (fs.existsSync(lock) && fs.readFileSync(lock, 'utf8') === String(pid)) totals.duringSave++;
    run.onProgress(totals);
  }
  const strays = fs.readdirSync(folder).filter((name) => name.includes('.tmp-'));
  assert(strays.length <= 2, `Temporary files pile up in ${folder}`);
  totals.acknowledged += lastAcknowledged;
}

/** Resolves to all that the writer said, merged. */
async function runAndKill(folder, { after, delay }, { script, env }) {
  const writer = spawn(electronBinary(), [...unattendedFlags, script], {
    env: { ...env, CRASH_FOLDER: folder },
    timeout: 60_000,
  });
  const said = { pid: writer.pid };
  let errors = '';
  writer.stderr.on('data', (text) => (errors += text));
  readline.createInterface(writer.stdout).on('line', (line) => {
    const news = line.startsWith('{') ? JSON.parse(line) : {};
    if (news[after] && !said[after]) setTimeout(() => writer.kill('SIGKILL'), delay);
    Object.assign(said, news);
  });
  const [, signal] = await once(writer, 'close');
  assert.equal(signal, 'SIGKILL', `The writer ended by itself.\n${errors}`);
  return said;
}
