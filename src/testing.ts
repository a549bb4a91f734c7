// The page's API without Electron: the real model, host and mirror, joined by promises instead of IPC.

import { compiledOf } from './main/definition.ts';
import { answer } from './main/ipc/host.ts';
import { createSettingsHost } from './main/ipc/settings-host.ts';
import { Model } from './main/model/model.ts';
import { planSet } from './main/model/writes.ts';
import { panelQuestions } from './main/panel/questions.ts';
import { Problems } from './main/problems.ts';
import { createMirror } from './renderer/mirror.ts';
import { createPageSettings } from './renderer/page-settings.ts';
import { SettingsError } from './shared/errors.ts';
import type { DottedPath, NewValueAt } from './shared/path-types.ts';
import { type Bridge, pack } from './shared/protocol.ts';
import type { Definition, PageSettings, ValuesOf } from './shared/types.ts';

type StartingValues<Values> = { readonly [P in DottedPath<Values>]?: NewValueAt<Values, P> };

/** Settings as a page has them, in memory. `values` are the user's to begin with, by path as in a batch `set`. */
export function createTestSettings<D extends Definition>(
  definition: D,
  values?: StartingValues<ValuesOf<D>>,
): PageSettings<D> {
  const model = new Model(compiledOf(definition).root, (error) => console.error(error));
  model.write(planSet(model, Object.entries(values ?? {}), 'main'));
  const open = createSettingsHost(model, new Problems(console), { ...panelQuestions(model), flush() {} });

  // Not a timer, which a test's fake timers would hold back.
  const later = (step: () => void): void => void Promise.resolve().then(step);
  const bridge: Bridge = {
    connect(_kind, _name, receive) {
      const session = open((message) => later(() => receive(message)));
      return {
        greeting: pack({ value: session.greeting }),
        send: (message) => later(() => session.receive(message)),
        ask: (message) => answer(session, message),
        close: () => session.close(),
      };
    },
  };
  return createPageSettings(createMirror(bridge, 'settings'), () => {}) as unknown as PageSettings<D>;
}

/** Runs the migrations that a file holding `stored` would get, and returns what it would then hold. */
export function migrate(definition: Definition, stored: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const { migrations } = compiledOf(definition);
  const version = migrations.versionOf(stored);
  if (version === undefined || migrations.isNewer(version)) {
    const message = `The $version is not one that this app can migrate from. Give ${migrations.latest} or an older one.`;
    throw new SettingsError('migration-failed', message);
  }
  return migrations.run(stored, version);
}
