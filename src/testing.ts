// The page's API without Electron: the real model, host and mirror, joined by promises instead of IPC.
import { compiledOf } from './core/definition.ts';
import { panelQuestions } from './core/describe/questions.ts';
import { Model, type Write } from './core/model/model.ts';
import { planSet } from './core/model/writes.ts';
import { answer } from './core/pages/host.ts';
import { createSettingsHost } from './core/pages/settings-host.ts';
import { Problems } from './core/problems.ts';
import { pluginAt } from './core/store.ts';
import { createMirror } from './renderer/mirror.ts';
import { createPageSettings } from './renderer/page-settings.ts';
import { type SettingPath, SettingsError } from './shared/errors.ts';
import type { Batch } from './shared/path-arguments.ts';
import { type Keys, toKeys } from './shared/paths.ts';
import { type Bridge, pack } from './shared/protocol.ts';
import type { Definition, PageSettings, ValuesOf } from './shared/types.ts';

export interface TestSettings<D extends Definition> extends PageSettings<D> {
  /** Loads a plugin as main would, and connects to it as a page would. Disposing the result unloads it. */
  extend<P extends Definition>(path: SettingPath, definition: P, values?: Batch<ValuesOf<P>>): PageSettings<P>;
}

/** Settings as a page has them, in memory. `values` are the user's to begin with, by path as in a batch `set`. */
export function createTestSettings<D extends Definition>(definition: D, values?: Batch<ValuesOf<D>>): TestSettings<D> {
  const model = new Model(compiledOf(definition).root, console.error, console.warn);
  const plan = (at: Keys, given: object = {}): Write[] =>
    planSet(
      model,
      Object.entries(given).map(([path, value]) => [[...at, ...toKeys(path)], value]),
      'main',
    );
  model.write(plan([], values));
  model.markStart();
  const open = createSettingsHost(model, new Problems(console), { ...panelQuestions(model), flush() {} });

  // Not a timer, which a test's fake timers would hold back.
  const later = (step: () => void): void => void Promise.resolve().then(step);
  const notices: string[] = [];
  let deliver: () => void;
  const bridge: Bridge = {
    connect(_kind, _name, receive) {
      deliver = () => {
        while (notices.length > 0) receive(notices.shift() as string);
      };
      const session = open((message) => notices.push(message) && later(deliver));
      return {
        greeting: pack({ value: session.greeting }),
        send: (message) => later(() => session.receive(message)),
        ask: (message) => answer(session, message),
        close: () => session.close(),
      };
    },
  };
  const mirror = createMirror(bridge, 'settings');

  function extend(path: SettingPath, pluginDefinition: Definition, pluginValues?: object): unknown {
    const plugin = pluginAt(model, path, pluginDefinition);
    const { keys } = plugin.root;
    let refusal: unknown;
    const start = (): void => {
      try {
        model.write(plan(keys, pluginValues));
      } catch (error) {
        refusal = error;
      }
    };
    model.sources.add(start);
    model.addPlugin(plugin);
    model.sources.delete(start);
    if (refusal) {
      model.removePlugin(plugin);
      throw refusal;
    }
    deliver();
    return createPageSettings(mirror, () => later(() => model.removePlugin(plugin)), keys);
  }
  return Object.assign(
    createPageSettings(mirror, () => {}),
    { extend },
  ) as unknown as TestSettings<D>;
}

/** Runs the migrations that a file holding `stored` would get, and returns what it would then hold. */
export function migrate(definition: Definition, stored: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const { migrations } = compiledOf(definition);
  const version = migrations.versionOf(stored);
  if (version === undefined || migrations.isNewer(version)) {
    const message = `The $version is not one that this app can migrate from. Give ${migrations.latest} or an older one.`;
    throw new SettingsError('migration-failed', message);
  }
  return migrations.run(stored, version, console.warn);
}
