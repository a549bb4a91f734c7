import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openStore, scratchFolder } from '../../support/store.ts';

const BEFORE = '{ "$version": "0.0.0", "theme": "dark" }';

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

/** Makes one of Node's calls fail for the paths in `folder`. */
function failIn(folder, call, code) {
  const real = fs[call];
  return vi.spyOn(fs, call).mockImplementation((target, ...rest) => {
    if (String(target).startsWith(folder)) throw Object.assign(new Error(code), { code });
    return real(target, ...rest);
  });
}

async function expectRecovery({ settings, text, stored, codes, logs }, clearFault) {
  settings.set('anything', 'PRIVATE'.repeat(4000));
  await expect(settings.flush()).rejects.toMatchObject({ name: 'SettingsError', code: 'write-failed' });
  settings.set('editor.wrap', true);
  expect([settings.get('editor.wrap'), text(), codes()]).toEqual([true, BEFORE, ['write-failed']]);
  clearFault();
  await expect.poll(codes).toEqual([]);
  expect(stored()).toMatchObject({ theme: 'dark', editor: { wrap: true }, anything: settings.get('anything') });
  expect(logs).toEqual([expect.stringContaining('write-failed')]);
  expect(logs[0]).not.toContain('PRIVATE');
}

describe('set keeps working, flush rejects, and all is saved once the fault clears:', () => {
  test.each([
    ['writeFileSync', 'ENOSPC'],
    ['writeFileSync', 'EROFS'],
    ['writeFileSync', 'EACCES'],
    ['openSync', 'EBUSY'],
    ['openSync', 'EPERM'],
  ])('%s answers %s', async (call, code) => {
    const store = openStore(BEFORE);
    const fault = failIn(store.folder, call, code);
    await expectRecovery(store, () => fault.mockRestore());
  });

  function smallDisk(skip) {
    const folder = scratchFolder();
    const mount = (options) => spawnSync('mount', ['-t', 'tmpfs', '-o', options, 'tmpfs', folder]).status;
    skip(mount('size=256k') !== 0, 'Mounting a small disk needs Linux and root.');
    onTestFinished(() => void spawnSync('umount', ['--lazy', folder]));
    return { store: openStore(BEFORE, { file: path.join(folder, 'settings.json') }), mount };
  }

  test.for([0, 4, 16])('a real disk with %i kB left', async (left, { skip }) => {
    const { store } = smallDisk(skip);
    const filler = path.join(store.folder, 'filler');
    const { bavail, bsize } = fs.statfsSync(store.folder);
    fs.writeFileSync(filler, Buffer.alloc(bavail * bsize - left * 1024));
    await expectRecovery(store, () => fs.rmSync(filler));
  });

  test('a real read-only disk', async ({ skip }) => {
    const { store, mount } = smallDisk(skip);
    expect(mount('remount,ro')).toBe(0);
    await expectRecovery(store, () => mount('remount,rw'));
  });

  test('a real disk with room for one copy, but not for two, gets a whole file', async ({ skip }) => {
    const { store } = smallDisk(skip);
    store.settings.set('anything', 'a'.repeat(150_000));
    await store.settings.flush();
    expect(store.stored().anything).toHaveLength(150_000);
  });
});

test('retries back off', () => {
  vi.useFakeTimers();
  const { settings, folder } = openStore();
  const times = [];
  vi.spyOn(fs, 'writeFileSync').mockImplementation((target) => {
    if (target.startsWith(folder)) times.push(Date.now());
    throw Object.assign(new Error(), { code: 'EROFS' });
  });
  settings.set('theme', 'dark');
  vi.advanceTimersByTime(17_000);
  expect(times.slice(1).map((time, index) => time - times[index])).toEqual([200, 400, 800, 1600, 3200, 5000, 5000]);
});

test('a file that cannot be read is never overwritten, and is taken up once it can', async () => {
  const first = openStore(BEFORE);
  first.settings.dispose();
  fs.rmSync(path.join(first.folder, 'settings.last-good.json'));
  const fault = failIn(first.file, 'readFileSync', 'EACCES');
  const { settings, codes, stored } = first.restart();
  expect([settings.get('theme'), codes()]).toEqual(['system', ['file-unreadable']]);
  settings.set('editor.wrap', true);
  await expect(settings.flush()).rejects.toMatchObject({ code: 'write-failed' });
  fault.mockRestore();
  await expect.poll(codes).toEqual([]);
  expect([settings.get('theme'), stored()]).toEqual(['dark', { ...JSON.parse(BEFORE), editor: { wrap: true } }]);
});

test("a folder in the file's place is left alone, and the last good values are used", () => {
  const first = openStore(BEFORE);
  first.settings.dispose();
  fs.rmSync(first.file);
  fs.mkdirSync(first.file);
  const { settings, codes } = first.restart();
  expect([settings.get('theme'), codes()]).toEqual(['dark', ['file-unreadable']]);
});

test('a damaged file that cannot be set aside is not overwritten', async () => {
  const file = path.join(scratchFolder(), 'settings.json');
  fs.writeFileSync(file, '{ "theme": "dark", "edi');
  const fault = failIn(`${file}.tmp`, 'writeFileSync', 'ENOSPC');
  const { settings, text, copies } = openStore(undefined, { file });
  expect([settings.get('theme'), text()]).toEqual(['dark', '{ "theme": "dark", "edi']);
  fault.mockRestore();
  await settings.flush();
  expect(copies('damaged').map(String)).toEqual(['{ "theme": "dark", "edi']);
});
