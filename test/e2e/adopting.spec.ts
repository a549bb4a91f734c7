// An app that used electron-store before, on the built package.
import fs from 'node:fs';
import { mergeTests } from '@playwright/test';
import { lacking } from '../support/needs.ts';
import { expect } from './support/app.ts';
import { test as withDesktop } from './support/desktop.ts';
import { test as withKeyring } from './support/keyring.ts';

const test = mergeTests(withDesktop, withKeyring);
test.skip(...lacking('gnome-keyring', 'Xorg and openbox'));

test('an encrypted file is used in place, and its token moves once the keychain is there', async ({
  createApp,
  createKeyring,
}) => {
  const main = `
    import { defineSettings } from 'electron-settings-service';
    import { createSecrets, createSettings } from 'electron-settings-service/main';
    import Store from 'electron-store-8';
    import { z } from 'zod';
    globalThis.old = (name) => new Store({ name, encryptionKey: 'key' });
    if (!old('config').has('theme')) old('config').set({ theme: 'PRIVATE', token: 'PRIVATE-token' });
    const schema = z.object({ theme: z.string().default('system'), runs: z.int().default(0) });
    const definition = defineSettings({ schema, migrations: { '1.0.0': (stored) => stored.delete('token') } });
    const settings = createSettings(definition, { name: 'config', encryptionKey: 'key', logger });
    settings.update('runs', (runs) => runs + 1);
    globalThis.secrets = createSecrets({ logger });
    globalThis.moved = secrets.moveFrom(settings, 'token', 'apiToken').catch(({ code }) => code);`;
  const [app, keyring] = [createApp({ main }), await createKeyring()];
  const run = async (session) => {
    const electron = await app.launch(session);
    const result = await electron.evaluate(async () => ({
      failure: await moved,
      secret: await secrets.get('apiToken'),
      file: { ...old('config').store },
      copy: { ...old('config.v0.0.0').store },
    }));
    await electron.close();
    return result;
  };
  const file = { $version: '1.0.0', theme: 'PRIVATE' };
  expect(await run({ ...keyring.session, args: ['--password-store=basic'] })).toEqual({
    failure: 'keychain-unavailable',
    file: { ...file, runs: 1 },
    copy: { theme: 'PRIVATE', token: 'PRIVATE-token' },
  });
  for (const runs of [2, 3]) {
    const copy = { theme: 'PRIVATE' };
    expect(await run(keyring.session)).toEqual({ secret: 'PRIVATE-token', file: { ...file, runs }, copy });
  }
  const names = fs.readdirSync(app.userData).filter((name) => name.includes('.json'));
  expect(names).toContain('config.last-good.json');
  expect(names.filter((name) => fs.readFileSync(app.dataFile(name)).includes('PRIVATE'))).toEqual([]);
});

test('a window adopts old bounds, whatever they lack, until it has a placement', async ({ createApp, desktop }) => {
  const main = `
    import { forgetWindows, rememberWindow } from 'electron-settings-service/main';
    globalThis.forgetWindows = forgetWindows;
    globalThis.make = async ([name, adopt]) => {
      await electron.app.whenReady();
      const placement = rememberWindow(name, { width: 800, height: 600, logger, adopt });
      const win = new electron.BaseWindow(placement.options);
      placement.track(win);
      return win.getNativeWindowHandle().readUInt32LE(0);
    };`;
  const app = createApp({ main });
  const DEFAULT = { x: 240, y: 100, width: 800, height: 600 };
  const OLD = { x: 1703, y: 201, width: 900, height: 500 };
  const MOVED = { x: 90, y: 150, width: 640, height: 480 };
  let electron = await app.launch({ env: desktop.env });
  const opens = async (name, adopt, expected) => {
    const id = await electron.evaluate((_, given) => make(given), [name, adopt]);
    await expect
      .poll(() => desktop.inspect(id), { intervals: [20, 50, 100] })
      .toMatchObject({ visible: true, ...expected });
    return id;
  };
  const cases = [
    [
      { ...OLD, maximized: true },
      { x: 1280, width: 1920, maximized: true },
    ],
    [
      { width: 600.4, height: 400, x: null },
      { x: 340, y: 200, width: 600, height: 400 },
    ],
    [
      { x: 100, y: 120 },
      { ...DEFAULT, x: 100, y: 120 },
    ],
    [{ maximized: true }, { x: 0, width: 1280, maximized: true }],
    [
      { ...OLD, x: 9000 },
      { x: expect.closeTo(380, -1), y: 201, width: 900 },
    ],
    [{ x: -32000, y: -32000, width: 160, height: 28 }, DEFAULT],
    [{ x: Number.NaN, y: '3', width: 0, height: Infinity, maximized: 'no' }, DEFAULT],
    ...[undefined, null, 'junk'].map((junk) => [junk, DEFAULT]),
  ];
  for (const [index, [adopt, expected]] of cases.entries()) await opens(`case ${index}`, adopt, expected);
  await opens('forgotten', OLD, OLD);
  await electron.evaluate(() => forgetWindows({ name: 'forgotten' }));
  desktop.drag(await opens('main', OLD, OLD), MOVED);
  await expect.poll(() => app.stored('window-state.json')?.['window:main']?.placements[0].bounds).toEqual(MOVED);
  await electron.close();

  electron = await app.launch({ env: desktop.env });
  await opens('main', OLD, MOVED);
  await opens('forgotten', OLD, DEFAULT);
});
