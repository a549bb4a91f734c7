// Defaults that differ from call to call, such as a random id.
import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { failing } from '../../support/faults.ts';
import { copiesOf, using, V } from '../../support/shorthand.ts';
import { fileWith, openStore } from '../../support/store.ts';

const randomId = () => z.string().default(() => randomUUID());

describe('saveDefault', () => {
  // A new definition has a new default, as a new process would.
  const launch = () => using({ installId: randomId().meta({ saveDefault: true }) });

  test('saves the default at the first start', () => {
    const store = openStore(undefined, launch());
    const id = store.settings.get('installId');
    expect([store.stored().installId, store.restart(launch()).settings.get('installId'), store.logs]).toEqual([
      id,
      id,
      [],
    ]);
  });

  test('saves the value that a reset gives', () => {
    const store = openStore({ ...V, installId: 'old' }, launch());
    store.settings.reset();
    const id = store.settings.get('installId');
    expect([id === 'old', store.restart(launch()).settings.get('installId')]).toEqual([false, id]);
  });

  test('does not replace the value in a file that cannot be read at first', async () => {
    const file = fileWith('settings.json', { ...V, installId: 'first' });
    const held = failing('readFileSync', 'EBUSY', (read) => read === file);
    const store = openStore(undefined, { ...launch(), file });
    held.clear();
    await expect.poll(() => store.settings.get('installId')).toBe('first');
    expect(store.restart().stored().installId).toBe('first');
  });

  test("leaves an administrator's default in effect", () => {
    const store = openStore(undefined, { ...launch(), systemFile: fileWith('system.json', { installId: 'fleet' }) });
    expect(store.settings.get('installId')).toBe('fleet');
  });

  test('is what the warning about such a default names', () => {
    const { logs, settings } = openStore(undefined, using({ installId: randomId() }));
    expect(logs).toEqual([expect.stringMatching(/installId.*saveDefault/)]);
    expect(logs.join()).not.toContain(settings.get('installId'));
  });
});

describe('the id of an item that was typed by hand', () => {
  const options = using({
    theme: z.string().default(''),
    servers: z.array(z.object({ id: randomId(), name: z.string(), port: z.int().optional() })).default([]),
  });
  const typed = [{ name: 'a', later: 1 }, { name: 'b' }];
  const idsOf = (servers) => Object.fromEntries(servers.map(({ name, id }) => [name, id]));

  test('stays the same through further hand edits', async () => {
    const { settings, write } = openStore({ ...V, servers: typed }, options);
    const ids = idsOf(settings.get('servers'));
    write({ ...V, theme: 'dark', servers: [{ name: 'new' }, { name: 'b', port: 1 }, typed[0]] });
    await expect.poll(() => settings.get('theme')).toBe('dark');
    expect(idsOf(settings.get('servers'))).toEqual({ ...ids, new: expect.any(String) });
  });

  test.each([
    ['another setting', 'theme', 'dark'],
    ['another item', 'servers.1.port', 1],
  ])('is saved with the next save, of %s, which costs the list nothing', (_, path, value) => {
    const store = openStore({ ...V, servers: typed }, options);
    const ids = idsOf(store.settings.get('servers'));
    store.settings.set(path, value);
    const again = store.restart();
    expect([idsOf(again.settings.get('servers')), again.stored().servers[0].later, copiesOf(again)]).toEqual([
      ids,
      1,
      [],
    ]);
  });
});
