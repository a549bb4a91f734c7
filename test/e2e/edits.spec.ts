// Changes from several real windows at once.
import { expect, test } from './support/app.ts';
import { mainWith, page } from './support/settings-app.ts';

const main = `
import { defineSettings } from 'electron-settings-service';
import { createSettings } from 'electron-settings-service/main';
import { z } from 'zod';
globalThis.clock = defineSettings({
  schema: z.object({ format: z.string().default('12h').meta({ restart: true }), token: z.string().default('HUSH') }),
  access: { token: 'main-only' },
});
globalThis.settings = createSettings(defineSettings({
  schema: z.object({
    theme: z.string().default('light'),
    player: z.object({ position: z.int().default(0), volume: z.int().default(0) }),
    servers: z.array(z.object({ name: z.string() })).default([{ name: 'a' }, { name: 'b' }]),
    hotkeys: z.record(z.string(), z.string()).default({ save: 'S' }),
    plugins: z.object({}),
  }),
  merge: ['hotkeys'],
  extensible: ['plugins'],
}), { logger });
`;

test('three windows that each update one list as the app quits are all saved', ({ createApp }) => {
  const app = createApp({
    page,
    main: `${mainWith()}
    Promise.all(['a', 'b', 'c'].map(async (name) => {
      const { webContents } = await openWindow();
      await webContents.executeJavaScript(\`addEventListener('beforeunload', () => {
        settings.update('recentFiles', (files) => [...files, '\${name}']);
      })\`);
      // As when they close too fast for main's answers, none hears of the others' changes.
      const { mainFrame } = webContents;
      Object.defineProperty(mainFrame, 'send', { value() {} });
    })).then(() => electron.app.quit());`,
  });
  app.runToEnd();
  expect(app.stored().recentFiles.sort()).toEqual(['a', 'b', 'c']);
});

test('busy pages, list items, merged records and plugins', async ({ createApp }) => {
  const app = createApp({ main, page });
  const electron = await app.launch();
  const [one, other] = [await electron.open(), await electron.open()];

  await test.step("a busy page's update and its next set arrive while main never rests", async () => {
    await electron.evaluate(() => {
      globalThis.ticker = setInterval(() => settings.set('player.position', settings.get('player.position') + 1), 16);
    });
    await one.evaluate(async () => {
      const work = setInterval(() => {
        for (const until = performance.now() + 50; performance.now() < until; );
      });
      await Promise.all([
        settings.update('player', (player) => ({ ...player, volume: player.volume + 7 })),
        settings.set('theme', 'dark'),
      ]);
      clearInterval(work);
    });
    expect(await electron.evaluate(() => [settings.get('player.volume'), settings.get('theme')])).toEqual([7, 'dark']);
    await electron.evaluate(() => clearInterval(ticker));
  });

  await test.step('two windows change different items, and one that shifted is not written', async () => {
    await Promise.all(
      [one, other].map((window, index) =>
        window.evaluate((at) => settings.set(['servers', at, 'name'], `n${at}`), index),
      ),
    );
    await electron.evaluate(() =>
      settings.subscribe('theme', () => settings.update('servers', (all) => [{ name: 'new' }, ...all])),
    );
    const failure = await one.evaluate(() => {
      settings.set('theme', 'shift');
      return failureOf(() => settings.set('servers.0.name', 'wrong'));
    });
    expect(failure).toMatchObject({ code: 'list-changed', path: 'servers.0.name' });
    await expect
      .poll(() => other.evaluate(() => settings.get('servers').map(({ name }) => name)))
      .toEqual(['new', 'n0', 'n1']);
  });

  await test.step("a merged record stores only the user's entries", async () => {
    await one.evaluate(() => settings.update('hotkeys', (all) => ({ ...all, open: 'O' })).then(settings.flush));
    expect(app.stored().hotkeys).toEqual({ open: 'O' });
    expect(await one.evaluate(() => ['save', 'open'].map((key) => settings.inspect(['hotkeys', key]).source))).toEqual([
      'default',
      'user',
    ]);
  });

  await test.step('a plugin comes, is written to from a page, and goes', async () => {
    await electron.evaluate(() => {
      globalThis.plugin = settings.extend('plugins.clock', clock);
    });
    await expect.poll(() => one.evaluate(() => settings.get('plugins'))).toEqual({ clock: { format: '12h' } });
    const awaiting = await one.evaluate(async () => {
      const own = connectSettings({ at: 'plugins.clock' });
      await own.set('format', '24h');
      return [own.awaitingRestart, settings.awaitingRestart];
    });
    expect(awaiting).toEqual([['format'], ['plugins.clock.format']]);
    await electron.evaluate(() => plugin.dispose() ?? settings.flush());
    await expect.poll(() => other.evaluate(() => settings.get('plugins'))).toEqual({});
    expect(app.stored().plugins).toEqual({ clock: { $version: '0.0.0', format: '24h' } });
  });
});
