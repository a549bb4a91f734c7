// The placement rule: where a window goes, given where it has been and the monitors there are now.
import {
  centre,
  clamp,
  overlap,
  type Rect,
  type Size,
  samePosition,
  sameRect,
  sameSize,
  sharedArea,
  shift,
} from './geometry.ts';

export interface Screen {
  readonly id?: number | undefined;
  readonly bounds: Rect;
}

export interface Monitor extends Screen {
  readonly workArea: Rect;
}

/** The primary monitor comes first. */
export type Monitors = readonly [Monitor, ...Monitor[]];

export interface Placement {
  /** Where the window is when neither maximized nor full screen. Those states fill the monitor that this is on. */
  readonly bounds: Rect;
  readonly maximized: boolean;
  readonly fullScreen: boolean;
}

export interface SavedPlacement extends Placement {
  readonly monitors: readonly Screen[];
}

export interface Sizes {
  readonly initial: Size;
  readonly min: Size;
  readonly max: Size;
}

/** How much of a title bar must be in a work area to be grabbed. */
export const TITLE_BAR: Size = { width: 100, height: 32 };
/** Invisible borders and rounding put a snapped window this far outside its work area. */
const OVERHANG = 16;
const ARRANGEMENTS_KEPT = 8;

/** `saved` has the latest first. */
export function choosePlacement(saved: readonly SavedPlacement[], monitors: Monitors, sizes: Sizes): Placement {
  const last = savedFor(saved, monitors) ?? saved[0];
  if (!last) {
    const { workArea } = monitors[0];
    return {
      bounds: fitInto(centre(limit(sizes.initial, sizes), workArea), workArea, sizes.min),
      maximized: false,
      fullScreen: false,
    };
  }
  const bounds = { ...last.bounds, ...limit(last.bounds, sizes) };
  return {
    bounds: carryOver(bounds, last.monitors, monitors, sizes.min),
    maximized: last.maximized,
    fullScreen: last.fullScreen,
  };
}

/** `saved` with `placement` as the latest, replacing any other for the same arrangement. */
export function withLatest(
  saved: readonly SavedPlacement[],
  placement: Placement,
  monitors: readonly Screen[],
): SavedPlacement[] {
  const others = saved.filter((entry) => !sameArrangement(entry.monitors, monitors));
  const screens = monitors.map(({ id, bounds }) => ({ id, bounds }));
  return [{ ...placement, monitors: screens }, ...others].slice(0, ARRANGEMENTS_KEPT);
}

export function savedFor(saved: readonly SavedPlacement[], monitors: readonly Screen[]): SavedPlacement | undefined {
  return saved.find((entry) => sameArrangement(entry.monitors, monitors));
}

/** Ids and work areas play no part: a restart may change the one, and a growing dock the other. */
export function sameArrangement(one: readonly Screen[], other: readonly Screen[]): boolean {
  const key = (screens: readonly Screen[]): string =>
    screens
      .map(({ bounds: { x, y, width, height } }) => [x, y, width, height].join())
      .sort()
      .join(' ');
  return key(one) === key(other);
}

/** The screen that holds most of `bounds`, if any holds some. */
export function screenOf<S extends Screen>(bounds: Rect, screens: readonly S[]): S | undefined {
  return screensUnder(bounds, screens)[0];
}

/** Whether a screen that the window was on has since gone, moved or changed size. */
export function lostScreen(bounds: Rect, before: readonly Screen[], now: readonly Screen[]): boolean {
  return screensUnder(bounds, before).some((old) => !now.some((screen) => sameRect(screen.bounds, old.bounds)));
}

/** Normal bounds for a window that fills `monitor`, which the user may have sent it to without restoring it. */
export function ontoMonitor(bounds: Rect, monitor: Monitor, monitors: Monitors): Rect {
  const oldScreen = screenOf(bounds, monitors);
  if (oldScreen === monitor && isReachable(bounds, monitors)) return bounds;
  return fitInto(shift(bounds, (oldScreen ?? monitor).bounds, monitor.bounds), monitor.workArea, {
    width: 1,
    height: 1,
  });
}

function carryOver(bounds: Rect, before: readonly Screen[], monitors: Monitors, min: Size): Rect {
  const isUsable = (rect: Rect): boolean => isReachable(rect, monitors) && !isOversized(rect, monitors, min);
  const known = sameArrangement(before, monitors);
  const oldScreen = screenOf(bounds, known ? monitors : before);
  if (!oldScreen) return isUsable(bounds) ? bounds : fitInto(bounds, monitors[0].workArea, min);

  const successor = known ? (oldScreen as Monitor) : successorOf(oldScreen, monitors);
  const carried = shift(bounds, oldScreen.bounds, successor.bounds);
  const carriedScreens = before.map((screen) => ({ bounds: shift(screen.bounds, oldScreen.bounds, successor.bounds) }));
  const intact = !lostScreen(carried, carriedScreens, monitors) && isUsable(carried);
  return intact ? carried : fitInto(carried, successor.workArea, min);
}

/** What has become of a monitor: itself wherever it is now, else the one most like it, else the primary. */
function successorOf(old: Screen, monitors: Monitors): Monitor {
  return (
    monitors.find(({ id }) => id !== undefined && id === old.id) ??
    monitors.find(({ bounds }) => sameRect(bounds, old.bounds)) ??
    monitors.find(({ bounds }) => sameSize(bounds, old.bounds)) ??
    monitors.find(({ bounds }) => samePosition(bounds, old.bounds)) ??
    monitors[0]
  );
}

function screensUnder<S extends Screen>(bounds: Rect, screens: readonly S[]): S[] {
  const share = (screen: S): number => sharedArea(screen.bounds, bounds);
  return screens.filter((screen) => share(screen) > 0).sort((one, other) => share(other) - share(one));
}

function isReachable(bounds: Rect, monitors: Monitors): boolean {
  return monitors.some(
    ({ workArea }) =>
      bounds.y >= workArea.y - Math.min(OVERHANG, bounds.height / 2) &&
      bounds.y + Math.min(TITLE_BAR.height, bounds.height) <= workArea.y + workArea.height &&
      overlap(bounds, workArea).width >= Math.min(TITLE_BAR.width, bounds.width),
  );
}

/** Larger than all the monitors together, and not because it has to be. */
function isOversized(size: Size, monitors: Monitors, min: Size): boolean {
  return (['width', 'height'] as const).some((side) => {
    const total = monitors.reduce((sum, { bounds }) => sum + bounds[side], 2 * OVERHANG);
    return size[side] > Math.max(total, min[side]);
  });
}

function limit({ width, height }: Size, { min, max }: Sizes): Size {
  return { width: clamp(width, min.width, max.width), height: clamp(height, min.height, max.height) };
}

/** Shrinks and moves `bounds` into `area`. What cannot shrink enough keeps its top left corner there. */
function fitInto(bounds: Rect, area: Rect, min: Size): Rect {
  const width = clamp(bounds.width, min.width, area.width);
  // On X11 the title bar is above the bounds, so space is left for it.
  const height = clamp(bounds.height, min.height, area.height - TITLE_BAR.height);
  const x = clamp(bounds.x, area.x, area.x + area.width - width);
  const y = clamp(bounds.y, area.y + TITLE_BAR.height, area.y + area.height - height);
  return { x, y, width, height };
}
