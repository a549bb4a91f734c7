// The compiler's own count of its work, which unlike time is the same on every machine.
// Set PRINT_TYPE_COST=1 to print the counts, as for docs/performance.md.
import { describe, expect, test } from 'vitest';
import { COMPILERS, compile } from '../support/compile.ts';

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('\n');

const KINDS = [
  'z.int().default(1)',
  "z.enum(['a', 'b']).default('a')",
  'z.array(z.string()).default([])',
  'z.date().optional()',
];
const HEAD = `import { defineSettings, type Path, type ValueAt, type ValuesOf } from 'electron-settings-service';
  import { createSettings } from 'electron-settings-service/main';
  import { useSetting } from 'electron-settings-service/react';
  import { bindInput, connectSettings, createDraft } from 'electron-settings-service/renderer';
  import { settingStore } from 'electron-settings-service/svelte';
  import { createTestSettings } from 'electron-settings-service/testing';
  import { useSetting as useVueSetting } from 'electron-settings-service/vue';
  import * as z from 'zod';
  declare const input: HTMLInputElement;`;
const TREE = `const node = z.object({
    name: z.string(),
    get children() { return z.array(node); },
    get left() { return node.optional(); },
    get right() { return node.optional(); },
  });`;

/** Groups of twenty settings. No two groups have the same type, which the compiler would work out only once. */
const schemaOf = (settings, more = '') => `const schema = z.object({
  ${times(settings / 20, (group) => `g${group}: z.object({ ${times(20, (key) => `s${group}_${key}: ${KINDS[key % 4]},`)} }),`)}
  keys: z.record(z.string(), z.string()).default({}), plugins: z.object({}), ${more}
});`;

const STORES = `const definition = defineSettings({
    schema,
    access: { 'g0.s0_1': 'main-only', 'g1.s1_1': 'read-only' },
    merge: ['keys'],
    extensible: ['plugins'],
  });
  const main = createSettings(definition);
  const page = connectSettings<typeof definition>();
  // @ts-expect-error
  page.set('g1.s1_1', 'a');`;

const CALLS = [
  (group, key) => `main.get('${group}.${key}').toFixed();`,
  (group, key) => `page.set('${group}.${key}', 1);`,
  (group, key) => `main.set(['${group}', '${key}'], 1);`,
  (group, key) => `page.set({ '${group}.${key}': 1 });`,
  (group, key) => `page.update('${group}.${key}', (value) => value + 1);`,
  (group, key) => `page.reset('${group}.${key}');`,
  (group, key) => `page.subscribe('${group}.${key}', (value) => value.toFixed());`,
  (group, key) => `useSetting(page, '${group}.${key}')[1](1);`,
  (group, key) => `useVueSetting(page, '${group}.${key}').value = 1;`,
  (group, key) => `settingStore(page, ['${group}', '${key}']).set(1);`,
  (group, key) => `bindInput(page, '${group}.${key}', input);`,
  (group, key) => `useSetting(createTestSettings(definition, { '${group}.${key}': 1 }), '${group}.${key}');`,
  (group, key) => `useSetting(createDraft(createTestSettings(definition)), '${group}.${key}');`,
];

/** Calls of every kind, on the numbers in the first `groups` groups. */
const callsOn = (groups, count = 200) =>
  times(count, (index) => {
    const group = index % groups;
    return CALLS[index % CALLS.length](`g${group}`, `s${group}_${4 * (Math.floor(index / groups) % 5)}`);
  });

const twoSettings = (second) => `
  const definition = defineSettings({ schema: z.object({ size: z.int().default(1), second: ${second} }) });
  createSettings(definition).set('size', connectSettings<typeof definition>().get('size'));`;

describe.each(COMPILERS)('type instantiations with TypeScript %s', (_version, ts) => {
  function costOf(...code) {
    const { errors, instantiations } = compile({ 'app.ts': [HEAD, ...code].join('\n') }, ts);
    expect(errors).toEqual([]);
    if (process.env.PRINT_TYPE_COST) console.log(expect.getState().currentTestName, instantiations);
    return instantiations;
  }

  test('two settings, one of them z.json()', () => {
    expect(costOf(twoSettings('z.json().optional()'))).toBeLessThan(200_000);
  });

  test('two settings, one of them a tree', () => {
    expect(costOf(TREE, twoSettings('node.optional()'))).toBeLessThan(200_000);
  });

  test('a tree, in an app that names Path', () => {
    const wrapper = `type Values = ValuesOf<typeof definition>;
      const read = <P extends Path<Values>>(path: P): ValueAt<Values, P> => createSettings(definition).get(path);
      read('second.left.right.name')?.trim();`;
    expect(costOf(TREE, twoSettings('node.optional()'), wrapper)).toBeLessThan(200_000);
  });

  test('300 settings with two z.json(), and 200 calls', () => {
    const schema = schemaOf(300, 'one: z.json().optional(), two: z.json().default(null)');
    expect(costOf(schema, STORES, callsOn(15))).toBeLessThan(1_000_000);
  });

  test('2,000 settings, and 200 calls', () => {
    expect(costOf(schemaOf(2000), STORES, callsOn(100))).toBeLessThan(1_500_000);
  });

  test('settings that no call names add nothing to the cost of calls', () => {
    const zodAlone = '(values: z.output<typeof schema>) => values.unused.s0;';
    const beyondZod = (settings) => {
      const schema = schemaOf(
        0,
        `${times(2, (group) => `g${group}: z.object({ ${times(20, (key) => `s${group}_${key}: ${KINDS[key % 4]},`)} }),`)}
        unused: z.object({ ${times(settings, (key) => `s${key}: z.int().default(1),`)} })`,
      );
      return costOf(schema, zodAlone, STORES, callsOn(2, 2 * CALLS.length)) - costOf(schema, zodAlone);
    };
    // Listing the paths would take several instantiations for each setting.
    expect(beyondZod(1000) - beyondZod(1)).toBeLessThan(1000);
  });
});
