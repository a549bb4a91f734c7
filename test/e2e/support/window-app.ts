import fs from 'node:fs';
import { expect } from './app.ts';
import { EXTERNAL, LAPTOP } from './desktop.ts';

const MAIN = `
import { forgetWindows, rememberWindow } from 'electron-settings-service/main';
Object.assign(globalThis, { forgetWindows, rememberWindow, require, windows: new Map(), events: [] });
try { rememberWindow('early', { width: 800, height: 600 }); } catch (error) { globalThis.earlyError = error; }
process.on('uncaughtException', (error) => { console.error(error); process.exit(70); });
globalThis.make = async ({ name, base, options, remember }) => {
  await electron.app.whenReady();
  const placement = rememberWindow(name, { width: 800, height: 600, logger, ...remember });
  const win = new electron[base ? 'BaseWindow' : 'BrowserWindow']({ ...placement.options, webPreferences, ...options });
  placement.track(win);
  globalThis.win = win;
  globalThis.placement = placement;
  windows.set(name, win);
  return win.getNativeWindowHandle().readUInt32LE(0);
};
`;

export const NORMAL = { visible: true, maximized: false, fullScreen: false };
export const DEFAULT = { x: 240, y: 100, width: 800, height: 600 };
export const ON_LAPTOP = { x: 90, y: 150, width: 640, height: 480 };
export const ON_EXTERNAL = { x: 1703, y: 201, width: 1403, height: 801 };
export const MAXIMIZED_ON_EXTERNAL = { x: EXTERNAL.x, width: EXTERNAL.width, maximized: true, visible: true };
export const FULL_ON_EXTERNAL = { ...EXTERNAL, fullScreen: true, visible: true };

export const until = (read) => expect.poll(read, { intervals: [20, 50, 100] });

/** An app whose windows are judged by what the X server shows. */
export function windowApp(createApp, desktop) {
  const app = createApp({ main: MAIN });
  const saved = (name = 'main') => app.stored('window-state.json')?.[`window:${name}`]?.placements;
  const launch = async (args = []) => {
    const electron = await app.launch({ env: desktop.env, args });
    const make = async (name = 'main', given = {}) => {
      const id = await electron.evaluate((_, all) => make(all), { name, ...given });
      const shows = (expected) => until(() => desktop.inspect(id)).toMatchObject(expected);
      const isSaved = (expected) => until(() => saved(name)?.[0]).toMatchObject(expected);
      const dragTo = async (bounds) => {
        desktop.drag(id, bounds);
        await isSaved({ bounds });
      };
      if (given.options?.show !== false) {
        await shows({ visible: true });
        // The window manager takes requests in order, so once it shows a new title it has done all that came before.
        await electron.evaluate((_, key) => windows.get(key).setTitle('caught up'), name);
        await until(() => desktop.titleOf(id)).toContain('caught up');
      }
      return { id, shows, isSaved, dragTo };
    };
    return Object.assign(electron, { make });
  };
  /** Leaves the file that the docked app would have left. */
  const seed = (placements) => {
    const monitors = [{ bounds: LAPTOP }, { bounds: EXTERNAL }];
    const entries = Object.entries(placements).map(([name, placement]) => [
      `window:${name}`,
      { placements: [{ monitors, ...placement }] },
    ]);
    fs.writeFileSync(app.dataFile('window-state.json'), JSON.stringify(Object.fromEntries(entries)));
  };
  return Object.assign(app, { saved, seed, start: launch });
}
