// The migrations of one namespace, and how far a file's data has been through them.
import { SettingsError } from '../../shared/errors.ts';
import { getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import type { GroupField } from '../schema/fields.ts';
import { copyJson, toPlainJson } from '../schema/plain-json.ts';
import { MigrationError } from './migration-error.ts';
import { runOnStoredValues, type StoredValues } from './stored-values.ts';
import { compareVersions, FIRST_VERSION, isVersion, lowestVersionOf, toVersion } from './versions.ts';

export type Migration = (stored: StoredValues) => void;

/** Names the version of a file that has no `$version`, or leaves that to the usual rule. */
export type LegacyVersion = (stored: StoredValues) => string | number | undefined;

export class Migrations {
  /** The keys, lowest first. */
  readonly versions: readonly string[];
  /** The `$version` of the data that this namespace writes. */
  readonly latest: string;
  readonly #steps: [version: string, migration: Migration][];
  readonly #root: GroupField;
  readonly #legacyVersion: LegacyVersion | undefined;

  constructor(migrations: Readonly<Record<string, Migration>>, root: GroupField, legacyVersion?: LegacyVersion) {
    if (legacyVersion !== undefined && typeof legacyVersion !== 'function') {
      throw new SettingsError('invalid-definition', '`legacyVersion` must be a function that returns a version.');
    }
    this.#root = root;
    this.#legacyVersion = legacyVersion;
    this.#steps = Object.entries(migrations);
    for (const [version, migration] of this.#steps) assertUsable(version, migration);
    this.#steps.sort(([one], [other]) => compareVersions(one, other));
    this.versions = this.#steps.map(([version]) => version);
    this.latest = this.versions.at(-1) ?? FIRST_VERSION;
  }

  /** How far the data has been migrated. Undefined when its `$version` makes no sense. May throw a `MigrationError`. */
  versionOf(data: PlainObject): string | undefined {
    // Nearly every start finds this, and then need not load semver.
    if (data.$version === this.latest) return this.latest;
    if (data.$version !== undefined) return toVersion(data.$version);
    // The app's own number, and electron-store's record of the app's version, may lie above the last migration.
    const named = this.#askLegacyVersion(data) ?? electronStoreVersionOf(data) ?? FIRST_VERSION;
    return this.upTo(named).at(-1) ?? FIRST_VERSION;
  }

  /** Whether the data says by itself that it is at the latest version. */
  isStamped(data: PlainObject): boolean {
    return (data.$version !== undefined || !this.#legacyVersion) && this.versionOf(data) === this.latest;
  }

  /** `data` with the latest `$version`, which goes first when it is new. */
  stamp(data: PlainObject): PlainObject {
    if (data.$version === this.latest) return data;
    return '$version' in data ? { ...data, $version: this.latest } : { $version: this.latest, ...data };
  }

  upTo(version: string): string[] {
    return this.versions.filter((key) => compareVersions(key, version) <= 0);
  }

  isNewer(version: string): boolean {
    return compareVersions(version, this.latest) > 0;
  }

  /** A migrated copy of `data`. `afterStep` gets a copy after each migration. Throws a `MigrationError`. */
  run(
    data: PlainObject,
    from: string,
    warn: (line: string) => void,
    afterStep?: (data: PlainObject) => void,
  ): PlainObject {
    let text = JSON.stringify(data);
    for (const [version, migration] of this.#steps) {
      if (compareVersions(version, from) <= 0) continue;
      try {
        text = this.#runStep(migration, text, (predicate) => warn(`The migration ${version} ${predicate}`));
      } catch (error) {
        throw new MigrationError(version, error);
      }
      afterStep?.(JSON.parse(text));
    }
    return this.stamp(JSON.parse(text));
  }

  /** For the log. Old releases of electron-store recorded their own version when they could not find the app's. */
  warningsAbout(data: PlainObject, appVersion: string | undefined): string[] {
    if (data.$version !== undefined) return [];
    const [recorded, app] = [electronStoreVersionOf(data), toVersion(appVersion)];
    if (!recorded || !app || compareVersions(recorded, app) <= 0 || this.#askLegacyVersion(data)) return [];
    return [
      `electron-store recorded the version ${recorded}, which is above the app's own ${app}, so no migration up to it runs. If that is wrong, name the file's version with \`legacyVersion\` in defineSettings().`,
    ];
  }

  /** Each step starts from JSON text, so that it sees just what a file would give it. */
  #runStep(migration: Migration, text: string, warn: (predicate: string) => void): string {
    const { data, result } = runOnStoredValues<unknown>(JSON.parse(text), this.#root, migration, warn);
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new Error('it returned a promise, but must be synchronous.');
    }
    // What a step has put in by changing an object in place may be no JSON.
    const migrated = JSON.stringify(data, (_key, value: unknown) =>
      typeof value === 'bigint' || value instanceof Set || value instanceof Map ? toPlainJson(value) : value,
    );
    if (isPlainObject(result) && migrated === text) {
      warn('changed nothing, and the object that it returned is ignored. Pass new values to stored.replace().');
    }
    return migrated;
  }

  #askLegacyVersion(data: PlainObject): string | undefined {
    if (!this.#legacyVersion) return undefined;
    try {
      const { result } = runOnStoredValues(copyJson(data), this.#root, this.#legacyVersion, () => {});
      const version = toVersion(result);
      if (version || result === undefined) return version;
      throw new Error('it must return a version such as "4.0.0", or undefined.');
    } catch (error) {
      throw new MigrationError(this.latest, error, '`legacyVersion`');
    }
  }
}

function assertUsable(version: string, migration: unknown): void {
  const refusal = (predicate: string): SettingsError =>
    new SettingsError('invalid-definition', `The migration ${JSON.stringify(version)} ${predicate}`);
  if (!isVersion(version) || compareVersions(version, FIRST_VERSION) <= 0) {
    throw refusal('needs a semver version above 0.0.0 as its key, such as "2.0.0". Ranges are not taken.');
  }
  if (typeof migration !== 'function') throw refusal('must be a function.');
  if (migration.constructor.name !== 'Function')
    throw refusal('must be synchronous: settings open before the app is ready.');
}

/**
 * How far electron-store has migrated the data. If a later migration has failed, its record stops at the last range that
 * ran: version 8 has that range in place of the version, and version 12 lists it beside an older version.
 */
function electronStoreVersionOf(data: PlainObject): string | undefined {
  const record = getIn(data, ['__internal__', 'migrations']);
  const recorded = [getIn(record, ['version']), getIn(record, ['completedRanges'])].flat();
  const versions = recorded.flatMap((entry) => (typeof entry === 'string' && lowestVersionOf(branchIn(entry))) || []);
  return versions.sort(compareVersions).at(-1);
}

/** Version 12 lists a range with alternatives as JSON: `["1.x || 3.x", "the alternative that ran"]`. */
function branchIn(entry: string): string {
  return /^\[".*","(.*)"\]$/.exec(entry)?.[1] ?? entry;
}
