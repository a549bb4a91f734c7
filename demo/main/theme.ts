// Follows docs/recipes/dark-mode.md. The pages take the theme from `prefers-color-scheme`.
import { BrowserWindow, nativeTheme } from 'electron';
import type { Settings } from 'electron-settings-service/main';
import type { definition } from '../settings.ts';

/** The colours of `--paper` in style.css, for a window to show before its page has painted. */
export function backgroundColor(): string {
  return nativeTheme.shouldUseDarkColors ? '#1d1e22' : '#fffefc';
}

export function followTheme(settings: Settings<typeof definition>): void {
  nativeTheme.themeSource = settings.get('theme');
  settings.subscribe('theme', (theme) => {
    nativeTheme.themeSource = theme;
  });
  nativeTheme.on('updated', () => {
    for (const win of BrowserWindow.getAllWindows()) win.setBackgroundColor(backgroundColor());
  });
}
