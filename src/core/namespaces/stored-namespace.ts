import { type Edit, pathDepthOf, replacesTarget } from '../../shared/edits.ts';
import { type Fields, isEqual, isPlainObject } from '../../shared/values.ts';
import { type Delta, mergeDelta } from '../data/delta.ts';
import { Draft } from '../data/draft.ts';
import { GeneratedDefaults } from '../data/generated-defaults.ts';
import { patchJson, type StoredValue } from '../data/patch-json.ts';
import { type Reading, readValues } from '../data/read-values.ts';
import { repairJson } from '../data/repair-json.ts';
import { SettingsData } from '../data/settings-data.ts';
import { overrulesTheirs } from '../merge/merge.ts';
import { inheritedValue } from '../model/layers.ts';
import type { LayerValue, ModelSetting } from '../model/nodes.ts';
import type { Namespace } from './namespace.ts';

/** One namespace of the user's file: what the file has, and the deltas that are not saved yet. */
export class StoredNamespace {
  readonly namespace: Namespace;
  /** What the file has, at the namespace's version. */
  data: Fields = {};
  reading: Reading;
  readonly deltas = new Map<ModelSetting, Delta>();
  /** Whether a delta takes the place of something that a person wrote, and that the reading does not list as unread. */
  needsBackup = false;
  readonly #generatedDefaults: GeneratedDefaults;

  constructor(namespace: Namespace) {
    this.namespace = namespace;
    this.reading = readValues(namespace.root, {});
    this.#generatedDefaults = new GeneratedDefaults(namespace.root);
  }

  /** Takes what the file has now, and merges the deltas into it. `read` reads data as `reading` was read. */
  rebase(data: Fields, reading: Reading, read: (data: Fields) => Reading): void {
    this.data = data;
    this.reading = reading;
    if (reading.digits.length > 0) {
      this.data = withDigitsAsText(data, reading);
      this.reading = read(this.data);
    }
    if (reading.generated.size > 0) {
      this.data = this.#generatedDefaults.fillIn(this.data, this.reading);
      this.reading = read(this.data);
    }

    for (const [setting, delta] of this.deltas) {
      const theirs = this.reading.stored.get(setting.field);
      if (isEqual(theirs, delta.before, true)) continue;
      const merged = mergeDelta(setting.field, delta, theirs, inheritedValue(setting));
      // Where the two conflict the app's change wins, and the other is kept in a backup.
      this.needsBackup ||= merged
        ? merged.conflicts.some(overrulesTheirs)
        : theirs !== undefined && !isEqual(theirs, delta.after);
      this.deltas.set(setting, {
        ...delta,
        before: theirs,
        after: merged ? toStored(setting, merged.json) : delta.after,
      });
    }
  }

  /** The setting's JSON, with its unsaved change. */
  jsonOf(setting: ModelSetting): unknown {
    const delta = this.deltas.get(setting);
    return delta ? delta.after : this.reading.stored.get(setting.field);
  }

  /** See `repairJson`. */
  repair(setting: ModelSetting, edits: readonly Edit[]): StoredValue | undefined {
    return repairJson(setting.field, { json: this.jsonOf(setting), value: setting.layers.user }, edits);
  }

  /** The delta that the setting has once the user's layer takes this value. */
  deltaFor({ setting, value, edits }: LayerValue): Delta {
    const earlier = this.deltas.get(setting);
    const before = earlier ? earlier.before : this.reading.stored.get(setting.field);
    const replaces = edits.some((edit) => edit.keys.length === setting.keys.length && replacesTarget(edit));
    const stored = replaces
      ? { json: undefined, value: undefined }
      : (this.repair(setting, edits) ?? { json: this.jsonOf(setting), value: setting.layers.user });
    return {
      keys: setting.keys.slice(this.namespace.root.keys.length),
      before,
      after: value === undefined ? undefined : toStored(setting, patchJson(setting.field, stored, value, edits)),
      replaces: replaces || earlier?.replaces === true,
      pathDepth: Math.min(pathDepthOf(setting, edits), earlier?.pathDepth ?? Infinity),
    };
  }

  /** The data with the deltas in it. `proposed` are deltas that would be added. */
  withDeltas(proposed: ReadonlyMap<ModelSetting, Delta> = new Map()): Fields {
    const result = new SettingsData(this.namespace.root, this.data);
    for (const [setting, { keys, after }] of proposed.size > 0 ? new Map([...this.deltas, ...proposed]) : this.deltas) {
      if (setting.namespace === this.namespace) result.set(keys, after);
    }
    return result.data;
  }

  /** The file has `data` now. Without a new `reading`, the old one serves, with the deltas' JSON in it. */
  didSave(data: Fields, reading: Reading | undefined): void {
    this.data = data;
    if (reading) this.reading = reading;
    else for (const [{ field }, { after }] of this.deltas) this.reading.stored.set(field, after);
    this.deltas.clear();
    this.needsBackup = false;
  }
}

/** Only the file's text knows that 1.1 was written as 1.10. As text, the digits survive when a save moves them. */
function withDigitsAsText(data: Fields, { digits }: Reading): Fields {
  const draft = new Draft(data);
  for (const { written, text } of digits) draft.put(written, text);
  return draft.data;
}

/** A merged record with no entry of the user's is not written at all. */
function toStored({ field }: ModelSetting, json: unknown): unknown {
  return field.merged && isPlainObject(json) && Object.keys(json).length === 0 ? undefined : json;
}
