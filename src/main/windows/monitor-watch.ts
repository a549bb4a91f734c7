import type { EventEmitter } from 'node:events';
import { electron } from '../electron.ts';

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
