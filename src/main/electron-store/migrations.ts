// Which migrations are due, by electron-store's rules, and its record of those that have run.
import { getIn, isPlainObject, type PlainObject } from '../../shared/values.ts';
import { requireSemver } from './lazy.ts';
import type { MigrationContext } from './types.ts';

export interface Step {
  /** The key in `migrations`: a version or a range. */
  readonly key: string;
  readonly context: MigrationContext;
}

export function assertMigrations(migrations: unknown, version: string | undefined): asserts version is string {
  const isObject = typeof migrations === 'object' && migrations !== null && !Array.isArray(migrations);
  if (!isObject || !Object.values(migrations).every((step) => typeof step === 'function'))
    throw new TypeError('The `migrations` option must be an object with a function for each version.');
  if (!version) throw new Error('Please specify the `projectVersion` option.');
  if (isRange(version))
    throw new Error(`The \`projectVersion\` option must be a valid semantic version, got \`${version}\``);
}

/** The steps from the recorded version to `target`. Version 8 runs them as they are listed, and 12 by version. */
export function stepsDue(keys: readonly string[], record: unknown, target: string, isVersion8: boolean): Step[] {
  const semver = requireSemver();
  const recorded = recordedVersion(record);
  const isDue = (key: string): boolean => {
    if (!isRange(key)) return semver.lte(key, target) && (!recorded || semver.gt(key, recorded));
    if (!semver.satisfies(target, key) || completedRanges(record).includes(rangeMarker(key, target))) return false;
    return !recorded || (semver.gt(target, recorded) && !semver.satisfies(recorded, key));
  };
  const versionOf = (key: string): string =>
    isRange(key) && !isVersion8 ? (semver.minVersion(matchingBranch(key, target))?.version ?? target) : key;

  const due = keys.filter(isDue);
  if (!isVersion8) due.sort((one, other) => semver.compare(versionOf(one), versionOf(other)));
  const versions = due.map(versionOf);
  return due.map((key, index) => ({
    key,
    context: {
      fromVersion: versions[index - 1] ?? recorded ?? '0.0.0',
      toVersion: versionOf(key),
      finalVersion: target,
      versions: [...versions],
    },
  }));
}

/** The record after the migration `key` has run on the way to `target`. */
export function withStep(record: unknown, key: string, target: string): unknown {
  if (!isRange(key)) return withVersion(record, key);
  return withEntry(record, 'completedRanges', [...completedRanges(record), rangeMarker(key, target)]);
}

/** The record at `version`. It never goes back, or the migrations in between would run again. */
export function withVersion(record: unknown, version: string): unknown {
  const recorded = recordedVersion(record);
  const isExact = recorded === getIn(record, ['migrations', 'version']);
  if (recorded && isExact && requireSemver().lte(version, recorded)) return record;
  return withEntry(record, 'version', recorded && requireSemver().lt(version, recorded) ? recorded : version);
}

function withEntry(record: unknown, key: string, value: unknown): PlainObject {
  const fieldsOf = (object: unknown): PlainObject => (isPlainObject(object) ? object : {});
  return { ...fieldsOf(record), migrations: { ...fieldsOf(getIn(record, ['migrations'])), [key]: value } };
}

/** Version 8 records a range if the migration after it fails. The file is then at least where that range starts. */
function recordedVersion(record: unknown): string | undefined {
  const semver = requireSemver();
  const recorded = getIn(record, ['migrations', 'version']);
  if (typeof recorded !== 'string') return undefined;
  if (!isRange(recorded)) return recorded;
  return semver.validRange(recorded) ? semver.minVersion(recorded)?.version : undefined;
}

function completedRanges(record: unknown): unknown[] {
  const ranges = getIn(record, ['migrations', 'completedRanges']);
  return Array.isArray(ranges) ? ranges : [];
}

function isRange(key: string): boolean {
  return requireSemver().valid(key) === null;
}

/** Of a range with alternatives, such as "1.x || 3.x", the one that `version` is in. Any other range is its own branch. */
function matchingBranch(range: string, version: string): string {
  const semver = requireSemver();
  const branches = new semver.Range(range).set.map((comparators) => comparators.join(' '));
  return (branches.length > 1 && branches.find((branch) => semver.satisfies(version, branch))) || range;
}

/** How version 12 records a range that has run. Each branch of a range runs once. */
function rangeMarker(range: string, version: string): string {
  const branch = matchingBranch(range, version);
  return branch === range ? range : JSON.stringify([range, branch]);
}
