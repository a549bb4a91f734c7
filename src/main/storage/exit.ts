// Runs the last saves when the process is about to end, however it ends.
import { electron } from '../electron.ts';

interface Exit {
  readonly saves: Set<() => void>;
  /** Until when the process is expected to end at any moment. */
  endingUntil: number;
}

/** A process that outlives a signal or a shutdown notice by this long has stayed. */
const ENDING_MS = 2000;

// Shared by all copies of the library in a process: each would take the other's signal listener for the app's.
const EXIT = Symbol.for('electron-settings-service:exit');
const holder = process as { [EXIT]?: Exit };

/** Whether the last saves have run, so that no timer may. An app's own listeners for the end come after them. */
export function isExiting(): boolean {
  return performance.now() < (holder[EXIT]?.endingUntil ?? 0);
}

export function onExit(save: () => void): () => void {
  holder[EXIT] ??= hook();
  const { saves } = holder[EXIT];
  saves.add(save);
  return () => void saves.delete(save);
}

function hook(): Exit {
  const exit: Exit = { saves: new Set(), endingUntil: 0 };
  const saveAll = (endingMs = ENDING_MS): void => {
    // The time counts from when these saves and the app's own listeners are over, however long they take.
    exit.endingUntil = Number.POSITIVE_INFINITY;
    setImmediate(() => (exit.endingUntil = performance.now() + endingMs));
    for (const save of exit.saves) save();
  };
  // Electron emits this for `app.quit()` and `app.exit()` alike, and turns a signal that nobody listens for into a quit.
  process.on('exit', () => saveAll(Number.POSITIVE_INFINITY));
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) beforeAppHears(signal, saveAll);
  // Absent in plain Node, where electron-store works too.
  (electron as Partial<typeof electron>).app?.whenReady().then(() => onShutdown(saveAll));
  return exit;
}

/**
 * Calls `save` ahead of the app's own listeners for `signal`, which may kill the process. It listens only while the app
 * does, because a first listener takes the signal from Electron, and is gone when theirs run, because some count them.
 */
function beforeAppHears(signal: NodeJS.Signals, save: () => void): void {
  const listener = (): void => {
    process.off(signal, listener);
    save();
  };
  const join = (): void => {
    const listeners = process.listeners(signal);
    if (listeners.length > 0 && !listeners.includes(listener)) process.prependListener(signal, listener);
  };
  process.on('newListener', (event) => {
    if (event === signal) process.nextTick(join);
  });
  process.on('removeListener', (event) => {
    if (event !== signal) return;
    if (process.listenerCount(signal) === 1) process.off(signal, listener);
    process.nextTick(join);
  });
  join();
}

/** A system shutdown brings no quit events. Windows tells the windows; Linux and macOS tell the power monitor. */
function onShutdown(save: () => void): void {
  const { BaseWindow, powerMonitor } = electron;
  // Electron announces no new BaseWindow, so there is no moment at which to add a listener to each.
  const windows: NodeJS.EventEmitter = BaseWindow.prototype;
  const { emit } = windows;
  windows.emit = function (event, ...rest) {
    if (event === 'session-end') save();
    return emit.call(this, event, ...rest);
  };

  // On Linux the first listener of any kind starts the monitor, and only later ones make it wait for a shutdown.
  const start = (): void => {};
  powerMonitor.on('resume', start).off('resume', start);
  powerMonitor.on('shutdown', () => save());
}
