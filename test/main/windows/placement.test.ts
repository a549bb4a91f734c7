import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { choosePlacement, withLatest } from '../../../src/main/windows/placement.ts';

const rect = (x, y, width, height) => ({ x, y, width, height });
const monitor = (id, bounds) => ({ id, bounds, workArea: { ...bounds, height: bounds.height - 40 } });
const normal = (bounds) => ({ bounds, maximized: false, fullScreen: false });
const size = (width, height) => ({ width, height });
const SIZES = { initial: size(900, 600), min: size(1, 1), max: size(100_000, 100_000) };

const laptop = monitor(1, rect(0, 0, 1440, 900));
const big = monitor(2, rect(1440, 0, 2560, 1440));
const left = monitor(3, rect(-1920, -200, 1920, 1080));
const carried = (bounds, before, now, sizes = SIZES) =>
  choosePlacement(withLatest([], normal(bounds), before), now, sizes).bounds;

describe('the placement rule', () => {
  test('centres a new window on the primary monitor, no larger than its work area', () => {
    expect(choosePlacement([], [laptop, big], SIZES)).toEqual(normal(rect(270, 130, 900, 600)));
    expect(choosePlacement([], [laptop], { ...SIZES, initial: size(3000, 2000) }).bounds).toEqual(
      rect(0, 32, 1440, 828),
    );
  });

  test.each([
    ['at negative coordinates', rect(-1500, -150, 800, 600), [laptop, left]],
    ['across two monitors', rect(900, 100, 1800, 700), [laptop, big]],
    ['half over an edge', rect(-400, 500, 800, 600), [laptop]],
    ['snapped, with invisible borders', rect(-7, -7, 734, 874), [laptop]],
  ])('leaves a window %s', (_, bounds, monitors) => {
    expect(carried(bounds, monitors, monitors)).toEqual(bounds);
  });

  test('leaves a window across two monitors when a third comes, and gathers it when one of the two goes', () => {
    const across = rect(900, 100, 1000, 700);
    expect(carried(across, [laptop, big], [laptop, big, left])).toEqual(across);
    expect(carried(across, [laptop, big], [laptop])).toEqual(rect(440, 100, 1000, 700));
  });

  test('brings a window from a lost monitor to the same position on the primary, shrunk if need be', () => {
    expect(carried(rect(1540, 80, 800, 600), [laptop, big], [laptop, left])).toEqual(rect(100, 80, 800, 600));
    expect(carried(rect(1540, 80, 2400, 1300), [laptop, big], [laptop])).toEqual(rect(0, 32, 1440, 828));
  });

  test('follows a monitor that has moved, by id or else by size', () => {
    const bounds = rect(1540, 80, 800, 600);
    const moved = rect(-2560, -300, 2560, 1440);
    expect(carried(bounds, [laptop, big], [laptop, monitor(2, moved)])).toEqual(rect(-2460, -220, 800, 600));
    expect(carried(bounds, [laptop, big], [laptop, monitor(99, moved)])).toEqual(rect(-2460, -220, 800, 600));
  });

  test('stays on its own of two equal monitors when the other becomes the primary', () => {
    const at = (id, x) => monitor(id, rect(x, 0, 1920, 1080));
    expect(carried(rect(100, 80, 800, 600), [at(1, 0), at(2, 1920)], [at(2, 0), at(1, -1920)]).x).toBe(-1820);
  });

  test('fits a monitor that has become smaller', () => {
    const smaller = monitor(99, rect(1440, 0, 1280, 720));
    expect(carried(rect(3000, 700, 900, 700), [laptop, big], [laptop, smaller])).toEqual(rect(1820, 32, 900, 648));
  });

  test('frees a title bar from under a bar that has moved to the top', () => {
    const barOnTop = { ...laptop, workArea: rect(0, 60, 1440, 840) };
    expect(carried(rect(100, 0, 800, 600), [laptop], [barOnTop])).toEqual(rect(100, 92, 800, 600));
  });

  test('keeps the top left corner in reach of a window that cannot shrink enough', () => {
    const sizes = { ...SIZES, min: size(1600, 1000) };
    expect(carried(rect(1540, 80, 2000, 1200), [laptop, big], [laptop], sizes)).toEqual(rect(0, 32, 1600, 1000));
  });

  test('applies limits that are newer than the saved size', () => {
    const sizes = { ...SIZES, min: size(500, 1), max: size(2000, 400) };
    expect(carried(rect(50, 50, 300, 600), [laptop], [laptop], sizes)).toEqual(rect(50, 50, 500, 400));
  });

  test('remembers each arrangement, whatever the order and ids of its monitors', () => {
    const docked = { bounds: rect(2000, 100, 1500, 1000), maximized: false, fullScreen: true };
    const alone = { bounds: rect(10, 50, 700, 500), maximized: true, fullScreen: false };
    const saved = withLatest(withLatest([], docked, [laptop, big]), alone, [laptop]);
    expect(choosePlacement(saved, [monitor(1, big.bounds), monitor(2, laptop.bounds)], SIZES)).toEqual(docked);
    expect(choosePlacement(saved, [laptop], SIZES)).toEqual(alone);
    expect(choosePlacement(saved, [laptop, left], SIZES)).toEqual(alone);
  });

  test('keeps the latest eight arrangements, each once', () => {
    let saved = [];
    for (const width of [1, 2, 3, 4, 5, 6, 7, 8, 2, 9]) {
      saved = withLatest(saved, normal(rect(0, 0, 500, 400)), [monitor(1, rect(0, 0, width * 1000, 900))]);
    }
    expect(saved.map((entry) => entry.monitors[0].bounds.width / 1000)).toEqual([9, 2, 8, 7, 6, 5, 4, 3]);
  });
});

describe('over random monitor layouts', () => {
  const between = (min, max) => fc.integer({ min, max });
  const anyMonitor = fc.record({
    id: between(1, 5),
    shape: fc.constantFrom([800, 600], [1280, 720], [1920, 1080], [1080, 1920], [1707, 960], [3840, 2160]),
    side: fc.constantFrom('left', 'right', 'above', 'below'),
    slide: fc.oneof(fc.constant(0), between(-500, 500)),
    bars: fc.tuple(...Array(4).fill(fc.constantFrom(0, 0, 25, 48, 90))),
  });
  // Each monitor lies beyond all the earlier ones on one side, so none overlap.
  const layout = fc.array(anyMonitor, { minLength: 1, maxLength: 4 }).map((specs) => {
    const monitors = [];
    for (const { id, shape, side, slide, bars } of specs) {
      const [width, height] = shape;
      const all = monitors.map(({ bounds }) => bounds);
      const corners = {
        left: [Math.min(...all.map((r) => r.x)) - width, slide],
        right: [Math.max(...all.map((r) => r.x + r.width)), slide],
        above: [slide, Math.min(...all.map((r) => r.y)) - height],
        below: [slide, Math.max(...all.map((r) => r.y + r.height))],
      };
      const [x, y] = all.length ? corners[side] : [0, 0];
      const workArea = rect(x + bars[0], y + bars[1], width - bars[0] - bars[2], height - bars[1] - bars[3]);
      monitors.push({ id, bounds: rect(x, y, width, height), workArea });
    }
    return monitors;
  });
  const anySize = fc.tuple(between(16, 5000), between(16, 3000));
  const anySizes = fc.oneof(
    anySize.map((initial) => ({ ...SIZES, initial: size(...initial) })),
    fc.tuple(anySize, anySize, anySize).map(([initial, min, more]) => ({
      initial: size(...initial),
      min: size(...min),
      max: size(min[0] + more[0], min[1] + more[1]),
    })),
  );
  const anyPlacement = fc.record({
    bounds: fc.tuple(between(-5000, 5000), between(-3000, 3000), anySize).map((parts) => rect(...parts.flat())),
    maximized: fc.boolean(),
    fullScreen: fc.boolean(),
  });
  const history = fc
    .array(fc.tuple(anyPlacement, layout), { maxLength: 3 })
    .map((entries) => entries.reduce((saved, [placement, monitors]) => withLatest(saved, placement, monitors), []));
  const check = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 2000 });

  const inside = (area, x, y) => x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
  /** Walks along the title bar, and counts the points at which a pointer could take hold of it. */
  const grip = ({ x, y, width, height }, monitors) => {
    const points = Array.from({ length: width }, (_, offset) => x + offset);
    const row = y + Math.min(20, height - 1);
    return points.filter((point) => monitors.some(({ workArea }) => inside(workArea, point, row))).length;
  };

  test('the title bar is always in reach, and the size within its limits', () => {
    check(history, anyPlacement, layout, anySizes, fc.boolean(), (earlier, placement, monitors, sizes, known) => {
      const { bounds } = choosePlacement(known ? withLatest(earlier, placement, monitors) : earlier, monitors, sizes);
      expect(Object.values(bounds).every(Number.isInteger)).toBe(true);
      expect(grip(bounds, monitors)).toBeGreaterThanOrEqual(Math.min(100, bounds.width));
      for (const side of ['width', 'height']) {
        expect(bounds[side]).toBeGreaterThanOrEqual(sizes.min[side]);
        expect(bounds[side]).toBeLessThanOrEqual(sizes.max[side]);
      }
    });
  });

  test('a window in reach is unchanged when the layout is, whatever other layout came between', () => {
    const shares = fc.tuple(...Array(4).fill(between(0, 1000)));
    check(layout, fc.nat(), shares, anyPlacement, layout, (monitors, index, [x, y, width, height], state, other) => {
      const { workArea: area } = monitors[index % monitors.length];
      const across = (share) => Math.floor((share / 1000) * (area.width - 100));
      const down = (share) => Math.floor((share / 1000) * (area.height - 32));
      // Its corner is in a work area. The rest may hang over an edge or lie on other monitors.
      const bounds = rect(area.x + across(x), area.y + down(y), 100 + across(width), 32 + down(height));
      let saved = withLatest([], { ...state, bounds }, monitors);
      expect(choosePlacement(saved, monitors, SIZES)).toEqual({ ...state, bounds });
      saved = withLatest(saved, choosePlacement(saved, other, SIZES), other);
      fc.pre(saved.length === 2);
      expect(choosePlacement(saved, monitors, SIZES)).toEqual({ ...state, bounds });
    });
  });

  test('a result that is saved comes back as it is', () => {
    check(history, layout, anySizes, (saved, monitors, sizes) => {
      const first = choosePlacement(saved, monitors, sizes);
      expect(choosePlacement(withLatest(saved, first, monitors), monitors, sizes)).toEqual(first);
    });
  });

  test('a window whose monitor is gone lands wholly inside a work area', () => {
    check(anyPlacement, layout, (placement, monitors) => {
      const gone = monitor(99, { ...placement.bounds, width: 5001, height: 3001 });
      const { x, y, width, height } = choosePlacement(withLatest([], placement, [gone]), monitors, SIZES).bounds;
      const holds = ({ workArea }) => inside(workArea, x, y) && inside(workArea, x + width - 1, y + height - 1);
      expect(monitors.some(holds)).toBe(true);
    });
  });
});
