import { app, ipcMain } from 'electron';
import { createSettings, overridesFrom } from 'electron-settings-service/main';
import { notebookDefinition } from '../notebook.ts';
import { wordGoal } from '../plugins/word-goal.ts';
import { definition } from '../settings.ts';
import { directory } from './directory.ts';
import { installMenu } from './menu.ts';
import { followTheme } from './theme.ts';
import { openNotes, openPreferences } from './windows.ts';
import { followZoom } from './zoom.ts';

const settings = createSettings(definition, { directory, overrides: overridesFrom(), jsonSchema: true });
settings.extend('plugins.wordGoal', wordGoal);
// Electron takes this only before `ready`, as in docs/recipes/before-ready.md.
if (!settings.get('hardwareAcceleration')) app.disableHardwareAcceleration();
createSettings(notebookDefinition, { directory, name: 'notes' });

ipcMain.on('open-preferences', openPreferences);
ipcMain.on('restart', () => {
  app.relaunch();
  app.quit();
});

app.whenReady().then(() => {
  followTheme(settings);
  followZoom(settings);
  const notes = openNotes().once('closed', () => app.quit());
  installMenu(settings, notes);
});
