import type { EventEmitter } from 'node:events';
import { type Rect, sameRect } from './geometry.ts';
import type { NativeWindow } from './native-window.ts';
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
  readonly #native: NativeWindow;
  readonly #onPlaced: (reported: Rect) => void;
  #move: Move | undefined;
  #waiting = false;
  #paused = false;

  constructor(native: NativeWindow, onPlaced: (reported: Rect) => void) {
    this.#native = native;
    this.#onPlaced = onPlaced;
    native.win.on('show', () => this.#advance());
    native.win.on('restore', () => this.#advanceIn(AFTER_LEAVING_MS));
  }

  get isMoving(): boolean {
    return this.#move !== undefined;
  }

  /** With `keepBounds`, the window is only given the state. */
  moveTo(target: Placement, monitors: Monitors, keepBounds: boolean): void {
    this.#move = { target, monitors, reported: keepBounds ? target.bounds : undefined };
    this.#advance();
  }

  /** Holds back the remaining steps of a move until `resume`. */
  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    this.#paused = false;
    this.#advance();
  }

  #advance(): void {
    const native = this.#native;
    const { win } = native;
    const move = this.#move;
    if (!move || this.#waiting || this.#paused || win.isDestroyed() || win.isMinimized()) return;
    const { target, monitors } = move;

    if (!move.reported) {
      if (!this.#makeNormal(move)) return;
      if (!native.isLockedByApp()) native.setBounds(target.bounds);
      move.reported = win.getBounds();
    }

    // Maximizing a hidden window would show it.
    if (!native.isShown()) return;
    if (sameRect(win.getBounds(), move.reported)) native.restoreOverhang(target.bounds, monitors);
    this.#move = undefined;
    this.#onPlaced(move.reported);
    if (target.maximized && win.isMaximizable() && win.isResizable()) win.maximize();
    if (target.fullScreen && win.isFullScreenable() && !native.isFullScreen()) win.setFullScreen(true);
  }

  /** Whether the window can take bounds now. If not, it is on its way there, or waits to be shown. */
  #makeNormal(move: Move): boolean {
    const native = this.#native;
    const { win } = native;
    const isFullScreen = native.isFullScreen() || native.read(move.monitors)?.fullScreen;
    if (isFullScreen && !move.leftFullScreen && !native.isLockedByApp()) {
      if (!native.isShown()) return false;
      move.leftFullScreen = true;
      this.#leave('leave-full-screen', () => native.leaveFullScreen());
      return false;
    }
    if (win.isMaximized() && !move.leftMaximized) {
      if (!native.isShown()) return false;
      move.leftMaximized = true;
      this.#leave('unmaximize', () => win.unmaximize());
      return false;
    }
    return true;
  }

  #leave(event: string, act: () => void): void {
    const win: EventEmitter = this.#native.win;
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
