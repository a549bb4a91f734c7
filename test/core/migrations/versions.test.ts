import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { cleanVersion, compareVersions, startOfRange } from '../../../src/core/migrations/versions.ts';

const RUNS = { seed: 1, numRuns: 5000 };
const joined = (part, separator, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const glued = (...parts) => fc.tuple(...parts).map((all) => all.join(''));

const number = fc.constantFrom(0, 1, 2, 10);
const identifier = fc.constantFrom('0', '2', '10', 'alpha', 'beta', 'RC', '1a', '-', 'a-b');
const prerelease = fc.oneof(
  fc.constant(''),
  joined(identifier, '.', 3).map((text) => `-${text}`),
);
const versionOf = (major) =>
  glued(
    fc.tuple(major, number, number).map((all) => all.join('.')),
    prerelease,
  );
const version = versionOf(number);

test('a version is read as semver reads it', () => {
  const stray = fc.constantFrom('', '', '', 'v', 'V', '=', ' ', '0', '.', '.01', '-', '+', '+b.01', '_', 'é', '\n');
  const huge = fc.constantFrom('9007199254740991.0.0', '9007199254740992.0.0', `1.0.0-${'a'.repeat(250)}`, '1.2');
  const text = glued(stray, fc.oneof(version, version, huge), stray, stray);
  fc.assert(
    fc.property(text, (given) => void expect(cleanVersion(given)).toBe(semver.valid(given) ?? undefined)),
    RUNS,
  );
});

test('versions are in the order that semver gives them', () => {
  const sameNumbers = prerelease.map((text) => `1.0.0${text}`);
  const either = fc.oneof(version, sameNumbers);
  fc.assert(
    fc.property(either, either, (one, other) => {
      expect(Math.sign(compareVersions(one, other))).toBe(semver.compare(one, other));
    }),
    RUNS,
  );
});

test('a range that some version meets starts where semver says', () => {
  const partial = fc.oneof(
    versionOf(fc.constantFrom(1, 2, 10)),
    fc.constantFrom('1', '2.1', '1.x', '1.2.*', '0.3', '2.X.x'),
  );
  const operator = fc.constantFrom('', 'v', '=', '>', '>=', '>= ', '<', '<=', '~', '~>', '^', '^ ');
  const bounds = fc.oneof(
    joined(glued(operator, partial), ' ', 2),
    glued(partial, fc.constant(' - '), partial),
    fc.constant('*'),
  );
  const met = bounds.filter((range) => semver.minVersion(range) !== null);
  fc.assert(
    fc.property(joined(met, ' || ', 2), (range) => {
      expect(startOfRange(range)).toBe(semver.minVersion(range).version);
    }),
    RUNS,
  );
});

test.each(['latest', '>=two', '1.2.3.4', '>=1 || soon', '>>1'])('%s is no range', (text) => {
  expect(startOfRange(text)).toBeUndefined();
});
