import { requireCompare, requireMinVersion, requireValid } from './lazy.ts';

/** The version of a file that has been through no migration. */
export const FIRST_VERSION = '0.0.0';

/** Sorts versions, lowest first. */
export function compareVersions(one: string, other: string): number {
  return requireCompare()(one, other);
}

/** Whether the text is a version as `$version` has it: with no "v" before it, and no build after it. */
export function isVersion(text: string): boolean {
  return requireValid()(text) === text;
}

/** Typed by hand or read from an INI file, "2.0.0" may have become 2 or "2.0". Undefined for what is no version. */
export function toVersion(given: unknown): string | undefined {
  const text = typeof given === 'object' ? '' : String(given).trim();
  const valid = requireValid();
  return valid(text) ?? valid(`${text}.0`) ?? valid(`${text}.0.0`) ?? undefined;
}

/** A version, or the lowest one in a range such as ">=2.1 <3". Undefined for what is neither. */
export function lowestVersionOf(range: string): string | undefined {
  const version = requireValid()(range);
  if (version) return version;
  const minVersion = requireMinVersion();
  try {
    return minVersion(range)?.version;
  } catch {
    return undefined;
  }
}
