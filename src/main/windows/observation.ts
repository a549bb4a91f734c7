// Works out a window's placement from what Electron reports of it, which is rounded and, during a change of state, wrong.
import { FRAME, type Rect, ROUNDING, samePosition, sameRect, sameSize } from './geometry.ts';
import { type Monitors, ontoMonitor, type Placement, screenOf } from './placement.ts';

/** What Electron said of a visible window at one event. */
export interface Sighting extends Placement {
  readonly normalBounds: Rect;
}

export interface Observation {
  readonly placement: Placement;
  /** What Electron gives for `placement.bounds`. Saving this instead is what makes windows grow at each launch. */
  readonly reported: Rect;
}

/**
 * Follows a burst of events that has come to rest. While the window is `arriving` where it was put, small
 * differences and a state not yet entered are the system's doing and not the user's.
 */
export function observe(
  before: Observation,
  burst: readonly Sighting[],
  monitors: Monitors,
  arriving: boolean,
): Observation {
  const last = burst.at(-1);
  const monitor = last && screenOf(last.bounds, monitors);
  if (!monitor) return before;

  const was = before.placement;
  const fullScreen = last.fullScreen || (arriving && was.fullScreen);
  // Full screen hides whether the window is maximized beneath.
  const maximized = fullScreen ? was.maximized : last.maximized || (arriving && was.maximized);
  const normal = isNormal(last) ? last.bounds : isNormal(was) && boundsBeforeFilling(burst, last);

  let { bounds } = was;
  let { reported } = before;
  if (normal && arriving && sameRect(normal, reported, FRAME)) reported = normal;
  else if (normal && (isNormal(last) ? !fullScreen && !maximized : true)) {
    const { x, y } = samePosition(normal, reported) ? bounds : normal;
    const resized = !sameSize(normal, reported, ROUNDING);
    // A slow window manager shows another size first, and only then the one that it was given.
    bounds = { ...(resized && !sameSize(normal, bounds, ROUNDING) ? normal : bounds), x, y };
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

/**
 * For a window that was moved and maximized in one go. `getNormalBounds()` can be stale and an event can show an
 * animation halfway, so neither is believed without the other.
 */
function boundsBeforeFilling(burst: readonly Sighting[], { bounds, normalBounds }: Sighting): Rect | undefined {
  const seen = burst.some((sighting) => isNormal(sighting) && sameRect(sighting.bounds, normalBounds));
  return seen && !sameSize(normalBounds, bounds, FRAME) ? normalBounds : undefined;
}
