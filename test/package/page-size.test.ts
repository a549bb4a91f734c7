import { expect, test } from 'vitest';
import { pageSize, RENDERER_BUDGET } from '../../bench/page-size.mjs';

test('/renderer is within 5 kB gzipped, and a page that only connects ships less', () => {
  const whole = pageSize('renderer').bytes;
  expect(whole).toBeLessThanOrEqual(RENDERER_BUDGET);
  expect(pageSize('renderer', '{ connectSettings }').bytes).toBeLessThan(whole - 300);
});

test.each(['renderer', 'react', 'vue', 'svelte', 'panel', 'secrets'])(
  '/%s pulls in neither zod nor any other package',
  (entry) => {
    expect(pageSize(entry).inputs.filter((input) => input.includes('node_modules'))).toEqual([]);
  },
);
