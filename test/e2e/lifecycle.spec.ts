import fs from 'node:fs';
import { expect, test } from './support/app.ts';
import { definition, mainWith, page } from './support/settings-app.ts';

// The batch timer is disabled, so that only the save under test can put the change on disk.
const NO_BATCH_TIMER = `
const realTimeout = setTimeout;
globalThis.setTimeout = (step, delay, ...rest) => realTimeout(step, delay === 200 ? 1e9 : delay, ...rest);
`;
const KILL = `process.kill(process.pid, 'SIGKILL');`;

const endings = {
  'app.quit()': 'electron.app.quit();',
  'app.exit()': 'electron.app.exit();',
  'process.exit()': 'process.exit();',
  'flush()': `await settings.flush(); ${KILL}`,
  'dispose()': `settings.dispose(); ${KILL}`,
  "the power monitor's shutdown event": `electron.powerMonitor.emit('shutdown', { preventDefault() {} }); ${KILL}`,
  "a window's session-end event": `win.emit('session-end', {}); ${KILL}`,
  SIGTERM: `process.kill(process.pid, 'SIGTERM');`,
  SIGINT: `process.kill(process.pid, 'SIGINT');`,
};
const endingWith = (ending) => `${NO_BATCH_TIMER}${mainWith()}
openWindow().then(async (win) => { settings.set('theme', 'dark'); ${ending} });`;

for (const [name, ending] of Object.entries(endings)) {
  test(`a change is saved at once on ${name}`, ({ createApp }) => {
    test.skip(
      process.platform === 'win32' && name.startsWith('SIG'),
      'Windows has no signals that a process can catch.',
    );
    const app = createApp({ main: endingWith(ending), page });
    app.runToEnd();
    expect(app.stored()?.theme).toBe('dark');
  });
}

test('a hard kill costs the unsaved batch, which shows that those tests can fail', ({ createApp }) => {
  const app = createApp({ main: endingWith(KILL), page });
  app.runToEnd();
  expect(app.stored()).toBeUndefined();
});

// Until its message loop runs, Electron exits inside the call, and emits no event.
const earlyMoments = {
  'at the top level': (code) => code,
  'in a ready listener': (code) => `electron.app.on('ready', () => { ${code} });`,
  'after whenReady()': (code) => `electron.app.whenReady().then(() => { ${code} });`,
};
const exitCalls = {
  'app.exit()': 'electron.app.exit(3)',
  'process.exit()': 'process.exit(3)',
  "node:process's exit()": 'exit(3)',
};

for (const [moment, at] of Object.entries(earlyMoments)) {
  for (const [name, call] of Object.entries(exitCalls)) {
    test(`a change is saved on ${name} ${moment}`, ({ createApp }) => {
      const main = `import { exit } from 'node:process'; ${mainWith()} ${at(`settings.set('theme', 'dark'); ${call};`)}`;
      const app = createApp({ main });
      expect([app.runToEnd().status, app.stored()?.theme]).toEqual([3, 'dark']);
    });
  }
}

test('window state is saved on app.exit() at the top level', ({ createApp }) => {
  const main = `import { forgetWindows } from 'electron-settings-service/main';
  forgetWindows({ name: 'main' }); electron.app.exit();`;
  const app = createApp({ main });
  fs.writeFileSync(app.dataFile('window-state.json'), '{ "x": 1, "y": 2, "width": 300, "height": 200 }');
  app.runToEnd();
  expect(app.stored('window-state.json')).toEqual({});
});

for (const exit of ['electron.app.exit()', 'process.exit()']) {
  test(`a window's new bounds are saved on ${exit} in a ready listener`, ({ createApp }) => {
    const main = `import { rememberWindow } from 'electron-settings-service/main';
    electron.app.on('ready', () => {
      const placement = rememberWindow('main', { width: 600, height: 400 });
      console.log('<' + JSON.stringify(placement.options) + '>');
      const win = new electron.BrowserWindow({ ...placement.options, webPreferences });
      placement.track(win);
      win.setBounds({ x: 70, y: 80, width: 720, height: 520 });
      ${exit};
    });`;
    const app = createApp({ main });
    const [, second] = [1, 2].map(() => JSON.parse(/<(\{.*\})>/.exec(app.runToEnd().stdout)[1]));
    expect(second).toMatchObject({ x: 70, y: 80, width: 720, height: 520 });
  });
}

const LAST_WORDS = `() => settings.set('volume', 7)`;
const shutdowns = {
  'the session-end listener of a BaseWindow': `const bare = new electron.BaseWindow();
    bare.on('session-end', ${LAST_WORDS}).emit('session-end', {}); ${KILL}`,
  'a session-end listener that has worked for seconds': `const work = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2100);
    win.on('session-end', work).on('session-end', ${LAST_WORDS}).emit('session-end', {}); ${KILL}`,
  'a shutdown listener': `electron.powerMonitor.on('shutdown', ${LAST_WORDS}).emit('shutdown', {}); ${KILL}`,
};

for (const [name, shutdown] of Object.entries(shutdowns)) {
  test(`a change in ${name} is saved before the system ends the process`, ({ createApp }) => {
    const app = createApp({ main: endingWith(shutdown), page });
    app.runToEnd();
    expect(app.stored()).toMatchObject({ theme: 'dark', volume: 7 });
  });
}

/** A CommonJS app, which can load the library at any moment with `open()`. Lines of `say` go to the test. */
function runCommonJs(createApp, body) {
  const code = `const electron = require('electron');
  electron.app.setPath('userData', process.env.TEST_USER_DATA);
  ${NO_BATCH_TIMER}
  const say = (line) => require('node:fs').writeSync(1, '<' + line + '>');
  const open = async () => {
    const { z } = require('zod');
    const schema = z.object({ volume: z.number().default(0) });
    const definition = require('electron-settings-service').defineSettings({ schema });
    globalThis.settings = require('electron-settings-service/main').createSettings(definition);
    settings.set('volume', 1);
    await settings.flush();
    settings.set('volume', 2);
  };
  const ready = () => electron.app.whenReady().then(() => new Promise(setImmediate));
  electron.app.on('before-quit', () => say('before-quit'));
  (async () => { ${body} })();`;
  const manifest = JSON.stringify({ name: 'scratch-app', version: '1.0.0', main: 'main.cjs' });
  const app = createApp({ main: '', files: { 'package.json': manifest, 'main.cjs': code } });
  const { stdout, signal } = app.runToEnd();
  return { said: stdout.match(/(?<=<).*?(?=>)/g) ?? [], signal, volume: app.stored()?.volume };
}

const TERM = `setImmediate(() => process.kill(process.pid, 'SIGTERM'));`;
const signalled = {
  'quits an app that opens its settings after ready': [
    `await ready(); await open(); ${TERM}`,
    { said: ['before-quit'], signal: null, volume: 2 },
  ],
  "reaches the app's own listener, added after ready, and nothing else": [
    `const opening = open(); await ready(); await opening;
    let times = 0;
    process.on('SIGTERM', () => { say('own'); if (++times < 2) { ${TERM} } else electron.app.exit(); }); ${TERM}`,
    { said: ['own', 'own'], signal: null, volume: 2 },
  ],
  'saves around a listener that kills the process if it is the only one': [
    `await ready(); await open();
    process.on('SIGTERM', function own() {
      say(process.listenerCount('SIGTERM') + ' ' + JSON.parse(require('node:fs').readFileSync(settings.file)).volume);
      settings.set('volume', 3);
      process.off('SIGTERM', own).kill(process.pid, 'SIGTERM');
    }); ${TERM}`,
    { said: ['1 2'], signal: 'SIGTERM', volume: 3 },
  ],
  'is not swallowed once the app has stopped listening': [
    `await ready(); await open();
    const own = () => {};
    process.on('SIGTERM', own);
    await new Promise(setImmediate);
    process.off('SIGTERM', own).kill(process.pid, 'SIGTERM');`,
    { said: [], signal: 'SIGTERM' },
  ],
};

for (const [name, [body, expected]] of Object.entries(signalled)) {
  test(`SIGTERM ${name}`, ({ createApp }) => {
    test.skip(process.platform === 'win32', 'Windows has no signals that a process can catch.');
    expect(runCommonJs(createApp, body)).toMatchObject(expected);
  });
}

test('the power monitor is told to wait for a shutdown', ({ createApp }) => {
  test.skip(process.platform !== 'linux', 'Only Linux must be told.');
  // Listens in between Electron's own power-monitor.ts and its native half, to which it first gives an `emit`.
  const { said } = runCommonJs(
    createApp,
    `await ready();
    const native = process._linkedBinding('electron_browser_power_monitor').createPowerMonitor();
    Object.defineProperty(Object.getPrototypeOf(native), 'emit', { set() { this.setListeningForShutdown = say; } });
    await open(); await ready(); electron.app.exit();`,
  );
  expect(said).toEqual(['false', 'true']);
});

test('the power monitor is not started when the platform is Windows', ({ createApp }) => {
  // Only the name of the platform is Windows' here, and only while the library sets its hooks.
  const { said } = runCommonJs(
    createApp,
    `await ready();
    const opening = open();
    const { platform } = process;
    Object.defineProperty(process, 'platform', { value: 'win32' });
    await electron.app.whenReady();
    Object.defineProperty(process, 'platform', { value: platform });
    await opening; await ready();
    say(electron.powerMonitor.listenerCount('shutdown')); electron.app.exit();`,
  );
  expect(said).toEqual(['0']);
});

test('changes before ready and in a quit listener are saved', ({ createApp }) => {
  const main = `${mainWith()}
  settings.set('recentFiles', [String(electron.app.isReady())]);
  electron.app.on('quit', () => settings.set('theme', 'dark'));
  electron.app.whenReady().then(() => electron.app.quit());`;
  const app = createApp({ main });
  app.runToEnd();
  expect(app.stored()).toEqual({ $version: '0.0.0', recentFiles: ['false'], theme: 'dark' });
});

const BURST = `for (let volume = 1; volume <= 100; volume++) settings.set('volume', volume);
for (const file of 'abc') settings.update('recentFiles', (files) => [...files, file]);
settings.set('theme', 'dark');`;
const closings = {
  'closes itself': `win.webContents.executeJavaScript(${JSON.stringify(`${BURST} close();`)});`,
  'is closed, and writes in beforeunload': `await win.webContents.executeJavaScript(${JSON.stringify(`addEventListener('beforeunload', () => { ${BURST} })`)}); win.close();`,
  'is closed, and writes in pagehide': `await win.webContents.executeJavaScript(${JSON.stringify(`addEventListener('pagehide', () => { ${BURST} })`)}); win.close();`,
  'writes in beforeunload as the app quits': `await win.webContents.executeJavaScript(${JSON.stringify(`addEventListener('beforeunload', () => { ${BURST} })`)}); electron.app.quit();`,
};

for (const [name, closing] of Object.entries(closings)) {
  test(`the last writes are kept when a page ${name}`, ({ createApp }) => {
    const main = `${mainWith()}
    electron.app.on('window-all-closed', () => electron.app.quit());
    openWindow().then(async (win) => { ${closing} });`;
    const app = createApp({ main, page });
    app.runToEnd();
    expect(app.stored()).toMatchObject({ volume: 100, recentFiles: ['a', 'b', 'c'], theme: 'dark' });
  });
}

test('a write as the page reloads is kept, and the new page gets it', async ({ createApp }) => {
  const window = await (await createApp({ main: mainWith(), page }).launch()).open();
  await window.evaluate(() => addEventListener('pagehide', () => settings.set('theme', 'dark')));
  await window.reload();
  await expect.poll(() => window.evaluate(() => settings.get('theme'))).toBe('dark');
});

test("the default logger is electron-log, whose set-up stays the app's own", ({ createApp }) => {
  const main = `${definition}
  import log from 'electron-log/main';
  const setUp = () => JSON.stringify([log.scope.maxLabelLength, Object.values(log.transports).map((transport) => [transport?.level, transport?.format])]);
  const before = setUp();
  createSettings(globalThis.definition);
  console.log(JSON.stringify({ same: setUp() === before, file: log.transports.file.getFile().path }));
  electron.app.exit();`;
  const app = createApp({ main });
  fs.writeFileSync(app.dataFile(), '{ "theme": "PRIVATE-WORDS" }');
  const { same, file } = JSON.parse(/\{"same".*/.exec(app.runToEnd().stdout)[0]);
  expect(same).toBe(true);
  expect(fs.readFileSync(file, 'utf8')).toMatch(
    /\[warn\]\s+\(settings\) invalid-value at .*settings\.json:1:3: about "theme"/,
  );
  expect(fs.readFileSync(file, 'utf8')).not.toContain('PRIVATE-WORDS');
});

test('name, directory and fileExtension locate the file, and bad options are refused', async ({ createApp }) => {
  const app = createApp({ main: definition });
  const results = await (await app.launch()).evaluate((_, scratch) => {
    const open = (options) => {
      try {
        return createSettings(globalThis.definition, { logger, ...options }).file;
      } catch (error) {
        return error.code;
      }
    };
    return [
      open(),
      open(),
      open({ name: 'a', directory: scratch }),
      open({ name: 'b', directory: 'sub' }),
      open({ name: '.rc', fileExtension: '' }),
      open({ name: 'g', fileExtension: '../x' }),
      open({ name: '../c' }),
      open({ name: 'd', cwd: scratch }),
      open({ name: 'e', renderers: () => false }),
      open({ name: 'f', logger: console.log }),
    ];
  }, app.scratch);
  expect(results).toEqual([
    app.dataFile(),
    'invalid-option',
    app.dataFile('../a.json'),
    app.dataFile('sub/b.json'),
    app.dataFile('.rc'),
    ...Array(5).fill('invalid-option'),
  ]);
});

test("openInEditor makes the file and hands it to the system's opener", async ({ createApp }) => {
  test.skip(process.platform !== 'linux', 'It stands in for xdg-open.');
  const app = createApp({ main: mainWith() });
  fs.writeFileSync(`${app.scratch}/xdg-open`, `#!/bin/sh\ncp "$1" '${app.dataFile('opened.json')}'\n`, { mode: 0o755 });
  const electron = await app.launch({ env: { PATH: `${app.scratch}:${process.env.PATH}` } });
  await electron.evaluate(({ app }) => void app.whenReady().then(() => settings.openInEditor()));
  await expect
    .poll(() => fs.existsSync(app.dataFile('opened.json')) && fs.readFileSync(app.dataFile('opened.json'), 'utf8'))
    .toContain('"$version": "0.0.0"');
});

test('erase() leaves no file of a YAML store, and a page sees the defaults', async ({ createApp }) => {
  const app = createApp({
    main: `import * as yaml from 'yaml'; ${mainWith("format: yaml, fileExtension: 'yaml'")}`,
    page,
  });
  fs.writeFileSync(app.dataFile('settings.yaml'), '# mine\ntheme: dark\n');
  const electron = await app.launch();
  const window = await electron.open();
  await window.evaluate(() => settings.set('volume', 7).then(() => settings.flush()));
  expect(fs.readFileSync(app.dataFile('settings.yaml'), 'utf8')).toBe('$version: 0.0.0\ntheme: dark\nvolume: 7\n');

  await electron.evaluate(() => settings.erase());
  await expect
    .poll(() => window.evaluate(() => [settings.get('theme'), settings.get('volume')]))
    .toEqual(['system', 0]);
  await electron.close();
  await electron.exited;
  expect(fs.readdirSync(app.userData).filter((name) => name.startsWith('settings'))).toEqual([]);
});
