// An app whose second release adds a default hotkey and a default tool, and may make the hotkeys merge.
import path from 'node:path';
import { expect } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { endRun, expectAccepted, stepsOf, WRITERS } from '../step.ts';
import { migrationsOf, Versions } from '../versions.ts';

export const variants = ['never merged', 'merged in the second release'];

const MAX_TOOLS = 4;
const DEFAULTS = [
  { keys: { save: 'S', open: 'O' }, tools: ['pen', 'ruler'] },
  { keys: { save: 'S', open: 'O', find: 'F' }, tools: ['pen', 'ruler', 'brush'] },
];

function define(release, isMerged) {
  return defineSettings({
    schema: z.object({
      keys: z.record(z.string(), z.string()).default(DEFAULTS[release].keys),
      tools: z.array(z.string()).max(MAX_TOOLS).default(DEFAULTS[release].tools),
    }),
    merge: isMerged ? ['keys'] : [],
    migrations: migrationsOf(release),
  });
}
const definitions = [define(0, false), define(1, false), define(1, true)];

export class Expected extends Versions {
  /** The tools that the user chose on the newer release, if the older one's left no space for them. */
  displaced;
  didCarry = false;

  constructor(variant) {
    super();
    this.willMerge = variant !== 'never merged';
  }

  get isMerged() {
    return this.willMerge && this.release === 1;
  }

  get definition() {
    return definitions[this.release + Number(this.isMerged)];
  }

  get shown() {
    const defaults = DEFAULTS[this.release];
    const { keys = defaults.keys, tools = defaults.tools } = this.values;
    return { keys: this.isMerged ? { ...defaults.keys, ...keys } : keys, tools };
  }

  /** What the user changed is measured from what the older release showed. */
  carry(split, side) {
    const [before, after] = [split, side].map(({ keys = DEFAULTS[0].keys, tools = DEFAULTS[0].tools }) => ({
      keys,
      tools,
    }));
    const isChanged = (name) => JSON.stringify(split[name]) !== JSON.stringify(side[name]);
    if (isChanged('keys') && side.keys) this.main.keys = this.#carryKeys(before.keys, after.keys);
    // Each entry of a merged record is like a setting, so a reset reaches only those that the side file had.
    else if (isChanged('keys')) this.main.keys = this.isMerged ? this.#carryKeys(before.keys, {}) : undefined;
    if (isChanged('tools')) this.main.tools = side.tools && this.#carryTools(before.tools, after.tools);
  }

  #carryKeys(before, after) {
    const keys = { ...this.shown.keys };
    for (const name of Object.keys({ ...before, ...after })) {
      if (!(name in after)) delete keys[name];
      else if (before[name] !== after[name]) keys[name] = after[name];
    }
    return keys;
  }

  #carryTools(before, after) {
    const newer = this.shown.tools;
    const kept = newer.filter((tool) => after.includes(tool) || !before.includes(tool));
    const tools = [...kept, ...after.filter((tool) => !before.includes(tool) && !kept.includes(tool))];
    this.didCarry = true;
    if (tools.length <= MAX_TOOLS) return tools;
    this.displaced = this.main.tools;
    return after;
  }

  didOpen(system) {
    const order = system.main.get('tools');
    if (this.didCarry) this.main.tools = this.main.tools.toSorted((a, b) => order.indexOf(a) - order.indexOf(b));
    const problems = system.main.problems.filter(({ code }) => code !== 'newer-file');
    expect(problems).toMatchObject(this.displaced ? [{ code: 'invalid-value', path: 'tools' }] : []);
    if (this.displaced) {
      const name = path.basename(problems[0].file);
      expect(problems[0].message).toContain(name);
      expect(JSON.parse(system.textOf(new RegExp(name))).tools).toEqual(this.displaced);
    }
    this.displaced = undefined;
    this.didCarry = false;
  }
}

const ACTIONS = {
  async setKey(expected, system, choose) {
    const [name, word] = [choose(['save', 'open', 'find', 'print']), system.word()];
    const how = choose(['by path', 'update', 'whole']);
    const keys = { ...expected.shown.keys, [name]: word };
    await expectAccepted(system, choose(WRITERS), (store) => {
      if (how === 'by path') return store.set(['keys', name], word);
      return how === 'update' ? store.update('keys', () => keys) : store.set('keys', keys);
    });
    expected.values.keys = keys;
  },
  async removeKey(expected, system, choose) {
    const name = choose(Object.keys(expected.shown.keys).toSorted());
    if (!name) return;
    const { [name]: _, ...keys } = expected.shown.keys;
    await expectAccepted(system, choose(WRITERS), (store) => store.update('keys', () => keys));
    expected.values.keys = keys;
  },
  async addTool(expected, system, choose) {
    const tools = [...expected.shown.tools, system.word()];
    const how = choose(['set', 'update']);
    const outcome = await system.write(choose(WRITERS), (store) =>
      how === 'set' ? store.set('tools', tools) : store.update('tools', () => tools),
    );
    expect(outcome).toBe(tools.length > MAX_TOOLS ? 'invalid-value' : 'accepted');
    if (outcome === 'accepted') expected.values.tools = tools;
  },
  async removeTool(expected, system, choose) {
    const tool = choose(expected.shown.tools);
    if (!tool) return;
    const tools = expected.shown.tools.filter((other) => other !== tool);
    await expectAccepted(system, choose(WRITERS), (store) => store.update('tools', () => tools));
    expected.values.tools = tools;
  },
  async reset(expected, system, choose) {
    const name = choose(['keys', 'tools']);
    await expectAccepted(system, choose(WRITERS), (store) => store.reset(name));
    delete expected.values[name];
  },
  restart(expected, system, choose) {
    endRun(system, choose);
    expected.start(choose([1 - expected.release, 1 - expected.release, expected.release]));
    system.start();
  },
};

export const steps = stepsOf(ACTIONS, { setKey: 3, addTool: 3, restart: 5 });
