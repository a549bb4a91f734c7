import type { EventEmitter } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { BaseWindow } from 'electron';
import { FRAME, type Rect, samePosition, sameSize } from './geometry.ts';
import { watchMonitors } from './monitor-watch.ts';
import { Mover } from './mover.ts';
import { currentMonitors, hasPositions, isSimpleFullScreen, isX11, NO_MONITORS, sight, sizesOf } from './native.ts';
import { isNormal, type Observation, observe, type Sighting, samePlacement } from './observation.ts';
import {
  lostScreen,
  type Monitors,
  type Placement,
  place,
  type Sizes,
  sameArrangement,
  savedFor,
  withLatest,
} from './placement.ts';
import type { PlacementFile } from './placement-file.ts';

const EVENTS = [
  'move',
  'resize',
  'maximize',
  'unmaximize',
  'enter-full-screen',
  'leave-full-screen',
  'show',
  'restore',
  'close',
];

/** Bounds and state arrive in separate events, and agree only once those stop. */
const QUIET_MS = 100;
const LONGEST_BURST_MS = 1000;
/** How long the system may take to act on a placement, animation included. */
const ARRIVAL_MS = 1000;
/** Docking changes the monitors in several steps. */
const MONITORS_QUIET_MS = 300;
/** The system may move a window off a lost monitor this long before Electron hears of the loss. */
const EVICTION_MS = 2000;

export interface Subject {
  readonly file: PlacementFile;
  readonly name: string;
  readonly sizes: Sizes;
}

/** Puts one window in its place, keeps it on a monitor, and saves where the user takes it. */
export class Tracker {
  readonly subject: Subject;
  readonly #win: BaseWindow;
  readonly #mover: Mover;
  /** Made with `fullscreen` or `kiosk`, which is then part of its default placement. */
  readonly #madeFullScreen: boolean;
  #monitors: Monitors = currentMonitors() ?? NO_MONITORS;
  #seen: Observation;
  #arrival: symbol | undefined;
  #movedSinceShown = false;
  #burst: Sighting[] = [];
  #burstStart = 0;
  #burstTimer: NodeJS.Timeout | undefined;
  /** Set from the first news of other monitors until the window has been placed on them. */
  #monitorsTimer: NodeJS.Timeout | undefined;
  #lately: { readonly placement: Placement; readonly until: number }[] = [];

  constructor(win: BaseWindow, subject: Subject) {
    this.subject = subject;
    this.#win = win;
    this.#madeFullScreen = win.isFullScreen();
    win.on('show', () => {
      this.#movedSinceShown = false;
    });
    this.#mover = new Mover(win, (reported) => void this.#arrive(reported));
    for (const event of EVENTS) (win as EventEmitter).on(event, () => this.#look());
    const stopWatching = watchMonitors(() => this.#onMonitorsEvent());
    win.once('closed', () => {
      stopWatching();
      clearTimeout(this.#monitorsTimer);
      this.#settle();
    });

    const saved = subject.file.read(subject.name);
    const startsFilled = this.#madeFullScreen || win.isMaximized() || isSimpleFullScreen(win);
    let target = place(saved, this.#monitors, sizesOf(win, subject.sizes));
    // With nothing to restore, the app's own options stand.
    if (saved.length === 0 && !startsFilled && hasPositions()) target = { ...target, bounds: win.getBounds() };
    this.#seen = { placement: target, reported: target.bounds };
    this.#mover.moveTo(target, this.#monitors, saved.length === 0 || startsFilled);
    this.#markArrangementUsed();
  }

  /** Returns the window to its default placement, which is not saved. */
  reset(): void {
    if (this.#win.isDestroyed()) return;
    const target = place([], this.#monitors, sizesOf(this.#win, this.subject.sizes));
    this.#moveTo({ ...target, fullScreen: this.#madeFullScreen });
  }

  #moveTo(target: Placement): void {
    this.#burst = [];
    this.#lately = [];
    this.#seen = { placement: target, reported: target.bounds };
    this.#mover.moveTo(target, this.#monitors);
  }

  async #arrive(reported: Rect): Promise<void> {
    const arrival = Symbol();
    this.#arrival = arrival;
    this.#seen = { ...this.#seen, reported };
    this.#look();
    // In steps, so that an app that blocks while it starts does not use the time up.
    for (let waited = 0; waited < ARRIVAL_MS; waited += QUIET_MS) await delay(QUIET_MS);
    if (this.#arrival !== arrival) return;
    this.#arrival = undefined;
    this.#look();
  }

  /** Notes the window as it is now, since after `destroy()` it cannot be asked. */
  #look(): void {
    const sighting = !this.#mover.isMoving && !this.#monitorsTimer && this.#sight();
    if (!sighting) return;
    if (this.#burst.push(sighting) === 1) this.#burstStart = performance.now();
    clearTimeout(this.#burstTimer);
    if (performance.now() - this.#burstStart > LONGEST_BURST_MS) this.#settle();
    else this.#burstTimer = setTimeout(() => this.#settle(), QUIET_MS);
  }

  #sight(): Sighting | undefined {
    const sighting = sight(this.#win, this.#monitors);
    if (!sighting || this.#believePosition(sighting)) return sighting;
    const { x, y } = this.#seen.reported;
    return { ...sighting, bounds: { ...sighting.bounds, x, y }, normalBounds: { ...sighting.normalBounds, x, y } };
  }

  /**
   * An X11 window manager frames a window at 0, 0 and then moves the frame. Electron can catch it there, and goes on
   * reporting that until the window next moves. A user who drags it there passes other positions first.
   */
  #believePosition(sighting: Sighting): boolean {
    if (!isX11() || this.#movedSinceShown) return hasPositions();
    const [{ bounds }, { reported }] = [sighting, this.#seen];
    if (isNormal(sighting) && bounds.x === 0 && bounds.y === 0 && sameSize(bounds, reported, FRAME)) return false;
    this.#movedSinceShown = !this.#arrival && !samePosition(bounds, reported);
    return true;
  }

  #settle(): void {
    const before = this.#seen.placement;
    this.#seen = observe(this.#seen, this.#burst.splice(0), this.#monitors, this.#arrival !== undefined);
    if (samePlacement(before, this.#seen.placement)) return;
    this.#lately = [...this.#recentPlacements(), { placement: before, until: performance.now() }];
    this.#save(this.#seen.placement);
  }

  #onMonitorsEvent(): void {
    const monitors = currentMonitors();
    if (!this.#monitorsTimer && monitors && sameArrangement(monitors, this.#monitors)) {
      this.#monitors = monitors;
      return;
    }
    const evicted = this.#recentPlacements().find(({ placement }) =>
      lostScreen(placement.bounds, this.#monitors, monitors ?? []),
    );
    if (evicted) this.#seen = { placement: evicted.placement, reported: evicted.placement.bounds };
    this.#burst = [];
    this.#lately = [];
    this.#save(this.#seen.placement);
    clearTimeout(this.#monitorsTimer);
    this.#monitorsTimer = setTimeout(() => this.#followMonitors(), MONITORS_QUIET_MS);
  }

  #followMonitors(): void {
    const monitors = currentMonitors();
    if (!monitors || this.#win.isDestroyed()) return;
    const { file, name, sizes } = this.subject;
    const saved = withLatest(file.read(name), this.#seen.placement, this.#monitors);
    const target = place(saved, monitors, sizesOf(this.#win, sizes));
    this.#monitors = monitors;
    this.#monitorsTimer = undefined;
    this.#markArrangementUsed();

    // A full-screen window on a monitor that has not changed should not flicker.
    const sighting = !this.#mover.isMoving && this.#sight();
    const undisturbed =
      sighting &&
      [target, observe(this.#seen, [sighting], monitors, false).placement].every((placement) =>
        samePlacement(placement, this.#seen.placement),
      );
    if (!undisturbed) this.#moveTo(target);
  }

  #recentPlacements(): { readonly placement: Placement; readonly until: number }[] {
    return this.#lately.filter(({ until }) => performance.now() - until < EVICTION_MS);
  }

  /** Keeps an arrangement that is in use among the latest, although the window may never move. */
  #markArrangementUsed(): void {
    const saved = this.subject.file.read(this.subject.name);
    const known = savedFor(saved, this.#monitors);
    if (known && known !== saved[0]) this.#save(known);
  }

  #save(placement: Placement): void {
    const { file, name } = this.subject;
    if (this.#monitors !== NO_MONITORS) file.write(name, withLatest(file.read(name), placement, this.#monitors));
  }
}
