// What Electron's screen and windows say and do, with each system's quirks taken out.
import type { BaseWindow } from 'electron';
import { electron } from '../electron.ts';
import { contains, FRAME, type Rect, ROUNDING, type Size, sameRect } from './geometry.ts';
import type { Sighting } from './observation.ts';
import type { Monitors, Placement, Sizes } from './placement.ts';

const ANY_SCREEN: Rect = { x: 0, y: 0, width: 1920, height: 1080 };
/** Stands in for the monitors of an app that starts while none is on. Nothing is saved for it. */
export const NO_MONITORS: Monitors = [{ bounds: ANY_SCREEN, workArea: ANY_SCREEN }];

/** Wayland neither tells a window where it is nor lets it choose. */
export function hasPositions(): boolean {
  if (process.platform !== 'linux') return true;
  const chosen = electron.app.commandLine.getSwitchValue('ozone-platform');
  if (chosen && chosen !== 'auto') return chosen !== 'wayland';
  const followsSession = Number.parseInt(process.versions.electron, 10) >= 38;
  return !(followsSession && process.env.XDG_SESSION_TYPE === 'wayland');
}

export function isX11(): boolean {
  return process.platform === 'linux' && hasPositions();
}

/** Undefined while no monitor is on. */
export function currentMonitors(): Monitors | undefined {
  const primary = electron.screen.getPrimaryDisplay().id;
  const [first, ...others] = electron.screen
    .getAllDisplays()
    .filter(({ workArea }) => workArea.width > 1 && workArea.height > 1)
    .sort((one, other) => Number(other.id === primary) - Number(one.id === primary))
    .map(({ id, bounds, workArea }) => ({ id, bounds, workArea }));
  return first && [first, ...others];
}

/** Undefined for a window whose bounds and state cannot be trusted: hidden, minimized or in simple full screen. */
export function sight(win: BaseWindow, monitors: Monitors): Sighting | undefined {
  if (!isShown(win) || isSimpleFullScreen(win)) return undefined;
  const told = {
    bounds: win.getBounds(),
    normalBounds: win.getNormalBounds(),
    maximized: win.isMaximized(),
    fullScreen: win.isFullScreen(),
  };
  return isX11() ? { ...told, ...stateOnX11(told, monitors) } : told;
}

/** Electron does not hear of it when the window manager starts or ends a full screen, so the bounds decide. */
function stateOnX11({ bounds, maximized, fullScreen }: Placement, monitors: Monitors): Omit<Placement, 'bounds'> {
  const fills = (area: 'bounds' | 'workArea', tolerance: number): boolean =>
    monitors.some((monitor) => sameRect(monitor[area], bounds, tolerance));
  if (!fullScreen) return { maximized, fullScreen: !maximized && fills('bounds', 0) };
  if (fills('bounds', ROUNDING)) return { maximized, fullScreen };
  // While it believes in a full screen, it denies that the window is maximized.
  return { maximized: maximized || fills('workArea', FRAME), fullScreen: false };
}

export function isShown(win: BaseWindow): boolean {
  return !win.isDestroyed() && win.isVisible() && !win.isMinimized();
}

/** macOS's other full screen, in which a window fills its monitor and claims to be normal. */
export function isSimpleFullScreen(win: BaseWindow): boolean {
  return process.platform === 'darwin' && win.isSimpleFullScreen();
}

/** In a mode that only the app should end. Elsewhere than on macOS, these are true of every full-screen window. */
export function isPinned(win: BaseWindow): boolean {
  return (process.platform === 'darwin' && win.isKiosk()) || isSimpleFullScreen(win);
}

const wasResizable = new WeakMap<BaseWindow, boolean>();

/** macOS denies it in full screen and on the way in or out. So there, a window that has been resizable stays so. */
function isResizable(win: BaseWindow): boolean {
  if (process.platform !== 'darwin') return win.isResizable();
  const resizable = win.isResizable() || (wasResizable.get(win) ?? (win.isFullScreen() || isPinned(win)));
  wasResizable.set(win, resizable);
  return resizable;
}

/** `sizes` under the limits that the window itself has. One that the user cannot resize keeps the app's size. */
export function sizesOf(win: BaseWindow, sizes: Sizes): Sizes {
  if (!isResizable(win)) return { initial: sizes.initial, min: sizes.initial, max: sizes.initial };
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
  // Only so small an error is the same on the next try.
  if (sameRect(got, wanted) || !sameRect(got, wanted, FRAME)) return;
  const aim = (key: keyof Rect): number => 2 * wanted[key] - got[key];
  win.setBounds({ x: aim('x'), y: aim('y'), width: aim('width'), height: aim('height') });
}

/** An X11 window manager pulls a new window onto one monitor, but lets it move back afterwards. */
export function keepOverhang(win: BaseWindow, wanted: Rect, monitors: Monitors): void {
  if (!isX11()) return;
  if (monitors.some(({ workArea }) => contains(workArea, wanted))) return;
  // Electron does not pass on bounds that it believes the window to have.
  win.setBounds({ ...wanted, x: wanted.x + 2, width: wanted.width + 2, height: wanted.height + 2 });
  setBoundsExactly(win, wanted);
}
