// An app in two releases, with a clock plugin in two releases of its own. The second clock renames `style` to `format`.
import path from 'node:path';
import { expect } from 'vitest';
import * as z from 'zod';
import { defineSettings } from '../../../src/index.ts';
import { overridesFrom } from '../../../src/main/layers/overrides.ts';
import { endRun, expectAccepted, stepsOf, WRITERS } from '../step.ts';
import { migrationsOf, Versions } from '../versions.ts';

const text = z.string().default('');
const apps = [0, 1].map((release) =>
  defineSettings({
    schema: z.object({ theme: text, plugins: z.object({}) }),
    extensible: ['plugins'],
    migrations: migrationsOf(release),
  }),
);
const FORMAT_KEYS = ['style', 'format'];
const clocks = [0, 1].map((release) =>
  defineSettings({
    schema: z.object({ [FORMAT_KEYS[release]]: text, timeZone: text }),
    migrations: migrationsOf(release, [(stored) => stored.rename('style', 'format')]),
  }),
);

/** The ways to give the clock's `timeZone`. */
const OVERRIDES = {
  environment: (zone) => overridesFrom({ prefix: 'APP', argv: [], env: { APP_PLUGINS__CLOCK__TIME_ZONE: zone } }),
  'command line': (zone) => overridesFrom({ argv: ['--setting', `plugins.Clock.time-zone=${zone}`] }),
};
const POLICIES = {
  'flat inside the group': (zone) => ({ plugins: { 'clock.timeZone': zone } }),
  capitals: (zone) => ({ Plugins: { Clock: { TimeZone: zone } } }),
  flat: (zone) => ({ 'plugins.Clock.timeZone': zone }),
};

const KEYS = ['format', 'timeZone'];
const changedKeys = (before, after) => ['release', ...KEYS].filter((key) => before?.[key] !== after?.[key]);

/**
 * A file's values are `{ theme, clock, oldClock }`. `clock` is `{ release, format, timeZone }`, once the plugin has
 * saved. `oldClock` is what the first clock saves while `clock` is too new for it.
 */
export class Expected extends Versions {
  /** The release of the clock that is loaded, if one is. */
  loaded;
  /** This run's `timeZone` from an override and from a policy. */
  overridden;
  locked;
  /** The clock in the side file, `{ before, after }`, until its changes are carried. */
  waiting;
  /** The last export. */
  backup;

  get definition() {
    return apps[this.release];
  }

  get isClockAside() {
    return this.loaded < this.values.clock?.release;
  }

  get clock() {
    const { clock, oldClock } = this.values;
    // The first clock starts from those of the second one's values that it knows.
    return this.isClockAside ? (oldClock ?? { timeZone: clock.timeZone }) : clock;
  }

  #shownWith(zone) {
    const { format = '', timeZone = '' } = this.clock ?? {};
    const clock = { [FORMAT_KEYS[this.loaded]]: format, timeZone: zone ?? timeZone };
    return { theme: this.values.theme ?? '', plugins: this.loaded === undefined ? {} : { clock } };
  }

  get shown() {
    return this.#shownWith(this.locked ?? this.overridden);
  }

  get shownWhenReopened() {
    return this.#shownWith(undefined);
  }

  loadPlugins(settings) {
    return this.loaded === undefined ? undefined : settings.extend('plugins.clock', clocks[this.loaded]);
  }

  setClock(key, value) {
    this.values[this.isClockAside ? 'oldClock' : 'clock'] = { ...this.clock, release: this.loaded, [key]: value };
  }

  load(release) {
    this.loaded = release;
    if (this.values.clock?.release < release) this.values.clock.release = release;
    this.#carryClock();
  }

  start(release) {
    this.loaded = undefined;
    super.start(release);
  }

  carry(split, side) {
    if (split.theme !== side.theme) this.main.theme = side.theme;
    for (const key of changedKeys(split.oldClock, side.oldClock)) {
      this.main.oldClock = { ...this.main.oldClock, [key]: side.oldClock[key] };
    }
    const before = this.waiting ? this.waiting.before : split.clock;
    const isChanged = changedKeys(before, side.clock).length > 0;
    this.waiting = isChanged ? structuredClone({ before, after: side.clock }) : undefined;
    this.#carryClock();
  }

  /** Changes wait if they need the clock's migrations, until a clock is loaded that has those. */
  #carryClock() {
    if (!this.waiting || this.isAside) return;
    const { before, after } = this.waiting;
    const releases = [before, after, this.main.clock].flatMap((clock) => clock?.release ?? []);
    const release = Math.max(...releases);
    if (new Set(releases).size > 1 && !(this.loaded >= release)) return;
    for (const key of changedKeys(before, after)) {
      this.main.clock = { ...this.main.clock, [key]: after?.[key], release: this.loaded ?? release };
    }
    this.waiting = undefined;
  }

  restore(mode) {
    const { theme, clock } = this.backup;
    if (mode === 'replace' || theme !== undefined) this.values.theme = theme;
    for (const key of this.loaded === undefined ? ['clock', 'oldClock'] : ['oldClock']) {
      if (this.backup[key] && (mode === 'replace' || !this.values[key])) this.values[key] = { ...this.backup[key] };
    }
    if (this.loaded === undefined) return;
    for (const key of this.locked ? ['format'] : KEYS) {
      if (clock?.[key] === undefined && (mode === 'merge' || this.clock?.[key] === undefined)) continue;
      this.setClock(key, clock?.[key]);
      if (key === 'timeZone' && clock?.timeZone !== undefined) this.overridden = undefined;
    }
  }

  check(system) {
    const codes = system.main.problems.map(({ code }) => code);
    expect(codes.filter((code) => code !== 'newer-file' && code !== 'migration-skipped')).toEqual([]);
    if (this.isClockAside) expect(codes).toContain('newer-file');
    if (this.waiting && !this.isAside) expect(codes).toContain('migration-skipped');
  }
}

function load(expected, system, release) {
  expected.load(release);
  system.plugin = expected.loadPlugins(system.main);
}

const ACTIONS = {
  async setTheme(expected, system, choose) {
    expected.values.theme = system.word();
    await expectAccepted(system, choose(WRITERS), (store) => store.set('theme', expected.values.theme));
  },
  async setClock(expected, system, choose) {
    if (expected.loaded === undefined) return;
    const [key, word] = [choose(KEYS), system.word()];
    const name = key === 'format' ? FORMAT_KEYS[expected.loaded] : key;
    const who = choose(WRITERS);
    const outcome = await system.write(who, (store) =>
      who === 'main' ? system.plugin.set(name, word) : store.set(['plugins', 'clock', name], word),
    );
    expect(outcome).toBe(key === 'timeZone' && expected.locked ? 'locked' : 'accepted');
    if (outcome !== 'accepted') return;
    expected.setClock(key, word);
    if (key === 'timeZone') expected.overridden = undefined;
  },
  async resetFormat(expected, system) {
    if (expected.loaded === undefined || expected.clock?.format === undefined) return;
    // A value that is removed before it was saved leaves no `$version` behind, which the model does not follow.
    await system.flush();
    await expectAccepted(system, 'main', () => system.plugin.reset(FORMAT_KEYS[expected.loaded]));
    expected.setClock('format', undefined);
  },
  loadOrUnload(expected, system, choose) {
    if (expected.loaded === undefined) return load(expected, system, choose([0, 1]));
    system.plugin.dispose();
    expected.loaded = undefined;
    expected.overridden = expected.overriddenAtStart;
  },
  async export(expected, system) {
    await system.main.exportTo(path.join(system.folder, 'backup.json'));
    expected.backup = structuredClone(expected.values);
  },
  async restore(expected, system, choose) {
    const { backup } = expected;
    // Here no clock reads data that is too new for it, and an empty backup would be refused as a wrong file.
    if (!backup?.theme || expected.isClockAside || backup.clock?.release > expected.loaded) return;
    const mode = choose(['merge', 'replace']);
    await system.flush();
    await system.main.importFrom(path.join(system.folder, 'backup.json'), { mode });
    expected.restore(mode);
  },
  restart(expected, system, choose) {
    endRun(system, choose);
    expected.start(choose([1 - expected.release, 1 - expected.release, expected.release]));
    const override = choose([...Object.keys(OVERRIDES), null, null, null]);
    const policy = choose([...Object.keys(POLICIES), ...Array(7).fill(null)]);
    expected.overridden = expected.overriddenAtStart = override ? system.word() : undefined;
    expected.overrides = OVERRIDES[override]?.(expected.overridden);
    expected.locked = policy ? system.word() : undefined;
    expected.policy = POLICIES[policy]?.(expected.locked);
    system.start();
    const release = choose([0, 1, 1, 'not yet']);
    if (release !== 'not yet') load(expected, system, release);
  },
};

export const steps = stepsOf(ACTIONS, { setTheme: 2, setClock: 5, loadOrUnload: 2, export: 2, restore: 2, restart: 5 });
