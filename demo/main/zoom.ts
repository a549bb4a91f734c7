// Follows docs/recipes/zoom.md.
import { app, BrowserWindow } from 'electron';
import type { Settings } from 'electron-settings-service/main';
import { type definition, ZOOM } from '../settings.ts';

export function followZoom(settings: Settings<typeof definition>): void {
  const apply = (win: BrowserWindow): void => win.webContents.setZoomFactor(settings.get('zoom') / 100);
  app.on('browser-window-created', (_event, win) => win.webContents.on('did-navigate', () => apply(win)));
  settings.subscribe('zoom', () => BrowserWindow.getAllWindows().forEach(apply));
}

export function zoomBy(settings: Settings<typeof definition>, steps: number): void {
  settings.update('zoom', (zoom) => Math.min(ZOOM.max, Math.max(ZOOM.min, zoom + steps * ZOOM.step)));
}
