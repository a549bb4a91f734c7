// An app that cannot use the main file, as after a downgrade, works on a side file: "settings.v1.0.0.json". The side
// file's split record, "settings.v1.0.0.split.json", holds how it began. What differs between the two is what the user
// changed there, and a later version carries that over.
import fs from 'node:fs';
import path from 'node:path';
import { CopyOnWrite } from '../../core/data/copy-on-write.ts';
import type { Delta } from '../../core/data/delta.ts';
import { isVersion } from '../../core/migrations/versions.ts';
import { inheritedValue } from '../../core/model/layers.ts';
import type { ModelSetting } from '../../core/model/nodes.ts';
import { encode } from '../../core/schema/encode.ts';
import type { Keys } from '../../shared/paths.ts';
import { getIn, hasParts, type PlainObject } from '../../shared/values.ts';
import type { FileFormat } from '../formats/format.ts';
import { readContent } from '../storage/content.ts';
import type { Encryption } from '../storage/encryption.ts';
import { sibling } from '../storage/paths.ts';
import { Writer } from '../storage/writer.ts';

/** How the main file, and so each of its side files and records, is stored. */
export interface FileStyle {
  readonly format: FileFormat;
  readonly encryption: Encryption | undefined;
}

/** What a setting showed before the user first changed it in the side file. */
interface ShownDefault {
  readonly keys: Keys;
  readonly json: unknown;
  readonly isMerged: boolean;
}

/** Where a split record lists those. */
const SHOWN = ['__internal__', 'shownDefaults'];

/** The backup from before a migration gets this name too. So after a downgrade, the app reopens that backup. */
export function sideFileOf(file: string, version: string): string {
  return sibling(file, `v${version}`);
}

export function recordOf(sideFile: string): string {
  return sibling(sideFile, 'split');
}

/** Where a split record is kept once its changes are carried over. `secrets.moveFrom` may still need to know them. */
export function carriedRecordOf(sideFile: string): string {
  return sibling(sideFile, 'carried');
}

/** The versions whose side file has a split record. */
export function recordedVersions(file: string): string[] {
  const [start = '', end = ''] = path.basename(recordOf(sideFileOf(file, '\0'))).split('\0');
  try {
    return fs
      .readdirSync(path.dirname(file))
      .filter((name) => name.startsWith(start) && name.endsWith(end))
      .map((name) => name.slice(start.length, -end.length))
      .filter(isVersion);
  } catch {
    return [];
  }
}

export function readData(file: string, { format, encryption }: FileStyle): PlainObject | undefined {
  const content = readContent(file, { format, encryption });
  return content.kind === 'good' ? content.document.data : undefined;
}

export function writeRecord(sideFile: string, data: PlainObject, { format, encryption }: FileStyle): void {
  new Writer(recordOf(sideFile), encryption).write(format.empty.with(data).toBytes(), { data });
}

/**
 * `record` with the defaults that these deltas began from. A later version has other defaults, and could not otherwise
 * tell an entry that the user removed from one that this version never had.
 */
export function withShownDefaults(record: PlainObject, deltas: ReadonlyMap<ModelSetting, Delta>): PlainObject {
  const shown = new Map(shownDefaultsIn(record).map((one) => [JSON.stringify(one.keys), one]));
  for (const [setting, { keys, before, after }] of deltas) {
    const [id, inherited] = [JSON.stringify(keys), inheritedValue(setting)];
    if (after === undefined) shown.delete(id);
    if (!hasParts(after) || !hasParts(inherited)) continue;

    const json = encode(setting.field, inherited);
    if (setting.field.merged) {
      // A merged record stores just the entries that the user has touched, each of them whole.
      const isNewlyStored = (key: string): boolean =>
        getIn(before, [key]) === undefined && hasParts(getIn(after, [key]));
      const entries = Object.entries(json as PlainObject).filter(([key]) => isNewlyStored(key));
      shown.set(id, {
        keys,
        json: { ...Object.fromEntries(entries), ...(shown.get(id)?.json as PlainObject) },
        isMerged: true,
      });
    } else if (before === undefined && !shown.has(id)) {
      shown.set(id, { keys, json, isMerged: false });
    }
  }
  const copy = new CopyOnWrite(record);
  if (shown.size > 0) copy.put(SHOWN, [...shown.values()]);
  else copy.remove(SHOWN);
  return copy.data;
}

/** The data that the user's changes began from: the record, with the shown defaults of the settings that `sideData` has. */
export function startingData(record: PlainObject, sideData: PlainObject): PlainObject {
  const copy = new CopyOnWrite(record);
  copy.remove(SHOWN);
  for (const { keys, json, isMerged } of shownDefaultsIn(record)) {
    if (getIn(sideData, keys) === undefined) continue;
    const recorded = getIn(record, keys);
    if (recorded === undefined) copy.put(keys, json);
    else if (isMerged) copy.put(keys, { ...(json as PlainObject), ...(recorded as PlainObject) });
  }
  return copy.data;
}

function shownDefaultsIn(record: PlainObject): ShownDefault[] {
  const list = getIn(record, SHOWN);
  return Array.isArray(list) ? list.filter((one) => Array.isArray(getIn(one, ['keys']))) : [];
}
