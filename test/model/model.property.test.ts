// Random lives of an app's settings, against a plain-object model. For a long run: MODEL_RUNS=20000 MODEL_SEED=7.
import fc from 'fast-check';
import { test } from 'vitest';
import { Expected } from './expected.ts';
import { steps } from './steps.ts';
import { System } from './system.ts';

const [numRuns, seed] = [Number(process.env.MODEL_RUNS ?? 120), Number(process.env.MODEL_SEED ?? 2026)];

test('main, the pages and the file agree with the model, and nothing that a person wrote is lost', {
  timeout: numRuns * 2000,
}, async () => {
  const property = fc.asyncProperty(fc.commands(steps, { maxCommands: 30, size: 'max' }), async (commands) => {
    const model = new Expected();
    const real = new System(model);
    try {
      await fc.asyncModelRun(() => ({ model, real }), commands);
    } finally {
      real.close();
    }
  });
  await fc.assert(property, { numRuns, seed });
});
