import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import fc from 'fast-check';
import { electronBinary, unattendedFlags } from '../../scripts/lib/electron.mjs';
import { root } from '../../scripts/lib/run.mjs';
import { batch } from './batch.mjs';

const LATEST_KILL_MS = 150;

/** Starts and kills the writer again and again on one folder. Throws at the first loss. */
export async function killWriters({ kills, seed, onProgress = () => {} }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-crash-'));
  const file = path.join(folder, 'settings.json');
  const lock = `${file}.lock`;
  const totals = { kills: 0, duringSave: 0, acknowledged: 0 };
  let onDisk = 0;

  for (const delay of fc.sample(fc.noBias(fc.nat(LATEST_KILL_MS)), { seed, numRuns: kills })) {
    const where = `kill ${++totals.kills} with seed ${seed}, in ${folder}`;
    const { pid, opened, problems, acknowledged = 0 } = await runAndKill(folder, delay);
    if (problems) assert.deepEqual({ opened, problems }, { opened: onDisk, problems: [] }, `Bad opening at ${where}`);

    const { $version, ...values } = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { first: 0 };
    if ($version) assert.deepEqual(values, batch(values.first), `Part of a batch at ${where}`);
    assert(values.first >= Math.max(acknowledged, onDisk), `A saved batch was lost at ${where}`);
    onDisk = values.first;
    totals.acknowledged = Math.max(totals.acknowledged, acknowledged);
    if (fs.existsSync(lock) && fs.readFileSync(lock, 'utf8') === String(pid)) totals.duringSave++;
    onProgress(totals);
  }
  const strays = fs.readdirSync(folder).filter((name) => name.includes('.tmp-'));
  assert(strays.length <= 2, `Temporary files pile up in ${folder}`);
  assert(totals.acknowledged > 0, 'The writer never saved, so nothing was tested.');
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  return totals;
}

/** Resolves to all that the writer said, merged. */
async function runAndKill(folder, delay) {
  const writer = spawn(electronBinary(), [...unattendedFlags, path.join(root, 'test/crash/writer.mjs')], {
    env: { ...process.env, CRASH_FOLDER: folder },
    timeout: 60_000,
  });
  const said = { pid: writer.pid };
  let errors = '';
  writer.stderr.on('data', (text) => (errors += text));
  readline.createInterface(writer.stdout).on('line', (line) => {
    const news = line.startsWith('{') ? JSON.parse(line) : {};
    if (news.opening) setTimeout(() => writer.kill('SIGKILL'), delay);
    Object.assign(said, news);
  });
  const [, signal] = await once(writer, 'close');
  assert.equal(signal, 'SIGKILL', `The writer ended by itself.\n${errors}`);
  return said;
}
