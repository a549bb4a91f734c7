import { expect, test } from 'vitest';
import { pageSize } from '../../bench/page-size.mjs';

test('a page that connects ships under 4 kB, and bindInput adds little', () => {
  expect(pageSize('renderer', '{ connectSettings }').bytes).toBeLessThan(4000);
  expect(pageSize('renderer').bytes).toBeLessThan(4300);
});

test.each(['renderer', 'react', 'vue', 'svelte', 'panel', 'secrets'])(
  '/%s pulls in neither zod nor any other package',
  (entry) => {
    expect(pageSize(entry).inputs.filter((input) => input.includes('node_modules'))).toEqual([]);
  },
);
