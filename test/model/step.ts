// A step does one thing to the system and to the model, and then checks that the two agree.
import fc from 'fast-check';
import { expect } from 'vitest';

export const WRITERS = ['main', 'page 1', 'page 2'];

/**
 * Without `saves`, the app's changes are still waiting when the next step comes.
 *
 * The model's `shown` is what `get()` must give. A model may also have `shownToPages`, `shownWhenReopened`, and checks
 * of its own: `check` for every step, and `checkSaved` for after a save.
 */
export function step(name, check, run, saves = true) {
  return {
    check,
    toString: () => `${name}${saves ? '' : ', not saved'}`,
    async run(expected, system) {
      await run(expected, system);
      await system.settle();
      expect(system.main.get()).toEqual(expected.shown);
      for (const page of system.pages) expect(page.get()).toEqual(expected.shownToPages ?? expected.shown);
      expected.check?.(system);
      if (saves && !expected.isDiskFailing && !expected.isBroken) {
        expect(await system.flush()).toBe('saved');
        expect(system.reopened()).toEqual(expected.shownWhenReopened ?? expected.shown);
        expected.checkSaved?.(system);
      }
      expect(system.lost()).toEqual([]);
    },
  };
}

/**
 * Makes steps of an app's actions. An action is called with the model, the system and `choose`, which picks one of a
 * list at random. A failure prints the choices. `weights` makes some actions more frequent than the others.
 */
export function stepsOf(actions, weights = {}) {
  const names = Object.keys(actions).flatMap((name) => Array(weights[name] ?? 1).fill(name));
  const numbers = fc.array(fc.noBias(fc.nat(59)), { minLength: 8, maxLength: 8 });
  const anyStep = fc.tuple(fc.noBias(fc.constantFrom(...names)), numbers, fc.boolean()).map(([name, picks, saves]) => {
    let chosen = [];
    function choose(options) {
      const option = options[picks[chosen.length % picks.length] % options.length];
      chosen.push(JSON.stringify(option));
      return option;
    }
    function run(expected, system) {
      chosen = [];
      return actions[name](expected, system, choose);
    }
    return step({ toString: () => `\n${name}(${chosen.join(', ')})` }, () => true, run, saves);
  });
  return [anyStep];
}

/** Ends the run, with or without `dispose`. */
export function endRun(system, choose) {
  if (choose(['quit', 'exit']) === 'quit') system.quit();
  else system.exit();
}

export async function expectAccepted(system, who, call) {
  expect(await system.write(who, call)).toBe('accepted');
}
