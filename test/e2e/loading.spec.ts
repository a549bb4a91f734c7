import fs from 'node:fs';
import { expect, test } from './support/app.ts';

const report = ({ stdout, stderr }) => JSON.parse(/^\{.*/m.exec(stdout)?.[0] ?? stderr);

const LOADERS = { import: 'await import', require: 'require' };

for (const [name, load] of Object.entries(LOADERS)) {
  test(`by ${name}, electron-store loads at the first save and electron-log at the first line`, ({ createApp }) => {
    const main = `
    const slowBuiltins = () => process.moduleLoadList.filter((name) => /^NativeModule (crypto$|.*cjs-module-lexer)/.test(name));
    const { defineSettings } = ${load}('electron-settings-service');
    const { createSettings } = ${load}('electron-settings-service/main');
    const { z } = ${load}('zod');
    const definition = defineSettings({ schema: z.object({ volume: z.int().default(1) }) });
    const loaded = () => [/electron-store\\.cjs$/, /electron-log/, /node_modules.(ajv|semver)/].map((name) => Object.keys(require.cache).some((file) => name.test(file)));
    const listeners = () => [process, electron.ipcMain].map((emitter) => emitter.eventNames().map((event) => [String(event), emitter.listenerCount(event)]));

    const settings = createSettings(definition);
    const read = { volume: settings.get('volume'), loaded: loaded(), builtins: slowBuiltins() };
    settings.set('volume', 3);
    const before = listeners();
    await settings.flush();
    const saved = { loaded: loaded(), listeners: listeners() };
    createSettings(definition, { name: 'wrong' });
    console.log(JSON.stringify({ read, before, saved, logged: loaded() }));
    electron.app.exit();`;
    const app = createApp({ main });
    fs.writeFileSync(app.dataFile(), '{ "$version": "0.0.0", "volume": 2 }');
    fs.writeFileSync(app.dataFile('wrong.json'), '{ "volume": "loud" }');
    const { read, before, saved, logged } = report(app.runToEnd());
    expect(read).toEqual({ volume: 2, loaded: [false, false, false], builtins: [] });
    expect(saved).toEqual({ loaded: [true, false, false], listeners: before });
    expect(logged).toEqual([true, true, false]);
    expect(app.stored().volume).toBe(3);
  });
}

test('a logger that cannot load leaves the settings open, and logs to the console', ({ createApp }) => {
  const main = `
  import { defineSettings } from 'electron-settings-service';
  import { createSettings } from 'electron-settings-service/main';
  import { z } from 'zod';
  // As another copy of the logger, bundled into the app, would have.
  electron.ipcMain.handle('__ELECTRON_LOG__', () => {});
  const settings = createSettings(defineSettings({ schema: z.object({ volume: z.int().default(1), name: z.string().default('') }) }));
  console.log(JSON.stringify(settings.get()));
  electron.app.exit();`;
  const app = createApp({ main });
  fs.writeFileSync(app.dataFile(), '{ "volume": "loud", "name": "kept" }');
  const result = app.runToEnd();
  expect(report(result)).toEqual({ volume: 1, name: 'kept' });
  expect(result.stderr).toMatch(/electron-log could not be loaded[\s\S]*invalid-value/);
});
