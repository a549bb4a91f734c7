// Semantic versions, read as the `semver` package reads them. Loading that would cost every start several milliseconds.

const NUMBER = '0|[1-9]\\d*';
const IDENTIFIER = `(?:${NUMBER}|\\d*[a-zA-Z-][\\w-]*)`;
const VERSION = new RegExp(
  `^v?((?:(?:${NUMBER})\\.){2}(?:${NUMBER})(?:-${IDENTIFIER}(?:\\.${IDENTIFIER})*)?)(?:\\+[\\w-]+(?:\\.[\\w-]+)*)?$`,
);
/** One bound of a range: its operator, up to three numbers, and the wildcards or prerelease after them. */
const BOUND = /^([<>]?=?|~>?|\^)v?(?:(\d+(?:\.\d+){0,2})(?:(?:\.[xX*]){1,2}|([-+].+))?|[xX*](?:\.[xX*]){0,2})$/;
const MAX_LENGTH = 256;

export const FIRST_VERSION = '0.0.0';

/** The version without a leading "v" or a build, or undefined if it is none. */
export function cleanVersion(text: string): string | undefined {
  const version = text.length > MAX_LENGTH || text.includes('_') ? undefined : VERSION.exec(text.trim())?.[1];
  return version && split(version).numbers.every(Number.isSafeInteger) ? version : undefined;
}

/** Sorts clean versions, lowest first. */
export function compareVersions(one: string, other: string): number {
  const [left, right] = [split(one), split(other)];
  const isRelease = ({ prerelease }: typeof left): number => Number(prerelease.length === 0);
  return (
    compareParts(left.numbers, right.numbers) ||
    isRelease(left) - isRelease(right) ||
    compareParts(left.prerelease, right.prerelease)
  );
}

/** Where a range such as ">=2.1 <3" starts, or undefined if it is none. */
export function startOfRange(range: string): string | undefined {
  const starts: string[] = [];
  for (const alternative of range.split('||')) {
    const bounds = alternative.replace(/\s-\s+/, ' <=').match(/(?:[<>=~^]+\s*)?\S+/g) ?? [];
    const lowest = bounds.map((bound) => startOfBound(bound.replace(/\s+/, '')));
    if (!lowest.every((version) => version !== undefined)) return undefined;
    starts.push(lowest.sort(compareVersions).at(-1) ?? FIRST_VERSION);
  }
  return starts.sort(compareVersions)[0];
}

function startOfBound(bound: string): string | undefined {
  const [isBound, operator, given, suffix = ''] = BOUND.exec(bound) ?? [];
  if (!isBound) return undefined;
  if (!given || operator?.startsWith('<')) return FIRST_VERSION;
  const numbers = given.split('.').map(Number);
  const isPrerelease = suffix.startsWith('-');
  if (operator === '>' && !isPrerelease) numbers.push((numbers.pop() as number) + 1);
  const version = cleanVersion([...numbers, 0, 0].slice(0, 3).join('.') + suffix);
  return version && operator === '>' && isPrerelease ? `${version}.0` : version;
}

type Part = number | string;

function split(version: string): { numbers: Part[]; prerelease: Part[] } {
  const [numbers = '', prerelease] = version.split(/-(.*)/);
  const partsOf = (text: string): Part[] => text.split('.').map((part) => (/^\d+$/.test(part) ? Number(part) : part));
  return { numbers: partsOf(numbers), prerelease: prerelease ? partsOf(prerelease) : [] };
}

/** The first difference decides, and numbers come before words. With none, the shorter comes first. */
function compareParts(left: Part[], right: Part[]): number {
  const index = left.findIndex((part, at) => part !== right[at]);
  const [one, other] = [left[index], right[index]];
  if (one === undefined || other === undefined) return left.length - right.length;
  if (typeof one !== typeof other) return typeof one === 'number' ? -1 : 1;
  return one < other ? -1 : 1;
}
