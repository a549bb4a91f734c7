// An app with a loose schema that saves its whole state, under an administrator's defaults, overrides and a policy.
import { expect } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { endRun, expectAccepted, stepsOf, WRITERS } from '../step.ts';

const DEFAULTS = { api: '', 'editor.font': '', 'editor.size': 0, proxy: { host: '', port: 0 }, servers: [] };
const PATHS = Object.keys(DEFAULTS);

const definition = defineSettings({
  schema: z.looseObject({
    api: z.string().default(''),
    editor: z.object({ font: z.string().default(''), size: z.int().default(0) }),
    // One setting and not a group, since it is nullable.
    proxy: z.object({ host: z.string(), port: z.int() }).nullable().default(DEFAULTS.proxy),
    servers: z.array(z.object({ host: z.string() })).default([]),
  }),
});

function newValue(path, system) {
  if (path === 'editor.size') return system.number();
  if (path === 'proxy') return { host: system.word(), port: system.number() };
  return path === 'servers' ? [{ host: system.word() }] : system.word();
}

function nested({ 'editor.font': font, 'editor.size': size, ...rest }) {
  return { ...rest, editor: { font, size } };
}

/** What the schema makes of a value in the file. */
function read(path, value) {
  if (path === 'editor.size') return Number(value);
  return path === 'servers' ? value.map(({ host }) => ({ host })) : value;
}

export class Expected {
  definition = definition;
  firstFile = { $version: '0.0.0' };
  /** Each layer is by path. The user's values are as the file has them. */
  systemValues = {};
  user = {};
  overrides = {};
  policy = {};
  /** What the writes of this run have left of `overrides`. */
  override = {};
  undeclared = {};
  /** The values of all undeclared keys that there ever were. */
  private = [];
  /** What a person typed outside the schema, and a write has removed. */
  dropped = [];

  get layers() {
    const { systemValues, user, override, policy } = this;
    return { default: DEFAULTS, system: systemValues, user, override, policy };
  }

  sourceOf(path, sources = Object.keys(this.layers)) {
    return sources.findLast((source) => path in this.layers[source]);
  }

  valueAt(path, sources?) {
    return read(path, this.layers[this.sourceOf(path, sources)][path]);
  }

  /** The value without this run's overrides and policy. */
  ownValueAt(path) {
    return this.valueAt(path, ['default', 'system', 'user']);
  }

  get shownToPages() {
    return nested(Object.fromEntries(PATHS.map((path) => [path, this.valueAt(path)])));
  }

  get shown() {
    return { ...this.shownToPages, ...this.undeclared };
  }

  get shownWhenReopened() {
    return { ...nested(Object.fromEntries(PATHS.map((path) => [path, this.ownValueAt(path)]))), ...this.undeclared };
  }

  remove(path) {
    if (path === 'servers') this.dropped.push(...(this.user.servers ?? []).flatMap(({ keyFile }) => keyFile ?? []));
    delete this.user[path];
  }

  store(path, value) {
    this.remove(path);
    this.user[path] = value;
    delete this.override[path];
  }

  /** Of the values that a batch repeats, only a default of the schema is stored. */
  repeat(paths) {
    for (const path of paths) if (this.sourceOf(path) === 'default') this.user[path] = DEFAULTS[path];
  }

  check(system) {
    expect(PATHS.map((path) => system.main.inspect(path).source)).toEqual(PATHS.map((path) => this.sourceOf(path)));
    const sent = system.sentToPages();
    expect(this.private.filter((word) => sent.includes(word))).toEqual([]);
  }

  checkSaved(system) {
    const { backups, data } = system;
    expect({ editor: {}, ...data }).toEqual({ ...this.firstFile, ...nested(this.user), ...this.undeclared });
    expect(this.dropped.filter((word) => !backups.includes(word))).toEqual([]);
  }
}

const ACTIONS = {
  // Also the value in effect is a choice, when it is set by its path.
  async set(expected, system, choose) {
    const path = choose(PATHS);
    const repeats = ['api', 'editor.font'].includes(path) && choose(['new', 'the same']) === 'the same';
    const value = repeats ? expected.valueAt(path) : newValue(path, system);
    const outcome = await system.write(choose(WRITERS), (store) => store.set(path, value));
    expect(outcome).toBe(path in expected.policy ? 'locked' : 'accepted');
    if (outcome === 'accepted') expected.store(path, value);
  },
  async saveWholeState(expected, system, choose) {
    const form = choose(['batch', 'root object', 'group object', 'update']);
    const paths = PATHS.filter((path) => form !== 'group object' || path.startsWith('editor.'));
    const path = choose(paths.filter((it) => !(it in expected.policy) && typeof DEFAULTS[it] !== 'object'));
    const value = newValue(path, system);
    const [key, inner] = path.split('.');
    const changed = (state) => ({ ...state, [key]: inner ? { ...state[key], [inner]: value } : value });
    await expectAccepted(system, choose(WRITERS), (store) => {
      // A copy, as a form or a state library would hand back.
      const state = changed(structuredClone(store.get()));
      if (form === 'batch') return store.set(state);
      if (form === 'root object') return store.set([], state);
      return form === 'update' ? store.update([], changed) : store.set('editor', state.editor);
    });
    if (form !== 'update') expected.repeat(paths);
    expected.store(path, value);
  },
  async reset(expected, system, choose) {
    const path = choose(PATHS);
    const outcome = await system.write(choose(WRITERS), (store) => store.reset(path));
    expect(outcome).toBe(path in expected.policy ? 'locked' : 'accepted');
    if (outcome === 'accepted') expected.remove(path);
  },
  async resetAll(expected, system, choose) {
    const who = choose(WRITERS);
    await expectAccepted(system, who, (store) => store.reset());
    for (const path of PATHS) if (!(path in expected.policy)) expected.remove(path);
    if (who !== 'main') return;
    expected.dropped.push(...Object.values(expected.undeclared));
    expected.undeclared = {};
  },
  async importFlatKey(expected, system, choose) {
    const key = choose(['proxy.port', 'proxy.host', 'editor.font']);
    const value = key === 'proxy.port' ? system.number() : system.word();
    await system.main.importFrom(system.put('import.json', { [key]: value }));
    const path = key in DEFAULTS ? key : 'proxy';
    if (path in expected.policy) return;
    if (path === key) return expected.store(path, value);
    const part = { [key.split('.')[1]]: value };
    expected.user.proxy = { ...expected.ownValueAt('proxy'), ...part };
    if (expected.override.proxy) expected.override.proxy = { ...expected.override.proxy, ...part };
  },
  async importWrongFile(_expected, system) {
    const file = system.put('import.json', { name: 'notes', license: 'MIT' });
    expect(await system.outcomeOf(system.main.importFrom(file, { mode: 'replace' }))).toBe('file-unreadable');
  },
  async typeUndeclaredKey(expected, system, choose) {
    const [key, word] = [choose(['licenseKey', 'token']), system.word()];
    await system.handEdit([key], word);
    expected.undeclared[key] = word;
    expected.private.push(word);
  },
  // Text that a save would spell otherwise, or leave out.
  async typeValue(expected, system, choose) {
    const path = choose(['editor.size', 'servers']);
    const value = path === 'servers' ? [{ host: system.word(), keyFile: system.word() }] : String(system.number());
    await system.handEdit(path.split('.'), value);
    expected.user[path] = value;
  },
  restart(expected, system, choose) {
    const layerOf = (paths) => Object.fromEntries(paths.map((path) => [path, newValue(path, system)]));
    const some = [[], PATHS, ['api', 'proxy'], ['editor.size', 'servers'], ['editor.font']];
    endRun(system, choose);
    expected.systemValues = layerOf(choose(some));
    expected.overrides = layerOf(choose(some));
    expected.policy = layerOf(choose([[], [], ['api'], ['editor.font', 'proxy']]));
    expected.override = { ...expected.overrides };
    system.start();
  },
};

export const steps = stepsOf(ACTIONS, { set: 2, saveWholeState: 4, restart: 3, typeValue: 2 });
