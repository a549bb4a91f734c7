import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** Starts one of test/windows/programs, and resolves once it has printed something. `go` sends it a line. */
export async function start(name, ...args) {
  const program = path.join(path.dirname(process.argv[1]), `${name}.mjs`);
  const child = spawn(process.execPath, [program, ...args], { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(child, 'exit').then(([status]) => status);
  const stop = () => child.kill() && ended;
  onTestFinished(async () => void (await stop()));
  await Promise.race([once(child.stdout, 'data'), ended.then(() => Promise.reject(new Error(`${name} ended.`)))]);
  return { ended, stop, pid: child.pid, go: () => child.stdin.write('\n') };
}
