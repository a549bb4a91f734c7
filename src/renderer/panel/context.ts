import type { SettingPath } from '../../shared/errors.ts';
import type { Listeners } from '../../shared/events.ts';
import type { UntypedPageSettings } from '../page-settings.ts';
import type { Additions } from './additions.ts';
import type { Words } from './text.ts';

/** What every part of one drawing of the panel shares. */
export interface Context {
  /** The `<settings-panel>` itself. */
  readonly panel: HTMLElement & Additions;
  readonly settings: UntypedPageSettings;
  readonly text: Words;
  /** Aborted when the drawing is thrown away. */
  readonly signal: AbortSignal;
}

/** Asks the app for what the panel cannot do itself. */
export function tellApp({ panel }: Context, type: 'settings-help' | 'settings-restart', detail: object): void {
  panel.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

/** A plugin's settings go a moment before main's new description says so. */
export function exists({ settings }: Context, path: SettingPath): boolean {
  try {
    return settings['~mirror'].tree.locate(path)[1].length === 0;
  } catch {
    return false;
  }
}

/** Listens for as long as the drawing lasts. */
export function watch<Args extends unknown[]>(
  { signal }: Context,
  listeners: Listeners<Args>,
  listener: (...args: Args) => void,
): void {
  listeners.add(listener);
  signal.addEventListener('abort', () => listeners.delete(listener));
}
