import type { EventEmitter } from 'node:events';
import timers from 'node:timers/promises';
import type { BaseWindow } from 'electron';
import { onExit } from '../storage/exit.ts';
import { Burst, QUIET_MS } from './burst.ts';
import { cascade } from './cascade.ts';
import { MAX_FRAME, type Rect, samePosition, sameSize } from './geometry.ts';
import { currentMonitors, NO_MONITORS, watchMonitors } from './monitors.ts';
import { Mover } from './mover.ts';
import { NativeWindow } from './native-window.ts';
import { isNormal, type Observation, observe, type Reading, samePlacement } from './observation.ts';
import {
  choosePlacement,
  lostScreen,
  type Monitors,
  type Placement,
  type SavedPlacement,
  type Sizes,
  sameArrangement,
  savedFor,
  withLatest,
} from './placement.ts';
import type { PlacementFile } from './placement-file.ts';
import { quirks } from './quirks.ts';

const WINDOW_EVENTS = [
  'move',
  'resize',
  'maximize',
  'unmaximize',
  'enter-full-screen',
  'leave-full-screen',
  'leave-html-full-screen',
  'show',
  'restore',
  'close',
];

/** How long the system may take to act on a placement, animation included. */
const JUST_PLACED_MS = 1000;
/** Docking changes the monitors in several steps. */
const MONITORS_QUIET_MS = 300;
/** The system may move a window off a monitor this long before Electron hears that the monitor is gone. */
const EVICTION_MS = 2000;

export interface TrackerOptions {
  readonly file: PlacementFile;
  readonly name: string;
  readonly sizes: Sizes;
  /** The normal bounds of the open windows that took this name earlier. */
  readonly earlierWindows: () => Rect[];
}

/**
 * Restores one window's placement, keeps the window on a monitor, and saves where the user takes it.
 *
 * The tracker saves only in the state `following`. The other states each end by returning to that one:
 * - `paused`: the app has taken the window over, until it resumes.
 * - `monitors-changing`: the system is moving windows about, until the monitors are quiet.
 * - `moving`: the Mover is taking the window to a placement, until it gets there.
 */
export class Tracker {
  readonly options: TrackerOptions;
  readonly #native: NativeWindow;
  readonly #mover: Mover;
  readonly #burst = new Burst((readings) => this.#onBurstEnd(readings));
  /** Made with `fullscreen` or `kiosk`, which is then part of its default placement. */
  readonly #madeFullScreen: boolean;
  #monitors: Monitors = currentMonitors() ?? NO_MONITORS;
  #current: Observation;
  /** The placements that the window has had in the last moments, oldest first. */
  #recent: { readonly placement: Placement; readonly until: number }[] = [];
  readonly #pauses = new Set<symbol>();
  /** Set from the first news of other monitors until the window has been placed on them. */
  #monitorsTimer: NodeJS.Timeout | undefined;
  /** Set while the system may still be acting on the latest placement. */
  #justPlaced: symbol | undefined;
  #movedSinceShown = false;
  /** Set if the window was stepped aside from another of its name. */
  #cascaded: { readonly from: Rect; readonly to: Placement } | undefined;
  /** A full screen that a page has asked for. The window takes a moment to leave it after the page has. */
  #pageFullScreen: 'active' | 'leaving' | undefined;

  constructor(win: BaseWindow, options: TrackerOptions) {
    this.options = options;
    const offered = choosePlacement(this.#saved(), this.#monitors, options.sizes);
    this.#current = { placement: offered, reported: offered.bounds };
    this.#native = new NativeWindow(win, offered.bounds, this.#monitors);
    this.#madeFullScreen = this.#native.isFullScreen();
    win.on('show', () => {
      this.#movedSinceShown = false;
    });
    this.#mover = new Mover(this.#native, (reported) => void this.#onPlaced(reported));
    this.#listen(win);

    const madeFilled = this.#madeFullScreen || win.isMaximized() || this.#native.isSimpleFullScreen();
    this.#restore(madeFilled);
    this.#native.onResizedForMenuBar(() => this.#restore(madeFilled));
    this.#markArrangementUsed();
  }

  /** Where the window is when neither maximized nor full screen. */
  get normalBounds(): Rect {
    return this.#current.placement.bounds;
  }

  /** Returns the window to its default placement, which is not saved. */
  reset(): void {
    if (this.#native.win.isDestroyed()) return;
    const target = { ...this.#choose([]), fullScreen: this.#madeFullScreen };
    this.#moveTo(this.#stepAside(target));
  }

  /** Stops saving and moving the window, until the returned function and those of any other pauses are called. */
  pause(): () => void {
    const pause = Symbol();
    this.#onWindowEvent();
    this.#burst.end();
    this.#pauses.add(pause);
    this.#mover.pause();
    return () => {
      if (!this.#pauses.delete(pause) || this.#pauses.size > 0) return;
      if (this.#monitorsTimer) this.#followMonitors();
      this.#mover.resume();
      this.#onWindowEvent();
    };
  }

  get #state(): 'paused' | 'monitors-changing' | 'moving' | 'following' {
    if (this.#pauses.size > 0) return 'paused';
    if (this.#monitorsTimer) return 'monitors-changing';
    return this.#mover.isMoving ? 'moving' : 'following';
  }

  #listen(win: EventEmitter): void {
    win.on('enter-html-full-screen', () => {
      // A window that was full screen before the page asked stays so afterwards.
      if (!this.#placementToSave().fullScreen) this.#pageFullScreen = 'active';
    });
    win.on('leave-html-full-screen', () => {
      if (this.#pageFullScreen) this.#pageFullScreen = 'leaving';
    });
    for (const event of WINDOW_EVENTS) win.on(event, () => this.#onWindowEvent());
    const stopWatching = watchMonitors(() => this.#onMonitorsEvent());
    // The process can end without closing the window, as on `app.exit()` in a `ready` listener.
    const cancelExitSave = onExit(() => {
      this.#onWindowEvent();
      this.#burst.end();
    });
    win.once('closed', () => {
      cancelExitSave();
      stopWatching();
      clearTimeout(this.#monitorsTimer);
      this.#burst.end();
    });
  }

  // Placing the window

  #restore(madeFilled: boolean): void {
    const saved = this.#saved();
    let wanted = this.#choose(saved);
    // With nothing to restore, the app's own options stand.
    if (saved.length === 0 && !madeFilled && !quirks.hidesPositions()) {
      wanted = { ...wanted, bounds: this.#native.win.getBounds() };
    }
    const target = this.#stepAside(wanted, { maximized: false, fullScreen: false });
    const keepBounds = madeFilled || (saved.length === 0 && !this.#cascaded);
    this.#moveTo(target, keepBounds);
  }

  #choose(saved: readonly SavedPlacement[]): Placement {
    return choosePlacement(saved, this.#monitors, this.#native.outerSizes(this.options.sizes));
  }

  /** `wanted`, unless an earlier window of this name is there. Then it is cascaded, and given `state`. */
  #stepAside(wanted: Placement, state: Omit<Placement, 'bounds'> = wanted): Placement {
    const bounds = cascade(wanted.bounds, this.options.earlierWindows(), this.#monitors);
    this.#cascaded = bounds === wanted.bounds ? undefined : { from: wanted.bounds, to: { ...state, bounds } };
    return this.#cascaded?.to ?? wanted;
  }

  #moveTo(target: Placement, keepBounds = false): void {
    this.#burst.discard();
    this.#recent = [];
    this.#current = { placement: target, reported: target.bounds };
    this.#mover.moveTo(target, this.#monitors, keepBounds);
  }

  async #onPlaced(reported: Rect): Promise<void> {
    const placing = Symbol();
    this.#justPlaced = placing;
    this.#current = { ...this.#current, reported };
    this.#onWindowEvent();
    // In steps, so that an app that blocks while it starts does not use the time up.
    for (let waited = 0; waited < JUST_PLACED_MS; waited += QUIET_MS) await timers.setTimeout(QUIET_MS);
    if (this.#justPlaced !== placing) return;
    this.#justPlaced = undefined;
    this.#onWindowEvent();
  }

  // Following the user

  /** Reads the window at once, since after `destroy()` it cannot be asked. */
  #onWindowEvent(): void {
    const reading = this.#state === 'following' && this.#read();
    if (reading) this.#burst.add(reading);
  }

  #read(): Reading | undefined {
    const reading = this.#native.read(this.#monitors);
    if (!reading || this.#trustsPosition(reading)) return reading;
    const { x, y } = this.#current.reported;
    return { ...reading, bounds: { ...reading.bounds, x, y }, normalBounds: { ...reading.normalBounds, x, y } };
  }

  #trustsPosition(reading: Reading): boolean {
    if (quirks.hidesPositions()) return false;
    // A user who drags a window to 0, 0 passes other positions first.
    if (!quirks.reportsNewWindowAtOrigin() || this.#movedSinceShown) return true;
    const { bounds } = reading;
    const { reported } = this.#current;
    if (isNormal(reading) && bounds.x === 0 && bounds.y === 0 && sameSize(bounds, reported, MAX_FRAME)) return false;
    this.#movedSinceShown = !this.#justPlaced && !samePosition(bounds, reported);
    return true;
  }

  #onBurstEnd(readings: readonly Reading[]): void {
    const before = this.#current.placement;
    this.#current = observe(this.#current, readings, this.#monitors, this.#justPlaced !== undefined);
    const { placement } = this.#current;
    if (this.#pageFullScreen === 'leaving' && !placement.fullScreen) this.#pageFullScreen = undefined;
    if (samePlacement(before, placement)) return;
    this.#recent = [...this.#recentPlacements(), { placement: before, until: performance.now() }];
    this.#save(this.#placementToSave());
  }

  // Following the monitors

  #onMonitorsEvent(): void {
    const monitors = currentMonitors();
    if (!this.#monitorsTimer && monitors && sameArrangement(monitors, this.#monitors)) {
      this.#monitors = monitors;
      return;
    }
    const evicted = this.#recentPlacements().find(({ placement }) =>
      lostScreen(placement.bounds, this.#monitors, monitors ?? []),
    );
    if (evicted) this.#current = { placement: evicted.placement, reported: evicted.placement.bounds };
    this.#burst.discard();
    this.#recent = [];
    // A cascaded window that the user has not touched leaves the saved placement to the earlier window.
    const untouched = !evicted && this.#cascaded && samePlacement(this.#cascaded.to, this.#current.placement);
    if (!untouched) this.#save(this.#placementToSave());
    clearTimeout(this.#monitorsTimer);
    this.#monitorsTimer = setTimeout(() => this.#followMonitors(), MONITORS_QUIET_MS);
  }

  #followMonitors(): void {
    const monitors = currentMonitors();
    if (!monitors || this.#state === 'paused' || this.#native.win.isDestroyed()) return;
    const saved = withLatest(this.#saved(), this.#placementToSave(), this.#monitors);
    clearTimeout(this.#monitorsTimer);
    this.#monitorsTimer = undefined;
    this.#monitors = monitors;
    this.#markArrangementUsed();
    const target = this.#stepAside(this.#choose(saved));
    // A full-screen window on a monitor that has not changed should not flicker.
    if (!this.#isStillAt(target)) this.#moveTo(target);
  }

  #isStillAt(target: Placement): boolean {
    const reading = this.#state === 'following' && this.#read();
    if (!reading) return false;
    const { placement } = this.#current;
    const now = observe(this.#current, [reading], this.#monitors, false).placement;
    return samePlacement(now, placement) && samePlacement(target, this.#withoutPageFullScreen(placement));
  }

  #recentPlacements(): { readonly placement: Placement; readonly until: number }[] {
    return this.#recent.filter(({ until }) => performance.now() - until < EVICTION_MS);
  }

  // Saving

  /** The current placement without what the user did not choose: a page's full screen, and the step of a cascade. */
  #placementToSave(): Placement {
    const placement = this.#withoutPageFullScreen(this.#current.placement);
    if (!this.#cascaded || !samePosition(placement.bounds, this.#cascaded.to.bounds)) return placement;
    const { x, y } = this.#cascaded.from;
    return { ...placement, bounds: { ...placement.bounds, x, y } };
  }

  #withoutPageFullScreen(placement: Placement): Placement {
    return this.#pageFullScreen ? { ...placement, fullScreen: false } : placement;
  }

  /** Keeps an arrangement that is in use among the latest, although the window may never move. */
  #markArrangementUsed(): void {
    const saved = this.#saved();
    const known = savedFor(saved, this.#monitors);
    if (known && known !== saved[0]) this.#save(known);
  }

  #saved(): SavedPlacement[] {
    return this.options.file.read(this.options.name);
  }

  #save(placement: Placement): void {
    if (this.#monitors === NO_MONITORS) return;
    this.options.file.write(this.options.name, withLatest(this.#saved(), placement, this.#monitors));
  }
}
