import { getIn, hasParts, isEqual } from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
import { schemaAlong } from '../schema/parts.ts';
import { typeOf } from '../schema/zod-shape.ts';
import { mergeGivingWay } from './give-way.ts';
import { type Conflict, emptyLike, merge, type Structure } from './merge.ts';

/**
 * Applies the changes from `before` to `after` to `target`, which is unrelated to both, and brings nothing else of them
 * along. A change to an item that `target` lacks is left out. Undefined when the changes cannot be told from the rest.
 */
export function mergeChangesOnly(before: unknown, after: unknown, target: unknown, structure: Structure): unknown {
  const theirs = target ?? emptyLike(before);
  const reduced = new CopyOnWrite({ after });
  for (const { kind, keys, base, ours } of merge(before, after, theirs, structure).conflicts) {
    // A plain merge would take the whole of a changed container that the target lacks.
    const isWholeContainer = kind !== 'item-restored' && hasParts(base) && isEqual(emptyLike(base), emptyLike(ours));
    if (!isWholeContainer) continue;
    if (getIn(after, keys) !== ours || (keys.length === 0 && target === undefined)) return undefined;
    const changes = mergeChangesOnly(base, ours, undefined, { schema: schemaAlong(structure.schema, keys) });
    reduced.put(['after', ...keys], changes ?? base);
  }

  // Sharing an index with the item that was changed does not make one of the target's items that item.
  const isListItem = ({ keys, ours }: Conflict): boolean =>
    ours !== undefined &&
    keys.length > 0 &&
    Array.isArray(getIn(after, keys.slice(0, -1))) &&
    typeOf(schemaAlong(structure.schema, keys.slice(0, -1))) !== 'tuple';
  return mergeGivingWay(isListItem, before, reduced.data.after, theirs, structure).value;
}
