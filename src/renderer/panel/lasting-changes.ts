import type { Change } from '../../shared/types.ts';
import { isEqual } from '../../shared/values.ts';
import { type Context, exists } from './context.ts';

/** Hears only of changes that last. A refused write shows and rolls back, so two retries would set each other off. */
export function onLastingChange(context: Context, listener: () => void): void {
  const { settings, signal } = context;
  const mirror = settings['~mirror'];
  const first = new Map<string, Change>();
  const unsubscribe = settings.subscribe(async (changes) => {
    const isWaiting = first.size > 0;
    for (const change of changes) if (!first.has(`${change.path}`)) first.set(`${change.path}`, change);
    if (isWaiting) return;
    for (let awaited: unknown = null; awaited !== mirror.answered; await awaited) awaited = mirror.answered;
    const lasted = [...first.values()].some(
      ({ path, previous }) => !exists(context, path) || !isEqual(settings.get(path), previous),
    );
    first.clear();
    // After the rows have taken in their own answers.
    if (lasted) setTimeout(listener);
  });
  signal.addEventListener('abort', unsubscribe);
}
