import { expect, test } from 'vitest';
import { observe } from '../../../src/main/windows/observation.ts';

const rect = (x, y, width, height) => ({ x, y, width, height });
const screen = rect(0, 0, 2560, 1440);
const GIVEN = rect(1122, 160, 562, 401);

/** The bounds to save after each of `reports` has come to rest. The first `arriving` come just after the launch. */
function savedAfter(reports, arriving = 0) {
  const state = { maximized: false, fullScreen: false };
  let seen = { placement: { bounds: GIVEN, ...state }, reported: GIVEN };
  for (const [index, bounds] of reports.entries()) {
    const burst = [{ bounds, normalBounds: bounds, ...state }];
    seen = observe(seen, burst, [{ bounds: screen, workArea: screen }], index < arriving);
  }
  return seen.placement.bounds;
}

test("a window manager's padding at the launch is not saved, nor is the rounding of a later move", () => {
  expect(savedAfter([rect(1123, 180, 566, 430)], 1)).toEqual(GIVEN);
  expect(savedAfter([rect(1123, 180, 566, 430), rect(300, 200, 567, 429)], 1)).toEqual({ ...GIVEN, x: 300, y: 200 });
});

test('a slow window manager that shows another size first does not make the window grow', () => {
  expect(savedAfter([rect(1121, 160, 565, 404), rect(1520, 324, 563, 402)], 1)).toEqual({ ...GIVEN, x: 1520, y: 324 });
});

test('a resize in steps of one pixel adds up', () => {
  const steps = [1, 2, 3, 4].map((more) => ({ ...GIVEN, width: GIVEN.width + more }));
  expect(savedAfter(steps)).toEqual(steps.at(-1));
});
