import { spawnSync } from 'node:child_process';
import { run } from './run.mjs';

export const debianPackages = {
  electron: 'unzip libgtk-3-0 libnss3 libasound2 libgbm1 libxss1 libxtst6 libnotify4 fonts-dejavu-core'.split(' '),
  virtualDisplay: ['xvfb', 'xauth'],
  windowManager: ['openbox', 'wmctrl', 'xdotool', 'x11-utils', 'xserver-xorg-video-dummy', 'x11-xserver-utils'],
  setups: ['zip', 'git'],
  policyFiles: ['libplist-utils', 'libxml2-utils'],
  keychain: ['gnome-keyring', 'dbus-x11', 'libsecret-1-0'],
};

/** Installs what is missing when root; otherwise stops with the line to run. Does nothing without dpkg. */
export function ensureSystemPackages(wanted) {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: dpkg's own placeholders
  const format = '${db:Status-Status} ${Package} ${Provides}\n';
  const query = spawnSync('dpkg-query', ['--show', '--showformat', format], { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (process.platform !== 'linux' || query.error) return;

  const lines = query.stdout.split('\n').filter((line) => line.startsWith('installed '));
  const installed = new Set(lines.flatMap((line) => line.split(/[ ,]+/)));
  const missing = [...new Set(wanted)].filter((name) => !installed.has(name));
  if (missing.length === 0) return;

  // Newer releases renamed some libraries for 64-bit time, and leave the old name ambiguous.
  const renamed = (name) => spawnSync('apt-cache', ['show', `${name}t64`]).status === 0;
  const names = () => missing.map((name) => (renamed(name) ? `${name}t64` : name));
  if (process.getuid() !== 0) {
    throw new Error(`System packages are missing. Run:\n  sudo apt-get install -y ${names().join(' ')}`);
  }
  console.log(`Installing system packages: ${missing.join(' ')}`);
  const options = { stdio: 'pipe', maxBuffer: 2 ** 26, env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  run('apt-get', ['update', '-qq'], options);
  run('apt-get', ['install', '-y', '-qq', ...names()], options);
}
