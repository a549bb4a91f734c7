import { SettingsError } from '../../shared/errors.ts';
import { type Fields, getIn, isPlainObject } from '../../shared/values.ts';
import type { GroupField } from '../schema/fields.ts';
import { copyJson, toPlainJson } from '../schema/plain-json.ts';
import { editStored, type StoredValues } from './stored-values.ts';
import { cleanVersion, compareVersions, FIRST_VERSION, startOfRange } from './versions.ts';

export type Migration = (stored: StoredValues) => void;

/** Names the version of a file that has no `$version`, or leaves that to the usual rule. */
export type LegacyVersion = (stored: StoredValues) => string | number | undefined;

export { FIRST_VERSION };

export class MigrationError extends SettingsError {
  readonly version: string;

  constructor(version: string, cause: unknown, what = `The migration ${version}`) {
    super('migration-failed', `${what} failed: ${describe(cause)}`);
    this.version = version;
    this.cause = cause;
  }
}

function describe(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : typeof thrown === 'object' ? 'it threw an object.' : String(thrown);
}

export function isVersion(text: string): boolean {
  return cleanVersion(text) === text;
}

export class Migrations {
  /** The keys, lowest first. */
  readonly versions: readonly string[];
  /** The `$version` of the files that this app writes. */
  readonly latest: string;
  readonly #steps: [version: string, migration: Migration][];
  readonly #root: GroupField;
  readonly #legacyVersion: LegacyVersion | undefined;

  constructor(migrations: Readonly<Record<string, Migration>>, root: GroupField, legacyVersion?: LegacyVersion) {
    if (legacyVersion !== undefined && typeof legacyVersion !== 'function')
      throw new SettingsError('invalid-definition', '`legacyVersion` must be a function that returns a version.');
    this.#root = root;
    this.#legacyVersion = legacyVersion;
    this.#steps = Object.entries(migrations);
    for (const [version, migration] of this.#steps) {
      const refuse = (reason: string): never => {
        throw new SettingsError('invalid-definition', `The migration ${JSON.stringify(version)} ${reason}`);
      };
      if (!isVersion(version) || compareVersions(version, FIRST_VERSION) <= 0) {
        refuse('needs a semver version above 0.0.0 as its key, such as "2.0.0". Ranges are not taken.');
      }
      if (typeof migration !== 'function') refuse('must be a function.');
      if (migration.constructor.name !== 'Function')
        refuse('must be synchronous: settings open before the app is ready.');
    }
    this.#steps.sort(([one], [other]) => compareVersions(one, other));
    this.versions = this.#steps.map(([version]) => version);
    this.latest = this.versions.at(-1) ?? FIRST_VERSION;
  }

  /** How far a file's data has been migrated. Undefined when its `$version` makes no sense. Throws a `MigrationError`. */
  versionOf(data: Fields): string | undefined {
    if (data.$version !== undefined) return toVersion(data.$version);
    // The app's own number, and electron-store's record of the app's version, may lie above the last migration.
    return this.upTo(this.#askApp(data) ?? recordedIn(data) ?? FIRST_VERSION).at(-1) ?? FIRST_VERSION;
  }

  /** Whether the data says by itself that it is at this app's version. */
  isStamped(data: Fields): boolean {
    if (data.$version !== undefined) return toVersion(data.$version) === this.latest;
    return !this.#legacyVersion && this.versionOf(data) === this.latest;
  }

  upTo(version: string): string[] {
    return this.versions.filter((key) => compareVersions(key, version) <= 0);
  }

  /** For the log. Old electron-store releases recorded their own version when they could not find the app's. */
  doubtsAbout(data: Fields, appVersion: string | undefined): string[] {
    const [recorded, app] = [recordedIn(data), toVersion(appVersion)];
    if (data.$version !== undefined || !recorded || !app || compareVersions(recorded, app) <= 0 || this.#askApp(data))
      return [];
    return [
      `electron-store recorded the version ${recorded}, which is above the app's own ${app}, so no migration up to it runs. If that is wrong, name the file's version with \`legacyVersion\` in defineSettings().`,
    ];
  }

  isNewer(version: string): boolean {
    return compareVersions(version, this.latest) > 0;
  }

  /** A migrated copy of `data`, which itself is not touched. Throws a `MigrationError`. */
  run(data: Fields, from: string, onDoubt: (doubt: string) => void, afterStep?: (draft: Fields) => void): Fields {
    let text = JSON.stringify(data);
    for (const [version, migration] of this.#steps) {
      if (compareVersions(version, from) <= 0) continue;
      try {
        const before = text;
        const [result, changed]: [unknown, Fields] = editStored(JSON.parse(text), this.#root, migration);
        // What a step has put in by changing an object in place may be no JSON.
        text = JSON.stringify(changed, (_key, value: unknown) =>
          typeof value === 'bigint' || value instanceof Set || value instanceof Map ? toPlainJson(value) : value,
        );
        if (result instanceof Promise) {
          result.catch(() => {});
          throw new Error('it returned a promise, but must be synchronous.');
        }
        if (isPlainObject(result) && text === before) {
          onDoubt(
            `The migration ${version} changed nothing, and the object that it returned is ignored. Pass new values to stored.replace().`,
          );
        }
      } catch (error) {
        throw new MigrationError(version, error);
      }
      afterStep?.(JSON.parse(text));
    }
    return this.stamp(JSON.parse(text));
  }

  /** `data` with this app's `$version`, which goes first when it is new. */
  stamp(data: Fields): Fields {
    if (data.$version === this.latest) return data;
    return '$version' in data ? { ...data, $version: this.latest } : { $version: this.latest, ...data };
  }

  #askApp(data: Fields): string | undefined {
    try {
      const answer = this.#legacyVersion && editStored(copyJson(data), this.#root, this.#legacyVersion)[0];
      const version = toVersion(answer);
      if (version || answer === undefined) return version;
      throw new Error('it must return a version such as "4.0.0", or undefined.');
    } catch (error) {
      throw new MigrationError(this.latest, error, '`legacyVersion`');
    }
  }
}

/** Typed by hand or read from INI, "2.0.0" may have become 2 or "2.0". */
function toVersion(given: unknown): string | undefined {
  const written = typeof given === 'object' ? '' : String(given).trim();
  return cleanVersion(written) ?? cleanVersion(`${written}.0`) ?? cleanVersion(`${written}.0.0`);
}

/** What electron-store has recorded: a version or, after a migration under a range, that range. */
function recordedIn(data: Fields): string | undefined {
  const recorded = getIn(data, ['__internal__', 'migrations', 'version']);
  return typeof recorded === 'string' ? (cleanVersion(recorded) ?? startOfRange(recorded)) : undefined;
}
