import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onVirtualDisplay } from '../../../scripts/lib/display.mjs';
import { electronBinary } from '../../../scripts/lib/electron.mjs';
import { npm, root } from '../../../scripts/lib/run.mjs';
import { test as base, readJson } from '../../e2e/support/scratch.ts';
import { section } from './recipe.ts';

export { expect } from '@playwright/test';

/** npm installs nothing published after this day, so the templates' ranges give the same packages in every run. */
const AS_OF = '2026-12-01';

export const tarball = process.env.SETTINGS_TARBALL;
export const electronDist = path.resolve(process.env.ELECTRON_OVERRIDE_DIST_PATH);
export const electronVersion = fs.readFileSync(path.join(electronDist, 'version'), 'utf8').trim();

/** A package at the version in the checkout's lock file. */
export const locked = (name) =>
  `${name}@${readJson(root, 'package-lock.json').packages[`node_modules/${name}`].version}`;

/** Someone's app, in a folder outside the checkout. */
class Project {
  /** The checkout's own tools are off the PATH, where they would hide a missing dependency. */
  env = {
    ...process.env,
    PATH: process.env.PATH.split(path.delimiter)
      .filter((folder) => !folder.startsWith(root))
      .join(path.delimiter),
    // electron-vite's name for ELECTRON_OVERRIDE_DIST_PATH.
    ELECTRON_EXEC_PATH: electronBinary(),
    NO_UPDATE_NOTIFIER: '1',
  };
  #started = [];

  constructor(scratch) {
    this.scratch = scratch;
    this.folder = path.join(scratch, 'my-app');
    this.write({ 'package.json': '{ "name": "my-app", "version": "1.0.0" }' });
  }

  path(...names) {
    return path.join(this.folder, ...names);
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), text);
    }
  }

  edit(name, change) {
    this.write({ [name]: change(fs.readFileSync(this.path(name), 'utf8')) });
  }

  editManifest(fields) {
    this.edit('package.json', (text) => JSON.stringify({ ...JSON.parse(text), ...fields }, null, 2));
  }

  npm(...args) {
    return npm(args, { cwd: this.folder, stdio: 'pipe', env: this.env });
  }

  /** Install scripts would download Electron from GitHub. */
  install(...args) {
    this.npm(
      'install',
      `--before=${AS_OF}`,
      '--ignore-scripts',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      ...args,
    );
  }

  /** Runs the README's install line, with `others` added. */
  installLibrary(...others) {
    const words = section('README.md', 'Install').blocks[0].trim().split(' ').slice(2);
    this.install(...others, ...words.map((word) => (word === `./${path.basename(tarball)}` ? tarball : locked(word))));
  }

  /** Starts a command without waiting for it. `output` grows as it prints. */
  start([command, ...args], env) {
    const child = spawn(command, args, { cwd: this.folder, env: { ...this.env, ...env }, detached: true });
    const running = {
      output: '',
      exited: new Promise((resolve, reject) => child.once('exit', resolve).once('error', reject)),
    };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (running.output += text));
    this.#started.push(child);
    return running;
  }

  /** Ends each started command's process group, which holds its dev server and its Electron. */
  stop() {
    for (const { pid, exitCode, signalCode } of this.#started) {
      if (pid && exitCode === null && signalCode === null) process.kill(-pid, 'SIGKILL');
    }
  }
}

export const test = base.extend({
  // One for each worker, since windows share a screen's keyboard focus.
  // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
  display: [({}, use) => onVirtualDisplay(use), { scope: 'worker', auto: true }],
  project: async ({ scratch }, use) => {
    const project = new Project(scratch);
    await use(project);
    project.stop();
  },
});
