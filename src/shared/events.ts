import type { Unsubscribe } from './types.ts';

export type Listeners<Args extends unknown[]> = Set<(...args: Args) => void>;

/** Adds a listener. The same function may be added twice, and each is removed by itself. */
export function listen<Args extends unknown[]>(
  listeners: Listeners<Args>,
  listener: (...args: Args) => void,
): Unsubscribe {
  // Throws a TypeError for what is no function.
  const entry = listener.bind(undefined) as typeof listener;
  listeners.add(entry);
  return () => void listeners.delete(entry);
}

export interface EventQueue {
  add<Args extends unknown[]>(listeners: Listeners<Args>, ...args: Args): void;
  deliver(): void;
}

/** Delivers events in order: those that a listener causes wait until the earlier ones have reached everyone. */
export function createEventQueue(onError: (error: unknown) => void): EventQueue {
  let calls: (() => void)[] = [];
  let delivering = false;
  return {
    add(listeners, ...args) {
      for (const listener of listeners) calls.push(() => listeners.has(listener) && listener(...args));
    },
    deliver() {
      if (delivering) return;
      delivering = true;
      for (const call of calls) {
        try {
          call();
        } catch (error) {
          onError(error);
        }
      }
      calls = [];
      delivering = false;
    },
  };
}
