import type { Change } from '../../shared/types.ts';
import { isEqual } from '../../shared/values.ts';
import { settingExists, whenAnswered } from '../forms/connection.ts';
import { type Context, whileDrawn } from './context.ts';

/** Hears only of changes that last. A refused write shows and rolls back, so two retries would set each other off. */
export function onLastingChange(context: Context, listener: () => void): void {
  const { settings } = context;
  const first = new Map<string, Change>();
  const unsubscribe = settings.subscribe(async (changes) => {
    const isWaiting = first.size > 0;
    for (const change of changes) if (!first.has(`${change.path}`)) first.set(`${change.path}`, change);
    if (isWaiting) return;
    await whenAnswered(settings);
    const lasted = [...first.values()].some(
      ({ path, previous }) => !settingExists(settings, path) || !isEqual(settings.get(path), previous),
    );
    first.clear();
    // After the rows have taken in their own answers.
    if (lasted) setTimeout(listener);
  });
  whileDrawn(context, unsubscribe);
}
