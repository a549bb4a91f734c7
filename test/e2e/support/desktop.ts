import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startXServer } from '../../../scripts/lib/display.mjs';
import { test as base, expect } from './app.ts';

const XORG_CONF = `
Section "Device"
  Identifier "device"
  Driver "dummy"
  VideoRam 65536
EndSection
Section "Monitor"
  Identifier "monitor"
  HorizSync 5-1000
  VertRefresh 5-200
EndSection
Section "Screen"
  Identifier "screen"
  Device "device"
  Monitor "monitor"
  DefaultDepth 24
  SubSection "Display"
    Depth 24
    Virtual 4096 2048
  EndSubSection
EndSection
Section "ServerFlags"
  Option "AutoAddDevices" "false"
EndSection
`;

export const LAPTOP = { x: 0, y: 0, width: 1280, height: 800 };
export const EXTERNAL = { x: 1280, y: 0, width: 1920, height: 1080 };

const OPENBOX_CONF = `<openbox_config xmlns="http://openbox.org/3.4/rc">
  <theme><animateIconify>no</animateIconify></theme>
</openbox_config>`;

/** A private X server with two real outputs, under a real window manager. It is driven from outside the app. */
class Desktop {
  #modes = new Set();

  static async start() {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'settings-desktop-'));
    const file = (name, text = '') => {
      fs.writeFileSync(path.join(folder, name), text);
      return path.join(folder, name);
    };
    const server = await startXServer('Xorg', ['-config', file('xorg.conf', XORG_CONF), '-logfile', file('xorg.log')]);
    const desktop = new Desktop();
    desktop.env = { DISPLAY: server.display };
    const manager = spawn('openbox', ['--sm-disable', '--config-file', file('rc.xml', OPENBOX_CONF)], {
      env: { ...process.env, ...desktop.env, XDG_CACHE_HOME: folder },
      stdio: 'ignore',
    });
    desktop.stop = () => {
      manager.kill();
      server.stop();
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    };
    await expect.poll(() => desktop.run('xprop', '-root', '_NET_WORKAREA')).toContain('=');
    return desktop;
  }

  run(command, ...args) {
    return execFileSync(command, args.map(String), { env: { ...process.env, ...this.env }, encoding: 'utf8' });
  }

  /** Turns on one output for each rectangle, the first as the primary, and turns the other off. */
  setMonitors(...monitors) {
    const args = ['DUMMY0', 'DUMMY1'].flatMap((output, index) => {
      if (!monitors[index]) return ['--output', output, '--off'];
      const { x, y, width, height } = monitors[index];
      const place = ['--mode', this.#mode(output, width, height), '--pos', `${x}x${y}`];
      return ['--output', output, ...place, ...(index === 0 ? ['--primary'] : [])];
    });
    this.run('xrandr', ...args);
    // A dummy output counts as connected only once it has been probed with a mode set.
    this.run('xrandr', '--query');
  }

  #mode(output, width, height) {
    const name = `${output}-${width}x${height}`;
    if (!this.#modes.has(name)) {
      const timings = (size) => [size, size + 8, size + 16, size + 24];
      const megahertz = ((width + 24) * (height + 24) * 60) / 1e6;
      this.run('xrandr', '--newmode', name, megahertz, ...timings(width), ...timings(height));
      this.run('xrandr', '--addmode', output, name);
      this.#modes.add(name);
    }
    return name;
  }

  /** A window as the X server has it, in pixels, without the window manager's frame. */
  inspect(id) {
    const info = this.run('xwininfo', '-id', id);
    const number = (label) => Number(info.match(new RegExp(`${label}: +(-?\\d+)`))[1]);
    const state = this.run('xprop', '-id', id, '_NET_WM_STATE');
    return {
      x: number('Absolute upper-left X'),
      y: number('Absolute upper-left Y'),
      width: number('Width'),
      height: number('Height'),
      visible: info.includes('IsViewable'),
      maximized: state.includes('MAXIMIZED_VERT') && state.includes('MAXIMIZED_HORZ'),
      fullScreen: state.includes('FULLSCREEN'),
    };
  }

  /** As the window manager draws it. */
  titleOf(id) {
    return this.run('xprop', '-id', id, '_NET_WM_VISIBLE_NAME');
  }

  /** Moves and resizes as a person would: the window manager does it, and the app only hears of it. */
  drag(id, { x, y, width, height }) {
    const STATIC_GRAVITY = 10;
    this.run('wmctrl', '-i', '-r', id, '-e', [STATIC_GRAVITY, x, y, width, height].join());
  }

  setMaximized(id, on) {
    this.run('wmctrl', '-i', '-r', id, '-b', `${on ? 'add' : 'remove'},maximized_vert,maximized_horz`);
  }

  setFullScreen(id, on) {
    this.run('wmctrl', '-i', '-r', id, '-b', `${on ? 'add' : 'remove'},fullscreen`);
  }

  minimize(id) {
    this.run('xdotool', 'windowminimize', id);
  }

  close(id) {
    this.run('wmctrl', '-i', '-c', id);
  }
}

export const test = base.extend({
  sharedDesktop: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
    async ({}, use) => {
      const desktop = await Desktop.start();
      await use(desktop);
      desktop.stop();
    },
    { scope: 'worker' },
  ],
  /** Docked: the laptop's screen, and a larger one to its right. */
  desktop: async ({ sharedDesktop }, use) => {
    sharedDesktop.setMonitors(LAPTOP, EXTERNAL);
    await use(sharedDesktop);
  },
});
