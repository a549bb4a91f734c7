import fs from 'node:fs';
import { expect, test } from 'vitest';
import { COMPILERS, compile } from '../support/compile.ts';

test.each(COMPILERS)('the app that was written against each release compiles with TypeScript %s', (_version, ts) => {
  const names = fs.readdirSync('test/releases', { recursive: true }).filter((name) => /[\\/].*\.ts$/.test(name));
  const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(`test/releases/${name}`, 'utf8')]));
  expect(names.length).toBeGreaterThan(10);
  expect(compile(files, ts).errors).toEqual([]);
});
