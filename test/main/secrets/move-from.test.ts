// What `moveFrom` does to real files. The keychain is a stand-in here, and real in test/e2e/adopting.spec.ts.
import fs from 'node:fs';
import path from 'node:path';
import Store from 'electron-store-12';
import { expect, onTestFinished, test, vi } from 'vitest';
import yaml from 'yaml';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { PlainSecret } from '../../../src/main/secrets/plain-secret.ts';
import { Vault } from '../../../src/main/secrets/vault.ts';
import { encryptionFrom } from '../../../src/main/storage/encryption.ts';
import { failing } from '../../support/faults.ts';
import { openStore, scratchFolder } from '../../support/store.ts';

const [TOKEN, OLDER] = ['PRIVATE-new-token', 'PRIVATE-old-token'];
const schema = z.object({
  theme: z.string().default('system'),
  signedIn: z.boolean().default(false),
  auth: z.object({ user: z.string().optional(), apiToken: z.string().optional() }),
  accounts: z.array(z.object({ host: z.string(), password: z.string() })).default([]),
  proxy: z.object({ host: z.string(), password: z.string().min(1) }).optional(),
});
const app = (migrations = {}, rest = {}) => ({ definition: defineSettings({ schema, migrations }), ...rest });
const rename = (from, to) => (stored) => stored.rename(from, to);
const RENAMED = { '1.0.0': rename('token', 'key'), '2.0.0': rename('key', 'auth.apiToken') };
const DATE = '2020-01-01T00-00-00-000Z';

function openSecrets({ folder }) {
  const logs = [];
  const logger = { info() {}, warn: (line) => logs.push(line), error: (line) => logs.push(line) };
  const keychain = { isLocked: false, key: 'a' };
  const open = () => keychain.isLocked && Promise.reject({ code: 'keychain-unavailable' });
  const cipher = {
    encrypt: async (text) => (await open()) || Buffer.from(keychain.key + text),
    decrypt: async (bytes) =>
      (await open()) || { text: String(bytes)[0] === keychain.key ? String(bytes).slice(1) : '' },
  };
  const vault = new Vault(path.join(folder, 'secrets.json'), cipher, logger);
  onTestFinished(() => vault.close());
  const move = async ({ settings }, at, name = 'token', decode = undefined) =>
    vault.moveFrom(new PlainSecret(settings, at, logger), name, decode);
  return { vault, keychain, logs, move };
}

const put = ({ folder }, label, text) => fs.writeFileSync(path.join(folder, `settings.${label}.json`), text);
function holding({ folder }, options = {}) {
  const encryption = encryptionFrom(options);
  return fs.readdirSync(folder).filter((name) => {
    const bytes = fs.readFileSync(path.join(folder, name));
    return String(encryption?.decrypt(bytes)?.plain ?? bytes)
      .replaceAll('\0', '')
      .includes('PRIV');
  });
}

test.each([{}, { encryptionKey: 'key' }])('it leaves every kind of copy, in any spelling, with %j', async (options) => {
  let store = openStore(
    `{ // was ${OLDER}\n "theme": "dark", "Auth": { "user": "me", "API_TOKEN": "${TOKEN}" } }`,
    app(),
  );
  put(store, 'v0.0.0', JSON.stringify({ theme: 'light', 'auth.apiToken': OLDER }));
  put(
    store,
    'v9.0.0-beta.1.last-good',
    `{"$version":"9.0.0-beta.1","auth":{"apiToken":"PRIV-1","apiToken":"${TOKEN}"}}`,
  );
  put(store, `replaced-${DATE}`, Buffer.from(`\ufeff{auth:{'api-token':'PRIV\\u0041TE'}}`, 'utf16le'));
  put(store, `deleted-${DATE}`, JSON.stringify({ auth: { apiToken: TOKEN } }));
  put(store, `damaged-${DATE}`, '{"other":{"apiToken":"not this"},"theme":"blue","auth":{"apiToken":"PRIVATE-ne');
  put(store, `v0.0.0.damaged-${DATE}`, `\0\0\0\0en": "${TOKEN}", "apiToken": "PRIV-2" }`);
  fs.writeFileSync(
    path.join(store.folder, 'settings.v0.0.0.json.tmp-0123456789abcdef'),
    `{"auth":{"apiToken":"${TOKEN}`,
  );
  store = store.restart(options);
  const { vault, move, logs } = openSecrets(store);
  const heard = [];
  store.settings.subscribe('auth.apiToken', (value) => heard.push(value));
  await move(store, 'auth.apiToken');

  expect([await vault.get('token'), holding(store, options), logs, heard]).toEqual([TOKEN, [], [], [undefined]]);
  expect(store.restart().settings.get()).toMatchObject({ theme: 'dark', auth: { user: 'me' } });
  if (options.encryptionKey)
    expect(new Store({ cwd: store.folder, name: 'settings', ...options }).get('theme')).toBe('dark');
  else expect(store.text(`settings.damaged-${DATE}.json`)).toContain('"not this"},"theme":"blue"');
});

test.each(['auth.apiToken', 'token'])('a renamed key is followed both ways from %s', async (at) => {
  let store = openStore({ token: OLDER, theme: 'dark' }, app({ '1.0.0': RENAMED['1.0.0'] })).restart(app(RENAMED));
  store.settings.set('auth.apiToken', TOKEN);
  const { vault, move } = openSecrets(store);
  await move(store, at);
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
  store = store.restart();
  expect([store.stored('settings.v0.0.0.json'), store.codes()]).toEqual([{ theme: 'dark' }, []]);
});

test.each(['token', 'key'])('a key that migrations renamed and deleted is found as %s, once', async (at) => {
  let runs = 0;
  const migrations = { '1.0.0': RENAMED['1.0.0'], '2.0.0': (stored) => void [runs++, stored.delete('key')] };
  const store = openStore({ token: TOKEN }, app(migrations));
  expect(holding(store)).toEqual(['settings.v0.0.0.json']);
  const { vault, move, keychain } = openSecrets(store);
  await move(store, at);
  await move(store, 'neverThere', 'other');
  expect([await vault.get('token'), await vault.has('other'), holding(store)]).toEqual([TOKEN, false, []]);

  [runs, keychain.isLocked] = [0, true];
  await move(store, at);
  await move(store, 'neverThere', 'other');
  expect(runs).toBe(0);
});

test("a plugin's renamed key is followed too", async () => {
  const definition = defineSettings({ schema: z.object({ plugins: z.object({}) }), extensible: ['plugins'] });
  const store = openStore({ plugins: { sync: { old: TOKEN } } }, { definition });
  const part = { schema: z.object({ key: z.string().optional() }), migrations: { '1.0.0': rename('old', 'key') } };
  store.settings.extend('plugins.sync', defineSettings(part));
  const { vault, move } = openSecrets(store);
  await move(store, 'plugins.sync.key');
  expect([await vault.get('token'), store.copies('plugins.sync').length, holding(store)]).toEqual([TOKEN, 1, []]);
});

test('other settings with the same text stay, and so does the shape of lists', async () => {
  const accounts = ['a', 'b'].map((host) => ({ host, password: TOKEN }));
  const store = openStore({ token: 'admin', auth: { user: 'admin' }, accounts, imap: TOKEN }, app(RENAMED));
  const { vault, move, logs } = openSecrets(store);
  await move(store, 'auth.apiToken');
  for (const _ of [1, 2]) await move(store, 'accounts.0.password', 'first');
  const rest = { auth: { user: 'admin' }, accounts: [{ host: 'a', password: '' }, accounts[1]], imap: TOKEN };
  expect([store.stored(), store.stored('settings.v0.0.0.json')]).toEqual([{ ...rest, $version: '2.0.0' }, rest]);
  expect([await vault.get('token'), await vault.get('first')]).toEqual(['admin', TOKEN]);
  expect([logs[0], logs.join().includes('PRIV')]).toEqual([expect.stringContaining('under another key'), false]);
});

test('a secret that the user has set or deleted stays so, and a new sign-in on an old release is taken', async () => {
  let store = openStore({ token: OLDER }, app());
  const { vault, move } = openSecrets(store);
  const moveAgain = async (token) => {
    store = store.restart({}, { token });
    await move(store, 'token');
    expect(holding(store)).toEqual([]);
    return vault.get('token');
  };
  expect([await moveAgain(OLDER), await moveAgain(TOKEN)]).toEqual([OLDER, TOKEN]);
  await vault.set('token', 'by the user');
  expect(await moveAgain(OLDER)).toBe('by the user');
  await vault.delete('token');
  put(store, 'v0.0.0', JSON.stringify({ token: OLDER }));
  expect(await moveAgain(undefined)).toBeUndefined();
});

test('a new sign-in on an old release is taken, though a migration deletes it', async () => {
  const newer = app({ '1.0.0': (stored) => stored.delete('auth.apiToken') });
  let store = openStore({ auth: { apiToken: OLDER } }, newer);
  const { vault, move } = openSecrets(store);
  await move(store, 'auth.apiToken');
  store = store.restart(app());
  store.settings.set('auth.apiToken', TOKEN);
  await move(store.restart(newer), 'auth.apiToken');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('a new sign-in on an old release is taken, though migrations rename it and then delete it', async () => {
  const older = { definition: defineSettings({ schema: z.object({ token: z.string().optional() }) }) };
  const newer = app({ ...RENAMED, '3.0.0': (stored) => stored.delete('auth') });
  let store = openStore({ token: OLDER }, newer);
  const { vault, move } = openSecrets(store);
  await move(store, 'auth.apiToken');
  fs.utimesSync(path.join(store.folder, 'secrets.json'), 1, 1);
  store = store.restart(older);
  store.settings.set('token', TOKEN);
  await move(store.restart(newer), 'auth.apiToken');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('it leaves a copy in which its item had another index in the list', async () => {
  const accounts = [
    { host: 'gone', password: 'not this' },
    { host: 'a', password: TOKEN },
  ];
  const store = openStore({ accounts }, app(RENAMED));
  store.settings.set('accounts', accounts.slice(1));
  const { vault, move } = openSecrets(store);
  await move(store, 'accounts.0.password');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('it leaves a copy whose migration needed a secret that was moved before', async () => {
  const step = (stored) =>
    stored.has('id') && [stored.rename('id', 'auth.user'), stored.rename('token', 'auth.apiToken')];
  const store = openStore({ id: OLDER, token: TOKEN }, app({ '1.0.0': step }));
  const { vault, move } = openSecrets(store);
  await move(store, 'auth.user', 'user');
  await move(store, 'auth.apiToken');
  expect([await vault.get('user'), await vault.get('token'), holding(store)]).toEqual([OLDER, TOKEN, []]);
});

test('the same text under a key that a migration deletes is still there for its own move', async () => {
  const store = openStore({ token: TOKEN, imap: TOKEN }, app({ '1.0.0': (stored) => stored.delete('imap') }));
  const { vault, move } = openSecrets(store);
  await move(store, 'token');
  await move(store, 'imap', 'imap');
  expect([await vault.get('imap'), holding(store)]).toEqual([TOKEN, []]);
});

test.each([
  ['erased', TOKEN, RENAMED],
  ['moved', OLDER, { ...RENAMED, '3.0.0': (stored) => stored.delete('auth') }],
])('in a copy that another program held, it is %s at the next start', async (_, secret, migrations) => {
  const store = openStore({ token: OLDER }, app(migrations));
  if (secret === TOKEN) store.settings.set('auth.apiToken', TOKEN);
  // From an earlier installation. A newer backup without the token would mean that the user had signed out.
  put(store, 'v1.0.0', '{ "$version": "1.0.0" }');
  fs.utimesSync(path.join(store.folder, 'settings.v1.0.0.json'), 1, 1);
  const { vault, move } = openSecrets(store);
  const held = failing('readFileSync', 'EBUSY', (file) => String(file).endsWith('v0.0.0.json'));
  await move(store, 'auth.apiToken');
  held.clear();
  await move(store.restart(), 'auth.apiToken');
  expect([await vault.get('token'), holding(store)]).toEqual([secret, []]);
});

test('main does not wait for a copy that cannot be replaced', async () => {
  const store = openStore({ token: TOKEN }, app(RENAMED));
  const { move } = openSecrets(store);
  failing('renameSync', 'EPERM', (_, to) => to.endsWith('v0.0.0.json'));
  const wait = vi.spyOn(Atomics, 'wait');
  onTestFinished(() => wait.mockRestore());
  await expect(move(store, 'auth.apiToken')).rejects.toMatchObject({ code: 'write-failed' });
  expect(wait.mock.calls.length).toBe(0);
});

test('a token that the user had signed out of is erased, and not brought back', async () => {
  const store = openStore({ token: OLDER }, app(RENAMED));
  store.settings.reset('auth.apiToken');
  const { vault, move } = openSecrets(store);
  await move(store, 'auth.apiToken');
  expect([await vault.has('token'), holding(store)]).toEqual([false, []]);
});

const DELETED = { ...RENAMED, '3.0.0': (stored) => stored.delete('auth') };
/** Runs version 2, where the user does `act`, and then version 3, which deletes the token. */
function throughVersion2(act) {
  const store = openStore({ token: OLDER }, app(RENAMED));
  fs.utimesSync(path.join(store.folder, 'settings.v0.0.0.json'), 1, 1);
  act(store.settings);
  return store.restart(app(DELETED));
}
function withCopy(label, text, migrations = {}) {
  const store = openStore({ $version: Object.keys(migrations).at(-1) ?? '0.0.0' }, app(migrations));
  put(store, label, text);
  return store;
}

test.each([
  ['before a migration deleted the key', 'auth.apiToken', () => throughVersion2((it) => it.reset('auth.apiToken'))],
  ['before that, and the key has an old name', 'token', () => throughVersion2((it) => it.reset('auth.apiToken'))],
  ['and the schema lacks the key', 'token', () => withCopy(`replaced-${DATE}`, `{"token":"${OLDER}"}`)],
  ['after a repair', 'auth.apiToken', () => withCopy(`damaged-${DATE}`, `{"auth":{"apiToken":"${OLDER}"},"the`)],
  ['by deleting the file', 'token', () => withCopy(`deleted-${DATE}`, `{"token":"${OLDER}"}`, DELETED)],
  [
    'on an older release, which uses a side file',
    'auth.apiToken',
    () => {
      const store = openStore({ $version: '9.0.0', auth: { apiToken: OLDER } }, app());
      store.settings.reset('auth.apiToken');
      return store;
    },
  ],
])('an old copy gives no token when the user signed out %s', async (_, at, open) => {
  const store = open();
  expect(holding(store)).not.toEqual([]);
  const { vault, move } = openSecrets(store);
  await move(store, at);
  expect([await vault.get('token'), holding(store)]).toEqual([undefined, []]);
});

test.each(['auth.apiToken', 'token'])('the last token before a migration deleted it is taken, as %s', async (at) => {
  const store = throughVersion2((settings) => settings.set('auth.apiToken', TOKEN));
  const { vault, move } = openSecrets(store);
  await move(store, at);
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('a token that only the main file has is taken while a side file is in use', async () => {
  const store = openStore({ $version: '9.0.0', token: TOKEN }, app());
  const { vault, move } = openSecrets(store);
  await move(store, 'token');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('`decode` gives the secret, and if it fails nothing is erased', async () => {
  const store = openStore({ token: `PRIV:${btoa(TOKEN)}` }, app(RENAMED));
  const { vault, move, keychain } = openSecrets(store);
  const decode = vi.fn(async (text) => atob(text.slice(5)));
  const before = holding(store);
  const fails = async (code, given) => {
    await expect(move(store, 'auth.apiToken', 'token', given)).rejects.toMatchObject({ code });
    expect([holding(store), await vault.has('token')]).toEqual([before, false]);
  };
  await fails('decrypt-failed', (text) => JSON.parse(text));
  await fails('decrypt-failed', () => undefined);
  keychain.isLocked = true;
  await fails('keychain-unavailable', decode);
  keychain.isLocked = false;
  for (const _ of [1, 2]) await move(store, 'auth.apiToken', 'token', decode);
  expect([await vault.get('token'), holding(store), decode.mock.calls.length]).toEqual([TOKEN, [], 1]);
});

test('a sign-in on an old release is taken, though the new schema lacks the key', async () => {
  const older = { definition: defineSettings({ schema: schema.extend({ legacy: z.string().optional() }) }) };
  const newer = app({ '1.0.0': () => {} });
  let store = openStore({ theme: 'dark' }, newer).restart(older);
  store.settings.set('legacy', TOKEN);
  store = store.restart(newer);
  const { vault, move } = openSecrets(store);
  await move(store, 'legacy');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('it leaves a YAML file and its backups, comments included', async () => {
  const file = path.join(scratchFolder(), 'settings.yaml');
  const store = openStore(`# was ${TOKEN}\ntoken: ${TOKEN}\ntheme: dark\n`, app(RENAMED, { file, format: yaml }));
  fs.writeFileSync(path.join(store.folder, `settings.damaged-${DATE}.yaml`), `a: b: c\ntoken: ${OLDER}\n`);
  const { vault, move } = openSecrets(store);
  await move(store, 'auth.apiToken');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
  expect([yaml.parse(store.text('settings.v0.0.0.yaml')), store.restart().settings.get('theme')]).toEqual([
    { theme: 'dark' },
    'dark',
  ]);
});

test('nothing is erased until the secret is on the disk and can be read back', async () => {
  const store = openStore({ token: TOKEN }, app(RENAMED));
  const { vault, move, keychain } = openSecrets(store);
  const before = holding(store);
  const fails = async (code, name = 'token') => {
    await expect(move(store, 'auth.apiToken', name)).rejects.toMatchObject({ code });
    expect([holding(store), store.settings.get('auth.apiToken')]).toEqual([before, TOKEN]);
  };
  keychain.isLocked = true;
  await fails('keychain-unavailable');
  keychain.isLocked = false;
  const full = failing('renameSync', 'ENOSPC', (_, to) => to.endsWith('secrets.json'));
  await fails('write-failed');
  await fails('write-failed');
  full.clear();
  await vault.set('other', 'by the user');
  keychain.key = 'b';
  await fails('decrypt-failed', 'other');
  await move(store, 'auth.apiToken');
  expect([await vault.get('token'), holding(store)]).toEqual([TOKEN, []]);
});

test('stopped after any number of writes, the next start finishes the move', async () => {
  for (let allowed = 0, isDone = false; !isDone; allowed++) {
    const store = openStore({ token: OLDER }, app(RENAMED));
    store.settings.set('auth.apiToken', TOKEN);
    await store.settings.flush();
    put(store, `damaged-${DATE}`, `\0\0${OLDER}`);
    const first = openSecrets(store);
    let writes = 0;
    const death = failing('renameSync', 'EIO', () => writes++ >= allowed);
    await first.move(store, 'auth.apiToken').catch(() => {});
    await first.vault.close();
    store.settings.dispose();
    death.clear();
    isDone = death.hits === 0;

    const { vault, move } = openSecrets(store);
    await move(store.restart(), 'auth.apiToken');
    expect([allowed, await vault.get('token'), holding(store)]).toEqual([allowed, TOKEN, []]);
  }
});

test('moved on an older release, it changes nothing else on the way forward', async () => {
  const older = { '1.0.0': () => {} };
  const newer = { ...older, '2.0.0': (stored) => stored.set('signedIn', stored.has('auth.apiToken')) };
  let store = openStore({ $version: '1.0.0', auth: { apiToken: TOKEN } }, app(newer)).restart(app(older));
  store.settings.set('theme', 'dark');
  const { vault, move } = openSecrets(store);
  await move(store, 'auth.apiToken');
  expect([await vault.get('token'), store.copies('split').length, holding(store)]).toEqual([TOKEN, 1, []]);
  store = store.restart(app(newer));
  expect([store.settings.get(), holding(store)]).toMatchObject([{ theme: 'dark', signedIn: true }, []]);
});

test('what cannot be moved is refused, and stays', async () => {
  const content = { $version: '0.0.0', proxy: { host: 'h', password: TOKEN } };
  const store = openStore(content, app());
  const { vault, move } = openSecrets(store);
  const sealed = new Store({ cwd: scratchFolder(), encryptionKey: 'key', defaults: { token: TOKEN } });
  const wrongKey = openStore(undefined, app({}, { file: sealed.path, encryptionKey: 'wrong' }));
  const codeOf = (...given) => move(...given).catch(({ code }) => code);
  expect(await codeOf(store, 'proxy.password')).toBe('invalid-value');
  expect(await codeOf(store, 'proxy')).toBe('invalid-value');
  expect(await codeOf(store, [])).toBe('unknown-path');
  expect(await codeOf({ settings: {} }, 'token')).toBe('invalid-option');
  expect(await codeOf(wrongKey, 'token')).toBe('file-unreadable');
  store.settings.dispose();
  expect(await codeOf(store, 'token')).toBe('disposed');
  expect([store.stored(), await vault.has('token')]).toEqual([content, false]);
});
