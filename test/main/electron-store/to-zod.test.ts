// A zod definition takes over the adapter's file. test/e2e/electron-store.spec.ts does it with the guide's own code.
import { expect, test } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { failureOf, openStore } from '../../support/store.ts';
import { storeFolder } from './support.ts';

/** Each migration's key for the adapter, and the version at which that key starts. */
const KEYS = [
  ['1.0.0', '1.0.0'],
  ['>=2.0.0', '2.0.0'],
  ['0.1.x || >=3.0.0', '3.0.0'],
  ['4.0.0', '4.0.0'],
];
const ALL = KEYS.map(([, version]) => version);
const append = (version) => (store) => store.set('ran', [...store.get('ran'), version]);

const definition = defineSettings({
  schema: z.object({ ran: z.array(z.string()).default([]) }),
  migrations: Object.fromEntries(ALL.map((version) => [version, append(version)])),
});

const histories = ['0.5.0', '1.5.0', '2.0.0', '3.5.0', '4.0.0', '5.0.0'].map((version) => [version, undefined]);
const failures = ALL.map((failing) => ['5.0.0', failing]);

test.each([...histories, ...failures])(
  'after the adapter at %s, failing in %s, each migration runs once',
  (projectVersion, failing) => {
    const { open, quit, file } = storeFolder({ ran: [] });
    const steps = KEYS.map(([key, version]) => [key, version === failing ? () => JSON.parse('') : append(version)]);
    const failure = failureOf(() => open({ projectVersion, migrations: Object.fromEntries(steps) }));
    expect(failure === undefined).toBe(failing === undefined);
    quit();
    const first = openStore(undefined, { definition, file });
    expect(first.settings.get('ran')).toEqual(ALL);
    expect(first.restart().settings.get('ran')).toEqual(ALL);
  },
);

test("no migration runs on the adapter's fresh install", () => {
  const { open, quit, file } = storeFolder();
  open({ projectVersion: '4.0.0', defaults: { ran: [] }, migrations: { '1.0.0': append('1.0.0') } });
  quit();
  expect(openStore(undefined, { definition, file }).settings.get('ran')).toEqual([]);
});
