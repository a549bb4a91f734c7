// The vault and the cipher on real files. Where `safeStorage` has async calls, which Electron 33 has not, a stand-in
// follows electron.d.ts. It checks our logic and says nothing of Electron's: test/e2e/secrets.spec.ts does that.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createCipher } from '../../../src/main/secrets/cipher.ts';
import { Vault } from '../../../src/main/secrets/vault.ts';
import { failing, failingToOverwriteLastGood } from '../../support/faults.ts';
import { scratchFolder } from '../../support/store.ts';

/** Encrypts with the first of `keys`. It has no synchronous calls, so using one fails. */
class AsyncStorage {
  keys = ['v11'];
  backend = 'gnome_libsecret';
  beforeEncrypting = async (_text) => {};
  decryptFailure = 'Error while decrypting the ciphertext provided to safeStorage.decryptStringAsync.';

  getSelectedStorageBackend() {
    return this.backend;
  }

  async isAsyncEncryptionAvailable() {
    return true;
  }

  async encryptStringAsync(text) {
    await this.beforeEncrypting(text);
    return Buffer.concat([Buffer.from(this.keys[0]), Buffer.from(text).reverse()]);
  }

  async decryptStringAsync(bytes) {
    const key = bytes.toString('latin1', 0, 3);
    if (!this.keys.includes(key)) throw new Error(this.decryptFailure);
    return { result: Buffer.from(bytes.subarray(3)).reverse().toString(), shouldReEncrypt: key !== this.keys[0] };
  }
}

function openVault({ file = path.join(scratchFolder(), 'secrets.json'), ...options } = {}) {
  const storage = new AsyncStorage();
  const logs = [];
  const record = (line) => logs.push(line);
  const cipher = createCipher(storage, { platform: 'linux', allowWeak: false, ready: Promise.resolve(), ...options });
  const vault = new Vault(file, cipher, { info: record, warn: record, error: record });
  onTestFinished(() => vault.close());
  const entry = (name) => JSON.parse(fs.readFileSync(file, 'utf8')).secrets[name];
  const folder = path.dirname(file);
  const everyFile = () => fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
  return { vault, storage, file, logs, entry, everyFile, keyOf: (name) => atob(entry(name)).slice(0, 3) };
}

describe('with the async calls', () => {
  test('a secret is encrypted again when Electron says so, and only then', async () => {
    const { vault, storage, file, entry, everyFile, keyOf } = openVault();
    await vault.set('token', 'PRIVATE');
    const [old, { ino }] = [entry('token'), fs.statSync(file)];
    expect([await vault.get('token'), fs.statSync(file).ino]).toEqual(['PRIVATE', ino]);

    storage.keys = ['v12', 'v11'];
    expect([await vault.get('token'), keyOf('token')]).toEqual(['PRIVATE', 'v12']);
    expect(everyFile().join()).not.toContain(old);
    storage.keys = ['v12'];
    expect(await vault.get('token')).toBe('PRIVATE');
  });

  test('when that fails, the caller gets the value and the next read tries again', async () => {
    const { vault, storage, logs, keyOf } = openVault();
    await vault.set('token', 'PRIVATE');
    storage.keys = ['v12', 'v11'];
    storage.beforeEncrypting = async (text) => {
      if (text.includes('PRIVATE')) throw new Error(text);
    };
    expect([await vault.get('token'), keyOf('token')]).toEqual(['PRIVATE', 'v11']);
    expect(logs).toEqual([expect.not.stringContaining('PRIVATE')]);
    storage.beforeEncrypting = async () => {};
    expect([await vault.get('token'), keyOf('token')]).toEqual(['PRIVATE', 'v12']);
  });

  test('encrypting again does not undo what another instance has set meanwhile', async () => {
    const { vault, storage, file } = openVault();
    await vault.set('token', 'old');
    const other = openVault({ file });
    storage.keys = ['v12', 'v11'];
    storage.beforeEncrypting = async (text) => {
      if (text.includes('"old"')) await other.vault.set('token', 'new');
    };
    expect(await vault.get('token')).toBe('old');
    await expect.poll(() => vault.get('token')).toBe('new');
  });

  test('the built-in key is refused when Electron falls back to it, and nothing moves onto it', async () => {
    const { vault, storage, keyOf } = openVault({ allowWeak: true });
    await vault.set('token', 'PRIVATE');
    storage.keys = ['v10', 'v11'];
    await expect(vault.set('token', 'other')).rejects.toMatchObject({ code: 'keychain-unavailable' });
    storage.backend = 'basic_text';
    expect([await vault.get('token'), keyOf('token')]).toEqual(['PRIVATE', 'v11']);
  });

  test.each(['darwin', 'win32'])('on %s, "v10" is the keychain', async (platform) => {
    const { vault, storage } = openVault({ platform });
    Object.assign(storage, { keys: ['v10'], getSelectedStorageBackend: undefined });
    await vault.set('token', 'PRIVATE');
    expect(await vault.get('token')).toBe('PRIVATE');
  });

  test('a key that is away for now is told from one that does not fit, and the secret stays', async () => {
    const { vault, storage } = openVault();
    await vault.set('token', 'PRIVATE');
    storage.keys = ['v12'];
    await expect(vault.get('token')).rejects.toMatchObject({ code: 'decrypt-failed' });
    storage.decryptFailure = 'safeStorage.decryptStringAsync is temporarily unavailable. Please try again.';
    await expect(vault.get('token')).rejects.toMatchObject({ code: 'keychain-unavailable' });
    storage.keys = ['v11'];
    expect(await vault.get('token')).toBe('PRIVATE');
  });

  test('no call is made while Electron 42 still waits for its key, as it would crash', async () => {
    const { vault, storage } = openVault();
    let asked = 0;
    storage.isAsyncEncryptionAvailable = () => ++asked > 3;
    const askedAtCalls = [];
    storage.beforeEncrypting = async () => void askedAtCalls.push(asked);
    await vault.set('token', 'PRIVATE');
    expect([askedAtCalls, await vault.get('token')]).toEqual([[4, 5], 'PRIVATE']);
  });

  test('a key that never comes is an error', async () => {
    const { vault, storage } = openVault();
    storage.isAsyncEncryptionAvailable = () => false;
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const failure = vault.set('token', 'PRIVATE').catch((error) => error.code);
    await vi.advanceTimersByTimeAsync(121_000);
    expect(await failure).toBe('keychain-unavailable');
  });

  test('a slow encryption is not overtaken, nor cut off by closing', async () => {
    const { vault, storage, entry } = openVault();
    storage.beforeEncrypting = () => new Promise(setImmediate);
    const calls = [vault.set('a', '1'), vault.delete('a'), vault.has('a'), vault.set('b', '2'), vault.close()];
    expect((await Promise.all(calls))[2]).toBe(false);
    expect([entry('a'), entry('b')]).toEqual([undefined, expect.any(String)]);
    await expect(vault.has('b')).rejects.toMatchObject({ code: 'disposed' });
  });
});

describe('the file', () => {
  /** Stores two secrets, changes the file's text, and opens it again. */
  async function reopen(change) {
    const first = openVault();
    await first.vault.set('a', 'first');
    await first.vault.set('b', 'second');
    await first.vault.close();
    const old = { a: first.entry('a'), b: first.entry('b') };
    fs.writeFileSync(first.file, change(fs.readFileSync(first.file, 'utf8'), old));
    return { ...openVault({ file: first.file }), old };
  }

  test('takes any name', async () => {
    const { vault, file } = openVault();
    const names = ['__proto__', 'constructor', 'a.b', '$version', '"\\', '0'];
    for (const name of names) await vault.set(name, name);
    const again = openVault({ file }).vault;
    expect(await Promise.all(names.map((name) => again.get(name)))).toEqual(names);
    expect(await vault.has('toString')).toBe(false);
    for (const name of ['', 'x'.repeat(257), 1, undefined])
      await expect(vault.get(name)).rejects.toMatchObject({ code: 'unknown-path' });
  });

  test.each([
    ["another secret's", (old) => JSON.stringify(old.b)],
    ['cut short', (old) => JSON.stringify(old.a.slice(0, -8))],
    ['no text', () => '{ "x": 1 }'],
  ])('an entry that is %s is an error, costs no other, and can be set anew', async (_, replacement) => {
    const { vault } = await reopen((text, old) => text.replace(JSON.stringify(old.a), replacement(old)));
    await expect(vault.get('a')).rejects.toMatchObject({ code: 'decrypt-failed' });
    await vault.set('a', 'anew');
    expect([await vault.get('a'), await vault.get('b')]).toEqual(['anew', 'second']);
  });

  test('cut off, it loses nothing, and a deleted secret leaves the copy of the damage too', async () => {
    const { vault, old, everyFile } = await reopen((text) => text.slice(0, -30));
    expect([await vault.get('a'), await vault.get('b')]).toEqual(['first', 'second']);
    await vault.delete('b');
    expect(everyFile().filter((text) => text.includes(old.a))).toHaveLength(3);
    expect(everyFile().join()).not.toContain(old.b.slice(0, 40));
  });

  test.each(['last-good', 'damaged'])('a passing EPERM on the %s copy leaves no deleted secret there', async (kind) => {
    const { vault, old, everyFile } = await reopen((text) => `${text}junk`);
    await vault.set('a', 'repaired');
    failingToOverwriteLastGood();
    const faults = ['unlinkSync', 'renameSync'].map((call) =>
      failing(call, 'EPERM', (...paths) => paths.at(-1).includes(`.${kind}`), 2),
    );
    await vault.delete('b');
    expect([faults[1].hits, everyFile().filter((text) => text.includes(old.b))]).toEqual([2, []]);
  });

  test('delete rejects while the last good copy keeps the secret, which goes once it can', async () => {
    const { vault, old, everyFile } = await reopen((text) => text);
    failingToOverwriteLastGood();
    const faults = ['unlinkSync', 'renameSync'].map((call) =>
      failing(call, 'EPERM', (...paths) => paths.at(-1).includes('.last-good')),
    );
    await expect(vault.delete('b')).rejects.toMatchObject({ code: 'write-failed' });
    for (const fault of faults) fault.clear();
    await expect.poll(() => everyFile().join()).not.toContain(old.b);
  });

  test('that was deleted leaves a copy, from which a deleted secret goes too', async () => {
    const first = await reopen((text) => text);
    await first.vault.close();
    fs.rmSync(first.file);
    const { vault, everyFile } = openVault({ file: first.file });
    await vault.delete('b');
    expect([first.old.a, first.old.b].map((entry) => everyFile().join().includes(entry))).toEqual([true, false]);
  });

  test("another instance's lock is waited for without blocking", async () => {
    const { vault, file } = openVault();
    fs.writeFileSync(`${file}.lock`, String(process.ppid));
    const saved = vault.set('token', 'PRIVATE');
    await new Promise(setImmediate);
    expect(fs.existsSync(file)).toBe(false);
    fs.rmSync(`${file}.lock`);
    await saved;
    expect(await vault.get('token')).toBe('PRIVATE');
  });

  test('that cannot be read is not taken for an empty one', async () => {
    const file = path.join(scratchFolder(), 'secrets.json');
    fs.mkdirSync(file);
    const { vault } = openVault({ file });
    await expect(vault.get('token')).rejects.toMatchObject({ code: 'file-unreadable' });
    await expect(vault.has('token')).rejects.toMatchObject({ code: 'file-unreadable' });
    await expect(vault.set('token', 'x')).rejects.toMatchObject({ code: 'write-failed' });
  });
});

test('erase() deletes the file and every backup, in its turn, and the secrets can be used again', async () => {
  const file = path.join(scratchFolder(), 'secrets.json');
  fs.writeFileSync(file, '{ "secrets": { "old": "abcd" }, junk');
  const { vault, everyFile } = openVault({ file });
  await vault.set('token', 'one');
  expect(everyFile()).toHaveLength(3);
  const calls = [vault.set('other', 'two'), vault.erase(), vault.has('token'), vault.has('other'), vault.has('old')];
  expect([await Promise.all(calls), everyFile()]).toEqual([[undefined, undefined, false, false, false], []]);

  await vault.set('token', 'three');
  expect(Object.keys(JSON.parse(fs.readFileSync(file, 'utf8')).secrets)).toEqual(['token']);
  await vault.erase();
  await vault.close();
  expect(everyFile()).toEqual([]);
  await expect(vault.erase()).rejects.toMatchObject({ code: 'disposed' });
});

test('erase() rejects while a copy cannot be deleted, and a second call finishes', async () => {
  const { vault, everyFile } = openVault();
  await vault.set('token', 'one');
  const held = failing('unlinkSync', 'EACCES', (file) => file.includes('last-good'));
  await expect(vault.erase()).rejects.toMatchObject({ code: 'write-failed', cause: { code: 'EACCES' } });
  expect([everyFile().length, await vault.has('token')]).toEqual([1, false]);
  held.clear();
  await vault.erase();
  expect(everyFile()).toEqual([]);
});
