import type { Keys } from '../../shared/paths.ts';
import { hasParts } from '../../shared/values.ts';
import { mergeGivingWay } from '../merge/give-way.ts';
import type { Conflict } from '../merge/merge.ts';
import { decode, type Remark } from '../schema/decode.ts';
import { encode } from '../schema/encode.ts';
import type { SettingField } from '../schema/fields.ts';

/**
 * A change that is not in the file yet: the JSON at a path before and after it. Undefined stands for none.
 * Unlike a log of edits, it does not grow while a disk fails, and it holds no index that could go stale.
 */
export interface Delta {
  /** Where it is in its namespace. */
  readonly keys: Keys;
  readonly before: unknown;
  readonly after: unknown;
  /** Whether a caller has set or reset the whole setting, so that nothing of another change to it is to stay. */
  readonly replaces?: boolean;
  /** For `merge`: how far into the value all the edits behind it went. */
  readonly pathDepth?: number;
}

export interface MergedJson {
  readonly json: unknown;
  readonly conflicts: readonly Conflict[];
}

/**
 * Applies a setting's delta to `theirs`, which is the JSON that someone else has put in the file meanwhile. Undefined when
 * the two cannot be merged. `inherited` is the value that the setting has while the file has none.
 */
export function mergeDelta(
  field: SettingField,
  { before, after, replaces, pathDepth }: Delta,
  theirs: unknown,
  inherited: unknown,
  givesWay: (conflict: Conflict) => boolean = () => false,
): MergedJson | undefined {
  // A merged record with no JSON has no entries of the user's, which is a state that can be merged like any other.
  const isMergeable = after === undefined ? field.merged : hasParts(after);
  if (replaces || !isMergeable) return undefined;

  const absent = field.merged ? {} : inherited === undefined ? undefined : encode(field, inherited);
  // Not `??`, since null is a value.
  const [base, ours, other] = [before, after, theirs].map((json) => (json === undefined ? absent : json));
  const structure = { schema: field.schema, pathDepth };
  const { value: json, conflicts } = mergeGivingWay(givesWay, base, ours, other, structure);
  const addsInvalidParts = countInvalid(field, json) > countInvalid(field, after) + countInvalid(field, theirs);
  return decode(field, json).ok && !addsInvalidParts ? { json, conflicts } : undefined;
}

function countInvalid(field: SettingField, json: unknown): number {
  const remarks: Remark[] = [];
  decode(field, json, remarks);
  return remarks.filter(({ kind }) => kind === 'rejected').length;
}
