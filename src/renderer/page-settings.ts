import { SettingsError } from '../shared/errors.ts';
import { listen } from '../shared/events.ts';
import type { Unsubscribe, UntypedSettings } from '../shared/types.ts';
import { ask } from './link.ts';
import type { Mirror } from './mirror.ts';

export interface UntypedPageSettings extends UntypedSettings<Promise<void>> {
  /** For the preferences panel, which needs more than the public calls. Not for apps. */
  readonly '~mirror': Mirror;
}

/** One caller's handle on a mirror: disposing it ends its own subscriptions only. */
export function createPageSettings(mirror: Mirror, onDispose: () => void): UntypedPageSettings {
  const { tree, link } = mirror;
  const subscriptions = new Set<Unsubscribe>();
  let disposed = false;

  const own = (unsubscribe: Unsubscribe): Unsubscribe => {
    subscriptions.add(unsubscribe);
    return () => {
      subscriptions.delete(unsubscribe);
      unsubscribe();
    };
  };
  // Async, so that a bad argument is a rejection like any other refusal.
  const whileConnected =
    <Args extends unknown[]>(call: (...args: Args) => Promise<void>) =>
    async (...args: Args): Promise<void> => {
      if (disposed) throw new SettingsError('disposed', 'These settings were disposed. Connect again.');
      return call(...args);
    };

  return {
    get: tree.get,
    set: whileConnected(mirror.set),
    update: whileConnected(mirror.update),
    reset: whileConnected(mirror.reset),
    subscribe: (target: unknown, listener?: (value: unknown, previous: unknown) => void) =>
      own(tree.subscribe(target, listener)),
    inspect: tree.inspect,
    flush: whileConnected(async () => {
      await mirror.answered;
      return ask(link, 'flush');
    }),
    get problems() {
      return mirror.problems;
    },
    onProblem: (listener) => own(listen(mirror.problemListeners, listener)),
    dispose() {
      if (disposed) return;
      disposed = true;
      for (const unsubscribe of subscriptions) unsubscribe();
      onDispose();
    },
    '~mirror': mirror,
  };
}
