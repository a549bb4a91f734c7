import compare from 'semver/functions/compare.js';
import valid from 'semver/functions/valid.js';
import { SettingsError } from '../../shared/errors.ts';
import { type Fields, getIn } from '../../shared/values.ts';
import type { GroupField } from '../schema/fields.ts';
import { editStored, type StoredValues } from './stored-values.ts';

export type Migration = (stored: StoredValues) => void;

export const FIRST_VERSION = '0.0.0';

export class MigrationError extends SettingsError {
  readonly version: string;

  constructor(version: string, cause: unknown) {
    super('migration-failed', `The migration ${version} failed: ${cause instanceof Error ? cause.message : cause}`);
    this.version = version;
    this.cause = cause;
  }
}

export class Migrations {
  /** The `$version` of the files that this app writes. */
  readonly latest: string;
  readonly #steps: [version: string, migration: Migration][];
  readonly #root: GroupField;

  constructor(migrations: Readonly<Record<string, Migration>>, root: GroupField) {
    this.#root = root;
    this.#steps = Object.entries(migrations);
    for (const [version, migration] of this.#steps) {
      const refuse = (reason: string): never => {
        throw new SettingsError('invalid-definition', `The migration ${JSON.stringify(version)} ${reason}`);
      };
      if (valid(version) !== version || compare(version, FIRST_VERSION) <= 0) {
        refuse('needs a semver version above 0.0.0 as its key, such as "2.0.0". Ranges are not taken.');
      }
      if (typeof migration !== 'function') refuse('must be a function.');
      if (migration.constructor.name !== 'Function')
        refuse('must be synchronous: settings open before the app is ready.');
    }
    this.#steps.sort(([one], [other]) => compare(one, other));
    this.latest = this.#steps.at(-1)?.[0] ?? FIRST_VERSION;
  }

  /** How far a file's data has been migrated. Undefined when its `$version` makes no sense. */
  versionOf(data: Fields): string | undefined {
    if (data.$version !== undefined) {
      // Typed by hand or read from INI, "2.0.0" may have become 2 or "2.0".
      const written = typeof data.$version === 'object' ? '' : String(data.$version).trim();
      return valid(written) ?? valid(`${written}.0`) ?? valid(`${written}.0.0`) ?? undefined;
    }
    // electron-store records the app's version, which may lie above the last migration.
    const reached = valid(getIn(data, ['__internal__', 'migrations', 'version']) as string) ?? FIRST_VERSION;
    return this.#steps.findLast(([version]) => compare(version, reached) <= 0)?.[0] ?? FIRST_VERSION;
  }

  isNewer(version: string): boolean {
    return compare(version, this.latest) > 0;
  }

  /** A migrated copy of `data`, which itself is not touched. Throws a `MigrationError`. */
  run(data: Fields, from: string): Fields {
    const draft = structuredClone(data);
    for (const [version, migration] of this.#steps) {
      if (compare(version, from) <= 0) continue;
      try {
        const result: unknown = editStored(draft, this.#root, migration);
        if (result instanceof Promise) {
          result.catch(() => {});
          throw new Error('it returned a promise, but must be synchronous.');
        }
      } catch (error) {
        throw new MigrationError(version, error);
      }
    }
    return this.stamp(draft);
  }

  /** `data` with this app's `$version`, which goes first when it is new. */
  stamp(data: Fields): Fields {
    if (data.$version === this.latest) return data;
    return '$version' in data ? { ...data, $version: this.latest } : { $version: this.latest, ...data };
  }
}
