import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cascade } from '../../../src/main/windows/cascade.ts';

const workArea = { x: -1920, y: 40, width: 1920, height: 1040 };
const monitors = [{ bounds: { ...workArea, y: 0, height: 1080 }, workArea }];

test('ten windows of one name each get a corner of their own, inside the work area', () => {
  const between = (min, max) => fc.integer({ min, max });
  const anyBounds = fc.record({
    x: between(-2100, -200),
    y: between(40, 900),
    width: between(200, 1200),
    height: between(100, 640),
  });
  const holds = (first) => {
    const open = [first];
    while (open.length < 10) open.push(cascade(first, open, monitors));
    expect(new Set(open.map(({ x, y }) => `${x},${y}`)).size).toBe(10);
    for (const { x, y, width, height } of open.slice(1)) {
      expect([width, height]).toEqual([first.width, first.height]);
      expect(x >= -1920 && x + width <= 0 && y >= 40 && y + height <= 1080).toBe(true);
    }
  };
  fc.assert(fc.property(anyBounds, holds), { seed: 4, numRuns: 500 });
});

test('a window stays where it is if that is free, or if the work area has no other position', () => {
  const bounds = { x: -1000, y: 100, width: 600, height: 400 };
  expect(cascade(bounds, [{ ...bounds, x: -900 }], monitors)).toBe(bounds);
  const filling = { ...workArea, y: 72, height: 1008 };
  expect(cascade(filling, [filling], monitors)).toBe(filling);
});
