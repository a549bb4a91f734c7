// Runs the last saves when the process is about to end, however it ends.
import electron from 'electron';

const saves = new Set<() => void>();
let hooked = false;
let exiting = false;

/** Whether the last saves have run, so that no timer will. An app's own `quit` listeners come after them. */
export function isExiting(): boolean {
  return exiting;
}

export function onExit(save: () => void): () => void {
  if (!hooked) hook();
  hooked = true;
  saves.add(save);
  return () => void saves.delete(save);
}

function saveAll(): void {
  for (const save of saves) save();
}

function hook(): void {
  // Electron emits this for `app.quit()` and `app.exit()` alike.
  process.on('exit', () => {
    exiting = true;
    saveAll();
  });
  // Ahead of electron-store's own listener, which kills the process.
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) {
    process.prependOnceListener(signal, () => {
      saveAll();
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    });
  }

  // Absent in plain Node, where electron-store works too.
  const { app } = electron as Partial<typeof electron>;
  // A system shutdown brings no quit events. Windows tells the windows; Linux and macOS tell the power monitor.
  app?.on('browser-window-created', (_event, window) => window.on('session-end', saveAll));
  app?.whenReady().then(() => {
    electron.powerMonitor.on('shutdown', saveAll);
    for (const window of electron.BaseWindow.getAllWindows()) window.on('session-end', saveAll);
  });
}
