import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** The default rule: a file inside the app's folder or, while unpackaged, a loopback dev server. */
export function isOwnPage(address: string, appFolder: string, isPackaged: boolean): boolean {
  try {
    const url = new URL(address);
    if (url.protocol === 'http:' || url.protocol === 'https:') return !isPackaged && LOOPBACK.test(url.hostname);
    if (url.protocol !== 'file:') return false;
    const file = fileURLToPath(url);
    return isInside(file, appFolder) || isInside(file, fs.realpathSync(appFolder));
  } catch {
    return false;
  }
}

function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** A URL for the log, without the parts that tend to hold tokens or content. */
export function loggableUrl(address: string): string {
  if (!URL.canParse(address)) return 'an unknown URL';
  const url = new URL(address);
  if (url.protocol === 'data:') return 'a data: URL';
  url.username = url.password = url.search = url.hash = '';
  return url.href;
}
