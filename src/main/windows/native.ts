// What Electron's screen and windows say and do, with each system's quirks taken out.
import { app, type BaseWindow, screen } from 'electron';
import { contains, type Rect, type Size, sameRect } from './geometry.ts';
import type { Sighting } from './observation.ts';
import type { Monitors, Sizes } from './placement.ts';

/** Differences up to this come from rounding or borders, and are the same on a second try. */
const SYSTEMATIC_ERROR = 64;

const ANY_SCREEN: Rect = { x: 0, y: 0, width: 1920, height: 1080 };
/** Stands in for the monitors of an app that starts while none is on. Nothing is saved for it. */
export const NO_MONITORS: Monitors = [{ bounds: ANY_SCREEN, workArea: ANY_SCREEN }];

/** Wayland neither tells a window where it is nor lets it choose. */
export function hasPositions(): boolean {
  if (process.platform !== 'linux') return true;
  const chosen = app.commandLine.getSwitchValue('ozone-platform');
  if (chosen && chosen !== 'auto') return chosen !== 'wayland';
  const followsSession = Number.parseInt(process.versions.electron, 10) >= 38;
  return !(followsSession && process.env.XDG_SESSION_TYPE === 'wayland');
}

/** Undefined while no monitor is on. */
export function currentMonitors(): Monitors | undefined {
  const primary = screen.getPrimaryDisplay().id;
  const [first, ...others] = screen
    .getAllDisplays()
    .filter(({ workArea }) => workArea.width > 1 && workArea.height > 1)
    .sort((one, other) => Number(other.id === primary) - Number(one.id === primary))
    .map(({ id, bounds, workArea }) => ({ id, bounds, workArea }));
  return first && [first, ...others];
}

/** Undefined for a hidden or minimized window, whose bounds and state cannot be trusted. */
export function sight(win: BaseWindow, monitors: Monitors): Sighting | undefined {
  if (!isShown(win)) return undefined;
  const bounds = win.getBounds();
  const maximized = win.isMaximized();
  // On X11, Electron is not told of a full screen that the window manager started.
  const covers =
    process.platform === 'linux' && !maximized && monitors.some((monitor) => sameRect(monitor.bounds, bounds));
  return { bounds, normalBounds: win.getNormalBounds(), maximized, fullScreen: win.isFullScreen() || covers };
}

export function isShown(win: BaseWindow): boolean {
  return !win.isDestroyed() && win.isVisible() && !win.isMinimized();
}

/** `sizes` under the limits that the window itself has. One that the user cannot resize keeps the app's size. */
export function sizesOf(win: BaseWindow, sizes: Sizes): Sizes {
  if (!win.isResizable()) return { initial: sizes.initial, min: sizes.initial, max: sizes.initial };
  const or = ([width, height]: number[], given: Size): Size => ({
    width: width || given.width,
    height: height || given.height,
  });
  return { initial: sizes.initial, min: or(win.getMinimumSize(), sizes.min), max: or(win.getMaximumSize(), sizes.max) };
}

/** Sets the bounds so that Electron then reports them, or comes as near as whole pixels allow. */
export function setBoundsExactly(win: BaseWindow, wanted: Rect): void {
  if (!hasPositions()) return void win.setSize(wanted.width, wanted.height);
  // Twice: on Windows, a window is sized by the scale factor of the monitor that it comes from.
  for (let tries = 0; tries < 2 && !sameRect(win.getBounds(), wanted); tries++) win.setBounds(wanted);
  // At fractional scale factors each edge is rounded outwards.
  const got = win.getBounds();
  if (sameRect(got, wanted) || !sameRect(got, wanted, SYSTEMATIC_ERROR)) return;
  const aim = (key: keyof Rect): number => 2 * wanted[key] - got[key];
  win.setBounds({ x: aim('x'), y: aim('y'), width: aim('width'), height: aim('height') });
}

/** An X11 window manager pulls a new window onto one monitor, but lets it move back afterwards. */
export function keepOverhang(win: BaseWindow, wanted: Rect, monitors: Monitors): void {
  if (process.platform !== 'linux' || !hasPositions()) return;
  if (monitors.some(({ workArea }) => contains(workArea, wanted))) return;
  // Electron does not pass on bounds that it believes the window to have.
  win.setBounds({ ...wanted, x: wanted.x + 2, width: wanted.width + 2, height: wanted.height + 2 });
  setBoundsExactly(win, wanted);
}
