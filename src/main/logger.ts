import log from 'electron-log/main';
import { assertMethods } from './options.ts';
import type { Logger } from './problems.ts';

// Not `log.scope()`, which would change the padding of the app's own log lines.
function at(level: keyof Logger): (...data: unknown[]) => void {
  return (...data) => log.processMessage({ data, date: new Date(), level, scope: 'settings' });
}

export const defaultLogger: Logger = { info: at('info'), warn: at('warn'), error: at('error') };

/** The app's own logger, checked, or else the default. */
export function chooseLogger(given: Logger | undefined): Logger {
  assertMethods('logger', given, Object.keys(defaultLogger));
  return given ?? defaultLogger;
}
