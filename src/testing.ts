// The page's API without Electron: the real model, host and mirror, joined by promises instead of IPC.
import { compiledOf } from './core/definition.ts';
import { createDescriber } from './core/describe/describer.ts';
import { Model } from './core/model/model.ts';
import type { LayerValue } from './core/model/nodes.ts';
import { plan } from './core/model/plan.ts';
import { answer } from './core/pages/host.ts';
import { createSettingsHost } from './core/pages/settings-host.ts';
import { createPluginNamespace } from './core/plugins/extend.ts';
import { Problems } from './core/problems.ts';
import type { SettingField } from './core/schema/fields.ts';
import { createMirror } from './renderer/mirror.ts';
import { createPageSettings } from './renderer/page-settings.ts';
import type { Edit } from './shared/edits.ts';
import { type SettingPath, SettingsError } from './shared/errors.ts';
import { extendHandle, withPathTypes } from './shared/handle.ts';
import type { BatchArgument } from './shared/path-arguments.ts';
import { type Keys, toKeys } from './shared/paths.ts';
import { type Bridge, pack } from './shared/protocol.ts';
import type { Definition, PageSettings, ValuesOf } from './shared/types.ts';

export interface TestSettings<D extends Definition> extends PageSettings<D> {
  /** Loads a plugin as main would, and connects to it as a page would. Disposing the result unloads it. */
  extend<P extends Definition, Given = unknown>(
    path: SettingPath,
    definition: P,
    values?: BatchArgument<Given, ValuesOf<P>>,
  ): PageSettings<P>;
}

/**
 * Settings as a page has them, in memory. `values` are the user's to begin with, by path as in a batch `set`.
 *
 * @example
 * const settings = createTestSettings(definition, { 'editor.fontSize': 20 });
 */
export function createTestSettings<D extends Definition, Given = unknown>(
  definition: D,
  values?: BatchArgument<Given, ValuesOf<D>>,
): TestSettings<D>;
export function createTestSettings<D extends Definition>(definition: D, values?: object): TestSettings<D> {
  const model = new Model(compiledOf(definition), console);
  /** The user's values of the plugin that is being loaded. */
  let startValues = new Map<SettingField, unknown>();
  model.addLayer({ name: 'user', read: () => ({ values: startValues }) });
  model.write(planValues(model, [], values));
  model.markStart();
  const open = createSettingsHost(model, new Problems(console), { flush() {} }, createDescriber(model));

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
    const plugin = createPluginNamespace(model, path, pluginDefinition);
    const { keys } = plugin.root;
    // A throwaway model checks the values, so that the plugin can arrive with them, as it does from a file.
    const trial = new Model(model.app, console);
    trial.addNamespace(plugin);
    trial.write(planValues(trial, keys, pluginValues));
    startValues = new Map([...trial.settings].map(([field, { layers }]) => [field, layers.user]));
    model.addNamespace(plugin);
    deliver();
    return createPageSettings(mirror, () => later(() => model.removeNamespace(plugin)), keys);
  }
  const page = createPageSettings(mirror, () => {});
  const calls = extendHandle(page, {
    extend,
  });
  return withPathTypes<TestSettings<D>>(calls);
}

/** `values` are by path, starting at `at`. */
function planValues(model: Model, at: Keys, values: object = {}): LayerValue[] {
  const edits = Object.entries(values).map(
    ([path, value]): Edit => ({ kind: 'set', keys: [...at, ...toKeys(path)], value }),
  );
  return plan(model, edits, 'main');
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
