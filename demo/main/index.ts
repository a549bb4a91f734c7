import { app, ipcMain, nativeTheme } from 'electron';
import { createSettings, overridesFrom } from 'electron-settings-service/main';
import { notebookDefinition } from '../notebook.ts';
import { definition } from '../settings.ts';
import { directory } from './directory.ts';
import { installMenu } from './menu.ts';
import { openNotes, openPreferences } from './windows.ts';

const settings = createSettings(definition, { directory, overrides: overridesFrom(), jsonSchema: true });
createSettings(notebookDefinition, { directory, name: 'notes' });

// Pages follow through `prefers-color-scheme`.
function applyTheme(): void {
  nativeTheme.themeSource = settings.get('theme');
}

ipcMain.on('open-preferences', openPreferences);

app.whenReady().then(() => {
  applyTheme();
  settings.subscribe('theme', applyTheme);
  installMenu(settings);
  openNotes().once('closed', () => app.quit());
});
