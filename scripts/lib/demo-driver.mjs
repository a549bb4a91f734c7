// Works the running demo from outside, for the trip and the tests.
import { _electron } from '@playwright/test';
import { electronBinary, unattendedFlags } from './electron.mjs';

// Electron would otherwise fetch spelling dictionaries.
const OFFLINE = '--host-resolver-rules=MAP * ~NOTFOUND';

/** Starts the app in `folder`, or a packaged one's `executable`. */
export function launchApp({ folder, executable, userData, args = [], ...options }) {
  const own = [userData && `--user-data-dir=${userData}`, folder].filter(Boolean);
  return _electron.launch({
    executablePath: executable ?? electronBinary(),
    args: [...unattendedFlags, OFFLINE, ...own, ...args],
    // Playwright would otherwise force a light theme on the pages.
    colorScheme: null,
    ...options,
  });
}

/** Starts the demo and waits for its notes. */
export async function launchDemo(options) {
  const electron = await launchApp(options);
  try {
    const notes = await electron.firstWindow();
    await notes.locator('#list button').first().waitFor({ state: 'attached' });
    return new Demo(electron, notes, await electron.browserWindow(notes));
  } catch (error) {
    await electron.close();
    throw error;
  }
}

/** Takes a handle of a BrowserWindow. As for a person, the window has to be on screen first. */
export function moveWindow(handle, bounds) {
  return handle.evaluate(async (win, to) => {
    if (!win.isVisible()) await new Promise((resolve) => win.once('show', resolve));
    win.setBounds(to);
  }, bounds);
}

class Demo {
  constructor(electron, notes, notesWindow) {
    Object.assign(this, { electron, notes, notesWindow });
  }

  async openPreferences() {
    const [page] = await Promise.all([
      this.electron.waitForEvent('window'),
      this.notes.getByRole('button', { name: 'Preferences', exact: true }).click(),
    ]);
    await page.getByRole('tab').first().waitFor();
    return page;
  }

  /** What the notes window shows, as opposed to what the settings say. */
  look() {
    return this.notes.locator('#editor').evaluate((editor) => ({
      theme: matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light',
      font: getComputedStyle(editor).fontFamily,
      fontSize: Number.parseFloat(getComputedStyle(editor).fontSize),
    }));
  }

  async setFontSize(preferences, size) {
    await preferences.getByRole('tab', { name: 'Editor' }).click();
    const field = preferences.getByRole('spinbutton', { name: 'Font size' });
    await field.fill(String(size));
    await field.press('Enter');
  }

  bounds() {
    return this.notesWindow.evaluate((win) => win.getBounds());
  }

  move(bounds) {
    return moveWindow(this.notesWindow, bounds);
  }

  quit() {
    return this.electron.close();
  }
}
