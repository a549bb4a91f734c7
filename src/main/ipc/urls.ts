// What a page's URL says about it.
import nodeUrl from 'node:url';
import { isInside } from '../storage/inside.ts';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** `loadFile` does not escape a percent sign, and Chromium takes it as it is. */
const BARE_PERCENT = /%(?![\da-f]{2})/gi;

export function isFileInside(url: URL, folder: string): boolean {
  try {
    return isInside(nodeUrl.fileURLToPath(url.href.replace(BARE_PERCENT, '%25')), folder);
  } catch {
    return false;
  }
}

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

export function isLoopbackServer(url: URL): boolean {
  return isWebUrl(url) && LOOPBACK.test(url.hostname);
}

/** Scheme, host and port. `URL.origin` would be "null" for a custom scheme, as it is for `data:`. */
export function originOf({ protocol, host }: URL): string | undefined {
  return host && protocol !== 'file:' ? `${protocol}//${host.toLowerCase()}` : undefined;
}

export function parseUrl(address: string): URL | undefined {
  return URL.canParse(address) ? new URL(address) : undefined;
}

/** A URL for the log, without the parts that tend to hold tokens or content. */
export function loggableUrl(address: string): string {
  const url = parseUrl(address);
  if (!url) return 'an unknown URL';
  if (url.protocol === 'data:') return 'a data: URL';
  url.username = url.password = url.search = url.hash = '';
  return url.href;
}
