import { expect, test } from 'vitest';
import { failureOf, openStore } from '../../support/store.ts';

test('has tells whether a path has a value', () => {
  const { settings } = openStore({ zoomBySite: { a: 0 }, recentFiles: [''], anything: null });
  const paths = [
    'theme',
    'editor',
    'zoomBySite.a',
    'recentFiles.0',
    'anything',
    'zoomBySite.b',
    'zoomBySite.toString',
    'recentFiles.1',
    'lastRun',
  ];
  expect(paths.map(settings.has)).toEqual([true, true, true, true, true, false, false, false, false]);
  expect(failureOf(() => settings.has('thme')).code).toBe('unknown-path');
});
