import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { compiledOf } from '../../../src/core/definition.ts';
import { describeSettings } from '../../../src/core/describe/describe.ts';
import { warningsAbout } from '../../../src/core/describe/warnings.ts';
import { defineSettings } from '../../../src/index.ts';
import { outline } from '../../../src/renderer/panel/outline.ts';
import { search } from '../../../src/renderer/panel/search.ts';
import { ENGLISH } from '../../../src/renderer/panel/text.ts';
import { isMet } from '../../../src/shared/conditions.ts';
import { pack, unpack } from '../../../src/shared/protocol.ts';
import { titleFromKey } from '../../../src/shared/titles.ts';

/** As a page receives it. */
const described = (shape, access) =>
  unpack(pack(describeSettings(compiledOf(defineSettings({ schema: z.object(shape), access })).root)));
const controlOf = (schema) => described({ setting: schema }).children[0].control;
const on = z.boolean().default(true);
const tree = z.lazy(() => z.array(tree));
const node = z.lazy(() => z.object({ next: node.optional() }));
const [text, int] = [z.string(), z.int()];
const shapes = [z.object({ type: z.literal('none') }), z.object({ type: z.enum(['http', 'socks']), url: z.url() })];

test('a new card starts with the defaults of its hidden fields, which its conditions may name, but not with an id', () => {
  const hidden = { hidden: true };
  const id = text.default(() => crypto.randomUUID()).meta(hidden);
  const card = z.object({ id, isGroup: on.meta(hidden), name: text.meta({ when: { path: 'isGroup', is: true } }) });
  expect(controlOf(z.array(card).default([])).start.value).toEqual({ isGroup: true, name: '' });
});

test('a new card leaves a default that follows the clock for main to fill in', () => {
  let now = 1;
  const cards = z.array(z.object({ createdAt: int.default(() => now), on })).default([]);
  defineSettings({ schema: z.object({ cards }) });
  now = 2;
  expect(controlOf(cards).start).toEqual({ value: { on: true }, ready: true });
});

describe('controls', () => {
  // biome-ignore format: one case a line
  test.each([
    ['boolean', on, { kind: 'switch' }],
    ['nullable boolean', z.boolean().nullable().default(null), { kind: 'choice', empty: 'null' }],
    ['text', text.default(''), { kind: 'text', empty: undefined }],
    ['optional text', text.optional(), { kind: 'text', empty: 'undefined' }],
    ['optional text with a default', text.optional().default('a'), { empty: undefined }],
    ['text of several lines', text.default('a\nb'), { kind: 'multiline' }],
    ['colour by its default', text.default('#AABBCC'), { kind: 'color' }],
    ['colour by its pattern', text.regex(/^#[0-9a-f]{6}$/).optional(), { kind: 'color' }],
    ['hashtag', text.regex(/^#\w+$/).optional(), { kind: 'text' }],
    ['text that only looks like a colour', text.default('#123456').meta({ control: 'text' }), { kind: 'text' }],
    ['short range', int.min(8).max(72).default(9), { kind: 'number', min: 8, max: 72, step: 1, slider: true }],
    ['exclusive range', z.number().int().gt(0).lt(10).default(1), { min: 1, max: 9, step: 1 }],
    ['exclusive fraction', z.number().positive().max(1).default(1), { min: undefined, max: 1, slider: false }],
    ['two minimums', z.number().min(1).min(3).default(3), { min: 3, step: undefined, ownMessages: false }],
    ['own message', z.number().min(1, 'No').default(3), { ownMessages: true }],
    ['multiple', z.number().multipleOf(0.25).default(1), { step: 0.25 }],
    ['long range', int.min(1).max(65535).default(80), { slider: false }],
    ['slider on request', int.min(0).max(5000).default(0).meta({ control: 'slider' }), { slider: true }],
    ['slider without ends', int.default(0).meta({ control: 'slider' }), { slider: false }],
    ['number on request', int.min(0).max(9).meta({ control: 'number' }).default(0), { slider: false }],
    ['bigint', z.bigint().default(1n), { kind: 'bigint' }],
    ['date', z.date().optional(), { kind: 'moment' }],
    ['day', z.date().optional().meta({ control: 'date' }), { kind: 'day' }],
    ['ISO date', z.iso.date().optional(), { kind: 'iso-date' }],
    ['ISO time', z.iso.time().optional(), { kind: 'iso-time' }],
    ['ISO date and time', z.iso.datetime().optional(), { kind: 'iso-datetime' }],
    ['ISO time that needs seconds', z.iso.time({ precision: 0 }).optional(), { kind: 'text' }],
    ['ISO date and time without a fraction', z.iso.datetime({ precision: 0 }).optional(), { kind: 'text' }],
    ['list', z.array(text).default([]), { kind: 'array', key: undefined, value: { kind: 'text' } }],
    ['set', z.set(z.enum(['a'])).optional(), { kind: 'set', value: { kind: 'choice', empty: undefined } }],
    ['list of choices', z.array(z.enum(['a'])).default([]), { checkboxes: true }],
    ['list of choices in order', z.array(z.enum(['a'])).default([]).meta({ control: 'list' }), { checkboxes: undefined }],
    ['list with an id', z.array(z.object({ user: text, host: text })).default([]).meta({ itemId: 'host' }), { idFields: ['host'] }],
    ['percentage', z.number().min(0).max(1).default(1).meta({ control: 'percent' }), { percent: true, max: 1, slider: true }],
    ['record', z.record(text, on).default({}), { kind: 'record', key: { kind: 'text' }, value: { kind: 'switch' } }],
    ['map', z.map(int, z.date()).optional(), { kind: 'map', key: { kind: 'number' }, value: { kind: 'moment' } }],
    ['list of objects', z.array(z.object({ on })).default([]), { kind: 'array', value: { kind: 'object', fields: [{ key: 'on', title: 'On' }] }, start: { value: { on: true }, ready: true } }],
    ['list of objects to fill in', z.array(z.object({ name: text, port: int })).default([]), { start: { value: { name: '' }, ready: false } }],
    ['record of lists', z.record(text, z.array(text)).default({}), { value: { kind: 'array' }, start: { value: [] } }],
    ['object that holds itself', node.optional(), { variants: [{}, { control: { fields: [{ control: { kind: 'json' } }] } }] }],
    ['object with catch-all keys', z.object({ on }).catchall(int).optional(), { kind: 'json' }],
    ['URL', z.url().optional(), { kind: 'url' }],
    ['URL or nothing', z.url().or(z.literal('')).default(''), { kind: 'url', empty: undefined }],
    ['one format or another', z.ipv4().or(z.ipv6()).optional(), { kind: 'text' }],
    ['path by its default', text.default('C:\\Notes'), { kind: 'path' }],
    ['password', text.default('').meta({ control: 'password' }), { kind: 'password' }],
    ['file', text.optional().meta({ control: 'file', extensions: ['*.css', '.less', 'scss'] }), { kind: 'file', extensions: ['css', 'less', 'scss'] }],
    ['password or nothing', text.min(8).meta({ control: 'password' }).or(z.literal('')).default(''), { kind: 'password' }],
    ['file or nothing', text.meta({ control: 'file', extensions: ['css'] }).or(z.literal('')).default(''), { kind: 'file', extensions: ['css'] }],
    ['list of folders', z.array(text).default([]).meta({ control: 'folder' }), { value: { kind: 'folder' } }],
    ['record of shortcuts', z.record(text, text).default({}).meta({ control: 'shortcut' }), { key: { kind: 'text' }, value: { kind: 'shortcut' } }],
    ["the app's own", int.default(1).meta({ control: 'dial' }), { kind: 'number', wanted: 'dial' }],
    ['boolean or auto', z.union([z.boolean(), z.literal('auto')]).default('auto'), { choices: [{ value: true }, { value: false }, { value: 'auto' }] }],
    ['auto or a number', z.literal('auto').or(int).default('auto').meta({ unit: 'px' }), { kind: 'union', variants: [{ value: 'auto', label: 'Auto' }, { ready: false, control: { kind: 'number', unit: 'px' } }] }],
    ['discriminated union', z.discriminatedUnion('type', shapes).optional(), { tag: 'type', variants: [{ value: undefined }, { label: 'None', ready: true }, { label: 'HTTP', ready: false, control: { fields: [{ key: 'url' }] } }, { label: 'Socks' }] }],
    ['union of objects with a tag', z.union(shapes).default({ type: 'none' }), { kind: 'union', tag: 'type' }],
    ['list on request as JSON', z.array(text).default([]).meta({ control: 'json' }), { kind: 'json' }],
    ['recursive list', tree.default([]), { kind: 'json' }],
    ['mixed union', z.union([text, int]).default(1), { kind: 'json' }],
    ['optional object', z.object({ on }).optional(), { kind: 'optional', variants: [{ value: undefined }, { value: { on: true }, ready: true }] }],
  ])('%s', (_name, schema, expected) => {
    const absent = { checkboxes: undefined, empty: undefined, key: undefined, min: undefined, step: undefined };
    expect({ ...absent, ...controlOf(schema) }).toMatchObject(expected);
  });

  test('a default that is made anew each time is left to main, so that no two new cards share an id', () => {
    const card = z.object({ id: text.default(() => crypto.randomUUID()), on });
    for (const entry of [card, card.prefault({})])
      expect(controlOf(z.array(entry).default([])).start).toEqual({ value: { on: true }, ready: true });
  });

  const qualities = [
    ['auto', 'Automatic'],
    ['1080', 'Full HD'],
  ];
  // biome-ignore format: one case a line
  test.each([
    ['an enum whose order zod lost', z.enum(['auto', '1080', '720']), qualities, ['Automatic', 'Full HD', '720']],
    ['literals', z.literal(['720', '1080', 'auto']), qualities, ['720', 'Full HD', 'Automatic']],
    ['an enum of words', z.enum(['off', 'auto']), qualities, ['Off', 'Automatic']],
    ['an enum beside a number', z.enum(['auto', '1080']).or(int), qualities, ['Automatic', 'Full HD', undefined]],
    ['a list', z.array(z.enum(['auto', '1080'])), qualities, ['Automatic', 'Full HD']],
    ['labels that are no pairs', z.enum(['b', 'a']), ['a', null, [1]], ['B', 'A']],
  ])('the order of choices, for %s', (_name, schema, labels, expected) => {
    const control = controlOf(schema.optional().meta({ labels }));
    const choices = control.choices ?? control.value?.choices ?? control.variants.slice(1);
    expect(choices.map(({ label }) => label)).toEqual(expected);
  });

  // biome-ignore format: one case a line
  test.each([
    ['commands', z.record(text, text).default({ 'editor.toggleBold': '' }).meta({ control: 'shortcut', labels: { quit: 'Exit' } }), ['Editor: Toggle bold', 'Exit']],
    ['commands of an enum', z.partialRecord(z.enum(['newTab']), z.array(text)).default({}).meta({ control: 'shortcut' }), ['New tab']],
    ["shortcuts for the user's own keys", z.record(text, text).default({}).meta({ control: 'shortcut' }), undefined],
    ['every key of an enum', z.record(z.enum(['info', 'error']), on).optional(), ['Info', 'Error']],
    ['some keys of an enum', z.partialRecord(z.enum(['info']), on).default({}), undefined],
    ['any key', z.record(text, on).default({ one: true }), undefined],
  ])('the named keys of a record of %s', (_name, schema, expected) => {
    expect(controlOf(schema).namedKeys?.map(({ label }) => label)).toEqual(expected);
  });

  test('choices keep their types, and take labels from meta or their value', () => {
    const options = [z.literal(1n), z.literal(0).meta({ title: 'Never' }), z.enum(['highContrast', 'en-US', 'fr'])];
    expect(
      controlOf(
        z
          .union(options)
          .default(0)
          .meta({ labels: { fr: 'Français' } }),
      ).choices,
    ).toEqual([
      { value: 1n, label: '1' },
      { value: 0, label: 'Never' },
      { value: 'highContrast', label: 'High contrast' },
      { value: 'en-US', label: 'en-US' },
      { value: 'fr', label: 'Français' },
    ]);
  });
});

test.each([
  ['fontSize', 'Font size'],
  ['update_url', 'Update URL'],
  ['proxyURLs', 'Proxy URLs'],
  ['useGPUCache', 'Use GPU cache'],
  ['größeÄndern', 'Größe ändern'],
  ['_', '_'],
])('the key %s is titled %s', (key, title) => {
  expect(titleFromKey(key)).toBe(title);
});

test('titles and descriptions come from meta on any wrapper, if they are text', () => {
  const { children } = described({
    one: z.boolean().meta({ title: 'Inner' }).default(true).describe('Outer'),
    two: on.meta({ title: () => 'no' }),
  });
  expect(children).toMatchObject([{ title: 'Inner', description: 'Outer' }, { title: 'Two' }]);
});

test('main-only and hidden settings are left out, as are groups with nothing left', () => {
  const root = described(
    {
      shown: z.object({ on, secretOne: on }),
      fixed: z.object({ on }),
      secretGroup: z.object({ on }),
      emptied: z.object({ secretTwo: on }),
      mixed: z.object({ on, secretState: z.object({ on }).meta({ hidden: true }) }),
    },
    { 'shown.secretOne': 'main-only', secretGroup: 'main-only', 'emptied.secretTwo': 'main-only', fixed: 'read-only' },
  );
  expect(JSON.stringify(root)).not.toMatch(/secret|emptied/i);
  expect(root.hidesSome).toBe(true);
  expect(root.children).toMatchObject([
    { keys: ['shown'], hidesSome: false, children: [{ keys: ['shown', 'on'], readOnly: false }] },
    { keys: ['fixed'], children: [{ readOnly: true }] },
    { keys: ['mixed'], hidesSome: true },
  ]);
});

test('a condition must be about a setting that pages can read, and names no other', () => {
  const when = (condition) => on.meta({ when: condition });
  const root = described(
    {
      sync: z.object({ target: text.default(''), secretMode: text.default('') }),
      one: when({ path: 'sync.target', is: 'a' }),
      several: when({ path: ['sync', 'target'], is: ['a', 'b'] }),
      misspelt: when({ path: 'sync.targt', is: 'a' }),
      mainOnly: when({ path: 'sync.secretMode', is: 'a' }),
      malformed: when('sync.target'),
    },
    { 'sync.secretMode': 'main-only' },
  );
  const keys = ['sync', 'target'];
  expect(root.children.slice(1).map((child) => child.when)).toEqual([
    { path: keys, is: ['a'] },
    { path: keys, is: ['a', 'b'] },
    ...Array(3).fill('invalid'),
  ]);
  expect(JSON.stringify(root)).not.toMatch(/secret/i);
  expect(warningsAbout(root).map(([warning]) => warning.split(' ')[0])).toEqual([
    '"misspelt"',
    '"mainOnly"',
    '"malformed"',
  ]);
});

test('conditions combine, and one bad part voids the whole', () => {
  const [a, b] = [
    { path: 'a', is: true },
    { path: 'b', is: false },
  ];
  const circular = {};
  circular.not = circular;
  const bad = [
    { any: [] },
    { all: a },
    { not: { path: 'secret', is: true } },
    { any: [a, {}] },
    { ...a, not: b },
    circular,
  ];
  const root = described(
    {
      a: on,
      b: on,
      secret: on,
      good: on.meta({ enabledWhen: { any: [a, { all: [{ not: a }, b] }] } }),
      ...Object.fromEntries(bad.map((enabledWhen, index) => [`bad${index}`, on.meta({ enabledWhen })])),
    },
    { secret: 'main-only' },
  );
  const [good, ...others] = root.children.slice(2).map((child) => child.enabledWhen);
  const outcomes = [
    [true, true],
    [false, false],
    [false, true],
  ].map(([a, b]) => isMet(good, ([key]) => ({ a, b })[key]));
  expect(outcomes).toEqual([true, true, false]);
  expect(others).toEqual(bad.map(() => 'invalid'));
  expect(warningsAbout(root)[0][0]).toMatch(/^"bad0" is always enabled. Give its `enabledWhen`/);
});

describe('sections', () => {
  const paths = (items) => items.map(({ keys }) => keys.join('.'));

  test("settings in no group join the schema's own general group", () => {
    const sections = outline(described({ view: z.object({ on }), general: z.object({ on }), loose: on }), ENGLISH);
    expect(sections.map(({ title, items }) => [title, paths(items)])).toEqual([
      ['View', ['view.on']],
      ['General', ['loose', 'general.on']],
    ]);
  });

  test('search finds the translated words', () => {
    const german = { ...ENGLISH, title: (path, given) => (path === 'view.size' ? 'Größe ändern' : given) };
    const sections = outline(described({ view: z.object({ inner: z.object({ on }), size: on }) }), german);
    expect(paths(search(sections, ' ANDERN view ', german, () => {}))).toEqual(['view.size']);
    expect(paths(search(sections, 'view', german, () => {}))).toEqual(['view.size', 'view.inner.on']);
  });
});
