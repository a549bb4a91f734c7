import { getIn } from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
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

  const copy = new CopyOnWrite({ ours });
  for (const { keys, base: part } of withdrawn) if (part !== undefined) copy.put(['ours', ...keys], part);
  // The deepest and last go first, so that removing an item does not shift the paths that are still to come.
  const additions = withdrawn.filter((one) => one.base === undefined).reverse();
  for (const { keys } of additions.sort((one, other) => other.keys.length - one.keys.length)) {
    copy.remove(['ours', ...keys], keys.length + 1);
  }
  return merge(base, copy.data.ours, theirs, structure);
}
