import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { overridesFrom } from '../../../src/main/layers/overrides.ts';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { fileWith, openStore } from '../../support/store.ts';

const app = using({ plugins: z.object({}) }, { extensible: ['plugins'] });
const clock = defineSettings({
  schema: z.object({ format: z.string().default('12h'), face: z.object({ fontSize: z.int().default(1) }) }),
});

test.each([
  ['clock', 'MY_APP_PLUGINS__CLOCK__FORMAT'],
  ['world-clock', 'MY_APP_PLUGINS__WORLD_CLOCK__FORMAT'],
])('an environment variable reaches the plugin %s', (name, variable) => {
  const overrides = overridesFrom({ prefix: 'MY_APP', argv: [], env: { [variable]: '24h' } });
  const store = openStore(undefined, { ...app, overrides });
  expect([store.settings.extend(['plugins', name], clock).inspect('format'), store.codes()]).toMatchObject([
    { value: '24h', source: 'override' },
    [],
  ]);
});

test.each([
  [{ plugins: { 'clock.format': '24h', 'clock.face.font-size': 2 } }],
  [{ plugins: { Clock: { Format: '24h', face: { fontSize: 2 } } } }],
  [{ 'Plugins.Clock.format': '24h', 'plugins.clock': { 'face.fontSize': 2 } }],
])('the policy %j locks it', (policy) => {
  const store = openStore(undefined, { ...app, policyFile: fileWith('policy.json', policy) });
  const plugin = store.settings.extend('plugins.clock', clock);
  expect([plugin.get(), plugin.inspect('format').locked, store.codes()]).toEqual([
    { format: '24h', face: { fontSize: 2 } },
    true,
    [],
  ]);
});

test("a policy's misspelt key for it is reported, and a longer name is another plugin's", () => {
  const policyFile = fileWith('policy.json', { plugins: { 'clock.fromat': '24h', 'clock.pro': { format: '24h' } } });
  const { settings } = openStore(undefined, { ...app, policyFile });
  expect(settings.extend('plugins.clock', clock).get('format')).toBe('12h');
  expect(settings.problems).toMatchObject([{ code: 'unknown-key', path: 'plugins.clock.fromat' }]);
});

test("in the user's file a name in another case is another plugin's, and a flat key stays flat", async () => {
  const other = { ...V, format: 'not ours' };
  const { settings, stored } = openStore({ ...V, plugins: { Clock: other }, 'plugins.clock.face.fontSize': 2 }, app);
  const plugin = settings.extend('plugins.clock', clock);
  expect(plugin.get()).toEqual({ format: '12h', face: { fontSize: 2 } });
  plugin.set('face.fontSize', 3);
  await settings.flush();
  expect(stored()).toEqual({ ...V, plugins: { Clock: other, clock: V }, 'plugins.clock.face.fontSize': 3 });
});

test.each([
  [{ 'plugins.clock.format': 'first', plugins: { clock: { ...V, format: 'last' } } }],
  [{ plugins: { clock: { ...V, format: 'first' } }, 'plugins.clock.format': 'last' }],
  [{ 'plugins.clock': { format: 'first' }, plugins: { clock: { ...V, format: 'last' } } }],
])('the value that is overruled in %j is reported, and backed up before a save drops it', async (data) => {
  const store = openStore({ ...V, ...data }, app);
  const plugin = store.settings.extend('plugins.clock', clock);
  expect([plugin.get('format'), store.codes()]).toEqual(['last', ['duplicate-key']]);
  plugin.set('face.fontSize', 3);
  await store.settings.flush();
  expect([copiesOf(store), store.codes()]).toEqual([[{ ...V, ...data }], []]);
  expect(store.restart().settings.extend('plugins.clock', clock).get('format')).toBe('last');
});

test('an override that goes into one of its settings, and names nothing there, is reported', () => {
  const store = openStore(undefined, { ...app, overrides: { 'plugins.clock.format.0': { a: 1 } } });
  store.settings.extend('plugins.clock', clock);
  expect(store.codes()).toEqual(['unknown-key']);
});
