// The user's file at this app's version: migrated if it is older, and left alone for a side file if it cannot be.
import fs from 'node:fs';
import path from 'node:path';
import { readValues } from '../../core/data/read-values.ts';
import { carry, withoutChanges } from '../../core/migrations/carry.ts';
import { FIRST_VERSION, type Migrations } from '../../core/migrations/migrations.ts';
import { usablePart } from '../../core/migrations/plugin-parts.ts';
import { type Upgrade, upgrade } from '../../core/migrations/upgrade.ts';
import type { Finding, Logger, Problems } from '../../core/problems.ts';
import type { GroupField } from '../../core/schema/fields.ts';
import type { Fields } from '../../shared/values.ts';
import type { Document } from '../formats/format.ts';
import { DataFile } from '../storage/data-file.ts';
import type { Encryption } from '../storage/encryption.ts';
import { removeQuietly } from '../storage/fs-errors.ts';
import { encryptRelatedFiles } from '../storage/related-files.ts';
import { MigrationRecord } from './migration-record.ts';
import { settingsAreWhole } from './read-document.ts';
import { findSideChanges, readData, recordOf, type SideChanges, sideFileOf, writeRecord } from './side-files.ts';

export interface VersionOptions {
  readonly file: string;
  readonly migrations: Migrations;
  readonly problems: Problems;
  readonly logger: Logger;
  readonly encryption?: Encryption | undefined;
  /** Only to tell whether a version that electron-store recorded can be the app's. */
  readonly appVersion?: string | undefined;
}

export interface Current {
  readonly data: Fields;
  /** Where the file must be copied to before it is replaced. `undefined` stands for a dated name. */
  readonly copies: readonly (string | undefined)[];
}

type State =
  /** `wasCurrent`: whether the file has been seen at this app's version in this run. */
  | { readonly on: 'main'; readonly wasCurrent: boolean }
  /** `seed`: what a side file that is not there yet starts with. `isRecorded`: whether its split has been saved. */
  | { readonly on: 'side'; readonly seed?: Fields | undefined; readonly isRecorded: boolean };

export class VersionedFile {
  stored: DataFile;
  readonly #options: VersionOptions;
  readonly #root: GroupField;
  readonly #onChange: () => void;
  readonly #record: MigrationRecord;
  #state: State = { on: 'main', wasCurrent: false };
  /** From other versions' side files, and not yet saved here. Undefined until they are looked for. */
  #carried: readonly SideChanges[] | undefined;
  /** The records of changes that are saved here. One that stays would have them laid over later ones. */
  #spent: readonly string[] = [];

  constructor(options: VersionOptions, root: GroupField, onChange: () => void) {
    this.#options = options;
    this.#root = root;
    this.#onChange = onChange;
    this.#record = new MigrationRecord(options.file, options.migrations);
    this.stored = this.#follow(options.file);
    // A blocking problem may mean that the key is wrong.
    if (options.encryption && !this.stored.blockingProblem)
      encryptRelatedFiles(options.file, options.encryption, options.logger);
  }

  /** Whether the file should be saved though the app has changed nothing. */
  get isBehind(): boolean {
    const { document, exists, blockingProblem, needsRepair } = this.stored;
    if (needsRepair || this.#carried?.length || (this.#state.on === 'side' && !this.#state.isRecorded)) return true;
    return exists && !blockingProblem && !this.#options.migrations.isStamped(document.data);
  }

  read(): Current {
    const result = this.#state.on === 'main' ? this.#upgrade(this.#state.wasCurrent) : { data: this.#sideData() };
    if ('code' in result) {
      this.#stepAside(result);
      return this.read();
    }
    this.#carried ??= this.#findSideChanges();
    const changes = this.#carried.flatMap((side) => side.changes);
    const copies = result.from ? [sideFileOf(this.#options.file, result.from)] : changes.length > 0 ? [undefined] : [];
    return { data: carry(this.#root, changes, result.data), copies };
  }

  /** As `DataFile.save`, with what must be on the disk before it, and what may go after it. */
  save(revise: () => Document, lastChance: boolean): boolean {
    const saved = this.stored.save(() => {
      if (this.#state.on === 'side') this.#recordSplit();
      return revise();
    }, lastChance);
    if (!saved) return false;
    for (const { file, record, changes } of this.#carried ?? []) {
      if (changes.length > 0) this.#options.logger.info(`Carried ${changes.length} changes over from ${file}.`);
      this.#spent = [...this.#spent, record];
    }
    this.#spent = this.#spent.filter((record) => !removeQuietly(record) && fs.existsSync(record));
    this.#carried = [];
    this.#state = this.#state.on === 'main' ? { on: 'main', wasCurrent: true } : { on: 'side', isRecorded: true };
    if (this.#state.on === 'main' && this.stored.exists) this.#record.update();
    return true;
  }

  #follow(file: string): DataFile {
    const { problems, logger, encryption } = this.#options;
    return new DataFile(file, {
      problems,
      logger,
      encryption,
      isOneValue: settingsAreWhole(this.#root),
      onChange: this.#onChange,
    });
  }

  #upgrade(wasCurrent: boolean): Upgrade | Finding {
    const { file, migrations, problems, logger, appVersion } = this.#options;
    const { document, exists, blockingProblem } = this.stored;
    // With no last good copy either, nothing is known of a file that cannot be read. It is not an empty one.
    const isKnown = exists && !(blockingProblem && document === this.stored.format.empty);
    const result = isKnown ? this.#migrated(document, wasCurrent) : { data: document.data };
    if ('code' in result) return result;
    this.#state = { on: 'main', wasCurrent: wasCurrent || (!blockingProblem && result.from === undefined) };
    if (result.from) logger.info(`Migrating ${file} from version ${result.from} to ${migrations.latest}.`);
    if (wasCurrent || !exists) return result;

    for (const doubt of [...(result.doubts ?? []), ...migrations.doubtsAbout(document.data, appVersion)])
      logger.warn(`${file}: ${doubt}`);
    if (document.data.$version !== undefined)
      problems.replace(this.#record, this.#record.skipped(result.from ?? migrations.latest));
    if (!blockingProblem && result.from === undefined) this.#record.update();
    return result;
  }

  #migrated(document: Document, wasCurrent: boolean): Upgrade | Finding {
    const { file, migrations } = this.#options;
    const { data } = document;
    const lostItsVersion = wasCurrent && data.$version === undefined && data.__internal__ === undefined;
    const isCopy = (version: string): boolean => this.stored.isBackedUpAt(sideFileOf(file, version));
    if (!lostItsVersion || [FIRST_VERSION, ...migrations.versions].some(isCopy)) return upgrade(data, migrations, file);
    // Either `$version` was deleted by hand, or an old file was copied back, which migrating mends.
    const faultsIn = (some: Fields): number => readValues(this.#root, some, { file }).findings.length;
    const faults = faultsIn(data);
    const migrated = faults > 0 && upgrade(data, migrations, file);
    return migrated && !('code' in migrated) && faultsIn(migrated.data) < faults ? migrated : { data };
  }

  /** Leaves the main file alone for the rest of this run, and works on this version's own. */
  #stepAside(reason: Finding): void {
    const { file, migrations, problems } = this.#options;
    const { data } = this.stored.document;
    this.stored.close();
    this.stored = this.#follow(sideFileOf(file, migrations.latest));
    const message = `${reason.message} It is left as it is, and ${path.basename(this.stored.path)} is used instead.`;
    problems.replace(migrations, [{ ...reason, message }]);
    const { exists, path: side } = this.stored;
    this.#carried = this.#findSideChanges();
    // The side file that the user comes from has all that they saw there, of which the main file may have renamed some.
    const seed = exists
      ? undefined
      : (this.#carried.findLast(({ before }) => before)?.before ?? usablePart(this.#root, data));
    this.#state = { on: 'side', seed, isRecorded: exists && fs.existsSync(recordOf(side)) };
  }

  #findSideChanges(): SideChanges[] {
    const { file, migrations, logger, encryption } = this.#options;
    return findSideChanges(file, this.stored.path, this.#root, migrations, logger, encryption);
  }

  #sideData(): Fields {
    return (!this.stored.exists && this.#state.on === 'side' && this.#state.seed) || this.stored.document.data;
  }

  /** A newer instance of the app may have taken the changes, and the record with them, at any time. */
  #recordSplit(): void {
    const { path: side } = this.stored;
    const changes = (this.#carried ?? []).flatMap((other) => other.changes);
    const hasRecord = !(this.#state.on === 'side' && this.#state.seed) && fs.existsSync(recordOf(side));
    if (hasRecord && changes.length === 0) return;
    const { migrations, encryption } = this.#options;
    const start = (hasRecord && readData(recordOf(side), encryption)) || this.#sideData();
    writeRecord(side, migrations.stamp(withoutChanges(this.#root, changes, start)), encryption);
  }
}
