// Runs the last saves when the process is about to end, however it ends.
import { electron } from '../electron.ts';

interface ExitState {
  readonly saves: Set<() => void>;
  /** Until when the process is expected to end at any moment. */
  endingUntil: number;
}

/** A process that outlives a signal or a shutdown notice by this long is taken to keep running. */
const ENDING_MS = 2000;

// All copies of the library in a process share this state, or each would take the other's signal listener for the app's.
const EXIT_STATE = Symbol.for('electron-settings-service:exit');
const shared = process as { [EXIT_STATE]?: ExitState };

/** Whether the last saves have run. A change made now, as in the app's own quit listener, must be saved at once. */
export function isExiting(): boolean {
  return performance.now() < (shared[EXIT_STATE]?.endingUntil ?? 0);
}

/** Calls `save` before the process ends, possibly more than once. Returns the function that cancels this. */
export function onExit(save: () => void): () => void {
  shared[EXIT_STATE] ??= installHooks();
  const { saves } = shared[EXIT_STATE];
  saves.add(save);
  return () => void saves.delete(save);
}

function installHooks(): ExitState {
  const state: ExitState = { saves: new Set(), endingUntil: 0 };
  const saveAll = (endingMs = ENDING_MS): void => {
    // The time counts from when these saves and the app's own listeners are over, however long they take.
    state.endingUntil = Number.POSITIVE_INFINITY;
    setImmediate(() => (state.endingUntil = performance.now() + endingMs));
    for (const save of state.saves) save();
  };
  // Electron emits this on a quit, and turns a signal that nobody listens for into a quit.
  process.on('exit', () => saveAll(Number.POSITIVE_INFINITY));
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) beforeSignalListeners(signal, saveAll);

  // Plain Node, where unit tests run, has no `app`.
  const { app } = electron as Partial<typeof electron>;
  if (!app) return state;
  beforeExitCalls(saveAll);
  app.whenReady().then(() => {
    beforeSessionEnd(saveAll);
    // Windows has no `shutdown` event, and a started power monitor can crash Electron 38 to 41 there at quit.
    if (process.platform !== 'win32') beforeShutdown(saveAll);
  });
  return state;
}

/**
 * Until its message loop runs, which is after the `ready` listeners, Electron ends the process inside `app.exit()` and
 * emits no event. `process.exit` is the same native function under another name.
 */
function beforeExitCalls(save: () => void): void {
  for (const owner of [electron.app, process] as { exit(...args: unknown[]): void }[]) {
    const { exit } = owner;
    if (typeof exit !== 'function') continue;
    owner.exit = (...args) => {
      save();
      return exit.apply(owner, args);
    };
  }
  // Updates `import { exit } from 'node:process'`.
  process.getBuiltinModule('node:module').syncBuiltinESMExports();
}

/**
 * Calls `save` ahead of the app's own listeners for `signal`, which may kill the process. Our listener is there only
 * while the app has one, because a first listener takes the signal away from Electron. It removes itself before the
 * app's listeners run, because some of those count the listeners.
 */
function beforeSignalListeners(signal: NodeJS.Signals, save: () => void): void {
  const listener = (): void => {
    process.off(signal, listener);
    save();
  };
  const listenIfAppDoes = (): void => {
    const listeners = process.listeners(signal);
    if (listeners.length > 0 && !listeners.includes(listener)) process.prependListener(signal, listener);
  };
  process.on('newListener', (event) => {
    if (event === signal) process.nextTick(listenIfAppDoes);
  });
  process.on('removeListener', (event) => {
    if (event !== signal) return;
    if (process.listenerCount(signal) === 1) process.off(signal, listener);
    process.nextTick(listenIfAppDoes);
  });
  listenIfAppDoes();
}

/** A system shutdown brings no quit events. Windows announces it to each window as `session-end`. */
function beforeSessionEnd(save: () => void): void {
  // Electron announces no new BaseWindow, so there is no moment at which to add a listener to each.
  const prototype: NodeJS.EventEmitter = electron.BaseWindow.prototype;
  const { emit } = prototype;
  prototype.emit = function (event, ...rest) {
    if (event === 'session-end') save();
    return emit.call(this, event, ...rest);
  };
}

/** Linux and macOS announce a system shutdown through the power monitor. */
function beforeShutdown(save: () => void): void {
  const { powerMonitor } = electron;
  // On Linux the first listener of any kind starts the monitor, and only later ones make it wait for a shutdown.
  const start = (): void => {};
  powerMonitor.on('resume', start).off('resume', start);
  powerMonitor.on('shutdown', () => save());
}
