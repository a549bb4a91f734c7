// Slips that the compiler catches get a clear error in plain JavaScript too.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../src/index.ts';
import { failureOf, fileWith, openStore, schema } from '../support/store.ts';

const asyncCheck = async () => true;

test.each([
  [undefined, 'as an object'],
  [schema, '{ schema }'],
  [{ schema, acess: {} }, 'Did you mean "access"?'],
  [{ schema, defaults: {} }, 'It takes schema, access, merge, extensible, migrations, legacyVersion.'],
  [{ schema: z.object({ name: z.string().default('').refine(asyncCheck) }) }, 'must be made synchronous'],
  [{ schema: z.object({ name: z.string().refine(asyncCheck).default('') }) }, 'must be made synchronous'],
])('defineSettings refuses mistake %#', (input, advice) => {
  expect(failureOf(() => defineSettings(input))?.message).toContain(advice);
});

test.each([{ dryrun: true }, { format: 'yaml' }, 'replace'])('%j imports and exports nothing', async (options) => {
  const { settings } = openStore();
  const file = fileWith('other.json', { theme: 'dark' });
  await expect(settings.importFrom(file, options)).rejects.toMatchObject({ code: 'invalid-option' });
  await expect(settings.exportTo(file, options)).rejects.toMatchObject({ code: 'invalid-option' });
  expect(settings.get('theme')).toBe('system');
});

test('a dotted key in a dotted path is met with the remedy', () => {
  const { settings } = openStore();
  expect(failureOf(() => settings.set('zoomBySite.example.com', 2)).message).toContain('an array of keys');
  expect(failureOf(() => settings.set('zoomBySite.example', 'large')).message).not.toContain('an array of keys');
});

test.each([
  ['{ "anything": "C:\\temp" }', 'double each backslash'],
  ['{ "theme": dark }', 'text needs double quotes'],
])('%s is met with the remedy', (content, advice) => {
  expect(openStore(content).settings.problems[0].message).toContain(advice);
});
