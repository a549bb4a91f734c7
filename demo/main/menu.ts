import { BrowserWindow, dialog, Menu, type MenuItemConstructorOptions } from 'electron';
import { forgetWindows, type Settings } from 'electron-settings-service/main';
import type { definition } from '../settings.ts';
import { exportSettings, importSettings } from './exchange.ts';
import { openPreferences } from './windows.ts';
import { zoomBy } from './zoom.ts';

export function installMenu(settings: Settings<typeof definition>, notes: BrowserWindow): void {
  function install(): void {
    Menu.setApplicationMenu(buildMenu(settings, notes));
    // On Windows and Linux that gives every window the menu.
    for (const win of BrowserWindow.getAllWindows()) if (win !== notes) win.removeMenu();
  }
  install();
  settings.subscribe('insert.snippets', install);
  settings.subscribe('showSidebar', (shown) => {
    const item = Menu.getApplicationMenu()?.getMenuItemById('sidebar');
    if (item) item.checked = shown;
  });
}

function buildMenu(settings: Settings<typeof definition>, notes: BrowserWindow): Menu {
  return Menu.buildFromTemplate([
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
      label: 'Insert',
      submenu: settings.get('insert.snippets').map(({ name, text, shortcut }) => ({
        ...command(name, () => notes.webContents.insertText(text)),
        accelerator: shortcut || undefined,
      })),
    },
    {
      label: 'View',
      submenu: [
        {
          ...command('Show sidebar', () => settings.update('showSidebar', (shown) => !shown)),
          id: 'sidebar',
          type: 'checkbox',
          checked: settings.get('showSidebar'),
          enabled: !settings.inspect('showSidebar').locked,
          accelerator: 'CmdOrCtrl+B',
        },
        { type: 'separator' },
        { ...command('Zoom in', () => zoomBy(settings, 1)), accelerator: 'CmdOrCtrl+=' },
        { ...command('Zoom out', () => zoomBy(settings, -1)), accelerator: 'CmdOrCtrl+-' },
        { ...command('Actual size', () => settings.reset('zoom')), accelerator: 'CmdOrCtrl+0' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
        command('Reset window positions', () => forgetWindows()),
      ],
    },
  ]);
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
