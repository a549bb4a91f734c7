import type { EventEmitter } from 'node:events';
import type { BaseWindow } from 'electron';
import { type Rect, sameRect } from './geometry.ts';
import { isPinned, isShown, keepOverhang, setBoundsExactly, sight } from './native.ts';
import type { Monitors, Placement } from './placement.ts';

/** After the event that ends a state, the system still has the old bounds to put back. */
const AFTER_LEAVING_MS = 100;
/** A window manager may refuse to end a state, and then no event comes. */
const LONGEST_LEAVING_MS = 2000;

interface Move {
  readonly target: Placement;
  readonly monitors: Monitors;
  /** What Electron reported once the bounds were set. */
  reported?: Rect | undefined;
  leftFullScreen?: boolean;
  leftMaximized?: boolean;
}

/** Takes a window to a placement, step by step, without ever showing or restoring it. */
export class Mover {
  readonly #win: BaseWindow;
  readonly #onArrival: (reported: Rect) => void;
  #move: Move | undefined;
  #waiting = false;

  constructor(win: BaseWindow, onArrival: (reported: Rect) => void) {
    this.#win = win;
    this.#onArrival = onArrival;
    win.on('show', () => this.#advance());
    win.on('restore', () => this.#advanceIn(AFTER_LEAVING_MS));
  }

  get isMoving(): boolean {
    return this.#move !== undefined;
  }

  /** With `keepBounds`, the window is only given the state. */
  moveTo(target: Placement, monitors: Monitors, keepBounds = false): void {
    this.#move = { target, monitors, reported: keepBounds ? target.bounds : undefined };
    this.#advance();
  }

  #advance(): void {
    const [win, move] = [this.#win, this.#move];
    if (!move || this.#waiting || win.isDestroyed() || win.isMinimized()) return;
    const { target, monitors } = move;

    if (!move.reported) {
      if (!this.#makeNormal(move)) return;
      if (!isPinned(win)) setBoundsExactly(win, target.bounds);
      move.reported = win.getBounds();
    }

    // Maximizing a hidden window would show it.
    if (!isShown(win)) return;
    if (sameRect(win.getBounds(), move.reported)) keepOverhang(win, target.bounds, monitors);
    this.#move = undefined;
    this.#onArrival(move.reported);
    if (target.maximized && win.isMaximizable() && win.isResizable()) win.maximize();
    if (target.fullScreen && win.isFullScreenable()) win.setFullScreen(true);
  }

  /** Whether the window can take bounds now. If not, it is on its way there, or waits to be shown. */
  #makeNormal(move: Move): boolean {
    const win = this.#win;
    const isFullScreen = win.isFullScreen() || sight(win, move.monitors)?.fullScreen;
    if (isFullScreen && !move.leftFullScreen && !isPinned(win)) {
      if (!isShown(win)) return false;
      move.leftFullScreen = true;
      // Electron ends only a full screen that it knows of.
      if (!win.isFullScreen()) win.setFullScreen(true);
      this.#leave('leave-full-screen', () => win.setFullScreen(false));
      return false;
    }
    if (win.isMaximized() && !move.leftMaximized) {
      if (!isShown(win)) return false;
      move.leftMaximized = true;
      this.#leave('unmaximize', () => win.unmaximize());
      return false;
    }
    return true;
  }

  #leave(event: string, act: () => void): void {
    const win: EventEmitter = this.#win;
    const proceed = (): void => {
      clearTimeout(timeout);
      win.off(event, proceed);
      this.#advanceIn(AFTER_LEAVING_MS);
    };
    const timeout = setTimeout(proceed, LONGEST_LEAVING_MS);
    this.#waiting = true;
    win.on(event, proceed);
    act();
  }

  #advanceIn(milliseconds: number): void {
    setTimeout(() => {
      this.#waiting = false;
      this.#advance();
    }, milliseconds);
  }
}
