import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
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

/** For a window that had to shrink: it nearly fills the monitor, with space above it for openbox's title bar. */
function expectInside({ x, y, width, height }, monitor) {
  const gaps = [
    x - monitor.x,
    y - 20 - monitor.y,
    monitor.x + monitor.width - x - width,
    monitor.y + monitor.height - y - height,
  ];
  for (const gap of gaps) expect(gap >= 0 && gap < 32, `gaps of ${gaps}`).toBe(true);
}

test('named windows of both kinds come back, on their monitors, across two and over an edge', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const cases = [
    ['main', {}, ON_EXTERNAL],
    ['__proto__', { base: true }, ON_LAPTOP],
    ['x', { options: { frame: false } }, { x: 600, y: 120, width: 2200, height: 500 }],
    ['a.b "c"', {}, { x: 900, y: 120, width: 900, height: 500 }],
    ['over the edge', { base: true }, { x: -200, y: 500, width: 700, height: 500 }],
  ];
  const first = await app.start();
  for (const [name, given, bounds] of cases) {
    const win = await first.make(name, given);
    await win.shows(DEFAULT);
    await win.dragTo(bounds);
  }
  await first.close();

  const second = await app.start();
  for (const [name, given, bounds] of cases) await (await second.make(name, given)).shows({ ...NORMAL, ...bounds });
  await second.close();
  for (const [name, , bounds] of cases) expect(app.saved(name)[0].bounds).toEqual(bounds);
});

test('the normal bounds survive closing maximized, minimized or full screen', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const first = await app.start();
  const prepare = async (name) => {
    const win = await first.make(name);
    await win.dragTo(ON_EXTERNAL);
    return win;
  };
  const maximize = async (win) => {
    desktop.setMaximized(win.id, true);
    await win.isSaved({ maximized: true });
    return win;
  };
  const minimize = async (win) => {
    desktop.minimize(win.id);
    await until(() => first.evaluate(() => win.isMinimized())).toBe(true);
  };
  desktop.close((await maximize(await prepare('maximized'))).id);
  await minimize(await prepare('minimized'));
  await minimize(await maximize(await prepare('maximized, minimized')));
  const hidden = await maximize(await prepare('maximized, hidden'));
  await first.evaluate(() => win.hide());
  await hidden.shows({ visible: false });
  const byApp = await prepare('full screen by the app');
  await first.evaluate(() => win.setFullScreen(true));
  await byApp.shows(FULL_ON_EXTERNAL);
  const byManager = await prepare('full screen by the window manager');
  desktop.setFullScreen(byManager.id, true);
  await byManager.isSaved({ fullScreen: true });
  const both = await maximize(await prepare('maximized, full screen'));
  await first.evaluate(() => win.setFullScreen(true));
  await both.shows(FULL_ON_EXTERNAL);
  await first.close();

  const second = await app.start();
  await (await second.make('minimized')).shows({ ...NORMAL, ...ON_EXTERNAL });
  const leaves = async (win) => {
    await win.shows({ ...NORMAL, ...ON_EXTERNAL });
    await win.isSaved({ bounds: ON_EXTERNAL, maximized: false, fullScreen: false });
  };
  const unmaximizes = async (win) => {
    await win.shows(MAXIMIZED_ON_EXTERNAL);
    desktop.setMaximized(win.id, false);
    await leaves(win);
  };
  const checks = [];
  for (const name of ['maximized', 'maximized, minimized', 'maximized, hidden'])
    checks.push(unmaximizes(await second.make(name)));
  for (const [name, then] of [
    ['full screen by the app', leaves],
    ['full screen by the window manager', leaves],
    ['maximized, full screen', unmaximizes],
  ]) {
    const win = await second.make(name);
    await win.shows(FULL_ON_EXTERNAL);
    if (name.endsWith('manager')) desktop.setFullScreen(win.id, false);
    else await second.evaluate(() => win.setFullScreen(false));
    checks.push(then(win));
  }
  await Promise.all(checks);
});

test('a full screen that the window manager ends gives way to the maximized window beneath', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  app.seed({ main: { bounds: ON_EXTERNAL, maximized: true } });
  const electron = await app.start();
  const main = await electron.make();
  await electron.evaluate(() => win.setFullScreen(true));
  await main.isSaved({ fullScreen: true });
  desktop.setFullScreen(main.id, false);
  await main.isSaved({ bounds: ON_EXTERNAL, maximized: true, fullScreen: false });
  await electron.evaluate(() => forgetWindows());
  await main.shows({ ...NORMAL, ...DEFAULT });
});

test('a window moved and maximized in one go keeps the bounds between', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const electron = await app.start();
  const main = await electron.make();
  await electron.evaluate((_, bounds) => {
    win.setBounds(bounds);
    win.maximize();
  }, ON_EXTERNAL);
  await main.isSaved({ bounds: ON_EXTERNAL, maximized: true });
});

test('a window made with show: false stays hidden, and is first seen in its place', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const states = { normal: {}, maximized: { maximized: true }, full: { fullScreen: true } };
  app.seed(
    Object.fromEntries(Object.entries(states).map(([name, state]) => [name, { bounds: ON_EXTERNAL, ...state }])),
  );
  const before = app.stored('window-state.json');
  const makeAll = async (electron) => {
    const made = {};
    for (const name of Object.keys(states)) {
      made[name] = await electron.make(name, { options: { show: false } });
      await electron.evaluate(() => win.loadFile('index.html'));
    }
    for (const win of Object.values(made)) await win.shows({ ...ON_EXTERNAL, visible: false });
    return made;
  };
  const neverShown = await app.start();
  await makeAll(neverShown);
  await neverShown.close();
  expect(app.stored('window-state.json')).toEqual(before);

  const electron = await app.start();
  const made = await makeAll(electron);
  await electron.evaluate(() => {
    for (const event of ['move', 'resize'])
      windows.get('normal').on(event, () => events.push(windows.get('normal').getBounds()));
    windows.get('normal').show();
    windows.get('maximized').showInactive();
    windows.get('full').show();
  });
  await made.normal.shows({ ...NORMAL, ...ON_EXTERNAL });
  await made.maximized.shows(MAXIMIZED_ON_EXTERNAL);
  await made.full.shows(FULL_ON_EXTERNAL);
  // While the window manager puts its frame on, Electron may report the position within that frame.
  const elsewhere = (bounds) =>
    ![ON_EXTERNAL, { ...ON_EXTERNAL, x: 0, y: 0 }].some((r) => isDeepStrictEqual(r, bounds));
  expect((await electron.evaluate(() => events)).filter(elsewhere)).toEqual([]);
});

test('the 0, 0 that Electron can report of a new window is not saved, and a drag to there is', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  app.seed({ main: { bounds: ON_LAPTOP } });
  const corner = { ...ON_LAPTOP, x: 0, y: 0 };
  const frameless = { options: { frame: false } };
  const first = await app.start();
  // Electron's mistake comes of a race. A jump makes it report the same.
  desktop.drag((await first.make('main', frameless)).id, corner);
  await until(() => first.evaluate(() => win.getBounds())).toEqual(corner);
  await first.close();
  expect(app.saved()[0].bounds).toEqual(ON_LAPTOP);

  const main = await (await app.start()).make('main', frameless);
  await until(() => {
    for (const bounds of [{ ...corner, x: 30, y: 50 }, corner]) desktop.drag(main.id, bounds);
    return app.saved()[0].bounds;
  }).toEqual(corner);
});

test('each arrangement has its placement between launches', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const run = async (monitors, body) => {
    desktop.setMonitors(...monitors);
    const electron = await app.start();
    await body(await electron.make());
    await electron.close();
  };
  await run([LAPTOP, EXTERNAL], (win) => win.dragTo(ON_EXTERNAL));
  // The external monitor is smaller, and on the other side.
  await run(
    [
      { ...LAPTOP, x: 1024 },
      { x: 0, y: 0, width: 1024, height: 768 },
    ],
    (win) => expectInside(desktop.inspect(win.id), { x: 0, y: 0, width: 1024, height: 768 }),
  );
  await run([LAPTOP], async (win) => {
    expectInside(desktop.inspect(win.id), LAPTOP);
    await win.dragTo(ON_LAPTOP);
  });
  await run([LAPTOP, EXTERNAL], (win) => win.shows(ON_EXTERNAL));
  await run([LAPTOP], (win) => win.shows(ON_LAPTOP));
});

test('windows leave a monitor unplugged while the app runs, and return with it', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const bounds = { x: 2300, y: 500, width: 700, height: 500 };
  const rescued = { x: 580, y: 300, width: 700, height: 500 };
  app.seed({
    main: { bounds },
    maximized: { bounds, maximized: true },
    full: { bounds, fullScreen: true },
    hidden: { bounds },
    minimized: { bounds },
    other: { bounds: ON_LAPTOP },
  });
  const electron = await app.start();
  const [main, maximized, full] = [
    await electron.make(),
    await electron.make('maximized'),
    await electron.make('full'),
  ];
  const hidden = await electron.make('hidden', { options: { show: false } });
  const [other, minimized] = [await electron.make('other'), await electron.make('minimized')];
  desktop.minimize(minimized.id);
  await minimized.shows({ visible: false });

  desktop.setMonitors(LAPTOP);
  await main.shows({ ...NORMAL, ...rescued });
  await maximized.shows({ x: 0, width: LAPTOP.width, maximized: true });
  await full.shows({ ...LAPTOP, fullScreen: true });
  await hidden.shows({ ...rescued, visible: false });
  await other.shows(ON_LAPTOP);
  await minimized.shows({ visible: false });
  await electron.evaluate(() => windows.get('minimized').restore());
  await minimized.shows({ ...NORMAL, ...rescued });
  await main.dragTo(ON_LAPTOP);

  desktop.setMonitors(LAPTOP, EXTERNAL);
  await main.shows({ ...NORMAL, ...bounds });
  await minimized.shows({ ...NORMAL, ...bounds });
  await hidden.shows({ ...bounds, visible: false });
  await maximized.shows(MAXIMIZED_ON_EXTERNAL);
  await full.shows(FULL_ON_EXTERNAL);
  desktop.setMaximized(maximized.id, false);
  await maximized.shows({ ...NORMAL, ...bounds });

  desktop.setMonitors(LAPTOP);
  await main.shows(ON_LAPTOP);
});

test('a move just before the news of an unplugged monitor is not taken for the user’s', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  app.seed({ main: { bounds: ON_EXTERNAL } });
  const electron = await app.start();
  const main = await electron.make();
  // With the app's clock held, the news is "just after" however slow this machine is.
  await electron.evaluate(() => {
    globalThis.now = performance.now();
    performance.now = () => now;
  });
  // The order of events on systems that move the windows first.
  await main.dragTo(ON_LAPTOP);
  desktop.setMonitors(LAPTOP);
  await main.isSaved({ bounds: ON_EXTERNAL });
  await main.shows({ y: 32, height: 768 });
  desktop.setMonitors(LAPTOP, EXTERNAL);
  await main.shows(ON_EXTERNAL);

  // A move well before it is the user's.
  await main.dragTo(ON_LAPTOP);
  await electron.evaluate(() => (now += 10_000));
  desktop.setMonitors(LAPTOP);
  await until(() => electron.evaluate(({ screen }) => screen.getAllDisplays().length)).toBe(1);
  await electron.close();
  expect(app.saved()[0].bounds).toEqual(ON_LAPTOP);
});

test('the placement outlives a crash, destroy() and app.exit(), without a write per event', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const crashing = await app.start();
  const main = await crashing.make();
  let writes = 0;
  const watcher = fs.watch(app.userData, (_, file) => {
    if (file === 'window-state.json') writes++;
  });
  await crashing.evaluate(async () => {
    for (let x = 1400; x < 1700; x++) await new Promise((resolve) => setTimeout(resolve, 2, win.setPosition(x, 200)));
  });
  await main.dragTo(ON_EXTERNAL);
  watcher.close();
  expect(writes).toBeGreaterThan(0);
  expect(writes).toBeLessThan(100);
  crashing.process().kill('SIGKILL');
  await crashing.exited;

  const exiting = await app.start();
  await (await exiting.make()).shows(ON_EXTERNAL);
  await exiting.make('left open');
  await exiting.evaluate(({ app }, bounds) => {
    setImmediate(() => {
      for (const win of windows.values()) win.setBounds(bounds);
      windows.get('main').destroy();
      app.exit();
    });
  }, ON_LAPTOP);
  expect(await exiting.exited).toBe(0);
  expect([app.saved()[0].bounds, app.saved('left open')[0].bounds]).toEqual([ON_LAPTOP, ON_LAPTOP]);
});

test('size limits and a fixed size hold, and with nothing saved so do the app’s own options', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  app.seed({
    given: { bounds: ON_LAPTOP },
    own: { bounds: ON_LAPTOP },
    fixed: { bounds: ON_EXTERNAL, maximized: true },
  });
  const electron = await app.start();
  const limits = { minWidth: 700, maxWidth: 900, maxHeight: 400 };
  const limited = { ...ON_LAPTOP, width: 700, height: 400 };
  await (await electron.make('given', { remember: limits })).shows(limited);
  expect(await electron.evaluate(() => [win.getMinimumSize()[0], ...win.getMaximumSize()])).toEqual([700, 900, 400]);
  await (await electron.make('own', { options: limits })).shows(limited);
  await (await electron.make('fixed', { options: { resizable: false } })).shows({
    ...NORMAL,
    ...ON_EXTERNAL,
    width: 800,
    height: 600,
  });
  await (await electron.make('new', { options: { x: 1500, y: 300 } })).shows({ x: 1500, y: 300 });
  const kiosk = await electron.make('kiosk', { options: { kiosk: true, ...ON_EXTERNAL } });
  await kiosk.shows(FULL_ON_EXTERNAL);
  await electron.evaluate(() => forgetWindows({ name: 'kiosk' }));
  await kiosk.shows({ ...LAPTOP, fullScreen: true });
});

test('forgetting returns open windows to their defaults, and saves nothing until they move', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const bounds = ON_EXTERNAL;
  app.seed({
    main: { bounds },
    maximized: { bounds, maximized: true },
    full: { bounds, fullScreen: true },
    hidden: { bounds, maximized: true },
    closed: { bounds },
  });
  const electron = await app.start();
  const [main, maximized, full] = [
    await electron.make(),
    await electron.make('maximized'),
    await electron.make('full'),
  ];
  const hidden = await electron.make('hidden', { options: { show: false } });
  const elsewhere = await electron.make('elsewhere', { remember: { directory: app.dataFile('portable') } });
  desktop.drag(elsewhere.id, bounds);
  await until(() => app.stored('portable/window-state.json')).toHaveProperty(['window:elsewhere']);
  desktop.setFullScreen(elsewhere.id, true);
  await elsewhere.shows(FULL_ON_EXTERNAL);

  await electron.evaluate(() => forgetWindows({ name: 'main' }));
  await main.shows({ ...NORMAL, ...DEFAULT });
  await until(() => app.saved()).toBeUndefined();
  await maximized.shows(MAXIMIZED_ON_EXTERNAL);
  expect(app.saved('closed')).toHaveLength(1);

  await electron.evaluate(() => forgetWindows());
  for (const win of [maximized, full, elsewhere]) await win.shows({ ...NORMAL, ...DEFAULT });
  await hidden.shows({ ...DEFAULT, visible: false });
  await electron.evaluate(() => windows.get('hidden').show());
  await hidden.shows({ ...NORMAL, ...DEFAULT });
  await main.dragTo(ON_LAPTOP);
  await electron.close();
  expect(Object.keys(app.stored('window-state.json'))).toEqual(['window:main']);
  expect(app.stored('portable/window-state.json')).toEqual({});
});

test('takes over from the real electron-window-state', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  const old = await app.start();
  const id = await old.evaluate(async ({ app, BrowserWindow }) => {
    await app.whenReady();
    const state = require('electron-window-state')({});
    globalThis.win = new BrowserWindow({ width: state.width, height: state.height, webPreferences });
    state.manage(win);
    globalThis.state = state;
    return win.getNativeWindowHandle().readUInt32LE(0);
  });
  await until(() => desktop.inspect(id).visible).toBe(true);
  desktop.drag(id, ON_EXTERNAL);
  await until(() => old.evaluate(() => state.width)).toBe(ON_EXTERNAL.width);
  desktop.setMaximized(id, true);
  await until(() => old.evaluate(() => state.isMaximized)).toBe(true);
  await old.close();

  const electron = await app.start();
  const main = await electron.make();
  await main.shows(MAXIMIZED_ON_EXTERNAL);
  desktop.setMaximized(main.id, false);
  await main.shows({ ...NORMAL, ...ON_EXTERNAL });
  await (await electron.make('second')).shows({ ...NORMAL, ...DEFAULT });
  await electron.close();
  expect(Object.keys(app.stored('window-state.json'))).toEqual(['window:main']);
});

// The real Wayland needs a compositor. This runs the code for it, and X shows that no position was asked for.
test('where positions are unknown, only the size and the state come back', async ({ createApp, desktop }) => {
  const app = windowApp(createApp, desktop);
  app.seed({ main: { bounds: ON_LAPTOP }, maximized: { bounds: ON_LAPTOP, maximized: true } });
  const electron = await app.start();
  const options = await electron.evaluate(async ({ app }) => {
    await app.whenReady();
    app.commandLine.appendSwitch('ozone-platform', 'wayland');
    return rememberWindow('main', { width: 800, height: 600 }).options;
  });
  expect(options).toEqual({ width: 640, height: 480 });
  await (await electron.make('maximized')).shows({ maximized: true });
  const main = await electron.make('main', { options: { x: 1500, y: 300 } });
  await main.shows({ ...ON_LAPTOP, x: 1500, y: 300 });
  desktop.drag(main.id, { x: 1600, y: 100, width: 900, height: 600 });
  await main.isSaved({ bounds: { ...ON_LAPTOP, width: 900, height: 600 } });
});

test('with the answers that macOS gives in its two full screens, the normal size is kept', async ({
  createApp,
  desktop,
}) => {
  const app = windowApp(createApp, desktop);
  const bounds = { x: 1400, y: 100, width: 1100, height: 700 };
  app.seed({ native: { bounds, fullScreen: true }, simple: { bounds: ON_LAPTOP } });
  const electron = await app.start();
  // As in Electron's native_window_mac.mm. The windows themselves stay those of X11.
  await electron.evaluate(({ BaseWindow }) => {
    Object.defineProperty(process, 'platform', { value: 'darwin' });
    Object.assign(BaseWindow.prototype, {
      isKiosk: () => false,
      isSimpleFullScreen() {
        return this.simple === true;
      },
      isResizable() {
        return !this.isFullScreen() && !this.simple;
      },
    });
  });
  const native = await electron.make('native');
  await native.shows(FULL_ON_EXTERNAL);
  const simple = await electron.make('simple', { options: { frame: false } });
  await simple.shows(ON_LAPTOP);
  const filled = { x: 0, y: 0, width: 1270, height: 790 };
  await electron.evaluate(() => void windows.get('native').on('enter-full-screen', () => events.push('full again')));
  // A window manager that is still placing a new window may drop the move.
  await until(async () => {
    await electron.evaluate((_, all) => Object.assign(win, { simple: true }).setBounds(all), filled);
    return desktop.inspect(simple.id);
  }).toMatchObject(filled);

  desktop.setMonitors(LAPTOP);
  await until(() => electron.evaluate(() => events)).toEqual(['full again']);
  await native.shows({ ...LAPTOP, fullScreen: true });
  await electron.evaluate(() => windows.get('native').setFullScreen(false));
  await native.shows({ ...NORMAL, width: 1100, height: 700 });
  await native.isSaved({ fullScreen: false });
  await simple.shows(filled);
  for (const placement of app.saved('simple')) expect(placement.bounds).toEqual(ON_LAPTOP);
});

test('nonsense in the file gives the default placement, and saving goes on', async ({ createApp, desktop }) => {
  for (const content of ['\0'.repeat(200), '{"window:main":{"placements":[{"bounds":{"x":1e99,"y":"a"}}, 7]}}']) {
    const app = windowApp(createApp, desktop);
    fs.writeFileSync(app.dataFile('window-state.json'), content);
    const electron = await app.start();
    const main = await electron.make();
    await main.shows({ ...NORMAL, ...DEFAULT });
    await electron.evaluate((_, bounds) => win.setBounds(bounds), ON_LAPTOP);
    await electron.close();
    expect(app.saved()).toMatchObject([{ bounds: ON_LAPTOP }]);
  }
});

test('misuse is refused, and a placement serves windows in turn without leaving listeners', async ({
  createApp,
  desktop,
}) => {
  const electron = await windowApp(createApp, desktop).start();
  await electron.make();
  const refusals = await electron.evaluate(() => {
    const size = { width: 800, height: 600 };
    const errors = [
      () => rememberWindow('main', size).track(undefined),
      () => rememberWindow('other', size).track(win),
      () => rememberWindow('other', size).pause(win),
      () => rememberWindow('main', size).pause(undefined),
      () => forgetWindows('main'),
      () => forgetWindows({ Name: 'main' }),
      () => rememberWindow('main', size).track(win),
    ].flatMap((call) => {
      try {
        return call() ?? [];
      } catch (error) {
        return error;
      }
    });
    return [earlyError, ...errors].map((error) => `${error.code}: ${error.message}`);
  });
  expect(refusals).toEqual([
    expect.stringMatching(/^invalid-option: .*after app\.whenReady/),
    expect.stringMatching(/^invalid-option: track\(\) needs an open window/),
    expect.stringMatching(/^invalid-option: .*already tracked as "main"/),
    expect.stringMatching(/^invalid-option: pause\(\) needs .*tracked as "other"/),
    expect.stringMatching(/^invalid-option: pause\(\) needs .*tracked as "main"/),
    expect.stringMatching(/^invalid-option: .*\{ name: 'main' \}/),
    expect.stringMatching(/^invalid-option: .*Did you mean "name"/),
  ]);

  const result = await electron.evaluate(async ({ BaseWindow, screen }) => {
    const placement = rememberWindow('again', { width: 800, height: 600 });
    const destroy = (window) => new Promise((resolve) => window.once('closed', resolve).destroy());
    await destroy(win);
    const listeners = screen.listenerCount('display-added');
    for (let turn = 0; turn < 12; turn++) {
      const next = new BaseWindow(placement.options);
      placement.track(next);
      next.setPosition(next.getBounds().x + 100, 100);
      await destroy(next);
    }
    return { listeners: [listeners, screen.listenerCount('display-added')], x: placement.options.x };
  });
  expect(result).toEqual({ listeners: [0, 0], x: DEFAULT.x + 1200 });
});

test('20 restarts give the same bounds at scale factors 1, 1.25 and 2, framed and frameless', async ({
  createApp,
  desktop,
}) => {
  test.setTimeout(400_000);
  const targets = [
    { x: 1403, y: 201, width: 703, height: 501 },
    { x: 1901, y: 406, width: 703, height: 501 },
  ];
  // Windows that are only ever moved are saved at each launch, which is when a size could creep.
  const kinds = [true, false].flatMap((frame) =>
    [true, false].map((moved) => ({ name: `${frame} ${moved}`, frame, moved })),
  );
  const restarts = async (scale) => {
    const app = windowApp(createApp, desktop);
    const seen = new Map(kinds.map(({ name }) => [name, []]));
    for (let run = 0; run <= 20; run++) {
      const electron = await app.start([`--force-device-scale-factor=${scale}`]);
      const saves = [];
      for (const { name, frame, moved } of kinds) {
        const { id } = await electron.make(name, { options: { frame }, remember: { width: 400, height: 300 } });
        if (run > 0) seen.get(name).push(desktop.inspect(id));
        if (run > 0 && !moved) continue;
        const target = targets[run % 2];
        desktop.drag(id, run === 0 ? target : { ...target, width: -1, height: -1 });
        saves.push(() => Math.abs(app.saved(name)?.[0].bounds.x * scale - target.x) < 5);
      }
      await until(() => saves.every((isSaved) => isSaved())).toBe(true);
      await electron.close();
    }
    for (const { name, moved } of kinds) {
      const launches = seen.get(name);
      const period = moved ? 2 : 1;
      expect(launches, `${name} at ${scale}`).toEqual(Array.from({ length: 20 }, (_, run) => launches[run % period]));
      // A device-independent pixel is the finest that Electron can be told.
      for (const [key, left] of Object.entries(targets[0]))
        expect(Math.abs(launches[0][key] - left), `${key} at ${scale}`).toBeLessThanOrEqual(scale === 1 ? 0 : 2);
    }
  };
  await Promise.all([1, 1.25, 2].map(restarts));
});
