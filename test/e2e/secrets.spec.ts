import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { lacking } from '../support/needs.ts';
import { expect } from './support/app.ts';
import { test } from './support/keyring.ts';
import { mainWith, page as settingsPage } from './support/settings-app.ts';

test.skip(...lacking('gnome-keyring'));

const TOKEN = 'plain-7f3a9c-token';

const main = (options = '', rest = '') => `
import { createSecrets } from 'electron-settings-service/main';
globalThis.createSecrets = createSecrets;
globalThis.secrets = createSecrets({ logger, ${options} });
${rest}`;

const page = `${settingsPage}
import { connectSecrets } from 'electron-settings-service/secrets';
globalThis.connectSecrets = connectSecrets;
`;

/** Calls main's secrets. A failure comes back as its code and message. */
const call = (electron, ...words) =>
  electron.evaluate(
    (_, [method, ...rest]) => secrets[method](...rest).catch(({ code, message }) => ({ code, message })),
    words,
  );
const failure = (code, words) => ({ code, message: expect.stringContaining(words) });
const withoutKeychain = (keyring) => ({ ...keyring.session, args: ['--password-store=basic'] });
const bytesOf = (app) => fs.readFileSync(app.dataFile('secrets.json'));
/** Chromium's tag: "v11" for a key from the keychain, "v10" for the built-in one. */
const tagOf = (app, name) => atob(app.stored('secrets.json').secrets[name]).slice(0, 3);

/** One run of the app. */
async function run(app, session, body) {
  const electron = await app.launch(session);
  await body(electron);
  await electron.close();
  await electron.exited;
}

/** The files that hold `text` as UTF-8, UTF-16, hex or base64. */
function filesHolding(folder, text) {
  const base64 = [0, 1, 2].map((skip) => btoa(text.slice(skip)).slice(0, -4));
  const forms = [text, Buffer.from(text, 'utf16le'), Buffer.from(text).toString('hex'), ...base64];
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return filesHolding(file, text);
    return entry.isFile() && forms.some((form) => fs.readFileSync(file).includes(form)) ? [entry.name] : [];
  });
}

for (const exit of ['electron.app.exit()', 'process.exit()']) {
  test(`calls that were not awaited are saved on ${exit} in a ready listener`, async ({ createKeyring, createApp }) => {
    const keyring = await createKeyring();
    const code = `if (process.env.EXITS) {
      secrets.set('early', 'before ready');
      electron.app.on('ready', () => {
        secrets.set('token', 'first'); secrets.set('gone', 'x'); secrets.set('token', '${TOKEN}'); secrets.delete('gone');
        ${exit};
      });
    }`;
    const app = createApp({ main: main('', code) });
    app.runToEnd({ ...keyring.session, env: { ...keyring.env, EXITS: '1' } });
    expect([Object.keys(app.stored('secrets.json').secrets), tagOf(app, 'token')]).toEqual([['early', 'token'], 'v11']);
    await run(app, keyring.session, async (electron) => {
      expect([await call(electron, 'get', 'early'), await call(electron, 'get', 'token')]).toEqual([
        'before ready',
        TOKEN,
      ]);
    });
  });
}

test('at an exit before `ready`, a delete is saved, and a set that cannot be is logged', ({ createApp }) => {
  const code = `secrets.delete('old'); secrets.set('new', '${TOKEN}');
  logger.warn = (line) => require('node:fs').writeSync(1, line);
  electron.app.exit();`;
  const app = createApp({ main: main('', code) });
  fs.writeFileSync(app.dataFile('secrets.json'), '{ "secrets": { "old": "b2xkb2xk", "other": "abcd" } }');
  expect(app.runToEnd({ args: ['--password-store=basic'] }).stdout).toContain('Await secrets.set() before you exit');
  expect([app.stored('secrets.json'), filesHolding(app.userData, 'b2xkb2xk')]).toEqual([
    { secrets: { other: 'abcd' } },
    [],
  ]);
});

test("`decode` moves a secret that the old file holds as safeStorage's ciphertext", async ({
  createKeyring,
  createApp,
}) => {
  const keyring = await createKeyring();
  const code = `${mainWith()}
  const decode = (text) => electron.safeStorage.decryptString(Buffer.from(text, 'base64'));
  globalThis.moving = secrets.moveFrom(settings, 'oldToken', 'token', { decode });`;
  const app = createApp({ main: main('', code) });
  let ciphertext: string;
  await run(app, keyring.session, async (electron) => {
    ciphertext = await electron.evaluate(
      ({ app, safeStorage }, token) => app.whenReady().then(() => safeStorage.encryptString(token).toString('base64')),
      TOKEN,
    );
  });
  fs.writeFileSync(app.dataFile(), JSON.stringify({ oldToken: ciphertext, theme: 'dark' }));
  await run(app, keyring.session, async (electron) => {
    await electron.evaluate(() => moving);
    expect([await call(electron, 'get', 'token'), filesHolding(app.userData, ciphertext)]).toEqual([TOKEN, []]);
    await call(electron, 'erase');
    expect(fs.readdirSync(app.userData).filter((name) => name.startsWith('secrets'))).toEqual([]);
  });
});

test('calls made before `ready` run in order, and a kill after `set` loses nothing', async ({
  createKeyring,
  createApp,
}) => {
  const keyring = await createKeyring();
  const early = `
    globalThis.wasReady = electron.app.isReady();
    globalThis.early = Promise.all([
      secrets.get('early'), secrets.set('early', 'one'), secrets.get('early'), secrets.delete('early'), secrets.has('early'),
    ]);`;
  const app = createApp({ main: main('', early) });
  const values = { token: TOKEN, empty: '', odd: 'nul\0 lone\ud800 é😀', large: 'x'.repeat(2 ** 20) };
  const first = await app.launch(keyring.session);
  expect(await first.evaluate(() => wasReady)).toBe(false);
  expect(await first.evaluate(() => early)).toEqual([undefined, undefined, 'one', undefined, false]);
  await first
    .evaluate((_, json) => {
      const sets = Object.entries(JSON.parse(json)).map((entry) => secrets.set(...entry));
      setTimeout(() => Promise.all(sets).then(() => process.kill(process.pid, 'SIGKILL')));
    }, JSON.stringify(values))
    .catch(() => {});
  await first.exited;

  expect(tagOf(app, 'token')).toBe('v11');
  expect(fs.statSync(app.dataFile('secrets.json')).mode & 0o777).toBe(0o600);
  const second = await app.launch(keyring.session);
  const read = await second.evaluate(
    async (_, names) => JSON.stringify(await Promise.all(names.map(secrets.get))),
    Object.keys(values),
  );
  expect(JSON.parse(read)).toEqual(Object.values(values));
});

test('the plain text is in no file, log, output or export', async ({ createKeyring, createApp }) => {
  const keyring = await createKeyring();
  // Both stores log through electron-log, as they do by default.
  const secretsToo = main("logger: undefined, renderers: { names: ['fromPage'] }");
  const app = createApp({ main: mainWith('logger: undefined') + secretsToo, page });
  let output = '';
  await run(app, keyring.session, async (electron) => {
    for (const stream of ['stdout', 'stderr']) electron.process()[stream].on('data', (chunk) => (output += chunk));
    const window = await electron.open();
    await call(electron, 'set', 'fromMain', TOKEN);
    const refusals = await window.evaluate(async (token) => {
      const secrets = connectSecrets();
      await secrets.set('fromPage', token);
      await settings.set('recentFiles', ['a-setting-in-the-clear']);
      const bad = [
        ['unlisted', token],
        ['fromPage', { token }],
        ['fromPage', token.repeat(2 ** 16)],
      ];
      return Promise.all(bad.map((entry) => failureOf(() => secrets.set(...entry))));
    }, TOKEN);
    expect(refusals.map(({ code }) => code)).toEqual(['forbidden', 'invalid-value', 'too-large']);
    expect(JSON.stringify(refusals)).not.toContain(TOKEN);
    expect(await call(electron, 'get', 'fromPage')).toBe(TOKEN);
    await electron.evaluate((_, file) => settings.exportTo(file), app.dataFile('export.json'));

    // A failed save and a repair give the log, and the copy of a damaged file, their chance to leak.
    fs.appendFileSync(app.dataFile('secrets.json'), 'junk');
    expect(await call(electron, 'set', 'late', TOKEN)).toMatchObject({ code: 'write-failed' });
  });

  expect(Object.keys(app.stored('secrets.json').secrets)).toEqual(['fromMain', 'fromPage', 'late']);
  // The search does find what is there.
  expect(filesHolding(app.scratch, 'a-setting-in-the-clear')).toEqual(
    expect.arrayContaining(['export.json', 'settings.json']),
  );
  expect(filesHolding(app.scratch, 'write-failed at')).toContain('main.log');
  expect(output).toContain('write-failed at');

  expect([...filesHolding(app.scratch, TOKEN), ...filesHolding(keyring.home, TOKEN)]).toEqual([]);
  expect(output).not.toContain(TOKEN);
});

test('behind a locked, absent or wrong keyring a secret is an error, and it comes back', async ({
  createKeyring,
  createApp,
}) => {
  test.slow();
  const [keyring, another] = [await createKeyring(), await createKeyring()];
  // The opt-in is for desktops without a keychain. It must not weaken one that is only locked.
  const app = createApp({ main: main('allowWeakEncryption: true') });
  await run(app, keyring.session, (electron) => call(electron, 'set', 'token', TOKEN));
  const stored = bytesOf(app);
  const expectRefusals = async (electron) => {
    expect(await call(electron, 'get', 'token')).toEqual(failure('keychain-unavailable', 'Unlock'));
    expect(await call(electron, 'set', 'token', 'other')).toEqual(failure('keychain-unavailable', 'Unlock'));
    expect(await call(electron, 'has', 'token')).toBe(true);
  };

  keyring.lock();
  await run(app, keyring.session, expectRefusals);
  await keyring.stop();
  await run(app, keyring.session, expectRefusals);
  expect(bytesOf(app)).toEqual(stored);

  await run(app, another.session, async (electron) => {
    expect(await call(electron, 'get', 'token')).toEqual(failure('decrypt-failed', 'another key'));
    expect(await call(electron, 'set', 'second', 'under another key')).toBeUndefined();
  });
  await keyring.start();
  expect(await call(await app.launch(keyring.session), 'get', 'token')).toBe(TOKEN);
});

test('without a keychain it refuses, even if the app has switched on plain text itself', async ({
  createKeyring,
  createApp,
}) => {
  const app = createApp({ main: main() });
  const electron = await app.launch(withoutKeychain(await createKeyring()));
  const refusal = failure('keychain-unavailable', 'allowWeakEncryption');
  expect(await call(electron, 'set', 'token', TOKEN)).toEqual(refusal);
  await electron.evaluate(({ safeStorage }) => safeStorage.setUsePlainTextEncryption(true));
  expect(await call(electron, 'set', 'token', TOKEN)).toEqual(refusal);
  expect(await call(electron, 'get', 'token')).toBeUndefined();
  expect(app.stored('secrets.json')).toBeUndefined();
});

test('a weak secret moves to the keychain when one appears, and never back', async ({ createKeyring, createApp }) => {
  const keyring = await createKeyring();
  const app = createApp({ main: main('allowWeakEncryption: true') });
  await run(app, withoutKeychain(keyring), async (electron) => {
    await call(electron, 'set', 'token', TOKEN);
    expect(await call(electron, 'get', 'token')).toBe(TOKEN);
  });
  expect(tagOf(app, 'token')).toBe('v10');
  const weak = app.stored('secrets.json').secrets.token;
  expect(filesHolding(app.scratch, weak)).toContain('secrets.last-good.json');

  await run(app, keyring.session, async (electron) => expect(await call(electron, 'get', 'token')).toBe(TOKEN));
  expect(tagOf(app, 'token')).toBe('v11');
  expect(filesHolding(app.scratch, weak)).toEqual([]);

  const stored = bytesOf(app);
  const electron = await app.launch(withoutKeychain(keyring));
  expect(await call(electron, 'get', 'token')).toEqual(failure('keychain-unavailable', 'stored with a keychain'));
  expect(bytesOf(app)).toEqual(stored);
});

// The fixture is what a release has stored, under the built-in key that every Linux machine has. It is never edited.
test('a file from the first release opens', async ({ createKeyring, createApp }) => {
  const app = createApp({ main: main('allowWeakEncryption: true') });
  fs.copyFileSync(new URL('../fixtures/secrets/format-1.json', import.meta.url), app.dataFile('secrets.json'));
  const values = { token: TOKEN, empty: '', 'me@example.com': 'pässwörd "日本" 😀\n' };
  const electron = await app.launch(withoutKeychain(await createKeyring()));
  for (const [name, value] of Object.entries(values)) expect(await call(electron, 'get', name)).toBe(value);
  expect(await electron.evaluate(() => logs)).toEqual([]);
});

test('a page sets, deletes and asks about the listed names, and reads none', async ({ createKeyring, createApp }) => {
  const keyring = await createKeyring();
  const app = createApp({ main: main("renderers: { names: ['token'] }"), page });
  const electron = await app.launch(keyring.session);
  const window = await electron.open();
  await call(electron, 'set', 'private', TOKEN);

  const answers = await window.evaluate((token) => {
    globalThis.secrets = connectSecrets();
    const { set, has, delete: remove } = secrets;
    return Promise.all([
      has('token'),
      set('token', 'old'),
      remove('token'),
      has('token'),
      set('token', token),
      has('token'),
    ]);
  }, TOKEN);
  expect(answers).toEqual([false, undefined, undefined, false, undefined, true]);
  const stored = bytesOf(app);

  const codes = await window.evaluate(async () => {
    const loop = {};
    loop.loop = loop;
    const calls = [
      ...['private', 'unset', '__proto__', ['token']].flatMap((name) => [
        ['has', name],
        ['set', name, 'x'],
        ['delete', name],
      ]),
      ...[undefined, 1, new URL('app://x'), loop].map((value) => ['set', 'token', value]),
    ];
    return Promise.all(calls.map(async ([method, ...rest]) => (await failureOf(() => secrets[method](...rest)))?.code));
  });
  expect(codes).toEqual([...Array(12).fill('forbidden'), ...Array(4).fill('invalid-value')]);

  // Nor does the bridge beneath `connectSecrets` give a value.
  const raw = await window.evaluate(async () => {
    const link = electronSettingsService.connect('secrets', 'secrets', () => {});
    return [link.greeting, await link.ask('["get","token"]'), 'get' in secrets];
  });
  expect(raw).toEqual(['{"value":null}', expect.stringContaining('invalid-message'), false]);
  expect(bytesOf(app)).toEqual(stored);
  expect(await call(electron, 'get', 'token')).toBe(TOKEN);

  const last = await window.evaluate(async () => {
    const other = connectSecrets();
    const sent = other.set('token', 'last');
    other.dispose();
    await sent;
    return (await failureOf(() => other.has('token'))).code;
  });
  expect(last).toBe('disposed');
  expect(await call(electron, 'get', 'token')).toBe('last');
  await call(electron, 'dispose');
  expect(await window.evaluate(() => failureOf(() => secrets.has('token')))).toMatchObject({ code: 'not-connected' });
});

test("pages are served only on request, by the same rule as settings, and hear of main's refusals", async ({
  createKeyring,
  createApp,
}) => {
  const stores = `
    createSecrets({ logger, name: 'own', renderers: { names: ['token'] } });
    createSecrets({ logger, name: 'chosen', renderers: { names: ['token'], allow: ({ url }) => url.includes('outside') } });`;
  const app = createApp({ main: main('', stores), page });
  const outside = path.join(app.scratch, 'outside');
  fs.mkdirSync(outside);
  for (const name of ['index.html', 'page.js']) fs.copyFileSync(path.join(app.folder, name), path.join(outside, name));
  const electron = await app.launch(withoutKeychain(await createKeyring()));
  const codesIn = (window) =>
    window.evaluate(() =>
      Promise.all(
        ['secrets', 'own', 'chosen'].map(
          async (name) => (await failureOf(() => connectSecrets({ name }).set('token', 'x'))).code,
        ),
      ),
    );

  const own = await electron.open();
  expect(await codesIn(own)).toEqual(['not-connected', 'keychain-unavailable', 'forbidden']);
  expect((await own.evaluate(() => failureOf(() => connectSecrets('own')))).code).toBe('invalid-option');
  const url = pathToFileURL(path.join(outside, 'index.html')).href;
  expect(await codesIn(await electron.open({ url }))).toEqual(['not-connected', 'forbidden', 'keychain-unavailable']);
});

test('with portableDirectory() the file lies beside an AppImage, once the marker is there', async ({ createApp }) => {
  const app = createApp({
    main: `
      import { createSecrets, portableDirectory } from 'electron-settings-service/main';
      console.log(createSecrets({ directory: portableDirectory() }).file);
      electron.app.whenReady().then(() => electron.app.quit());`,
  });
  // What an AppImage's runtime sets.
  const env = {
    APPIMAGE: path.join(app.scratch, 'notes.AppImage'),
    APPDIR: path.dirname(app.command().executablePath),
  };
  expect(app.runToEnd({ env }).stdout).toContain(app.dataFile('secrets.json'));
  fs.mkdirSync(path.join(app.scratch, 'portable-data'));
  expect(app.runToEnd({ env }).stdout).toContain(path.join(app.scratch, 'portable-data', 'secrets.json'));
});

test('`name` and `directory` place the file, and bad options are refused', async ({ createKeyring, createApp }) => {
  const keyring = await createKeyring();
  const app = createApp({ main: main("name: 'keys', directory: 'inner', renderers: { names: [] }") });
  const electron = await app.launch(keyring.session);
  await call(electron, 'set', 'token', TOKEN);
  expect(await electron.evaluate(() => secrets.file)).toBe(app.dataFile('inner/keys.json'));
  expect(app.stored('inner/keys.json').secrets).toHaveProperty('token');

  const bad = [
    { name: '../up' },
    { allowWeakEncryption: 'false' },
    { renderers: true },
    { renderers: { names: 'token' } },
    { renderers: { names: [''] } },
    { name: 'keys', renderers: { names: [] } },
  ];
  for (const options of bad) {
    const attempt = async (_, given) => createSecrets(given);
    await expect(electron.evaluate(attempt, options)).rejects.toThrow('SettingsError');
  }
});
