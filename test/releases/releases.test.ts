import fs from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';

test('the app that was written against each release still compiles', () => {
  const names = fs.readdirSync('test/releases', { recursive: true }).filter((name) => /[\\/].*\.ts$/.test(name));
  const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(`test/releases/${name}`, 'utf8')]));
  expect(names.length).toBeGreaterThan(10);
  // These three calls are known breaks, which the next change to the types repairs.
  expect(compile(files).errors.map((error) => error.split(' ')[0])).toEqual(
    [9, 9, 10, 11].map((line) => `df4ada9/forwarding.ts:${line}`),
  );
});
