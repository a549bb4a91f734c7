import fs from 'node:fs';
import { expect, test } from 'vitest';
import { COMPILERS, compile } from '../support/compile.ts';
import { samplesIn } from '../support/samples.ts';

const read = (name) => fs.readFileSync(`test/types/${name}`, 'utf8');

test.each(COMPILERS)('paths and values are typed, and each misuse is an error, with TypeScript %s', (_version, ts) => {
  const names = ['settings.ts', 'calls.ts', 'lists.ts', 'wrappers.ts', 'patterns.ts'];
  expect(compile(Object.fromEntries(names.map((name) => [name, read(name)])), ts).errors).toEqual([]);
});

test('a schema of 500 settings stays cheap to check', () => {
  const kinds = [
    'z.int().default(1)',
    "z.enum(['a', 'b']).default('a')",
    'z.array(z.string()).default([])',
    'z.date().optional()',
  ];
  const times = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join('\n');
  const { errors, instantiations } = compile({
    'large.ts': `
      import { defineSettings } from 'electron-settings-service';
      import { createSettings } from 'electron-settings-service/main';
      import { connectSettings } from 'electron-settings-service/renderer';
      import { z } from 'zod';
      const definition = defineSettings({
        schema: z.object({ ${times(25, (group) => `g${group}: z.object({ ${times(20, (key) => `s${group}_${key}: ${kinds[key % 4]},`)} }),`)} }),
        access: { 'g0.s0_1': 'main-only', 'g1.s1_1': 'read-only' },
      });
      const main = createSettings(definition);
      const page = connectSettings<typeof definition>();
      ${times(25, (n) => `page.set('g${n}.s${n}_0', main.get('g${n}.s${n}_4') + 1); page.set({ 'g${n}.s${n}_5': 'b' });`)}
      // @ts-expect-error
      page.get('g0.s0_1');`,
  });
  expect(errors).toEqual([]);
  // The compiler's own count of its work, which unlike time is the same on every machine.
  expect(instantiations).toBeLessThan(1_000_000);
});

test('every TypeScript sample in the README and the docs compiles', () => {
  const pages = ['README.md', ...fs.readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)].filter(
    (name) => name.endsWith('.md'),
  );
  const samples = pages.flatMap((page) =>
    samplesIn(page).map(({ language, code }, index) => [`${page.replace(/\W/g, '-')}-${index + 1}.${language}`, code]),
  );
  expect(samples.length).toBeGreaterThan(20);
  expect(compile({ ...Object.fromEntries(samples), 'settings.ts': read('settings.ts') }).errors).toEqual([]);
});
