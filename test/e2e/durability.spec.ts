import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { killWriters } from '../crash/kill-writers.mjs';
import { expect, test } from './support/app.ts';
import { mainWith } from './support/settings-app.ts';

for (const snap of [false, true]) {
  test(`after SIGKILL the file opens, holds whole batches, and has all that flush() acknowledged${snap ? ', in a Snap' : ''}`, async () => {
    const { duringSave } = await killWriters({ kills: snap ? 10 : 20, seed: 2026, snap });
    expect(duringSave).toBeGreaterThan(0);
  });
}

test('two instances on one folder, changing different keys, lose none', async ({ createApp }) => {
  const app = createApp({
    main: `${mainWith()}
      const [me, other] = process.env.INSTANCES.split(' ');
      const meet = (key) => new Promise((resolve) => {
        const look = () => settings.get(['zoomBySite', other + key]) && resolve();
        settings.subscribe(look);
        settings.set(['zoomBySite', me + key], 1);
        look();
      });
      meet('-started').then(async () => {
        for (let count = 1; count <= 150; count++) {
          settings.set({ ['zoomBySite.' + me + count]: count, [me === 'a' ? 'volume' : 'anything']: count });
          await settings.flush();
          await new Promise((resolve) => setTimeout(resolve, count % 3));
        }
        await meet('-ended');
        electron.app.exit();
      });`,
  });
  await Promise.all(
    ['a b', 'b a'].map((INSTANCES) => {
      const { executablePath, args, env } = app.command({ env: { INSTANCES } });
      return promisify(execFile)(executablePath, args, { env, timeout: 90_000, killSignal: 'SIGKILL' });
    }),
  );
  const { zoomBySite, ...rest } = app.stored();
  expect(rest).toEqual({ $version: '0.0.0', volume: 150, anything: 150 });
  expect(Object.keys(zoomBySite)).toHaveLength(2 * 152);
});
