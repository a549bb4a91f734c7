// The real thing: a store on real files, two pages, and a person with an editor. Time moves only when it is told to.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { applyEdits, modify, parse } from 'jsonc-parser';
import { vi } from 'vitest';
import { openService } from '../../src/main/service.ts';
import { pagesOf } from '../support/pages.ts';

export const quiet = { info() {}, warn() {}, error() {} };
const scratch = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'settings-model-')));

export class System {
  folder = scratch();
  isDiskFailing = false;
  /** What a person has written that has not been in effect yet, nor been seen in a copy. */
  owed = new Set();
  #watchers = new Set();
  #count = 0;
  #expected;

  /** Each start takes the model's `definition`, and its `systemValues`, `overrides` and `policy` if it has them. */
  constructor(expected) {
    this.#expected = expected;
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'] });
    vi.spyOn(fs, 'watch').mockImplementation((_folder, _options, listener) => {
      this.#watchers.add(listener);
      const watcher = { on: () => watcher, close: () => this.#watchers.delete(listener) };
      return watcher;
    });
    const { renameSync } = fs;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (this.isDiskFailing) throw Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' });
      renameSync(from, to);
    });
    // Nothing here cuts the power.
    vi.spyOn(fs, 'fsyncSync').mockImplementation(() => {});
    if (expected.firstFile) this.put('settings.json', expected.firstFile);
    this.start();
  }

  start() {
    const expected = this.#expected;
    const service = this.#open(this.folder);
    const { userLayer } = service;
    const save = userLayer.save.bind(userLayer);
    userLayer.save = (lastChance) => {
      const isSaved = save(lastChance);
      if (isSaved) expected.didSave?.(this.text !== undefined);
      return isSaved;
    };
    const { connect, settle } = pagesOf(service);
    const connections = [connect(), connect()];
    this.main = service.settings;
    this.pages = connections.map((page) => page.settings);
    this.sentToPages = () => connections.flatMap((page) => page.wire).join();
    this.settle = settle;
    expected.didOpen?.(this);
  }

  #open(folder, isCopy = false) {
    const { definition, systemValues, policy, overrides } = this.#expected;
    const fileWith = (name, values) => values && this.put(name, values);
    return openService(definition, path.join(folder, 'settings.json'), quiet, {
      systemFile: fileWith('system.json', systemValues),
      policyFile: isCopy ? undefined : fileWith('policy.json', policy),
      overrides: isCopy ? undefined : overrides,
    });
  }

  /** Writes a file beside the settings, and returns its path. */
  put(name, data) {
    const file = path.join(this.folder, name);
    fs.writeFileSync(file, JSON.stringify(data, null, 2));
    return file;
  }

  /**
   * Ends the run with no `dispose`: only the saves that are registered for an exit may write. That `app.exit()` calls
   * them needs Electron, and is tested in test/e2e.
   */
  exit() {
    for (const save of process[Symbol.for('electron-settings-service:exit')]?.saves ?? []) save();
    this.isDiskFailing = true;
    this.quit();
    this.isDiskFailing = false;
  }

  /** The last save may wait for real time to pass, which here it does not. */
  quit() {
    const wait = vi.spyOn(Atomics, 'wait').mockImplementation((_array, _index, _value, time) => {
      vi.spyOn(performance, 'now').mockReturnValue(performance.now() + time);
    });
    this.main.dispose();
    wait.mockRestore();
    vi.mocked(performance.now).mockRestore?.();
  }

  /** When each release's side file was last written. */
  get writtenAt() {
    const stats = (release) =>
      fs.statSync(path.join(this.folder, `settings.v${release}.0.0.json`), { throwIfNoEntry: false });
    return [1, 2, 3].map((release) => stats(release)?.mtimeMs);
  }

  /** A number that nothing else has, so that its fate can be followed. */
  number() {
    return 1_000_000 + ++this.#count;
  }

  word() {
    return `w${this.number()}`;
  }

  get text() {
    return fs.existsSync(this.main.file) ? fs.readFileSync(this.main.file, 'utf8') : undefined;
  }

  get data() {
    return parse(this.text);
  }

  /** Saves `text` as an editor would. `written` are the person's new words in it. */
  type(text, ...written) {
    const before = this.text;
    for (const word of this.owed) if (before.includes(word) && !text.includes(word)) this.owed.delete(word);
    for (const word of written) this.owed.add(word);
    fs.writeFileSync(this.main.file, text);
  }

  edit(keys, value, written, isArrayInsertion = false) {
    const options = { isArrayInsertion, formattingOptions: { insertSpaces: true, tabSize: 2 } };
    this.type(applyEdits(this.text, modify(this.text, keys, value, options)), ...written);
  }

  /** Lets the app hear that the file has changed, and gives it `time` to look. */
  notice(time) {
    for (const listener of [...this.#watchers]) listener('change', null);
    vi.advanceTimersByTime(time);
  }

  /** A person changes the file after the app has saved, and the app reads the change. */
  async handEdit(keys, value, isArrayInsertion = false) {
    await this.flush();
    this.edit(keys, value, [], isArrayInsertion);
    this.notice(50);
  }

  /** Makes a write in 'main', 'page 1' or 'page 2'. Resolves to "accepted", or to the error's code. */
  async write(who, call) {
    const store = { main: this.main, 'page 1': this.pages[0], 'page 2': this.pages[1] }[who];
    const [outcome] = await this.settle((async () => call(store))());
    return outcome;
  }

  /** Lets time pass until `promise` settles. Resolves to `success`, or to the error's code. */
  async outcomeOf(promise, success = 'done') {
    let outcome;
    promise.then(
      () => (outcome = success),
      (error) => (outcome = error.code ?? error),
    );
    while (!outcome) await vi.advanceTimersByTimeAsync(5);
    return outcome;
  }

  flush() {
    return this.outcomeOf(this.main.flush(), 'saved');
  }

  /** The values of a store that is opened on a copy of the folder, with no overrides and no policy. */
  reopened() {
    const folder = scratch();
    for (const name of fs.readdirSync(this.folder))
      fs.copyFileSync(path.join(this.folder, name), path.join(folder, name));
    const { settings } = this.#open(folder, true);
    this.#expected.loadPlugins?.(settings);
    settings.dispose();
    fs.rmSync(folder, { recursive: true });
    return settings.get();
  }

  /** The text of all files whose names match. */
  textOf(pattern) {
    return fs
      .readdirSync(this.folder)
      .filter((name) => pattern.test(name))
      .map((name) => fs.readFileSync(path.join(this.folder, name), 'utf8'))
      .join();
  }

  get backups() {
    return this.textOf(/\.(replaced|damaged)-/);
  }

  /** What a person wrote that is neither in effect, nor in a file, nor in a copy. */
  lost() {
    if (this.owed.size === 0) return [];
    const safe = JSON.stringify(this.main.get()) + this.backups;
    for (const word of this.owed) if (safe.includes(word)) this.owed.delete(word);
    const files = this.textOf(/^settings(\.v[\d.]+)?\.json$/);
    return [...this.owed].filter((word) => !files.includes(word));
  }

  close() {
    this.isDiskFailing = false;
    this.quit();
    // Vitest keeps every spy. `restoreAllMocks` would leave each its calls and its closure, and a long run would fill the heap.
    for (const spy of [fs.watch, fs.renameSync, fs.fsyncSync]) spy.mockRestore();
    vi.useRealTimers();
    fs.rmSync(this.folder, { recursive: true });
  }
}
