import { expect, test } from 'vitest';
import { pageSize } from '../../bench/page-size.mjs';

test('/panel is under 25 kB gzipped', () => {
  expect(pageSize('panel').bytes).toBeLessThan(25_000);
});
