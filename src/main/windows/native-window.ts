import type { BaseWindow } from 'electron';
import {
  contains,
  difference,
  grow,
  MAX_FRAME,
  type Rect,
  ROUNDING,
  type Size,
  sameRect,
  sameSize,
} from './geometry.ts';
import type { Reading } from './observation.ts';
import type { Monitors, Placement, Sizes } from './placement.ts';
import { quirks } from './quirks.ts';

/** An Electron window whose answers and actions are corrected for the system's quirks. */
export class NativeWindow {
  readonly win: BaseWindow;
  #imitatesFullScreen: boolean;
  #wasResizable: boolean | undefined;
  /** What the frame and menu bar add to the app's sizes. Set only for a window with `useContentSize`. */
  #frame: Size | undefined;

  /** `offered` are the bounds that the app was given for the window's constructor. */
  constructor(win: BaseWindow, offered: Rect, monitors: Monitors) {
    this.win = win;
    // Electron does not tell which options a window was made with, so they are inferred from what became of `offered`.
    const bounds = win.getBounds();
    const tookOfferedSize = sameSize(bounds, offered, 2 * ROUNDING);
    const content = win.getContentBounds();
    const isOfferedPlusFrame = sameSize(bounds, offered, 2 * MAX_FRAME) && sameSize(content, offered, 2 * ROUNDING);
    if (!tookOfferedSize && isOfferedPlusFrame) this.#frame = difference(bounds, content);
    const fillsMonitor = monitors.some((monitor) => sameRect(monitor.bounds, bounds, ROUNDING));
    this.#imitatesFullScreen = quirks.imitatesFullScreen() && fillsMonitor && !tookOfferedSize;

    win.on('enter-full-screen', () => {
      this.#imitatesFullScreen = quirks.imitatesFullScreen();
    });
    win.on('leave-full-screen', () => {
      this.#imitatesFullScreen = false;
    });
  }

  isShown(): boolean {
    return !this.win.isDestroyed() && this.win.isVisible() && !this.win.isMinimized();
  }

  /** Whether Electron has made the window full screen. `read` also finds a full screen that Electron has missed. */
  isFullScreen(): boolean {
    return this.win.isFullScreen() || this.#imitatesFullScreen;
  }

  isSimpleFullScreen(): boolean {
    return quirks.hasSeparateFullScreenModes() && this.win.isSimpleFullScreen();
  }

  /** Whether the window is in kiosk mode or simple full screen, which only the app should end. */
  isLockedByApp(): boolean {
    return (quirks.hasSeparateFullScreenModes() && this.win.isKiosk()) || this.isSimpleFullScreen();
  }

  /** Undefined for a window whose bounds and state cannot be trusted: hidden, minimized or in simple full screen. */
  read(monitors: Monitors): Reading | undefined {
    if (!this.isShown() || this.isSimpleFullScreen()) return undefined;
    const reading = {
      bounds: this.win.getBounds(),
      normalBounds: this.win.getNormalBounds(),
      maximized: this.win.isMaximized(),
      fullScreen: this.isFullScreen(),
    };
    return quirks.missesFullScreenChanges() ? { ...reading, ...stateFromBounds(reading, monitors) } : reading;
  }

  /** The app's sizes as outer sizes, under the window's own limits. A window that is not resizable has only one. */
  outerSizes(sizes: Sizes): Sizes {
    const initial = this.#frame ? grow(sizes.initial, this.#frame) : sizes.initial;
    if (!this.#isResizable()) return { initial, min: initial, max: initial };
    return {
      initial,
      min: ownLimit(this.win.getMinimumSize(), sizes.min),
      max: ownLimit(this.win.getMaximumSize(), sizes.max),
    };
  }

  /**
   * Calls back if the app adds or removes a menu bar in this turn of the event loop, and Electron resizes the window
   * for it. Electron does that to a window with `useContentSize`.
   */
  onResizedForMenuBar(listener: () => void): void {
    if (!quirks.resizesForMenuBar()) return;
    const { win } = this;
    const hadMenuBar = win.isMenuBarVisible();
    const before = win.getBounds();
    const content = win.getContentBounds();
    // Not later, since the window manager's answers to earlier requests would then be mixed into the bounds.
    process.nextTick(() => {
      if (win.isDestroyed() || win.isMenuBarVisible() === hadMenuBar) return;
      const after = win.getBounds();
      const resizedByApp = Math.abs(after.width - before.width) > 2 * ROUNDING || !sameSize(after, before, MAX_FRAME);
      if (resizedByApp) return;
      const resized = !sameSize(after, before, 2 * ROUNDING);
      if (resized || this.#frame) this.#frame = difference(after, content);
      if (resized) listener();
    });
  }

  /** Sets the bounds so that Electron then reports them, or comes as near as whole pixels allow. */
  setBounds(wanted: Rect): void {
    const { win } = this;
    if (quirks.hidesPositions()) {
      win.setSize(wanted.width, wanted.height);
      return;
    }
    // Twice, because Windows sizes a window by the scale factor of the monitor that it comes from.
    for (let tries = 0; tries < 2 && !sameRect(win.getBounds(), wanted); tries++) win.setBounds(wanted);
    // A fractional scale factor rounds each edge outwards. So small an error repeats itself, and can be subtracted.
    const got = win.getBounds();
    if (sameRect(got, wanted) || !sameRect(got, wanted, MAX_FRAME)) return;
    const corrected = (key: keyof Rect): number => 2 * wanted[key] - got[key];
    win.setBounds({ x: corrected('x'), y: corrected('y'), width: corrected('width'), height: corrected('height') });
  }

  /** Moves a window that was just shown back across two monitors, or over an edge, if that is where it belongs. */
  restoreOverhang(wanted: Rect, monitors: Monitors): void {
    if (!quirks.pullsNewWindowOntoMonitor()) return;
    if (monitors.some(({ workArea }) => contains(workArea, wanted))) return;
    // Electron does not pass on bounds that it believes the window to have, so other bounds go first.
    this.win.setBounds({ ...wanted, x: wanted.x + 2, width: wanted.width + 2, height: wanted.height + 2 });
    this.setBounds(wanted);
  }

  leaveFullScreen(): void {
    // Electron ends only a full screen that it knows of.
    if (!this.isFullScreen()) this.win.setFullScreen(true);
    this.win.setFullScreen(false);
  }

  #isResizable(): boolean {
    const answer = this.win.isResizable();
    const fillsMonitor = this.isFullScreen() || this.isLockedByApp();
    const mayBeWrong =
      quirks.deniesResizableAroundFullScreen() || (quirks.deniesResizableInFullScreen() && fillsMonitor);
    this.#wasResizable = answer || (mayBeWrong && (this.#wasResizable ?? fillsMonitor));
    return this.#wasResizable;
  }
}

/** Electron gives 0 for a side that has no limit. */
function ownLimit([width, height]: number[], fallback: Size): Size {
  return { width: width || fallback.width, height: height || fallback.height };
}

/** The window's state as its bounds show it, where Electron may have missed the start or end of a full screen. */
function stateFromBounds({ bounds, maximized, fullScreen }: Placement, monitors: Monitors): Omit<Placement, 'bounds'> {
  const fills = (area: 'bounds' | 'workArea', tolerance: number): boolean =>
    monitors.some((monitor) => sameRect(monitor[area], bounds, tolerance));
  if (!fullScreen) return { maximized, fullScreen: !maximized && fills('bounds', 0) };
  if (fills('bounds', ROUNDING)) return { maximized, fullScreen };
  // While Electron believes in a full screen, it denies that the window is maximized.
  return { maximized: maximized || fills('workArea', MAX_FRAME), fullScreen: false };
}
