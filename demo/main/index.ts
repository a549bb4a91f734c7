import { app, ipcMain, nativeTheme } from 'electron';
import { createSettings, overridesFrom } from 'electron-settings-service/main';
import { notebookDefinition } from '../notebook.ts';
import { wordGoal } from '../plugins/word-goal.ts';
import { definition } from '../settings.ts';
import { directory } from './directory.ts';
import { installMenu } from './menu.ts';
import { openNotes, openPreferences } from './windows.ts';

const settings = createSettings(definition, { directory, overrides: overridesFrom(), jsonSchema: true });
settings.extend('plugins.wordGoal', wordGoal);
if (!settings.get('hardwareAcceleration')) app.disableHardwareAcceleration();
createSettings(notebookDefinition, { directory, name: 'notes' });

// Pages follow through `prefers-color-scheme`.
function applyTheme(): void {
  nativeTheme.themeSource = settings.get('theme');
}

ipcMain.on('open-preferences', openPreferences);
ipcMain.on('restart', () => {
  app.relaunch();
  app.quit();
});

app.whenReady().then(() => {
  applyTheme();
  settings.subscribe('theme', applyTheme);
  const notes = openNotes().once('closed', () => app.quit());
  installMenu(settings, notes);
});
