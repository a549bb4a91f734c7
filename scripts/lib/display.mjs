import { spawn } from 'node:child_process';

export const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Starts an X server on a free display number. Resolves once it takes connections. */
export function startXServer(command, args) {
  const server = spawn(command, [...args, '-displayfd', '3', '-noreset', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject);
    server.once('exit', (code) => reject(new Error(`${command} stopped with code ${code} before it was ready.`)));
    server.stdio[3].once('data', (number) =>
      resolve({ display: `:${String(number).trim()}`, stop: () => server.kill() }),
    );
  });
}

/** Runs `body` on a virtual display on Linux, and on the real one elsewhere. */
export async function onVirtualDisplay(body) {
  if (process.platform !== 'linux') return body();
  const server = await startXServer('Xvfb', ['-screen', '0', '1600x1000x24']);
  process.env.DISPLAY = server.display;
  process.env.XDG_SESSION_TYPE = 'x11';
  delete process.env.WAYLAND_DISPLAY;
  try {
    return await body();
  } finally {
    server.stop();
  }
}
