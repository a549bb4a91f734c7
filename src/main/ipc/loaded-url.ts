// The URL that a window's document was loaded from. `frame.url` follows `history.pushState`, with which a `file:` page
// can take on any other `file:` URL: a router moves the app's page out of its folder, and a foreign page could move in.
import type { WebContents, WebFrameMain } from 'electron';
import { electron } from '../electron.ts';

const loadedUrls = new WeakMap<WebContents, string>();

/** A document that was loaded before this call is known only by the URL that it has now. */
export function recordLoadedUrls(): void {
  electron.app.on('web-contents-created', (_event, contents) => recordNavigations(contents));
  if (!electron.app.isReady()) return;
  for (const contents of electron.webContents.getAllWebContents()) {
    loadedUrls.set(contents, contents.getURL());
    recordNavigations(contents);
  }
}

function recordNavigations(contents: WebContents): void {
  // Electron emits this for each new top-level document, and not for a change of URL within one.
  contents.on('did-navigate', (_event, url) => loadedUrls.set(contents, url));
}

export function loadedUrlOf(frame: WebFrameMain): string {
  // Under any other scheme a page can change neither its origin, nor therefore whether it is served.
  if (frame.parent || !frame.url.startsWith('file:')) return frame.url;
  const contents = electron.webContents.fromFrame(frame);
  return (contents && loadedUrls.get(contents)) || frame.url;
}
