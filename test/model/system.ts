// The real thing: a store on real files, two pages, and a person with an editor. Time moves only when it is told to.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { applyEdits, modify, parse } from 'jsonc-parser';
import { vi } from 'vitest';
import { openService } from '../../src/main/service.ts';
import { pagesOf } from '../support/pages.ts';
import { definitionOf } from './releases.ts';

const quiet = { info() {}, warn() {}, error() {} };
const scratch = () => fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'settings-model-')));

export class System {
  folder = scratch();
  isDiskFailing = false;
  /** What a person has written that has not been in effect yet, nor been seen in a copy. */
  owed = new Set();
  #watchers = new Set();
  #count = 0;

  constructor(expected) {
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
    this.start(expected);
  }

  start(expected) {
    const service = openService(definitionOf(expected), path.join(this.folder, 'settings.json'), quiet);
    const { userLayer } = service;
    const save = userLayer.save.bind(userLayer);
    userLayer.save = (lastChance) => {
      const isSaved = save(lastChance);
      if (isSaved) expected.didSave(this.text !== undefined);
      return isSaved;
    };
    const { connect, settle } = pagesOf(service);
    Object.assign(this, { main: service.settings, pages: [connect().settings, connect().settings], settle });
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

  async flush() {
    let outcome;
    this.main.flush().then(
      () => (outcome = 'saved'),
      (error) => (outcome = error.code),
    );
    while (!outcome) await vi.advanceTimersByTimeAsync(5);
    return outcome;
  }

  /** The values of a store that is opened on a copy of the folder. */
  reopened(expected) {
    const folder = scratch();
    for (const name of fs.readdirSync(this.folder))
      fs.copyFileSync(path.join(this.folder, name), path.join(folder, name));
    const { settings } = openService(definitionOf(expected), path.join(folder, 'settings.json'), quiet);
    settings.dispose();
    fs.rmSync(folder, { recursive: true });
    return settings.get();
  }

  /** What a person wrote that is neither in effect, nor in a file, nor in a copy. */
  lost() {
    const textOf = (fits) =>
      fs
        .readdirSync(this.folder)
        .filter(fits)
        .map((name) => fs.readFileSync(path.join(this.folder, name), 'utf8'))
        .join();
    const safe = JSON.stringify(this.main.get()) + textOf((name) => /\.(replaced|damaged)-/.test(name));
    for (const word of this.owed) if (safe.includes(word)) this.owed.delete(word);
    const files = textOf((name) => /^settings(\.v[\d.]+)?\.json$/.test(name));
    return [...this.owed].filter((word) => !files.includes(word));
  }

  close() {
    this.isDiskFailing = false;
    this.quit();
    vi.restoreAllMocks();
    vi.useRealTimers();
    fs.rmSync(this.folder, { recursive: true });
  }
}
