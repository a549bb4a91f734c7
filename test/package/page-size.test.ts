// Sizes are in gzipped bytes, as an app's minifying bundler would ship them.
import { beforeEach, expect, test } from 'vitest';
import { pageSize } from '../../bench/page-size.mjs';
import { needs } from '../support/needs.ts';

beforeEach(() => needs('esbuild'));

test('a page that only connects ships at most 6 kB, and less than the whole of /renderer', () => {
  const connecting = pageSize('renderer', '{ connectSettings }').bytes;
  expect(connecting).toBeLessThanOrEqual(6000);
  expect(connecting).toBeLessThan(pageSize('renderer').bytes - 300);
});

test('/panel is at most 35 kB', () => {
  expect(pageSize('panel').bytes).toBeLessThanOrEqual(35_000);
});

test.each(['renderer', 'react', 'vue', 'svelte', 'panel', 'secrets'])(
  '/%s pulls in neither zod nor any other package',
  (entry) => {
    expect(pageSize(entry).inputs.filter((input) => input.includes('node_modules'))).toEqual([]);
  },
);
