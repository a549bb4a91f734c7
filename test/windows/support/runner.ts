// Runs one Vitest file in this process, without Vite, and prints a line of JSON for each test.
import fs from 'node:fs';
import { startTests } from '@vitest/runner';

const config = {
  root: process.cwd(),
  setupFiles: [],
  sequence: { hooks: 'stack' },
  tags: [],
  maxConcurrency: 1,
  testTimeout: 180_000,
  hookTimeout: 60_000,
  expect: { poll: { timeout: 15_000, interval: 10 } },
};

// What `expect.poll` and `vi` read their settings from.
globalThis.__vitest_worker__ = { config, metaEnv: process.env };

const say = (result) => fs.writeSync(1, `\nRESULT ${JSON.stringify(result)}\n`);

export async function runTests(file, load) {
  fs.writeSync(1, 'STARTED\n');
  const [collected] = await startTests([file], { config, importFile: load });
  report(collected, []);
  process.exit();
}

function report(task, names) {
  const { state = 'skip', note, errors = [] } = task.result ?? {};
  const details = errors.map(
    ({ stack, message, diff }) => `${(stack ?? message).split('\n', 4).join('\n')}\n${diff ?? ''}`,
  );
  // A suite has errors of its own when it cannot be loaded, or a hook fails.
  if (!task.tasks || errors.length > 0) say({ name: names.join(' > '), state, details: note ?? details.join('\n') });
  for (const child of task.tasks ?? []) report(child, [...names, child.name]);
}
