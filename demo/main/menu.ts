import { dialog, Menu, type MenuItemConstructorOptions } from 'electron';
import { forgetWindows, type Settings } from 'electron-settings-service/main';
import type { definition } from '../settings.ts';
import { exportSettings, importSettings } from './exchange.ts';
import { openPreferences } from './windows.ts';

export function installMenu(settings: Settings<typeof definition>): void {
  const menu = Menu.buildFromTemplate([
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: 'File',
      submenu: [
        { ...command('Preferences…', openPreferences), accelerator: 'CmdOrCtrl+,' },
        { type: 'separator' },
        command('Import settings…', () => importSettings(settings)),
        command('Export settings…', () => exportSettings(settings)),
        command('Open settings file', () => settings.openInEditor()),
        { type: 'separator' },
        { role: process.platform === 'darwin' ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        {
          ...command('Show sidebar', () => settings.update('showSidebar', (shown) => !shown)),
          id: 'sidebar',
          type: 'checkbox',
          checked: settings.get('showSidebar'),
          accelerator: 'CmdOrCtrl+B',
        },
        { type: 'separator' },
        { role: 'togglefullscreen' },
        command('Reset window positions', () => forgetWindows()),
      ],
    },
  ]);
  Menu.setApplicationMenu(menu);

  settings.subscribe('showSidebar', (shown) => {
    const item = menu.getMenuItemById('sidebar');
    if (item) item.checked = shown;
  });
}

/** A menu item that shows why it failed: a SettingsError's message names the cause and the remedy. */
function command(label: string, run: () => unknown): MenuItemConstructorOptions {
  async function click(): Promise<void> {
    try {
      await run();
    } catch (error) {
      const detail = error instanceof Error ? error.message : String(error);
      await dialog.showMessageBox({ type: 'error', message: `“${label}” did not work.`, detail });
    }
  }
  return { label, click };
}
