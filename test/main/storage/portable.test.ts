import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { findPortableDirectory } from '../../../src/main/storage/portable.ts';
import { needs } from '../../support/needs.ts';
import { failureOf, scratchFolder } from '../../support/store.ts';

/** Makes the folders, and returns a function that gives paths among them. */
function folders(...names) {
  const root = scratchFolder();
  for (const name of names) fs.mkdirSync(path.join(root, name), { recursive: true });
  return (name) => `${root}/${name}`;
}

describe('the portable folder lies beside', () => {
  test.each([
    ['the executable', (at) => [`${at}/app.exe`, {}]],
    ["electron-builder's portable file", (at) => ['/temp/app.exe', { PORTABLE_EXECUTABLE_DIR: at }]],
    ['the AppImage', (at) => ['/mount/app', { APPIMAGE: `${at}/app.AppImage`, APPDIR: '/mount' }]],
    ['a program that an AppImage started', (at) => [`${at}/app`, { APPIMAGE: '/other.AppImage', APPDIR: '/mount' }]],
    ['the macOS bundle', (at) => [`${at}/Notes.app/Contents/MacOS/Notes`, {}]],
  ])('%s, when the marker is there', (_, launch) => {
    const folder = scratchFolder();
    const find = () => findPortableDirectory(...launch(folder), 'data');
    expect(find()).toBeUndefined();
    fs.mkdirSync(path.join(folder, 'data'));
    expect(find()).toBe(path.join(folder, 'data'));
  });
});

test('an AppImage is recognised when it is mounted behind a link', () => {
  needs('symlinks');
  const at = folders('stick/data', 'real/mount');
  fs.symlinkSync(at('real'), at('link'), 'junction');
  const env = { APPIMAGE: at('stick/notes.AppImage'), APPDIR: at('link/mount') };
  expect(findPortableDirectory(at('real/mount/notes'), env, 'data')).toBe(path.join(at('stick/data')));
});

test("a program that an AppImage started does not take that one's folder, however alike their paths", () => {
  const at = folders('stick/data', 'mount', 'mount2');
  const env = { APPIMAGE: at('stick/other.AppImage'), APPDIR: at('mount') };
  expect(findPortableDirectory(at('mount2/notes'), env, 'data')).toBeUndefined();
});

test('a marker inside what is unpacked, mounted or signed does not count', () => {
  const at = folders('stick', 'temp/data', 'Notes.app/Contents/MacOS/data');
  const launches = [
    [at('temp/notes.exe'), { PORTABLE_EXECUTABLE_DIR: at('stick') }],
    [at('temp/notes'), { APPIMAGE: at('stick/notes.AppImage'), APPDIR: at('temp') }],
    [at('Notes.app/Contents/MacOS/Notes'), {}],
  ];
  for (const launch of launches) expect(findPortableDirectory(...launch, 'data')).toBeUndefined();
});

test('a file is no marker', () => {
  const at = folders();
  fs.writeFileSync(at('data'), '');
  expect(findPortableDirectory(at('notes'), {}, 'data')).toBeUndefined();
});

test.each(['', '.', '..', '/', 'a\\b', null, { marker: 'data' }])('%j is refused as a marker', (marker) => {
  expect(failureOf(() => findPortableDirectory(process.execPath, {}, marker))?.code).toBe('invalid-option');
});
