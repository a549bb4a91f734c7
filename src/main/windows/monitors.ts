import type { EventEmitter } from 'node:events';
import { electron } from '../electron.ts';
import type { Rect } from './geometry.ts';
import type { Monitors } from './placement.ts';

const FULL_HD: Rect = { x: 0, y: 0, width: 1920, height: 1080 };
/** Stands in for the monitors of an app that starts while none is on. Nothing is saved for it. */
export const NO_MONITORS: Monitors = [{ bounds: FULL_HD, workArea: FULL_HD }];

/** Undefined while no monitor is on. */
export function currentMonitors(): Monitors | undefined {
  const primary = electron.screen.getPrimaryDisplay().id;
  const [first, ...others] = electron.screen
    .getAllDisplays()
    .filter(({ workArea }) => workArea.width > 1 && workArea.height > 1)
    .sort((one, other) => Number(other.id === primary) - Number(one.id === primary))
    .map(({ id, bounds, workArea }) => ({ id, bounds, workArea }));
  return first && [first, ...others];
}

const EVENTS = ['display-added', 'display-removed', 'display-metrics-changed'];
const listeners = new Set<() => void>();

function tellListeners(): void {
  for (const listener of [...listeners]) listener();
}

/** One set of listeners on `screen` serves every window, since Node warns of a leak at eleven. */
export function watchMonitors(listener: () => void): () => void {
  const emitter: EventEmitter = electron.screen;
  if (listeners.size === 0) for (const event of EVENTS) emitter.on(event, tellListeners);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) for (const event of EVENTS) emitter.off(event, tellListeners);
  };
}
