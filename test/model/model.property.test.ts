// Random lives of small apps, each against a plain-object model. For a long run: MODEL_RUNS=2000 MODEL_SEED=7.
import fc from 'fast-check';
import { test } from 'vitest';
import * as accounts from './apps/accounts.ts';
import { Expected } from './apps/editor/expected.ts';
import { steps } from './apps/editor/steps.ts';
import * as layers from './apps/layers.ts';
import * as newDefaults from './apps/new-defaults.ts';
import * as plugins from './apps/plugins.ts';
import * as signIn from './apps/sign-in.ts';
import * as zodForms from './apps/zod-forms.ts';
import { System } from './system.ts';

const [numRuns, seed] = [Number(process.env.MODEL_RUNS ?? 120), Number(process.env.MODEL_SEED ?? 2026)];

/** An app with `variants` is one of them for a whole life, and its model is made with that one. */
function testLives(title, app) {
  test(title, { timeout: 60_000 + numRuns * 2000 }, async () => {
    async function live(commands, variant?) {
      const model = new app.Expected(variant);
      const real = new System(model);
      try {
        await fc.asyncModelRun(() => ({ model, real }), commands);
      } finally {
        real.close();
      }
    }
    const commands = fc.commands(app.steps, { maxCommands: 30, size: 'max' });
    const property = app.variants
      ? fc.asyncProperty(commands, fc.constantFrom(...app.variants), live)
      : fc.asyncProperty(commands, live);
    await fc.assert(property, { numRuns, seed });
  });
}

testLives('main, the pages and the file agree with the model, and nothing that a person wrote is lost', {
  Expected,
  steps,
});
testLives('layers: only what the user chose is saved, and undeclared keys stay in main', layers);
testLives("zod's forms: what is accepted comes back, and generated ids hold", zodForms);
testLives('accounts: a key outside the schema stays with its item', accounts);
testLives('new defaults: a change on an older release keeps what the newer one added', newDefaults);
testLives('plugins: their settings survive upgrades, late loads and backups', plugins);
testLives("sign-in: only the user's latest token becomes the secret", signIn);
