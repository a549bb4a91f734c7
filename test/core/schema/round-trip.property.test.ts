import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { generatedSchema } from '../../support/generated-schemas.ts';
import { failureOf, openStore } from '../../support/store.ts';

const SEEDS = Array.from({ length: Number(process.env.SCHEMA_SEEDS ?? 4) }, (_, index) => index + 1);
const SETTINGS = 250;
const RESTARTS = 4;

test.each(SEEDS)('what defineSettings admits and set accepts is the same after a restart (seed %i)', (seed) => {
  const kinds = fc
    .sample(generatedSchema(3), { seed, numRuns: SETTINGS })
    .filter(({ schema }) => !failureOf(() => defineSettings({ schema: z.object({ it: schema.optional() }) })));
  const schema = z.object(Object.fromEntries(kinds.map((kind, index) => [`s${index}`, kind.schema.optional()])));
  let store = openStore(undefined, { definition: defineSettings({ schema }) });
  let accepted = 0;

  // Later rounds write over what earlier ones stored.
  for (let round = 0; round < RESTARTS; round++) {
    for (const [index, { values }] of kinds.entries()) {
      const [value] = fc.sample(values, { seed: (seed * RESTARTS + round) * SETTINGS + index, numRuns: 1 });
      const error = failureOf(() => store.settings.set(`s${index}`, value));
      if (error) expect(error.code).toBe('invalid-value');
      else accepted++;
    }
    const before = store.settings.get();
    store = store.restart();
    const [after, stored] = [store.settings.get(), store.stored()];
    const troubled = new Set(store.settings.problems.map(({ path }) => String(path).split(/[.,]/)[0]));
    const faults = kinds.flatMap(({ source }, index) => {
      const key = `s${index}`;
      if (fc.stringify(before[key]) === fc.stringify(after[key]) && !troubled.has(key)) return [];
      return `${source}: ${[before[key], stored[key], after[key]].map(fc.stringify).join(' -> ')}`;
    });
    expect(faults).toEqual([]);
    expect(store.settings.problems).toEqual([]);
  }
  expect(accepted).toBeGreaterThan((SETTINGS * RESTARTS) / 2);
});
