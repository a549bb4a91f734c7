// The user's changes that are not saved yet. Each knows the JSON that it was made on, and so its own edits.

import { mend, patch, type Sets, type Stored } from '../../core/data/patch.ts';
import type { Reading } from '../../core/data/read-values.ts';
import { View } from '../../core/data/view.ts';
import { mergeStored } from '../../core/migrations/carry.ts';
import type { ModelSetting, Write } from '../../core/model/model.ts';
import { encode } from '../../core/schema/encode.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import { type Fields, isEqual, isPlainObject } from '../../shared/values.ts';
import { weigh } from './weight.ts';

export interface Change {
  /** What the file has for the setting. */
  readonly onDisk: unknown;
  readonly value: unknown;
  /** What the file shall have, when that is not just `value`, encoded. */
  readonly json?: unknown;
  /** Whether it replaces the setting, whatever the file has come to hold. */
  readonly isWhole: boolean;
  /** The length of the shortest path inside the setting that was written. */
  readonly depth: number;
  /** Whether it takes the place of something that a person wrote, and that has never been in effect. */
  readonly overrules: boolean;
  readonly weight: number;
}

export type Changes = readonly (readonly [ModelSetting, Change])[];

export class Pending {
  readonly changes = new Map<ModelSetting, Change>();
  /** No fewer bytes than the changes can add to the file. */
  weight = 0;

  /** What `write` would make of the setting's change. `isHeld` says that a refinement holds the user's value back. */
  plan({ setting, value, sets, paths }: Write, reading: Reading, isHeld: boolean): Change {
    const earlier = this.changes.get(setting);
    const onDisk = earlier ? earlier.onDisk : reading.stored.get(setting.field);
    const isWhole = !sets || Boolean(earlier?.isWhole);
    const stored = sets && value !== undefined ? this.#stored(setting, reading) : undefined;
    const own = paths?.reduce((least, { length }) => Math.min(least, length), Infinity) ?? 0;
    const json = sets && stored && patch(setting.field, mend(setting.field, stored, sets) ?? stored, value, sets, own);
    const depth = Math.min(own, earlier?.depth ?? own);
    const overrules = isHeld || Boolean(earlier?.overrules);
    return { onDisk, value, json, isWhole, depth, overrules, weight: weigh(setting.keys, value) };
  }

  mended(setting: ModelSetting, sets: Sets, reading: Reading): unknown {
    const stored = this.#stored(setting, reading);
    return stored && mend(setting.field, stored, sets)?.value;
  }

  put(setting: ModelSetting, change: Change): void {
    this.weight += change.weight - (this.changes.get(setting)?.weight ?? 0);
    this.changes.set(setting, change);
  }

  /** Moves the changes onto what the file holds now. */
  rebase(reading: Reading): void {
    for (const [setting, change] of this.changes) {
      const onDisk = reading.stored.get(setting.field);
      if (!isEqual(onDisk, change.onDisk, true)) this.changes.set(setting, rebased(setting, change, onDisk));
    }
  }

  /** Undefined when a change has left nothing but the plain value. */
  #stored(setting: ModelSetting, reading: Reading): Stored | undefined {
    const earlier = this.changes.get(setting);
    const json = earlier ? earlier.json : reading.stored.get(setting.field);
    return json === undefined ? undefined : { json, value: setting.layers.user };
  }
}

export function applyChanges(root: GroupField, data: Fields, changes: Iterable<Changes[number]>): Fields {
  const view = new View(root, data);
  for (const [setting, change] of changes) view.set(setting.keys, jsonOf(setting, change));
  return view.data;
}

export function jsonOf({ field }: ModelSetting, { json, value }: Change): unknown {
  const result = json ?? (value === undefined ? undefined : encode(field, value));
  return field.merged && isPlainObject(result) && Object.keys(result).length === 0 ? undefined : result;
}

function rebased(setting: ModelSetting, change: Change, onDisk: unknown): Change {
  const { field, layers } = setting;
  const ours = jsonOf(setting, change);
  let { overrules } = change;
  const guide = { depth: change.depth, onClash: () => (overrules = true) };
  const merged =
    !change.isWhole &&
    mergeStored(field, { before: change.onDisk, after: ours }, onDisk, layers.system ?? layers.default, guide);
  if (merged) return { ...change, ...merged, onDisk, overrules };
  return { ...change, onDisk, overrules: change.overrules || (onDisk !== undefined && !isEqual(onDisk, ours)) };
}
