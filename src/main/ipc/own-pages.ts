import nodeUrl from 'node:url';
import { isInside } from '../storage/inside.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** `loadFile` does not escape it, and Chromium takes it as it is. */
const BARE_PERCENT = /%(?![\da-f]{2})/gi;

/** The default rule: a file inside the app's folder or, while unpackaged, a loopback dev server. */
export function isOwnPage(address: string, appFolder: string, isPackaged: boolean): boolean {
  try {
    const url = new URL(address);
    if (url.protocol === 'http:' || url.protocol === 'https:') return !isPackaged && LOOPBACK.test(url.hostname);
    return (
      url.protocol === 'file:' && isInside(nodeUrl.fileURLToPath(url.href.replace(BARE_PERCENT, '%25')), appFolder)
    );
  } catch {
    return false;
  }
}

/** A URL for the log, without the parts that tend to hold tokens or content. */
export function loggableUrl(address: string): string {
  if (!URL.canParse(address)) return 'an unknown URL';
  const url = new URL(address);
  if (url.protocol === 'data:') return 'a data: URL';
  url.username = url.password = url.search = url.hash = '';
  return url.href;
}
