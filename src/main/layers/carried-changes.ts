// What the user changed in other versions' side files, on its way into the file in use.
import fs from 'node:fs';
import path from 'node:path';
import type { Delta } from '../../core/data/delta.ts';
import { type Comparison, carry, compareStates, isNamespacePath } from '../../core/namespaces/carry.ts';
import { findNamespaceData, type Namespace, withNamespaceData } from '../../core/namespaces/namespace.ts';
import type { Finding, Logger, Problems } from '../../core/problems.ts';
import { fieldAlong } from '../../core/schema/fields.ts';
import { type Keys, quote, toPath } from '../../shared/paths.ts';
import { getIn, isEqual, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { datedBackupName, writeCopy } from '../storage/backups.ts';
import { ifPossible, removeQuietly } from '../storage/fs-errors.ts';
import { lastGoodName } from '../storage/paths.ts';
import {
  carriedRecordOf,
  type FileStyle,
  readData,
  recordedVersions,
  recordOf,
  sideFileOf,
  startingData,
  writeRecord,
} from './side-files.ts';

export interface CarryOptions extends FileStyle {
  readonly app: Namespace;
  readonly mainFile: string;
  readonly problems: Problems;
  readonly logger: Logger;
}

interface SideFile {
  readonly path: string;
  /** How it began and how it is now, as stored. */
  readonly start: PlainObject;
  readonly end: PlainObject;
  /** Undefined if the side file is gone, and only its record is left. */
  readonly comparison: Comparison | undefined;
  /** Those that the file in use does not have on disk yet. */
  deltas: readonly Delta[];
  /** Whether its record no longer says what is left to carry. */
  isRecordStale: boolean;
}

export class CarriedChanges {
  /** Where the file in use must be backed up, if something in it has had to give way. */
  namedBackup: string | undefined;
  readonly #options: CarryOptions;
  readonly #fileInUse: string;
  /** The one that was written last comes last. */
  readonly #sideFiles: SideFile[];
  /** The deltas that are in the data which will be saved next. */
  readonly #applied = new Set<Delta>();
  readonly #findings = new Map<string, Finding>();

  constructor(fileInUse: string, options: CarryOptions) {
    this.#options = options;
    this.#fileInUse = fileInUse;
    this.#sideFiles = recordedVersions(options.mainFile)
      .filter((version) => !options.app.migrations.isNewer(version))
      .map((version) => ({ version, file: sideFileOf(options.mainFile, version) }))
      .filter(({ file }) => file !== fileInUse)
      .map((side) => ({ ...side, writtenAt: writtenAt(side.file) }))
      .sort((one, other) => (one.writtenAt ?? 0) - (other.writtenAt ?? 0))
      .flatMap((side) => this.#open(side.file, side.version, side.writtenAt !== undefined) ?? []);
  }

  /** In the order in which they apply. */
  get appliedDeltas(): Delta[] {
    return this.#sideFiles.flatMap(({ deltas }) => deltas.filter((delta) => this.#applied.has(delta)));
  }

  get needsSave(): boolean {
    return this.#applied.size > 0 || this.#sideFiles.some(({ isRecordStale }) => isRecordStale);
  }

  /** How the side file that the user comes from began, at this app's version. */
  get latestStart(): PlainObject | undefined {
    return this.#sideFiles.findLast(({ comparison }) => comparison)?.comparison?.before;
  }

  /** A namespace's data with the changes in it. Call it for the app first, whenever the file has been read anew. */
  applyTo(namespace: Namespace, data: PlainObject): PlainObject {
    const isApp = namespace === this.#options.app;
    if (isApp) this.#applied.clear();
    let result = data;
    for (const side of this.#sideFiles) {
      const adapt = isApp && side.deltas.length > 0 ? side.comparison?.adapterTo(result) : undefined;
      for (const delta of side.deltas.filter((one) => !this.#applied.has(one))) {
        const deltas = adapt ? this.#forApp(adapt(delta), result) : this.#forPlugin(delta, namespace, result);
        if (!deltas) continue;
        const carried = carry(namespace.root, deltas, result);
        for (const keys of carried.unmerged) this.#noteUnmerged(side, namespace, keys);
        this.#applied.add(delta);
        result = carried.data;
      }
    }
    this.#report();
    return result;
  }

  /** A record that still listed the saved changes would have them laid over later ones. */
  didSave(): void {
    for (const side of this.#sideFiles) {
      const left = side.deltas.filter((delta) => !this.#applied.has(delta));
      const count = side.deltas.length - left.length;
      if (count > 0) this.#options.logger.info(`Carried ${count} changes over from ${side.path}.`);
      side.deltas = left;
      if (count > 0 || side.isRecordStale) side.isRecordStale = !this.#updateRecord(side);
    }
    this.#applied.clear();
    this.namedBackup = undefined;
  }

  close(): void {
    this.#options.problems.replace(this, []);
  }

  #open(file: string, version: string, exists: boolean): SideFile | undefined {
    if (!exists) return { path: file, start: {}, end: {}, comparison: undefined, deltas: [], isRecordStale: true };
    const record = readData(recordOf(file), this.#options);
    const end = readData(file, this.#options) ?? readData(lastGoodName(file), this.#options);
    const start = record && end && startingData(record, end);
    const atVersion = (data: PlainObject): PlainObject => ({ ...data, $version: version });
    const comparison = start && end && compareStates(this.#options.app, atVersion(start), atVersion(end));
    if (start && end && comparison) {
      const { deltas } = comparison;
      return { path: file, start, end, comparison, deltas, isRecordStale: deltas.length === 0 };
    }
    const message = `The changes in ${path.basename(file)} cannot be read or migrated, so they stay there. The next start tries again.`;
    this.#findings.set(file, { code: 'migration-skipped', message, file });
    return undefined;
  }

  /** Only its plugin can migrate a plugin's data, so a delta that spans two of its versions waits until it is loaded. */
  #forApp(delta: Delta, data: PlainObject): Delta[] | undefined {
    const { root } = this.#options.app;
    if (!isNamespacePath(root, delta.keys)) return [delta];
    const states = [delta.before, delta.after, findNamespaceData(root, data, delta.keys).json];
    const versions = new Set(states.filter((state) => state !== undefined).map((state) => getIn(state, ['$version'])));
    return versions.size <= 1 ? [delta] : undefined;
  }

  #forPlugin({ keys, before = {}, after = {} }: Delta, plugin: Namespace, data: PlainObject): Delta[] | undefined {
    if (!isEqual(keys, plugin.root.keys) || !isPlainObject(before) || !isPlainObject(after)) return undefined;
    const comparison = compareStates(plugin, before, after);
    return comparison?.deltas.map(comparison.adapterTo(data));
  }

  /** Returns whether the record now lists just the changes that are left. */
  #updateRecord({ path: file, start, end, deltas }: SideFile): boolean {
    if (deltas.length === 0) return retireRecord(file, !isEqual({ ...start, $version: 0 }, { ...end, $version: 0 }));
    const { root } = this.#options.app;
    const undo = (data: PlainObject, { keys }: Delta): PlainObject =>
      withNamespaceData(root, data, keys, findNamespaceData(root, start, keys).json);
    return ifPossible(() => writeRecord(file, deltas.reduce(undo, end), this.#options));
  }

  #noteUnmerged(side: SideFile, { root }: Namespace, own: Keys): void {
    this.namedBackup ??= datedBackupName(this.#fileInUse, 'replaced');
    const keys = [...root.keys, ...own];
    const message = `${quote(keys)} was changed both here and in ${path.basename(side.path)}, and cannot hold both changes. It has that file's value now. What it had here is in ${path.basename(this.namedBackup)}.`;
    const [file, field] = [this.namedBackup, fieldAlong(root, own)];
    const finding: Finding = { code: 'invalid-value', message, path: toPath(keys), file, field };
    this.#findings.set(JSON.stringify(keys), field.children ? { ...finding, mainOnly: true } : finding);
  }

  #report(): void {
    const waiting = this.#sideFiles.flatMap((side) =>
      side.deltas
        .filter((delta) => !this.#applied.has(delta))
        .map(({ keys }): Finding => {
          const message = `The changes to ${quote(keys)} in ${path.basename(side.path)} are not carried over yet. They stay there until a version of that plugin is loaded that can migrate them.`;
          return { code: 'migration-skipped', message, path: toPath(keys), file: side.path, mainOnly: true };
        }),
    );
    this.#options.problems.replace(this, [...this.#findings.values(), ...waiting]);
  }
}

/** Returns whether the side file is rid of its split record. Of one that was changed, a copy of the record is kept. */
function retireRecord(sideFile: string, wasChanged: boolean): boolean {
  const record = recordOf(sideFile);
  if (wasChanged) ifPossible(() => writeCopy(sideFile, carriedRecordOf(sideFile), fs.readFileSync(record)));
  return removeQuietly(record) || !fs.existsSync(record);
}

/** Undefined if the file is gone. */
function writtenAt(file: string): number | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    return 0;
  }
}
