// Works out a window's placement from what Electron reports of it, which is rounded and, during a change of state, wrong.
import { MAX_FRAME, type Rect, ROUNDING, samePosition, sameRect, sameSize } from './geometry.ts';
import { type Monitors, ontoMonitor, type Placement, screenOf } from './placement.ts';

/** What Electron said of a visible window at one event. */
export interface Reading extends Placement {
  readonly normalBounds: Rect;
}

export interface Observation {
  readonly placement: Placement;
  /** What Electron gives for `placement.bounds`. Saving this instead is what makes windows grow at each launch. */
  readonly reported: Rect;
}

/**
 * Follows a burst of events that has come to rest. In a window that was `justPlaced`, small
 * differences and a state not yet entered are the system's doing and not the user's.
 */
export function observe(
  before: Observation,
  burst: readonly Reading[],
  monitors: Monitors,
  justPlaced: boolean,
): Observation {
  const last = burst.at(-1);
  const monitor = last && screenOf(last.bounds, monitors);
  if (!monitor) return before;

  const was = before.placement;
  const fullScreen = last.fullScreen || (justPlaced && was.fullScreen);
  // Full screen hides whether the window is maximized beneath.
  const maximized = fullScreen ? was.maximized : last.maximized || (justPlaced && was.maximized);
  const normal = normalBoundsIn(burst, last, was);
  // The window has yet to enter the state that it was given.
  const awaitsState = isNormal(last) && (fullScreen || maximized);

  let { bounds } = was;
  let { reported } = before;
  if (normal && justPlaced && sameRect(normal, reported, MAX_FRAME)) {
    reported = normal;
  } else if (normal && !awaitsState) {
    const { x, y } = samePosition(normal, reported) ? bounds : normal;
    const resized = !sameSize(normal, reported, ROUNDING);
    // A slow window manager shows another size first, and only then the one that it was given.
    const resizedByUser = resized && !sameSize(normal, bounds, ROUNDING);
    bounds = { ...(resizedByUser ? normal : bounds), x, y };
    reported = { ...(resized ? normal : reported), x: normal.x, y: normal.y };
  }
  if (!isNormal(last)) {
    const onMonitor = ontoMonitor(bounds, monitor, monitors);
    if (onMonitor !== bounds) bounds = reported = onMonitor;
  }
  return { placement: { bounds, maximized, fullScreen }, reported };
}

export function isNormal({ maximized, fullScreen }: Placement): boolean {
  return !maximized && !fullScreen;
}

export function samePlacement(one: Placement, other: Placement): boolean {
  return sameRect(one.bounds, other.bounds) && one.maximized === other.maximized && one.fullScreen === other.fullScreen;
}

/** The window's normal bounds at the end of a burst, if the burst shows them. */
function normalBoundsIn(burst: readonly Reading[], last: Reading, was: Placement): Rect | undefined {
  if (isNormal(last)) return last.bounds;
  if (!isNormal(was)) return undefined;
  // The window may have been moved and maximized in one go. `getNormalBounds()` can be stale, and an event can show
  // an animation halfway, so neither is believed without the other.
  const { bounds, normalBounds } = last;
  const confirmed = burst.some((reading) => isNormal(reading) && sameRect(reading.bounds, normalBounds));
  return confirmed && !sameSize(normalBounds, bounds, MAX_FRAME) ? normalBounds : undefined;
}
