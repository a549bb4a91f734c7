// How bytes get into the file and its copies, on the disks and systems that users have.
import fs from 'node:fs';
import path from 'node:path';
import 'electron-store';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { failing, failingToOverwriteLastGood } from '../../support/faults.ts';
import { needs } from '../../support/needs.ts';
import { fileWith, openStore, scratchFolder } from '../../support/store.ts';

// electron-store takes its own reference to `renameSync` as it loads. This one lets a later fault reach it too.
vi.hoisted(() => {
  const fs = process.getBuiltinModule('node:fs');
  const real = fs.renameSync;
  globalThis.restoreRename = () => (fs.renameSync = real);
  fs.renameSync = (from, to) => fs.renameSync(from, to);
});
globalThis.restoreRename();

const BEFORE = '{ "$version": "0.0.0", "theme": "dark" }';
const LAST_GOOD = 'settings.last-good.json';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

async function save({ settings }, values) {
  settings.set(values);
  await settings.flush();
}

describe('one passing EPERM', () => {
  test("on the last good copy's rename is retried", async () => {
    const store = openStore(BEFORE);
    failingToOverwriteLastGood();
    const fault = failing('renameSync', 'EPERM', (_, to) => to.endsWith(LAST_GOOD), 1);
    await save(store, { theme: 'light' });
    expect([fault.hits, store.stored(LAST_GOOD).theme, store.codes()]).toEqual([1, 'light', []]);
  });

  test('on making the lock does not fail a flush, nor lose the last change at quit', async () => {
    const store = openStore(BEFORE);
    const onLock = () => failing('writeFileSync', 'EPERM', (file) => String(file).endsWith('.lock'), 1);
    const first = onLock();
    await save(store, { 'editor.wrap': true });
    first.clear();
    const second = onLock();
    store.settings.set('theme', 'light');
    store.settings.dispose();
    expect([first.hits, second.hits, store.stored().theme, store.logs]).toEqual([1, 1, 'light', []]);
  });

  test('on removing the lock does not make the next save wait for it to go stale', async () => {
    const store = openStore(BEFORE);
    failing('unlinkSync', 'EPERM', (file) => file.endsWith('.lock'), 1);
    await save(store, { theme: 'light' });
    expect(fs.existsSync(`${store.file}.lock`)).toBe(true);
    const saved = save(store, { theme: 'system' });
    expect(store.stored().theme).toBe('system');
    await saved;
  });
});

test('a last good copy that cannot be written fails no save, and catches up by itself', async () => {
  const store = openStore(BEFORE);
  failingToOverwriteLastGood();
  const fault = failing('renameSync', 'EIO', (_, to) => to.endsWith(LAST_GOOD));
  await save(store, { theme: 'light' });
  expect([store.stored().theme, store.codes()]).toEqual(['light', []]);
  fault.clear();
  await expect.poll(() => store.stored(LAST_GOOD).theme).toBe('light');
});

test('the retries of a save keep one copy of what it replaces, and never come over 5 s apart', () => {
  vi.useFakeTimers();
  const { settings, file, copies } = openStore('{ "$version": "0.0.0", "recentFiles": ["a", true] }');
  const times = [];
  failing('renameSync', 'EIO', (_, to) => to === file && times.push(vi.setSystemTime(Date.now() + 1000) && Date.now()));
  settings.set('recentFiles', []);
  vi.advanceTimersByTime(11_000);
  expect([times.slice(1).map((time, index) => time - times[index]), copies('replaced').length]).toEqual([
    [6000, 6000],
    1,
  ]);
});

describe('where every rename answers EXDEV', () => {
  const schema = z.object({ theme: z.string().default('system'), size: z.int().default(0) });
  const names = (folder) => fs.readdirSync(folder).sort();

  test('a migration is saved, with its copy, and an earlier copy is kept', async () => {
    const file = fileWith('settings.json', BEFORE);
    fs.writeFileSync(file.replace('.json', '.v0.0.0.json'), '{ "theme": "earlier" }');
    failing('renameSync', 'EXDEV');
    const definition = defineSettings({ schema, migrations: { '1.0.0': (stored) => stored.set('size', 3) } });
    const store = openStore(undefined, { file, definition });
    await save(store, { theme: 'light' });
    expect([store.stored(), store.codes()]).toEqual([{ $version: '1.0.0', theme: 'light', size: 3 }, []]);
    expect([store.text(LAST_GOOD), store.text('settings.v0.0.0.json')]).toEqual([store.text(), BEFORE]);
    expect(store.copies('replaced').map(String)).toEqual(['{ "theme": "earlier" }']);
    await expect.poll(() => names(store.folder).filter((name) => name.includes('.tmp-'))).toEqual([]);
  });

  test('a repair, a first save and an export are saved', async () => {
    const fault = failing('renameSync', 'EXDEV');
    const repaired = openStore('{ "theme": "dark", "edi');
    await repaired.settings.flush();
    expect([repaired.stored().theme, repaired.copies('damaged').map(String)]).toEqual([
      'dark',
      ['{ "theme": "dark", "edi'],
    ]);
    const fresh = openStore();
    await save(fresh, { theme: 'light' });
    await fresh.settings.exportTo(path.join(fresh.folder, 'export.json'));
    expect([fresh.stored().theme, fresh.stored('export.json').theme, fault.hits > 0]).toEqual(['light', 'light', true]);
  });
});

test('with SNAP set, a save replaces the file by one that is on the disk, and a reader keeps a whole one', async ({
  skip,
}) => {
  skip(process.platform === 'win32', 'Snaps are for Linux.');
  vi.stubEnv('SNAP', '/snap/notes/1');
  const store = openStore(BEFORE);
  const reader = fs.openSync(store.file);
  onTestFinished(() => fs.closeSync(reader));
  const synced = [];
  failing('fsyncSync', 'none', (descriptor) => void synced.push(fs.fstatSync(descriptor).ino));
  await save(store, { theme: 'light' });
  expect([fs.readFileSync(reader, 'utf8'), store.stored().theme]).toEqual([BEFORE, 'light']);
  expect(synced).toContain(fs.statSync(store.file).ino);
});

test('saves leave no file open, whether they succeed or fail', async ({ skip }) => {
  skip(process.platform !== 'linux', 'Only Linux lists the open files.');
  const store = openStore(BEFORE);
  for (const theme of ['light', 'dark']) await save(store, { theme });
  failing('renameSync', 'EIO', (_, to) => to === store.file, 1);
  await expect(save(store, { theme: 'light' })).rejects.toMatchObject({ code: 'write-failed' });
  const opened = (descriptor) => fs.promises.readlink(`/proc/self/fd/${descriptor}`).catch(() => '');
  await expect
    .poll(async () => (await Promise.all(fs.readdirSync('/proc/self/fd').map(opened))).join())
    .not.toContain(store.folder);
});

describe('behind a symlink', () => {
  async function onDrive(inner) {
    needs('symlinks');
    const [userFolder, drive] = [scratchFolder(), path.join(scratchFolder(), 'drive')];
    const target = path.join(drive, inner);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, BEFORE);
    fs.symlinkSync(target, path.join(userFolder, 'settings.json'));
    return { store: openStore(undefined, { file: path.join(userFolder, 'settings.json') }), drive, target };
  }

  test.each([
    ['at start', 'notes/settings.json', true],
    ['while the app runs', 'notes/settings.json', false],
    ['and left its mount point behind', 'settings.json', true],
  ])('whose drive went away %s, the last good values hold and changes wait', async (_, inner, restarts) => {
    let { store, drive } = await onDrive(inner);
    fs.renameSync(drive, `${drive}-away`);
    fs.mkdirSync(drive);
    if (restarts) store = store.restart();
    await expect.poll(store.codes).toEqual(['file-unreadable']);
    await expect(save(store, { 'editor.wrap': true })).rejects.toMatchObject({ code: 'write-failed' });
    expect([store.settings.get('theme'), fs.readdirSync(drive), store.text(LAST_GOOD)]).toEqual(['dark', [], BEFORE]);
    fs.rmdirSync(drive);
    fs.renameSync(`${drive}-away`, drive);
    await expect.poll(store.codes).toEqual([]);
    expect(store.stored()).toMatchObject({ theme: 'dark', editor: { wrap: true } });
  });

  test('a file that was deleted among others means defaults', async () => {
    const { store, target } = await onDrive('settings.json');
    fs.renameSync(target, `${target}.old`);
    const { settings, codes } = store.restart();
    expect([settings.get('theme'), codes()]).toEqual(['system', []]);
  });

  test('a folder whose drive is away is reported, and not made', async () => {
    needs('symlinks');
    const [link, drive] = [path.join(scratchFolder(), 'notes'), path.join(scratchFolder(), 'drive')];
    fs.symlinkSync(drive, link, 'junction');
    const store = openStore(undefined, { file: path.join(link, 'inner', 'settings.json') });
    expect(store.codes()).toEqual(['file-unreadable']);
    await expect(save(store, { theme: 'dark' })).rejects.toMatchObject({ code: 'write-failed' });
    expect(fs.existsSync(drive)).toBe(false);
  });
});

describe('a file with a second hard link', () => {
  function linked() {
    const store = openStore(BEFORE);
    fs.linkSync(store.file, path.join(store.folder, 'dotfile.json'));
    return store;
  }

  /** The next write in place stops after 20 bytes. */
  const cutOff = () =>
    failing('writeFileSync', 'EIO', (to, bytes) => typeof to === 'number' && fs.writeSync(to, bytes, 0, 20), 1);

  test('keeps it, and the last good copy is a file of its own', async () => {
    const store = linked();
    await save(store, { theme: 'light' });
    expect([store.stored('dotfile.json').theme, store.text(LAST_GOOD)]).toEqual(['light', store.text()]);
    expect([store.file, path.join(store.folder, LAST_GOOD)].map((file) => fs.statSync(file).nlink)).toEqual([2, 1]);
  });

  test('has the whole batch in the last good copy when the write is cut off, and is fixed by the retry', async () => {
    const store = linked();
    cutOff();
    const saving = save(store, { theme: 'light', 'editor.wrap': true });
    const crashed = scratchFolder();
    fs.cpSync(store.folder, crashed, { recursive: true });
    expect(store.text()).toHaveLength(20);
    await expect(saving).rejects.toMatchObject({ code: 'write-failed' });

    const batch = { theme: 'light', editor: { wrap: true } };
    expect(openStore(undefined, { file: path.join(crashed, 'settings.json') }).settings.get()).toMatchObject(batch);
    await expect.poll(store.codes).toEqual([]);
    expect(store.stored('dotfile.json')).toMatchObject(batch);
  });

  test('is not touched while the last good copy cannot be written', async () => {
    const store = linked();
    failing('renameSync', 'EIO', (_, to) => to.endsWith(LAST_GOOD));
    await expect(save(store, { theme: 'light' })).rejects.toMatchObject({ code: 'write-failed' });
    expect(store.text()).toBe(BEFORE);
  });
});

test.each(['linkSync', 'symlinkSync'])('a last good copy made by %s becomes a file of its own', (link) => {
  if (link === 'symlinkSync') needs('symlinks');
  const file = fileWith('settings.json', BEFORE);
  fs[link](file, file.replace('.json', '.last-good.json'));
  expect(openStore(undefined, { file }).restart({}, '').settings.get('theme')).toBe('dark');
});

describe('as root', () => {
  const ownerOf = (file) => `${fs.lstatSync(file).uid}:${fs.lstatSync(file).gid}`;

  function usersFolder(skip) {
    skip(process.geteuid?.() !== 0, 'Giving files away needs root.');
    const folder = scratchFolder();
    fs.chownSync(folder, 1234, 5678);
    return folder;
  }

  test.for(['renames', 'EXDEV', 'SNAP'])("new files and folders get the folder's owner: %s", async (way, { skip }) => {
    const userFolder = usersFolder(skip);
    if (way === 'EXDEV') failing('renameSync', 'EXDEV');
    if (way === 'SNAP') vi.stubEnv('SNAP', '/snap/notes/1');
    const byPath = vi.spyOn(fs, 'chownSync');
    const first = openStore(undefined, { file: path.join(userFolder, 'a', 'b', 'settings.json'), jsonSchema: true });
    await save(first, { theme: 'dark' });
    first.restart({}, 'junk');
    const made = fs.readdirSync(userFolder, { recursive: true }).filter((name) => !name.includes('.tmp-'));
    expect(made.map((name) => ownerOf(path.join(userFolder, name)))).toEqual(Array(6).fill('1234:5678'));
    expect([fs.statSync(first.file).mode & 0o777, byPath.mock.calls]).toEqual([0o600, []]);
  });

  test('a file that is there keeps its owner and mode', async ({ skip }) => {
    const store = openStore(BEFORE, { file: path.join(usersFolder(skip), 'settings.json') });
    fs.chownSync(store.file, 42, 43);
    fs.chmodSync(store.file, 0o664);
    await save(store, { theme: 'light' });
    expect([ownerOf(store.file), fs.statSync(store.file).mode & 0o777]).toEqual(['42:43', 0o664]);
  });

  test("what a link in a copy's place leads to is neither written nor given away", async ({ skip }) => {
    const [userFolder, other] = [usersFolder(skip), fileWith('other.json', '{}')];
    fs.symlinkSync(other, path.join(userFolder, LAST_GOOD));
    failing('renameSync', 'EXDEV');
    const store = openStore(BEFORE, { file: path.join(userFolder, 'settings.json') });
    await save(store, { theme: 'light' });
    expect([ownerOf(other), fs.readFileSync(other, 'utf8'), store.text(LAST_GOOD)]).toEqual([
      '0:0',
      '{}',
      store.text(),
    ]);
  });
});

test.each([
  ['at start', (store) => store.restart()],
  ['while the app runs', (store) => store],
])('a file that is missing %s means defaults, and its last good copy is set aside', async (_, carryOn) => {
  const first = openStore(BEFORE);
  fs.rmSync(first.file);
  const store = carryOn(first);
  await expect.poll(() => store.settings.get('theme')).toBe('system');
  await save(store, { 'editor.wrap': true });
  expect([store.copies('deleted').map(String), store.codes()]).toEqual([[BEFORE], []]);
  expect(store.logs).toEqual([expect.stringContaining('settings.deleted-')]);
});
