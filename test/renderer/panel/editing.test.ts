import { expect, test } from 'vitest';
import { acceleratorOf, keysOf } from '../../../src/renderer/panel/accelerators.ts';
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
  expect(stepped(0.2, 1, { step: 0.1 })).toBe(0.3);
  expect(stepped(0.3, -1, { step: 0.1 })).toBe(0.2);
  expect(stepped(7, 1, { step: 5 })).toBe(10);
  expect(stepped(72, 1, { step: 1, max: 72 })).toBe(72);
  expect(stepped(0, -1, { min: 8 })).toBe(8);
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
  expect(keysOf('shift+CommandOrControl+k', false)).toEqual(['Ctrl', 'Shift', 'K']);
  expect(keysOf('Control+Shift+K', false)).toEqual(['Ctrl', 'Shift', 'K']);
  expect(keysOf('Alt+CmdOrCtrl+Return', true)).toEqual(['Cmd', 'Option', 'Enter']);
  expect(keysOf('Ctrl++', false)).toEqual(['Ctrl', '+']);
  expect(keysOf('', false)).toEqual([]);
});
