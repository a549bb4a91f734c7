// The dialogs around `importFrom` and `exportTo`.
import path from 'node:path';
import { dialog } from 'electron';
import type { Settings } from 'electron-settings-service/main';
import type { definition } from '../settings.ts';

const filters = [{ name: 'Settings', extensions: ['json'] }];
const MAX_REASONS = 8;

export async function importSettings(settings: Settings<typeof definition>): Promise<void> {
  const [file] = (await dialog.showOpenDialog({ filters, properties: ['openFile'] })).filePaths;
  if (!file) return;
  const { applied, skipped, warnings } = await settings.importFrom(file);
  const reasons = [...skipped, ...warnings].map(({ message }) => message);
  await dialog.showMessageBox({
    type: reasons.length > 0 ? 'warning' : 'info',
    message: `Settings imported: ${applied.length}. Skipped: ${skipped.length}.`,
    detail: reasons.slice(0, MAX_REASONS).join('\n'),
  });
}

export async function exportSettings(settings: Settings<typeof definition>): Promise<void> {
  const defaultPath = path.join(settings.get('exportFolder') ?? '', 'notes-settings.json');
  const { filePath } = await dialog.showSaveDialog({ filters, defaultPath });
  if (filePath) await settings.exportTo(filePath);
}
