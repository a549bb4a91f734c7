import log from 'electron-log/main';
import type { Logger } from './model/problems.ts';

// Not `log.scope()`, which would change the padding of the app's own log lines.
function at(level: keyof Logger): (...data: unknown[]) => void {
  return (...data) => log.processMessage({ data, date: new Date(), level, scope: 'settings' });
}

export const defaultLogger: Logger = { info: at('info'), warn: at('warn'), error: at('error') };
