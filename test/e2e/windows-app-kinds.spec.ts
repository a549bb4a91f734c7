// Window placement for players, tool windows and apps with many documents.
import { lacking } from '../support/needs.ts';
import { expect } from './support/app.ts';
import { EXTERNAL, LAPTOP, test } from './support/desktop.ts';
import {
  DEFAULT,
  FULL_ON_EXTERNAL,
  MAXIMIZED_ON_EXTERNAL,
  NORMAL,
  ON_EXTERNAL,
  ON_LAPTOP,
  until,
  windowApp,
} from './support/window-app.ts';

test.skip(...lacking('Xorg and openbox'));

const stepped = (bounds, steps) => ({ ...bounds, x: bounds.x + 32 * steps, y: bounds.y + 32 * steps });

test('a page’s full screen is not saved, and the user’s own is', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const bounds = ON_EXTERNAL;
  const before = {
    normal: { bounds, maximized: false, fullScreen: false },
    maximized: { bounds, maximized: true, fullScreen: false },
    full: { bounds, maximized: false, fullScreen: true },
    base: { bounds, maximized: false, fullScreen: false },
  };
  app.seed({ ...before, afterwards: { bounds } });
  const electron = await app.start();
  const play = async (name) => {
    const made = await electron.make(name, { base: name === 'base' });
    await made.shows({ fullScreen: name === 'full', maximized: name === 'maximized' });
    await electron.evaluate(async ({ WebContentsView }) => {
      const child = win.webContents ? undefined : new WebContentsView({ webPreferences });
      if (child) win.setContentView(child);
      globalThis.page = (child ?? win).webContents;
      await page.loadFile('index.html');
      await page.executeJavaScript('document.body.requestFullscreen()', true);
    });
    await made.shows(FULL_ON_EXTERNAL);
    return made;
  };
  for (const name of Object.keys(before)) await play(name);

  const afterwards = await play('afterwards');
  await electron.evaluate(() => page.executeJavaScript('document.exitFullscreen()'));
  await afterwards.shows({ ...NORMAL, ...bounds });
  await afterwards.dragTo(ON_LAPTOP);
  await electron.evaluate(() => win.setFullScreen(true));
  await afterwards.isSaved({ fullScreen: true });
  await electron.close();
  for (const [name, placement] of Object.entries(before)) expect(app.saved(name), name).toMatchObject([placement]);
});

test('no mix of useContentSize, frame, resizable and a menu bar drifts over five launches', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const mixes = [];
  for (const useContentSize of [true, false])
    for (const frame of [true, false])
      for (const resizable of [true, false])
        for (const menu of frame ? ['app', 'none', 'removed', 'added', 'auto-hidden'] : ['app', 'none']) {
          const options = { useContentSize, frame, resizable, autoHideMenuBar: menu === 'auto-hidden' };
          mixes.push({ name: JSON.stringify({ useContentSize, frame, resizable, menu }), options, menu });
        }

  const sizedByContent = mixes.filter(({ options }) => options.useContentSize).map(({ name }) => name);
  const launches = [];
  for (let launch = 0; launch < 5; launch++) {
    const electron = await app.start();
    const ids = await electron.evaluate(async ({ app, BaseWindow, BrowserWindow, Menu }, all) => {
      await app.whenReady();
      Menu.setApplicationMenu(null);
      const bar = Menu.buildFromTemplate([{ role: 'fileMenu' }]);
      return all.map(({ name, options, menu }) => {
        // A new window takes the application's menu. Setting that for real would also change the open windows.
        Menu.getApplicationMenu = () => (menu === 'none' || menu === 'added' ? null : bar);
        const placement = rememberWindow(name, { width: 400, height: 300, logger });
        const Kind = menu === 'app' ? BrowserWindow : BaseWindow;
        const made = new Kind({ ...placement.options, ...options, webPreferences });
        placement.track(made);
        if (menu === 'removed') made.removeMenu();
        if (menu === 'added') made.setMenu(bar);
        windows.set(name, made);
        return made.getNativeWindowHandle().readUInt32LE(0);
      });
    }, mixes);
    await electron.evaluate(() => [...windows.values()].at(-1).setTitle('caught up'));
    await until(() => desktop.titleOf(ids.at(-1))).toContain('caught up');
    // Electron lays a window's content out some time after the window has its size.
    const contentSizes = () =>
      electron.evaluate((_, all) => all.map((name) => windows.get(name).getContentSize()), sizedByContent);
    await until(contentSizes).toEqual(sizedByContent.map(() => [400, 300]));
    launches.push(mixes.map(({ name }, index) => ({ name, ...desktop.inspect(ids[index]) })));
    // Each launch moves every window, so that each launch saves.
    const to = { x: 1400 + 100 * launch, y: 200 };
    for (const id of ids) desktop.drag(id, { ...to, width: -1, height: -1 });
    await until(() => mixes.filter(({ name }) => app.saved(name)?.[0].bounds.x !== to.x)).toEqual([]);
    if (launch === 4) {
      await electron.evaluate(() => forgetWindows());
      await until(() => desktop.inspect(ids.at(-1)).x).toBeLessThan(EXTERNAL.x);
      await until(contentSizes).toEqual(sizedByContent.map(() => [400, 300]));
    }
    await electron.close();
  }

  expect(launches[0][0].height, 'the first mix has a menu bar').toBeGreaterThan(300);
  for (let launch = 1; launch < 5; launch++) {
    expect(launches[launch]).toEqual(launches[0].map((first) => ({ ...first, x: 1300 + 100 * launch, y: 200 })));
  }
});

test('a paused window saves nothing, and is left alone until it resumes', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const mini = { x: 100, y: 100, width: 300, height: 120 };
  app.seed({ quit: { bounds: DEFAULT }, 'sign-in': { bounds: ON_EXTERNAL, maximized: true } });
  const electron = await app.start();

  // The move just before the pause is the user's.
  const quit = await electron.make('quit');
  await electron.evaluate(
    (_, [moved, small]) => {
      win.setBounds(moved);
      const [first] = [placement.pause(win), placement.pause(win)];
      win.setBounds(small);
      first();
      first();
    },
    [ON_LAPTOP, mini],
  );
  await quit.shows(mini);

  const signIn = await electron.make('sign-in', { options: { show: false } });
  await electron.evaluate((_, small) => {
    globalThis.signedIn = placement.pause(win);
    win.setBounds(small);
    win.show();
  }, mini);
  await signIn.shows({ ...NORMAL, ...mini });
  await electron.evaluate((_, bounds) => {
    win.setBounds(bounds);
    signedIn();
  }, ON_EXTERNAL);
  await signIn.shows(MAXIMIZED_ON_EXTERNAL);
  desktop.setMaximized(signIn.id, false);
  await signIn.isSaved({ bounds: ON_EXTERNAL, maximized: false });

  const player = await electron.make('player');
  await player.dragTo({ ...ON_LAPTOP, x: 1400 });
  await electron.evaluate((_, small) => {
    globalThis.resume = placement.pause(win);
    win.setBounds(small);
  }, mini);
  desktop.setMonitors(LAPTOP);
  await until(() => desktop.inspect(signIn.id).x).toBeLessThan(EXTERNAL.x);
  await player.shows(mini);
  await electron.evaluate(() => resume());
  await player.shows({ ...ON_LAPTOP, x: 120 });
  await player.dragTo({ ...DEFAULT, x: 300 });

  await quit.shows(mini);
  await electron.close();
  expect(app.saved('quit')).toMatchObject([{ bounds: ON_LAPTOP }]);
});

test('windows of one name cascade, and the saved placement does not creep', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const corner = { x: 640, y: 320, width: 640, height: 480 };
  app.seed({ main: { bounds: ON_LAPTOP }, corner: { bounds: corner }, big: { bounds: ON_EXTERNAL, maximized: true } });
  const before = app.stored('window-state.json');
  const first = await app.start();
  for (const steps of [0, 1, 2]) await (await first.make()).shows({ ...NORMAL, ...stepped(ON_LAPTOP, steps) });
  for (const steps of [0, 1]) await (await first.make('unsaved')).shows(stepped(DEFAULT, steps));
  await first.make('corner');
  await (await first.make('corner')).shows({ ...corner, x: 0, y: 32 });
  await (await first.make('big')).shows(MAXIMIZED_ON_EXTERNAL);
  await (await first.make('big')).shows({ ...NORMAL, ...stepped(ON_EXTERNAL, 1) });
  await first.close();
  expect(app.stored('window-state.json')).toEqual(before);

  const second = await app.start();
  const [one, two] = [await second.make(), await second.make()];
  desktop.setMaximized(two.id, true);
  await two.isSaved({ bounds: ON_LAPTOP, maximized: true });
  desktop.setMaximized(two.id, false);
  await two.isSaved({ bounds: ON_LAPTOP, maximized: false });
  await second.evaluate(() => forgetWindows());
  await one.shows(DEFAULT);
  await two.shows(stepped(DEFAULT, 1));
  await two.dragTo(ON_EXTERNAL);
});

test('adopt takes a full screen, with bounds or without', async ({ createApp, desktop }) => {
  const electron = await windowApp(createApp, desktop).start();
  const alone = await electron.make('alone', { remember: { adopt: { fullScreen: true } } });
  await alone.shows({ ...LAPTOP, fullScreen: true });
  const main = await electron.make('main', { remember: { adopt: { ...ON_EXTERNAL, fullScreen: true } } });
  await main.shows(FULL_ON_EXTERNAL);
  await electron.evaluate(() => win.setFullScreen(false));
  await main.shows({ ...NORMAL, ...ON_EXTERNAL });
});

// These stand in for the answers that Electron's native_window_views.cc gives on Windows. The windows stay X11's.
test('with the answers that Windows gives in full screen, docking keeps the normal size', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const bounds = { x: 1400, y: 100, width: 1100, height: 700 };
  app.seed({ main: { bounds, fullScreen: true } });
  const electron = await app.start();
  await electron.evaluate(({ BaseWindow }) => {
    Object.defineProperty(process, 'platform', { value: 'win32' });
    BaseWindow.prototype.isResizable = function () {
      return !this.isFullScreen();
    };
  });
  const main = await electron.make();
  await main.shows(FULL_ON_EXTERNAL);
  await electron.evaluate(() => void win.on('enter-full-screen', () => events.push('full again')));
  desktop.setMonitors(LAPTOP);
  await until(() => electron.evaluate(() => events)).toEqual(['full again']);
  await main.shows({ ...LAPTOP, fullScreen: true });
  await electron.evaluate(() => win.setFullScreen(false));
  await main.shows({ ...NORMAL, width: 1100, height: 700 });
});

test('with the full screen that Windows imitates for a transparent window, the normal size is kept', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const bounds = { x: 1400, y: 100, width: 1100, height: 700 };
  const start = async () => {
    const electron = await app.start();
    await electron.evaluate(({ BaseWindow, screen }) => {
      Object.defineProperty(process, 'platform', { value: 'win32' });
      BaseWindow.prototype.setFullScreen = function (on) {
        this.emit(on ? 'enter-full-screen' : 'leave-full-screen');
        if (on) this.restoreBounds = this.getBounds();
        // Openbox would take a window of exactly the monitor's size for a full-screen one.
        const monitor = screen.getDisplayMatching(this.getBounds()).bounds;
        this.setBounds(on ? { ...monitor, height: monitor.height - 1 } : this.restoreBounds);
      };
    });
    return electron;
  };
  const filling = (monitor) => ({ ...monitor, height: monitor.height - 1, fullScreen: false });
  const frameless = { options: { frame: false } };

  const first = await start();
  const main = await first.make('main', frameless);
  await main.dragTo(bounds);
  await first.evaluate(() => win.setFullScreen(true));
  await main.shows(filling(EXTERNAL));
  await first.close();
  expect(app.saved()).toMatchObject([{ bounds, fullScreen: true }]);

  const second = await start();
  const again = await second.make('main', frameless);
  await again.shows(filling(EXTERNAL));
  await second.evaluate(() => void win.on('enter-full-screen', () => events.push('full again')));
  desktop.setMonitors(LAPTOP);
  await until(() => second.evaluate(() => events)).toEqual(['full again']);
  await again.shows(filling(LAPTOP));
  await second.evaluate(() => win.setFullScreen(false));
  await again.isSaved({ bounds: { width: 1100, height: 700 }, fullScreen: false });
});
