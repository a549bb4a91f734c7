import { type Edit, pathDepthOf, replacesTarget } from '../../shared/edits.ts';
import type { Keys } from '../../shared/paths.ts';
import { isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { CopyOnWrite } from '../data/copy-on-write.ts';
import { type Delta, mergeDelta } from '../data/delta.ts';
import { GeneratedDefaults } from '../data/generated-defaults.ts';
import { patchJson, type StoredValue } from '../data/patch-json.ts';
import { losesUnread, type Reading, readValues } from '../data/read-values.ts';
import { recoverJson } from '../data/recover-json.ts';
import { SettingsData } from '../data/settings-data.ts';
import { overrulesTheirs } from '../merge/merge.ts';
import { inheritedValue } from '../model/layers.ts';
import type { LayerValue, ModelSetting } from '../model/nodes.ts';
import type { Finding } from '../problems.ts';
import { holdsUndeclaredKey } from '../schema/parts.ts';
import { readNamespace, type TextOrigin } from './load.ts';
import type { Namespace, NamespaceData } from './namespace.ts';

/** Where the user's file has a namespace. */
export interface Location {
  /** The path in the app's data: the namespace's own, or its side key. */
  readonly keys: Keys;
  /** What the file has there, before any migration. */
  readonly found: NamespaceData;
  /** If that had to be migrated: where the file must be backed up before it is saved. */
  readonly backup: string | undefined;
  /** Problems with the location itself, such as the reason for a side key. */
  readonly findings: readonly Finding[];
}

/** One namespace of the user's file: what the file has, and the deltas that are not saved yet. */
export class StoredNamespace {
  readonly namespace: Namespace;
  /** What the file has, at the namespace's version. */
  data: PlainObject = {};
  reading: Reading;
  location: Location;
  readonly deltas = new Map<ModelSetting, Delta>();
  /** Whether a delta takes the place of something that a person wrote, and that the reading does not list as unread. */
  needsBackup = false;
  readonly #generatedDefaults: GeneratedDefaults;

  constructor(namespace: Namespace) {
    this.namespace = namespace;
    this.reading = readValues(namespace.root, {});
    const { keys } = namespace.root;
    this.location = { keys, found: { json: undefined, written: keys }, backup: undefined, findings: [] };
    this.#generatedDefaults = new GeneratedDefaults(namespace.root);
  }

  /** Takes what the file has now, and merges the deltas into it. */
  rebase(data: PlainObject, reading: Reading, location: Location, origin: TextOrigin): void {
    this.location = location;
    this.data = data;
    this.reading = reading;
    if (reading.digits.length > 0) {
      this.data = withDigitsAsText(data, reading);
      this.reading = this.read(this.data, origin);
    }
    if (reading.generated.size > 0) {
      this.data = this.#generatedDefaults.fillIn(this.data, this.reading);
      this.reading = this.read(this.data, origin);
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

  /** Reads other data as if the file had it for this namespace. */
  read(data: unknown, origin: TextOrigin): Reading {
    return readNamespace(this.namespace, { json: data, written: this.location.found.written }, origin);
  }

  /** The setting's JSON, with its unsaved change. */
  jsonOf(setting: ModelSetting): unknown {
    const delta = this.deltas.get(setting);
    return delta ? delta.after : this.reading.stored.get(setting.field);
  }

  /** See `recoverJson`. */
  recover(setting: ModelSetting, edits: readonly Edit[]): StoredValue | undefined {
    return recoverJson(setting.field, { json: this.jsonOf(setting), value: setting.layers.user }, edits);
  }

  /** The delta that the setting has once the user's layer takes this value. */
  deltaFor({ setting, value, edits }: LayerValue): Delta {
    const earlier = this.deltas.get(setting);
    const before = earlier ? earlier.before : this.reading.stored.get(setting.field);
    const replaces = edits.some((edit) => edit.keys.length === setting.keys.length && replacesTarget(edit));
    const stored = replaces
      ? { json: undefined, value: undefined }
      : (this.recover(setting, edits) ?? { json: this.jsonOf(setting), value: setting.layers.user });
    return {
      keys: setting.keys.slice(this.namespace.root.keys.length),
      before,
      after: value === undefined ? undefined : toStored(setting, patchJson(setting.field, stored, value, edits)),
      replaces: replaces || earlier?.replaces === true,
      pathDepth: Math.min(pathDepthOf(setting, edits), earlier?.pathDepth ?? Infinity),
    };
  }

  /** `wasWithheld` says that the value which it replaces broke a refinement, and so was never in effect. */
  add(setting: ModelSetting, delta: Delta, wasWithheld: boolean): void {
    // A key that the schema does not declare may belong to other code, which its caller knows nothing of.
    const { isUndeclared, schema } = setting.field;
    const isRemoval = delta.before !== undefined && delta.after === undefined;
    this.needsBackup ||= wasWithheld || (isRemoval && (isUndeclared || holdsUndeclaredKey(schema, delta.before)));
    this.deltas.set(setting, delta);
  }

  /** The data with the deltas in it. `proposed` are deltas that would be added. */
  withDeltas(proposed: ReadonlyMap<ModelSetting, Delta> = new Map()): PlainObject {
    const result = new SettingsData(this.namespace.root, this.data);
    for (const [setting, { keys, after }] of proposed.size > 0 ? new Map([...this.deltas, ...proposed]) : this.deltas) {
      if (setting.namespace === this.namespace) result.set(keys, after);
    }
    return result.data;
  }

  /** The same with its `$version`. Undefined if the file has just that already, or there is nothing to save. */
  changedData(proposed?: ReadonlyMap<ModelSetting, Delta>): PlainObject | undefined {
    const data = this.withDeltas(proposed);
    const { json } = this.location.found;
    if (!isPlainObject(json) && Object.keys(data).length === 0) return undefined;
    const stamped = this.namespace.migrations.stamp(data);
    return stamped === json ? undefined : stamped;
  }

  /** `found` is what the file is about to have for this namespace. Call `didSave` once it does. */
  prepareSave(found: NamespaceData, origin: TextOrigin): { losesData: boolean; didSave(): void } {
    const data = isPlainObject(found.json) ? found.json : this.withDeltas();
    // What the library writes itself is valid, so data that had nothing unread need not be read again.
    const isClean = this.reading.unread.length + this.reading.findings.length === 0;
    const reading = isClean ? this.reading : this.read(found.json ?? data, origin);
    const didSave = (): void => {
      if (isClean) for (const [{ field }, { after }] of this.deltas) reading.stored.set(field, after);
      this.data = data;
      this.reading = reading;
      this.location = {
        ...this.location,
        found: found.json === undefined ? this.location.found : found,
        backup: undefined,
      };
      this.deltas.clear();
      this.needsBackup = false;
    };
    return { losesData: this.needsBackup || losesUnread(this.reading, reading), didSave };
  }
}

/** Only the file's text knows that 1.1 was written as 1.10. As text, the digits survive when a save moves them. */
function withDigitsAsText(data: PlainObject, { digits }: Reading): PlainObject {
  const copy = new CopyOnWrite(data);
  for (const { written, text } of digits) copy.put(written, text);
  return copy.data;
}

/** A merged record with no entry of the user's is not written at all. */
function toStored({ field }: ModelSetting, json: unknown): unknown {
  return field.merged && isPlainObject(json) && Object.keys(json).length === 0 ? undefined : json;
}
