// Where a system, or Electron on it, departs from Electron's documentation. No other file asks which system this is.
// The files named here are in Electron's shell/browser folder.
import { electron } from '../electron.ts';

const isMac = (): boolean => process.platform === 'darwin';
const isWindows = (): boolean => process.platform === 'win32';
const isX11 = (): boolean => process.platform === 'linux' && !isWayland();

function isWayland(): boolean {
  if (process.platform !== 'linux') return false;
  const chosen = electron.app.commandLine.getSwitchValue('ozone-platform');
  if (chosen && chosen !== 'auto') return chosen === 'wayland';
  const followsSession = Number.parseInt(process.versions.electron, 10) >= 38;
  return followsSession && process.env.XDG_SESSION_TYPE === 'wayland';
}

export const quirks = {
  /** Wayland neither tells a window where it is nor lets it choose. From the "Platform notices" of BrowserWindow. */
  hidesPositions: isWayland,

  /** Electron does not hear of it when the window manager starts or ends a full screen. Seen under Openbox. */
  missesFullScreenChanges: isX11,

  /**
   * The window manager frames a new window at 0, 0 and then moves the frame. Electron can catch the window there, and
   * goes on reporting that position until the window next moves. Seen under Openbox.
   */
  reportsNewWindowAtOrigin: isX11,

  /** The window manager pulls a new window onto one monitor, but lets it move back afterwards. Seen under Openbox. */
  pullsNewWindowOntoMonitor: isX11,

  /**
   * A transparent window, or one with `thickFrame: false`, is only resized to fill its monitor. It gets the full-screen
   * events, but `isFullScreen()` stays false. From `SetFullScreen` in native_window_views.cc.
   */
  imitatesFullScreen: isWindows,

  /**
   * `isResizable()` reads the window's WS_THICKFRAME style, which a full-screen window lacks. From `IsResizable` in
   * native_window_views.cc. The rule for this quirk does no harm in an Electron that gives the right answer.
   */
  deniesResizableInFullScreen: isWindows,

  /** A window with `useContentSize` is resized when it gains or loses a menu bar. From `SetMenu` in native_window_views.cc. */
  resizesForMenuBar: (): boolean => !isMac(),

  /** `isResizable()` is false in full screen, and also on the way in or out. From native_window_mac.mm. */
  deniesResizableAroundFullScreen: isMac,

  /**
   * Simple full screen and kiosk mode are states of their own, and in the first the window claims to be normal. From
   * native_window_mac.mm. On other systems Electron gives the same answers for them as for any full screen.
   */
  hasSeparateFullScreenModes: isMac,
} as const;
