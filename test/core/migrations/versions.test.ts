import { expect, test } from 'vitest';
import { compareVersions, isVersion, lowestVersionOf, toVersion } from '../../../src/core/migrations/versions.ts';

test("a migration's key is a version with nothing around it", () => {
  const texts = ['2.0.0', '2.0.0-beta.1', 'v2.0.0', '2.0.0+b1', ' 2.0.0', '2.0', '02.0.0', '>=2.0.0'];
  expect(texts.filter(isVersion)).toEqual(['2.0.0', '2.0.0-beta.1']);
});

test.each([
  [2, '2.0.0'],
  ['2.1', '2.1.0'],
  [' v2.1.3+b1 ', '2.1.3'],
  ['two', undefined],
  [null, undefined],
  [[2], undefined],
])('the $version %j is read as %s', (given, version) => {
  expect(toVersion(given)).toBe(version);
});

test('versions sort by their numbers, with a prerelease before its release', () => {
  const sorted = ['1.9.0', '1.10.0', '2.0.0-beta.2', '2.0.0-beta.10', '2.0.0'];
  expect(sorted.toReversed().sort(compareVersions)).toEqual(sorted);
});

test.each([
  ['2.1.0', '2.1.0'],
  ['>=2.1 <3', '2.1.0'],
  ['>2.1.0', '2.1.1'],
  ['^3 || 1.x', '1.0.0'],
  ['<2', '0.0.0'],
])('the range %s starts at %s', (range, version) => {
  expect(lowestVersionOf(range)).toBe(version);
});

test.each(['latest', '>=two', '1.2.3.4', '>=1 || soon', '>>1'])('%s is no range', (text) => {
  expect(lowestVersionOf(text)).toBeUndefined();
});
