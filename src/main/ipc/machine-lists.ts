// The lists of choices that Electron knows. Each is read only for a page that shows a setting which asks for it.
import type { MainLists } from '../../core/describe/lists.ts';
import { electron } from '../electron.ts';

export const MACHINE_LISTS: MainLists = {
  async displays() {
    await electron.app.whenReady();
    return electron.screen.getAllDisplays().map(({ id, label, size }, index) => ({
      value: id,
      // Two monitors of one model have the same label, and some have none.
      label: `${index + 1}: ${label || `${size.width} × ${size.height}`}`,
    }));
  },
  async spellCheckLanguages() {
    await electron.app.whenReady();
    return electron.session.defaultSession.availableSpellCheckerLanguages
      .map((value) => ({ value, label: nameInItself(value) }))
      .sort((one, other) => one.label.localeCompare(other.label));
  },
};

/** So that it needs no translation. */
function nameInItself(language: string): string {
  try {
    const names = new Intl.DisplayNames([language, 'en'], { type: 'language', languageDisplay: 'standard' });
    return (names.of(language) ?? language).replace(/^./u, (first) => first.toLocaleUpperCase(language));
  } catch {
    return language;
  }
}
