// The format of window-state.json. Whatever does not make sense is left out, so that the default placement applies.
import { getIn } from '../../shared/values.ts';
import { centre, type Rect, type Size } from './geometry.ts';
import {
  choosePlacement,
  type Monitors,
  ontoMonitor,
  type SavedPlacement,
  type Screen,
  type Sizes,
} from './placement.ts';

/** Before each window's name, which can then be any text without meeting `__proto__` or a legacy key. */
export const KEY_PREFIX = 'window:';
/** Before the name of a window that has had its `adopt`. */
export const ADOPTED_PREFIX = 'adopted:';
/** What electron-window-state keeps at the top level of a file of the same name. */
export const LEGACY_KEYS = ['x', 'y', 'width', 'height', 'isMaximized', 'isFullScreen', 'displayBounds'];

const SMALLEST = 16;
/** Windows parks a minimized window at -32000, -32000, divided by the scale factor. */
const PARKED = -32_000 / 5;
export const LARGEST = 100_000;

export function toStored(placements: readonly SavedPlacement[]): unknown {
  // Drops the ids that are undefined.
  return JSON.parse(JSON.stringify({ placements }));
}

export function fromStored(stored: unknown): SavedPlacement[] {
  return listAt(stored, 'placements').flatMap((entry) => {
    const bounds = readRect(getIn(entry, ['bounds']));
    if (!bounds) return [];
    const monitors = listAt(entry, 'monitors').flatMap(readScreen);
    return { bounds, maximized: isSet(entry, 'maximized'), fullScreen: isSet(entry, 'fullScreen'), monitors };
  });
}

export function fromLegacy(root: unknown): SavedPlacement[] {
  const display = readRect(getIn(root, ['displayBounds']));
  const size = readSize(root);
  // A window that was only ever maximized has no position.
  let bounds = readRect(root) ?? (size && display && centre(size, display));
  if (!bounds) return [];
  const maximized = isSet(root, 'isMaximized');
  const fullScreen = isSet(root, 'isFullScreen');
  if (display && (maximized || fullScreen)) {
    const monitor = { bounds: display, workArea: display };
    bounds = ontoMonitor(bounds, monitor, [monitor]);
  }
  return [{ bounds, maximized, fullScreen, monitors: display ? [{ bounds: display }] : [] }];
}

/** From bounds that the app kept itself. What they lack is as in the default placement. */
export function fromAdopted(given: unknown, monitors: Monitors, sizes: Sizes): SavedPlacement[] {
  const x = numberAt(given, 'x', -LARGEST);
  const y = numberAt(given, 'y', -LARGEST);
  const isParked = x !== undefined && x === y && x <= PARKED;
  const position = x === undefined || y === undefined || isParked ? undefined : { x, y };
  const width = isParked ? undefined : numberAt(given, 'width', SMALLEST);
  const height = isParked ? undefined : numberAt(given, 'height', SMALLEST);
  const maximized = isSet(given, 'maximized');
  const fullScreen = isSet(given, 'fullScreen');
  if (!position && !width && !height && !maximized && !fullScreen) return [];
  const initial = { width: width ?? sizes.initial.width, height: height ?? sizes.initial.height };
  const bounds = position ? { ...position, ...initial } : choosePlacement([], monitors, { ...sizes, initial }).bounds;
  return [{ bounds, maximized, fullScreen, monitors: [] }];
}

function readScreen(value: unknown): Screen[] {
  const id = getIn(value, ['id']);
  const bounds = readRect(getIn(value, ['bounds']));
  return bounds ? [{ id: typeof id === 'number' ? id : undefined, bounds }] : [];
}

function readRect(value: unknown): Rect | undefined {
  const x = numberAt(value, 'x', -LARGEST);
  const y = numberAt(value, 'y', -LARGEST);
  const size = readSize(value);
  return x === undefined || y === undefined || !size ? undefined : { x, y, ...size };
}

function readSize(value: unknown): Size | undefined {
  const width = numberAt(value, 'width', SMALLEST);
  const height = numberAt(value, 'height', SMALLEST);
  return width && height ? { width, height } : undefined;
}

/** Rounded, since Electron throws at a fraction. Adding 0 turns -0 into 0, at which it throws too. */
function numberAt(parent: unknown, key: string, lowest: number): number | undefined {
  const value = getIn(parent, [key]);
  return typeof value === 'number' && value >= lowest && value <= LARGEST ? Math.round(value) + 0 : undefined;
}

function listAt(parent: unknown, key: string): unknown[] {
  const value = getIn(parent, [key]);
  return Array.isArray(value) ? value : [];
}

function isSet(parent: unknown, key: string): boolean {
  return getIn(parent, [key]) === true;
}
