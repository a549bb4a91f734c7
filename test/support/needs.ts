// What a test may need that not every machine has. A test names its needs, and is skipped with a reason where one is absent.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { getCurrentTest } from '@vitest/runner';

const isLinux = () => process.platform === 'linux';
const isNotWindows = () => process.platform !== 'win32';

function hasProgram(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return (process.env.PATH ?? '').split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, file)));
}

/** Whether `attempt` returns true, given an empty folder. */
function succeeds(attempt) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-needs-'));
  try {
    return attempt(folder);
  } catch {
    return false;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Windows wants a privilege for it. Wine 8 says that it has made a symlink, and makes none. */
function makeSymlink(folder) {
  fs.symlinkSync(process.execPath, path.join(folder, 'link'));
  return fs.lstatSync(path.join(folder, 'link')).isSymbolicLink();
}

function mountDisk(folder) {
  const isMounted = spawnSync('mount', ['-t', 'tmpfs', 'tmpfs', folder]).status === 0;
  if (isMounted) spawnSync('umount', [folder]);
  return isMounted;
}

const CHECKS = {
  Linux: isLinux,
  'file modes': isNotWindows,
  signals: isNotWindows,
  root: () => process.geteuid?.() === 0,
  symlinks: () => succeeds(makeSymlink),
  'the right to mount a tmpfs': () => isLinux() && succeeds(mountDisk),
  // Under Wine, the installed esbuild is the one for Linux.
  esbuild: () => succeeds(() => createRequire(import.meta.url)('esbuild').transformSync('').code === ''),
  // So is the installed Biome.
  Biome: () => spawnSync(process.execPath, ['node_modules/@biomejs/biome/bin/biome', '--version']).status === 0,
  plistutil: () => hasProgram('plistutil'),
  xmllint: () => hasProgram('xmllint'),
  'gnome-keyring': () => isLinux() && ['gnome-keyring-daemon', 'dbus-daemon', 'dbus-send'].every(hasProgram),
  'Xorg and openbox': () => isLinux() && ['Xorg', 'xrandr', 'xprop', 'openbox', 'wmctrl', 'xdotool'].every(hasProgram),
};

/** For Playwright: `test.skip(...lacking('gnome-keyring'))`. */
export function lacking(...names: (keyof typeof CHECKS)[]): [boolean, string] {
  const absent = names.filter((name) => !CHECKS[name]());
  return [absent.length > 0, `Needs ${absent.join(', and ')}.`];
}

/** For Vitest: `needs('symlinks')` in a test, or in a function that a test calls. */
export function needs(...names: (keyof typeof CHECKS)[]): void {
  getCurrentTest().context.skip(...lacking(...names));
}
