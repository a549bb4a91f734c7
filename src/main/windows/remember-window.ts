import path from 'node:path';
import type { BaseWindow } from 'electron';
import { assertKnownOptions } from '../../core/options.ts';
import type { Logger } from '../../core/problems.ts';
import { electron } from '../electron.ts';
import { defaultLogger } from '../logger.ts';
import { resolveDirectory } from '../storage/location.ts';
import { StateFile } from '../storage/state-file.ts';
import type { Rect } from './geometry.ts';
import { currentMonitors, NO_MONITORS } from './monitors.ts';
import { checkName, readSizes, refuse, type WindowSizeOptions } from './options.ts';
import { choosePlacement } from './placement.ts';
import { PlacementFile } from './placement-file.ts';
import { quirks } from './quirks.ts';
import { fromAdopted } from './stored.ts';
import { Tracker } from './tracker.ts';

interface StorageOptions {
  /** The folder of window-state.json. Default: `userData`. */
  readonly directory?: string | undefined;
  /** Hears of a damaged file or a failing save. Default: an electron-log scope. */
  readonly logger?: Logger | undefined;
}

interface OldBounds {
  readonly x?: number | null | undefined;
  readonly y?: number | null | undefined;
  readonly width?: number | null | undefined;
  readonly height?: number | null | undefined;
  readonly maximized?: boolean | null | undefined;
  readonly fullScreen?: boolean | null | undefined;
}

export interface RememberWindowOptions extends WindowSizeOptions, StorageOptions {
  /** Where the app's old settings had the window. Used while it has no placement; what makes no sense is ignored. */
  readonly adopt?: OldBounds | null | undefined;
}

export interface ForgetWindowsOptions extends StorageOptions {
  /** The one window to forget. Default: all. */
  readonly name?: string | undefined;
}

export interface WindowPlacement {
  /** To spread into the window's constructor options. Worked out anew at each read. */
  readonly options: {
    x?: number;
    y?: number;
    width: number;
    height: number;
    minWidth?: number;
    minHeight?: number;
    maxWidth?: number;
    maxHeight?: number;
  };
  /** Restores the rest of the placement, and saves it from now on. Call it right after making the window. */
  track(win: BaseWindow): void;
  /** Stops saving a tracked window, as for a sign-in screen or a mini player. Returns the function that resumes. */
  pause(win: BaseWindow): () => void;
}

const files = new Map<string, PlacementFile>();
/** In the order in which the windows were tracked. */
const trackers = new Map<BaseWindow, Tracker>();

/** Gives the window called `name` the size, position and state that it last had on these monitors. */
export function rememberWindow(name: string, options: RememberWindowOptions): WindowPlacement {
  checkName(name);
  const { sizes, limits } = readSizes(options);
  if (!electron.app.isReady()) refuse('rememberWindow() needs to know the monitors. Call it after app.whenReady().');
  const file = openFile(options);
  if (options.adopt) file.adopt(name, fromAdopted(options.adopt, currentMonitors() ?? NO_MONITORS, sizes));
  file.adoptLegacy(name);

  return {
    get options() {
      const { bounds } = choosePlacement(file.read(name), currentMonitors() ?? NO_MONITORS, sizes);
      return { ...limits, ...(quirks.hidesPositions() ? { width: bounds.width, height: bounds.height } : bounds) };
    },
    track(win) {
      if (typeof win?.getNormalBounds !== 'function' || win.isDestroyed()) {
        refuse('track() needs an open window. Give it the BrowserWindow or BaseWindow that you have just made.');
      }
      const tracker = trackers.get(win);
      if (tracker && isNamed(tracker, file, name)) return;
      if (tracker) {
        refuse(`This window is already tracked as ${JSON.stringify(tracker.options.name)}. Give each window one name.`);
      }
      const earlierWindows = (): Rect[] => boundsOfWindowsBefore(win, file, name);
      trackers.set(win, new Tracker(win, { file, name, sizes, earlierWindows }));
      win.once('closed', () => trackers.delete(win));
    },
    pause(win) {
      const tracker = trackers.get(win);
      if (!tracker || !isNamed(tracker, file, name)) {
        refuse(`pause() needs an open window that is tracked as ${JSON.stringify(name)}. Call track() with it first.`);
      }
      return tracker.pause();
    },
  };
}

/**
 * Forgets saved placements, and returns the open windows among them to their default ones.
 * Without a `directory`, it looks in each one that `rememberWindow` has been given, or else the default.
 */
export function forgetWindows(options: ForgetWindowsOptions = {}): void {
  if (typeof options !== 'object' || !options) refuse("forgetWindows() takes options, such as { name: 'main' }.");
  assertKnownOptions('forgetWindows()', options, ['name', 'directory', 'logger']);
  const { name, directory } = options;
  if (name !== undefined) checkName(name);
  const targets = directory === undefined && files.size > 0 ? [...files.values()] : [openFile(options)];
  for (const file of targets) file.forget(name);
  for (const tracker of trackers.values()) {
    const tracked = tracker.options;
    if (targets.includes(tracked.file) && (name === undefined || name === tracked.name)) tracker.reset();
  }
}

function isNamed({ options }: Tracker, file: PlacementFile, name: string): boolean {
  return options.file === file && options.name === name;
}

function boundsOfWindowsBefore(win: BaseWindow, file: PlacementFile, name: string): Rect[] {
  const bounds: Rect[] = [];
  for (const [other, tracker] of trackers) {
    if (other === win) break;
    if (!other.isDestroyed() && isNamed(tracker, file, name)) bounds.push(tracker.normalBounds);
  }
  return bounds;
}

function openFile({ directory, logger }: StorageOptions): PlacementFile {
  const location = path.join(resolveDirectory(directory), 'window-state.json');
  const file = files.get(location) ?? new PlacementFile(new StateFile(location, logger ?? defaultLogger));
  files.set(location, file);
  return file;
}
