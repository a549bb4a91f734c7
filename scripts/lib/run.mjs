import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a command to its end and throws if it fails. Returns its output when `stdio` is piped. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: root, stdio: 'inherit', encoding: 'utf8', ...options });
  if (result.status !== 0) {
    const output = [result.error?.message, result.stdout, result.stderr].filter(Boolean).join('\n');
    throw new Error(`Failed: ${[command, ...args].join(' ')}\n${output}`);
  }
  return result.stdout;
}

export function npm(args, options) {
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform !== 'win32') return run('npm', args, options);
  return run(
    'npm',
    args.map((arg) => `"${arg}"`),
    { shell: true, ...options },
  );
}

/** Runs a command that a dev dependency offers. */
export function runTool(packageName, command, args, options) {
  const folder = path.join(root, 'node_modules', packageName);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return run(process.execPath, [path.join(folder, bin[command] ?? bin), ...args], options);
}

/** Runs a script's body, and ends a failure with its message and no stack. */
export async function script(body) {
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
