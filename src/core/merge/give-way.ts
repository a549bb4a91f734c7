import { getIn } from '../../shared/values.ts';
import { Draft } from '../data/draft.ts';
import { type Conflict, type MergeResult, merge, type Structure } from './merge.ts';

/** As `merge`, but in each conflict that `givesWay` picks, our side is merged as if it had not made that change. */
export function mergeGivingWay(
  givesWay: (conflict: Conflict) => boolean,
  base: unknown,
  ours: unknown,
  theirs: unknown,
  structure?: Structure,
): MergeResult {
  const result = merge(base, ours, theirs, structure);
  // No path leads into a Map or a Set, so a conflict there stays.
  const withdrawn = result.conflicts.filter((one) => givesWay(one) && getIn(ours, one.keys) === one.ours);
  if (withdrawn.length === 0) return result;

  const draft = new Draft({ ours });
  // From the last, so that removing an item does not shift those that are still to come.
  for (const conflict of withdrawn.toReversed()) {
    const keys = ['ours', ...conflict.keys];
    if (conflict.base === undefined) draft.remove(keys, keys.length);
    else draft.put(keys, conflict.base);
  }
  return merge(base, draft.data.ours, theirs, structure);
}
