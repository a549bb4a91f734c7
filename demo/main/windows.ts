import path from 'node:path';
import { app, BrowserWindow } from 'electron';
import { type RememberWindowOptions, rememberWindow } from 'electron-settings-service/main';
import { directory } from './directory.ts';
import { backgroundColor } from './theme.ts';

function open(name: string, size: RememberWindowOptions): BrowserWindow {
  const placement = rememberWindow(name, { ...size, directory });
  const win = new BrowserWindow({
    ...placement.options,
    show: false,
    backgroundColor: backgroundColor(),
    webPreferences: { preload: path.join(app.getAppPath(), 'preload.cjs'), spellcheck: false },
  });
  placement.track(win);
  win.once('ready-to-show', () => win.show());
  win.webContents.on('will-navigate', (event) => event.preventDefault());
  win.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  win.loadFile(`pages/${name}.html`);
  return win;
}

export function openNotes(): BrowserWindow {
  return open('notes', { width: 860, height: 580, minWidth: 480, minHeight: 320 });
}

let preferences: BrowserWindow | undefined;

export function openPreferences(): void {
  if (preferences && !preferences.isDestroyed()) {
    preferences.show();
  } else {
    preferences = open('preferences', { width: 760, height: 560, minWidth: 360, minHeight: 320 });
    preferences.removeMenu();
  }
}
