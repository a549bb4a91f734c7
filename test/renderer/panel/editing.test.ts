import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acceleratorOf, showAccelerator } from '../../../src/renderer/panel/accelerators.ts';
import { align } from '../../../src/renderer/panel/editors/align.ts';
import { parseNumber, stepped } from '../../../src/renderer/panel/editors/numbers.ts';

// biome-ignore format: one case a line
test.each([
  ['1,5', '.', 1.5], ['1.5', ',', 1.5], [' -,5 ', '.', -0.5], ['１８０', '.', 180], ['1e3', '.', 1000], ['0,125', '.', 0.125],
  ['1.000', '.', 1], ['1,000', ',', 1], ['1,000', '.', NaN], ['1.000', ',', NaN],
  ['1,000.5', '.', NaN], ['1 5', '.', NaN], ['1a5', '.', NaN], ['0x10', '.', NaN], ['', '.', NaN],
])('"%s", where the decimal sign is "%s", is %d', (typed, point, value) => {
  expect(parseNumber(typed, point)).toBe(value);
});

test('the arrow keys go to the next step, within the limits', () => {
  expect(stepped('0.2', 1, { step: 0.1 })).toBe(0.3);
  expect(stepped('0.3', -1, { step: 0.1 })).toBe(0.2);
  expect(stepped('7', 1, { step: 5 })).toBe(10);
  expect(stepped('72', 1, { step: 1, max: 72 })).toBe(72);
  expect(stepped('', -1, { min: 8 })).toBe(8);
});

const server = (name, url = name, port = 1) => ({ name, url, port: `${name}${port}`, on: true });

// biome-ignore format: one case a line
test.each([
  ['one is prepended', ['a', 'b'], ['z', 'a', 'b'], [1, 2]],
  ['one is prepended and the last falls off', ['a', 'b'], ['z', 'a'], [1, -1]],
  ['two swap', ['a', 'b', 'c'], ['b', 'a', 'c'], [1, 0, 2]],
  ['one is edited', ['a', 'b', 'c'], ['z', 'a', 'B', 'c'], [1, 2, 3]],
  ['one is edited to equal another', ['a', 'b'], ['b', 'b'], [0, 1]],
  ['one is removed', ['a', 'b', 'c'], ['a', 'c'], [0, -1, 1]],
  ['an object is edited and moved', [server('a'), server('b')], [server('b'), server('z'), server('a', 'new')], [2, 0]],
  ['another object takes its place', [server('a'), server('b')], [server('z'), server('b')], [-1, 1]],
])('entries are known again when %s', (_name, before, after, positions) => {
  expect(align(before, after)).toEqual(positions);
});

test('no two entries are given one place, and a shuffled list is followed exactly', () => {
  const list = fc.array(fc.integer({ min: 0, max: 5 }));
  const property = fc.property(list, list, (before, after) => {
    const places = align(before, after).filter((place) => place >= 0);
    expect(new Set(places).size).toBe(places.length);
    const shuffled = [...after, ...before].sort();
    expect(align(before, shuffled).map((place) => shuffled[place])).toEqual(before);
  });
  fc.assert(property, { seed: 1 });
});

// biome-ignore format: one case a line
test.each([
  [{ key: 'K', keyCode: 75, ctrlKey: true, shiftKey: true }, false, 'CmdOrCtrl+Shift+K'],
  [{ key: 'л', keyCode: 75, ctrlKey: true }, false, 'CmdOrCtrl+K'],
  [{ key: '˚', keyCode: 75, metaKey: true, ctrlKey: true, altKey: true }, true, 'CmdOrCtrl+Control+Alt+K'],
  [{ key: '+', keyCode: 187, metaKey: true, shiftKey: true }, false, 'Super+Shift+='],
  [{ key: 'ArrowUp', keyCode: 38, altKey: true }, false, 'Alt+Up'],
  [{ key: '5', keyCode: 101 }, false, 'num5'],
  [{ key: 'AudioVolumeUp', keyCode: 175 }, false, 'VolumeUp'],
  [{ key: 'ä', keyCode: 222, ctrlKey: true }, false, "CmdOrCtrl+'"],
  [{ key: 'Control', keyCode: 17, ctrlKey: true }, false, undefined],
])('the key press %j, on a Mac: %s, is %s', (press, isMac, accelerator) => {
  expect(acceleratorOf(press, isMac)).toBe(accelerator);
});

test('spellings of one shortcut are shown alike', () => {
  expect(showAccelerator('shift+CommandOrControl+k', false)).toBe('Ctrl+Shift+K');
  expect(showAccelerator('Control+Shift+K', false)).toBe('Ctrl+Shift+K');
  expect(showAccelerator('Alt+CmdOrCtrl+Return', true)).toBe('Cmd+Option+Enter');
  expect(showAccelerator('Ctrl++', false)).toBe('Ctrl++');
});
