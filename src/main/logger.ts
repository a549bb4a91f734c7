import { assertMethods } from '../core/options.ts';
import type { Logger } from '../core/problems.ts';
import { requireElectronLog } from './lazy.ts';

let electronLog: ReturnType<typeof requireElectronLog> | 'unavailable' | undefined;

// The first line is often logged while a file is being rescued, which a logger that cannot load must not stop.
function loadElectronLog(): NonNullable<typeof electronLog> {
  try {
    return requireElectronLog();
  } catch (error) {
    console.warn('electron-log could not be loaded, so the settings log to the console.', error);
    return 'unavailable';
  }
}

function at(level: keyof Logger): (...data: unknown[]) => void {
  return (...data) => {
    electronLog ??= loadElectronLog();
    if (electronLog === 'unavailable') console[level](...data);
    // Not `log.scope()`, which would change the padding of the app's own log lines.
    else electronLog.processMessage({ data, date: new Date(), level, scope: 'settings' });
  };
}

export const defaultLogger: Logger = { info: at('info'), warn: at('warn'), error: at('error') };

/** The app's own logger, checked, or else the default. */
export function chooseLogger(given: Logger | undefined): Logger {
  assertMethods('logger', given, Object.keys(defaultLogger));
  return given ?? defaultLogger;
}
