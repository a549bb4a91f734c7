// A real gnome-keyring, on a D-Bus session and in a home folder of its own. The user's keyring is never reached.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test as base, expect } from './app.ts';

// Without service folders, so that the bus starts nothing by itself: no second keyring, and no password prompt.
const busConfig = (socket) => `<busconfig>
  <type>session</type>
  <listen>unix:path=${socket}</listen>
  <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>
</busconfig>`;

const SERVICE = 'org.freedesktop.secrets';
const LOGIN = '/org/freedesktop/secrets/collection/login';

class Keyring {
  home = fs.mkdtempSync(path.join(os.tmpdir(), 'keyring-'));
  socket = path.join(this.home, 'bus');
  env = {
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${this.socket}`,
    HOME: this.home,
    XDG_DATA_HOME: path.join(this.home, 'data'),
    XDG_RUNTIME_DIR: this.home,
  };
  /** For `app.launch`. */
  session = { args: ['--password-store=gnome-libsecret'], env: this.env };
  #bus;
  #daemon;

  async startBus() {
    const config = path.join(this.home, 'bus.conf');
    fs.writeFileSync(config, busConfig(this.socket));
    this.#bus = this.#spawn('dbus-daemon', ['--nofork', `--config-file=${config}`]);
    await expect.poll(() => this.#isServed()).toContain('false');
  }

  /** Starts the daemon and unlocks the login keyring, making it if there is none. */
  async start() {
    this.#daemon = this.#spawn('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets']);
    this.#daemon.stdin.end('scratch password');
    await expect.poll(() => this.#isServed()).toContain('true');
    await expect.poll(() => this.#isLocked()).toContain('false');
  }

  async stop() {
    await end(this.#daemon);
    await expect.poll(() => this.#isServed()).toContain('false');
  }

  lock() {
    this.#call(SERVICE, '/org/freedesktop/secrets', 'org.freedesktop.Secret.Service.Lock', `array:objpath:${LOGIN}`);
    expect(this.#isLocked()).toContain('true');
  }

  async remove() {
    await end(this.#daemon);
    await end(this.#bus);
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  #isServed() {
    return this.#call('org.freedesktop.DBus', '/', 'org.freedesktop.DBus.NameHasOwner', `string:${SERVICE}`);
  }

  #isLocked() {
    const property = ['string:org.freedesktop.Secret.Collection', 'string:Locked'];
    return this.#call(SERVICE, LOGIN, 'org.freedesktop.DBus.Properties.Get', ...property);
  }

  /** The reply, or nothing while there is nobody to give one. */
  #call(service, ...message) {
    try {
      const args = ['--session', '--print-reply', `--dest=${service}`, ...message];
      return execFileSync('dbus-send', args, { ...this.#options(), encoding: 'utf8', stdio: 'pipe' });
    } catch {
      return '';
    }
  }

  #spawn(command, args) {
    return spawn(command, args, { ...this.#options(), stdio: ['pipe', 'ignore', 'ignore'] });
  }

  #options() {
    return { env: { PATH: process.env.PATH, ...this.env } };
  }
}

async function end(child) {
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, 'exit');
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
  createKeyring: async ({}, use) => {
    const keyrings = [];
    await use(async () => {
      const keyring = new Keyring();
      keyrings.push(keyring);
      await keyring.startBus();
      await keyring.start();
      return keyring;
    });
    for (const keyring of keyrings) await keyring.remove();
  },
});
