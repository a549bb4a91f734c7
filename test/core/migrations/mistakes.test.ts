// What the log tells a developer about a migration that has gone wrong.
import { expect, test } from 'vitest';
import * as z from 'zod';
import { using } from '../../support/shorthand.ts';
import { openStore } from '../../support/store.ts';

const logOf = (step) =>
  openStore(
    { token: 'PRIVATE' },
    using({ token: z.string().default('') }, { migrations: { '2.0.0': step } }),
  ).logs.join('\n');

test("one that throws is logged with the error's kind and frames, and without its message", () => {
  const log = logOf(function moveToken(stored) {
    throw new RangeError(`Bad:\n    at ${stored.get('token')}`);
  });
  expect(log).toMatch(/2\.0\.0.*\nRangeError\n\s+at .*moveToken/);
  expect(log).not.toContain('PRIVATE');
});

test.each([
  ['assigns to `store`', (stored) => void Object.assign(stored, { store: {} }), 'stored.replace(values)'],
  ['reads `store`', (stored) => void stored.store, 'stored.get()'],
  ['gives `get` a fallback', (stored) => void stored.get('size', 1), 'stored.get(key) ?? fallback'],
])('one that %s, as for electron-store, is told the right call', (_, step, call) => {
  expect(logOf(step)).toContain(call);
});

test('one that maps `get` over paths is told nothing', () => {
  expect(logOf((stored) => void ['token', 'size'].map(stored.get))).not.toContain('fallback');
});
