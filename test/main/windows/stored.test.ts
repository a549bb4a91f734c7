// The files in test/fixtures/window-state are what releases have stored. They are never edited, and must always open.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { StateFile } from '../../../src/main/storage/state-file.ts';
import { readSizes } from '../../../src/main/windows/options.ts';
import { choosePlacement } from '../../../src/main/windows/placement.ts';
import { PlacementFile } from '../../../src/main/windows/placement-file.ts';
import { fromLegacy, fromStored } from '../../../src/main/windows/stored.ts';
import { failureOf, fileWith } from '../../support/store.ts';

const rect = (x, y, width, height) => ({ x, y, width, height });
const monitor = (bounds) => ({ bounds, workArea: bounds });
const placement = (bounds, state = {}) => ({ bounds, maximized: false, fullScreen: false, ...state });
const laptop = monitor(rect(0, 0, 1280, 800));
const docked = [laptop, monitor(rect(1280, 0, 1920, 1080))];
const { sizes } = readSizes({ width: 800, height: 600 });
const DEFAULT = placement(rect(240, 100, 800, 600));
const fixture = (name) => fs.readFileSync(new URL(`../../fixtures/window-state/${name}`, import.meta.url));

/** Opens a file as `rememberWindow` does. */
function open(content) {
  const keyed = new StateFile(fileWith('window-state.json', content), { info() {}, warn() {}, error() {} });
  onTestFinished(() => keyed.close());
  const file = new PlacementFile(keyed);
  const placeOf = (name, monitors = docked) => {
    file.adoptLegacy(name);
    return choosePlacement(file.read(name), monitors, sizes);
  };
  return { file, placeOf };
}

test('format-1.json opens, with each window and each arrangement', () => {
  const { placeOf } = open(fixture('format-1.json'));
  expect(placeOf('main')).toEqual(placement(rect(1703, 201, 1403, 801), { maximized: true }));
  expect(placeOf('main', [laptop])).toEqual(placement(rect(90, 150, 640, 480)));
  expect(placeOf('player')).toEqual(placement(rect(1500, 300, 700, 400), { fullScreen: true }));
});

test("electron-window-state's file goes to the first window that asks, unless it was forgotten", () => {
  const { placeOf } = open(fixture('electron-window-state.json'));
  expect(placeOf('main')).toEqual(placement(rect(1703, 201, 1403, 801), { maximized: true }));
  expect(placeOf('second')).toEqual(DEFAULT);

  const forgotten = open(fixture('electron-window-state.json'));
  forgotten.file.forget('main');
  expect(forgotten.placeOf('main')).toEqual(DEFAULT);
});

test('a window that electron-window-state only ever saw maximized returns to its monitor', () => {
  const { placeOf } = open({ width: 800, height: 600, isMaximized: true, displayBounds: docked[1].bounds });
  expect(placeOf('main')).toEqual(placement(rect(1840, 240, 800, 600), { maximized: true }));
});

test.each(['', '[]', 'null', '{"window:main":7}', '{"window:main":{"placements":[{"bou', '{"x":5,"width":"wide"}'])(
  '%j gives the default placement',
  (text) => expect(open(text).placeOf('main')).toEqual(DEFAULT),
);

test('whatever is stored, the bounds are ones that Electron takes, and on a monitor', () => {
  const number = fc.oneof(
    { weight: 12, arbitrary: fc.double({ min: -3000, max: 6000 }) },
    fc.integer({ min: 0, max: 4000 }),
    fc.jsonValue(),
  );
  const size = fc.oneof({ weight: 6, arbitrary: fc.integer({ min: 0, max: 110_000 }) }, number);
  const bounds = fc.record({ x: number, y: number, width: size, height: size });
  const entry = fc.record({ bounds, monitors: fc.array(fc.record({ id: fc.jsonValue(), bounds }), { maxLength: 2 }) });
  const saved = fc.oneof(
    fc.array(entry, { maxLength: 2 }).map((placements) => fromStored({ placements })),
    fc
      .tuple(bounds, bounds, fc.boolean())
      .map(([own, displayBounds, isMaximized]) => fromLegacy({ ...own, displayBounds, isMaximized })),
  );
  const holds = (placements) => {
    const { x, y, width, height } = choosePlacement(placements, docked, sizes).bounds;
    expect([x, y, width, height].map((value) => value | 0)).toEqual([x, y, width, height]);
    expect(width > 0 && height > 0 && x + width > 0 && x < 3200 && y >= -16 && y < 1080).toBe(true);
  };
  fc.assert(fc.property(saved, holds), { seed: 4, numRuns: 2000 });
});

test.each([
  undefined,
  { width: 800 },
  { width: '800', height: 600 },
  { width: Number.NaN, height: 600 },
  { width: 800, height: 600, maxWidth: -1 },
  { width: 800, height: 600, minHeight: 500, maxHeight: 400 },
])('the sizes %j are refused', (options) => {
  expect(failureOf(() => readSizes(options))?.code).toBe('invalid-option');
});
