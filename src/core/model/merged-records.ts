// In a merged record, each entry comes from the highest layer that has it, and so is like a setting of its own.
import type { Edit } from '../../shared/edits.ts';
import { getIn, isEqual, type PlainObject } from '../../shared/values.ts';
import type { ModelSetting } from './nodes.ts';
import { isLocked, lockedError } from './permissions.ts';

/**
 * The edits of single entries that an edit of the whole record amounts to. `unlocked` has the entries in effect but for
 * the policy's. Undefined for a reset that can remove the user's record whole.
 */
export function editsOfEntries(
  record: ModelSetting,
  { kind, value }: Edit,
  unlocked: PlainObject,
  user: PlainObject | undefined,
): Edit[] | undefined {
  const isLockedEntry = (key: string): boolean => isLocked(record, [key]);
  if (kind === 'reset' && !Object.keys(user ?? {}).some(isLockedEntry)) return undefined;

  const keys = Object.keys({ ...unlocked, ...(record.value as PlainObject), ...(value as PlainObject) });
  return keys.flatMap((key): Edit[] => {
    const entry = getIn(value, [key]);
    if (isEqual(entry, getIn(isLockedEntry(key) ? record.value : unlocked, [key]), true)) return [];
    if (!isLockedEntry(key)) return [{ kind, keys: [...record.keys, key], value: entry }];
    // A new record need not know of the locked entries. An update that drops one means to remove it.
    if (entry === undefined && kind !== 'update') return [];
    throw lockedError([...record.keys, key]);
  });
}
