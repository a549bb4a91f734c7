import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { loadDescription } from '../../../src/renderer/forms/descriptions.ts';
import { describeSetting } from '../../../src/renderer/index.ts';
import { createTestSettings } from '../../../src/testing.ts';
import { openWithPage } from '../../renderer/forms/connect.ts';

const settingsWith = (shape, options = {}) =>
  createTestSettings(defineSettings({ schema: z.object(shape), ...options }));
const described = (setting) => describeSetting(settingsWith({ setting }), 'setting');
const pairs = (choices) => choices?.map(({ value, label }) => [value, label]);
const text = z.string().default('');
const flag = z.boolean().default(false);

function stub(name, value) {
  vi.stubGlobal(name, value);
  onTestFinished(() => vi.unstubAllGlobals());
  return value;
}

// biome-ignore format: one case a line
test.each([
  ['an inverted switch', flag.meta({ onValue: false }), { kind: 'boolean', control: 'switch', onValue: false, offValue: true }],
  ['a switch between two numbers', z.literal([0, 2]).default(0).meta({ onValue: 2 }), { kind: 'choice', control: 'switch', onValue: 2, offValue: 0, choices: [{ value: 0 }, { value: 2 }] }],
  ['a boolean as radio buttons', flag.meta({ control: 'radio', labels: { true: 'Wide', false: 'Narrow' } }), { kind: 'boolean', choices: [{ label: 'Wide' }, { label: 'Narrow' }] }],
  ['a boolean in the order of its labels', flag.meta({ control: 'radio', labels: { false: 'Narrow', true: 'Wide' } }), { choices: [{ value: false }, { value: true }] }],
  ['an optional boolean as radio buttons', z.boolean().optional().meta({ control: 'radio', labels: { true: 'On', false: 'Off' } }), { optional: true, emptyValue: undefined }],
  ['a switch between one value and none', z.literal('all').nullable().default(null).meta({ onValue: 'all' }), { control: 'switch', onValue: 'all', offValue: null }],
  ['an advanced group', z.object({ inner: z.object({ flag }) }).meta({ advanced: true }), { advanced: true, children: [{ children: [{ advanced: true }] }] }],
  ['milliseconds as seconds', z.int().max(60_000).min(0).default(0).meta({ unit: 's', unitSize: 1000 }), { max: 60_000, step: 1000, unitSize: 1000, control: 'slider' }],
  ['a range within one unit', z.int().min(100).max(900).default(100).meta({ unitSize: 1000 }), { step: 1 }],
  ['a question before a value', flag.meta({ confirm: { true: 'Sure?' } }), { kind: 'boolean', confirm: { true: 'Sure?' } }],
  ['suggestions', text.meta({ suggestionsFrom: ['a', { value: 'b', label: 'Bee' }] }), { kind: 'text', suggestions: [{ value: 'a' }, { label: 'Bee' }] }],
])('describes %s', async (_name, setting, expected) => {
  expect(await described(setting)).toMatchObject(expected);
});

// biome-ignore format: one case a line
test.each([
  ['onValue', z.enum(['a', 'b', 'c']).default('a'), 'a'],
  ['onValue', flag, 'yes'],
  ['confirm', flag, 'Sure?'],
  ['confirm', flag, { yes: 'Sure?' }],
  ['confirm', text, { a: 'Sure?' }],
  ['confirm', z.array(z.enum(['a'])).default([]), { a: 'Sure?' }],
  ['unitSize', z.int().default(0), 0],
  ['unitSize', text, 1000],
  ['choicesFrom', text, 'printers'],
  ['choicesFrom', z.array(z.string()).default([]), [null]],
  ['choicesFrom', flag, ['a']],
  ['choicesFrom', text.meta({ control: 'folder' }), ['a']],
  ['suggestionsFrom', text.meta({ control: 'password' }), ['a']],
])('a `%s` that cannot be followed gets a warning, and changes nothing (%#)', async (hint, setting, value) => {
  const hinted = setting.meta({ ...setting.meta(), [hint]: value });
  const { warnings } = await loadDescription(settingsWith({ setting: hinted }));
  expect(warnings).toEqual([[expect.stringContaining(`"setting" cannot follow its \`${hint}\`. Give`)]]);
  expect(await described(hinted)).toEqual(await described(setting));
});

// biome-ignore format: one case a line
test.each([
  [text.meta({ control: 'slider' }), 'which is for another type'],
  [z.array(z.enum(['read', 'wipe']).meta({ confirm: { wipe: 'Sure?' } })).default([]), 'cannot follow its `confirm`'],
  [z.int().default(0).meta({ control: 'color' }), 'which is for another type'],
  [z.array(z.object({ port: z.int().meta({ when: { path: 'tray', is: true } }) })).default([]), 'ignores a condition on its field "port"'],
])('a control or a condition that does not fit gets a warning (%#)', async (setting, words) => {
  const { warnings } = await loadDescription(settingsWith({ tray: flag, setting }));
  expect(warnings.map(([message]) => message)).toEqual([expect.stringContaining(words)]);
});

describe('choicesFrom', () => {
  const shells = async () => ['zsh', { value: 'sh', label: 'Bourne' }, 'zsh'];

  // biome-ignore format: one case a line
  test.each([
    ['a function', z.string().default('sh').meta({ choicesFrom: shells }), [['zsh', 'zsh'], ['sh', 'Bourne']]],
    ['a default that is not listed', z.string().default('auto').meta({ choicesFrom: ['a'], labels: { auto: 'Any' } }), [['auto', 'Any'], ['a', 'a']]],
    ['a literal beside a number', z.literal('current').or(z.int()).default('current').meta({ choicesFrom: [7] }), [['current', 'Current'], [7, '7']]],
    ['numbers for a text', z.string().optional().meta({ choicesFrom: [7] }), [['7', '7']]],
    ['a list', z.array(z.string()).default([]).meta({ choicesFrom: shells }), [['zsh', 'zsh'], ['sh', 'Bourne']]],
  ])('gives the choices of %s', async (_name, setting, expected) => {
    expect(pairs((await described(setting)).choices)).toEqual(expected);
  });

  test('reaches the field of a card', async () => {
    const profiles = z.array(z.object({ shell: z.string().meta({ choicesFrom: shells }) })).default([]);
    expect((await describeSetting(settingsWith({ profiles }), 'profiles.0.shell')).choices).toHaveLength(2);
  });

  test('reads no list but for the settings that the page may show, and each of those once', async () => {
    const [hidden, shown, fonts] = [vi.fn(), vi.fn(() => ['a']), stub('queryLocalFonts', vi.fn())];
    const shape = {
      one: text.meta({ choicesFrom: shown }),
      two: text.meta({ suggestionsFrom: shown }),
      secret: text.meta({ choicesFrom: hidden }),
      state: text.meta({ choicesFrom: 'fonts', hidden: true }),
    };
    await describeSetting(settingsWith(shape, { access: { secret: 'main-only' } }));
    expect([shown, hidden, fonts].map(({ mock }) => mock.calls.length)).toEqual([1, 0, 0]);
  });

  test.each([
    ['throws', () => JSON.parse('{')],
    ['gives no list', () => 'zsh'],
    ['hangs', () => new Promise(() => {})],
  ])('a function that %s is logged in main, and leaves the usual control', async (_name, choicesFrom) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers() && warn.mockRestore());
    const [{ kind }] = await Promise.all([described(text.meta({ choicesFrom })), vi.advanceTimersByTimeAsync(2000)]);
    expect(kind).toBe('text');
    expect(warn.mock.calls).toEqual([[expect.stringContaining('could not be read'), expect.any(Error)]]);
  });

  test('fonts are sorted and named once, and a page without any gets a text field', async () => {
    const font = z.string().optional().meta({ choicesFrom: 'fonts' });
    expect((await described(font)).kind).toBe('text');
    const query = stub('queryLocalFonts', vi.fn());
    query.mockResolvedValue([]);
    expect((await described(font)).kind).toBe('text');
    query.mockResolvedValue(['Zed', 'arial', 'Zed'].map((family) => ({ family })));
    expect((await described(font)).choices.map(({ value }) => value)).toEqual(['arial', 'Zed']);
  });

  test('a plugin that goes while a list is read is not described', async () => {
    const waiting = [];
    const choicesFrom = () => new Promise((resolve) => waiting.push(resolve));
    const schema = z.object({ shell: text.meta({ choicesFrom }), plugins: z.object({}) });
    const { page, main } = openWithPage(defineSettings({ schema, extensible: ['plugins'] }));
    const plugin = main.extend('plugins.clock', defineSettings({ schema: z.object({ flag }) }));
    await page.flush();
    const root = describeSetting(page);
    await expect.poll(() => waiting).toHaveLength(1);
    plugin.dispose();
    waiting[0](['sh']);
    expect((await root).children).toMatchObject([{ path: 'shell', kind: 'choice' }]);
  });
});
