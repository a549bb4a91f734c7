// The `override` layer: values for this run only, from the command line or the environment.
import type { Layer } from '../../core/model/layers.ts';
import type { Model } from '../../core/model/model.ts';
import { readNamespace } from '../../core/namespaces/load.ts';
import { findLooseNamespaceData, type Namespace } from '../../core/namespaces/namespace.ts';
import type { Problems } from '../../core/problems.ts';
import { SettingsError } from '../../shared/errors.ts';
import { isPlainObject } from '../../shared/values.ts';

/** Values by dotted path. Text is typed by the schema. */
export type Overrides = Readonly<Record<string, unknown>>;

export interface OverrideSources {
  /** Read for `--setting path=value`. The default is `process.argv`. */
  argv?: readonly string[];
  /** The default is `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** With "APP", `APP_EDITOR__FONT_SIZE` gives `editor.fontSize`. Without one, the environment is not read. */
  prefix?: string;
}

const FLAG = '--setting';

/** Collects overrides for `createSettings`. The command line beats the environment. */
export function overridesFrom({ argv = process.argv, env = process.env, prefix }: OverrideSources = {}): Overrides {
  const found = new Map<string, string | undefined>();
  const start = `${prefix?.replace(/_$/, '')}_`;
  for (const [name, value] of prefix ? Object.entries(env) : []) {
    if (name.startsWith(start) && value !== undefined) found.set(name.slice(start.length).replaceAll('__', '.'), value);
  }
  for (const [index, argument] of argv.entries()) {
    if (argument === '--') break;
    if (argument !== FLAG && !argument.startsWith(`${FLAG}=`)) continue;
    const assignment = argument === FLAG ? (argv[index + 1] ?? '') : argument.slice(FLAG.length + 1);
    // Another flag's value is not ours to report.
    const [path = '', ...value] = assignment.startsWith('-') ? [] : assignment.split('=');
    found.delete(path);
    found.set(path, value.length > 0 ? value.join('=') : undefined);
  }
  return Object.fromEntries(found);
}

export function assertOverrides(overrides: unknown): void {
  if (overrides === undefined || isPlainObject(overrides)) return;
  throw new SettingsError('invalid-option', '`overrides` must be an object of values by path. See overridesFrom().');
}

export function createOverrideLayer(overrides: Overrides, model: Model, problems: Problems): Layer {
  const reporterFor = ({ root }: Namespace): string => JSON.stringify(['override', ...root.keys]);
  return {
    name: 'override',
    read(namespace) {
      const { app, settings } = model;
      const data =
        namespace === app ? { json: overrides, written: [] } : findLooseNamespaceData(app.root, overrides, namespace);
      // An override of "proxy.port" leaves the rest of the proxy as the lower layers have it.
      const { values, findings } = readNamespace(namespace, data, {
        baseValueOf: (field) => settings.get(field)?.value,
      });
      problems.replace(reporterFor(namespace), findings);
      return { values };
    },
    release: (namespace) => problems.replace(reporterFor(namespace), []),
  };
}
