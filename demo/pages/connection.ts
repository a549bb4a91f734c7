import { connectSettings } from 'electron-settings-service/renderer';
// Only the type, so the pages carry no zod.
import type { definition } from '../settings.ts';

export const settings = connectSettings<typeof definition>();

function applyAccent(): void {
  document.documentElement.style.setProperty('--chosen-accent', settings.get('accent'));
}

applyAccent();
settings.subscribe('accent', applyAccent);
