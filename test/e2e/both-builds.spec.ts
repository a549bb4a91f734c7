import fs from 'node:fs';
import { expect, test } from './support/app.ts';

const main = `
const load = async (from) => ({ ...(await from('electron-settings-service')), ...(await from('electron-settings-service/main')), z: (await from('zod')).z });
const builds = { es: await load((name) => import(name)), commonJs: await load(require) };
// As a dev server does when it runs main's code again.
for (const file of Object.keys(require.cache)) if (/dist.cjs/.test(file)) delete require.cache[file];
builds.again = await load(require);

const define = ({ defineSettings, z }, migration) => defineSettings({
  schema: z.object({ size: z.int().max(72).default(14), since: z.date().optional() }),
  migrations: { '2.0.0': migration },
});
const definedBy = { es: 'commonJs', commonJs: 'es', again: 'es' };
globalThis.stores = {};
globalThis.failing = {};
for (const [name, { createSettings }] of Object.entries(builds)) {
  const other = builds[definedBy[name]];
  stores[name] = createSettings(define(other, (stored) => stored.rename('old', 'size')), { name, logger });
  failing[name] = createSettings(define(other, () => { throw new Error('No.'); }), { name: name + '-failing', logger });
}
globalThis.builds = builds;`;

const page = `
import { connectSettings } from 'electron-settings-service/renderer';
globalThis.connectSettings = connectSettings;`;

const NAMES = ['es', 'commonJs', 'again'];

test("both builds, and one evaluated again, share a process and take each other's definitions", async ({
  createApp,
}) => {
  const app = createApp({ main, page });
  for (const name of NAMES) {
    for (const file of [`${name}.json`, `${name}-failing.json`]) fs.writeFileSync(app.dataFile(file), '{ "old": 20 }');
  }
  const electron = await app.launch();
  const win = await electron.open();

  for (const name of NAMES) {
    const inMain = await electron.evaluate((_, name) => {
      const classes = Object.values(builds).map(({ SettingsError }) => SettingsError);
      let error;
      try {
        stores[name].set('size', 100);
      } catch (thrown) {
        error = thrown;
      }
      return {
        classes: new Set(classes).size,
        agree: classes.map((SettingsError) =>
          [error, new Error(), null].map((value) => value instanceof SettingsError),
        ),
        problems: failing[name].problems.map(({ code }) => code),
      };
    }, name);
    expect(inMain).toEqual({
      classes: 3,
      agree: NAMES.map(() => [true, false, false]),
      problems: ['migration-failed'],
    });

    const inPage = await win.evaluate(async (name) => {
      const settings = connectSettings({ name });
      await settings.set({ size: settings.get('size') + 1, since: new Date(0) });
      await settings.flush();
      return settings.set('size', 100).catch(({ code }) => code);
    }, name);
    expect(inPage).toBe('invalid-value');
    expect(app.stored(`${name}.json`)).toEqual({ $version: '2.0.0', size: 21, since: '1970-01-01T00:00:00.000Z' });
  }
});
